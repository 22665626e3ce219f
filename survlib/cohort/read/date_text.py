"""Parsing one text as a date, under each order of day, month and year."""

import re
from contextlib import suppress
from datetime import date
from typing import Any

import pyarrow.compute as pc

from survlib.cohort.read.month_names import month_named, plain

ORDERS = ("dmy", "mdy", "ymd")
FIRST_1900S = 69  # a two-digit year from here on is 19xx
# Outside these, a date is a slip or a stand-in such as 9999-12-31.
YEARS = range(1800, 2200)

WORD = re.compile(r"[^\W\d_]+")
# For Arrow's engine. The date is in one of the first two groups; the first is SAS's.
_TIME_OF_DAY = (
    r"(?i)^(?:(\d\d?\pL{3}\d{2,4}):|(.+?)(?:t|,?\s+))(?:[01]?\d|2[0-4])(?::[0-5]\d){1,2}"
    r"(?:[.,]\d+)?\s*(?:[ap]\.?m\.?)?\s*(?:z|utc|[a-z]{1,3}t)?\s*(?:[+-]\d\d(?::?\d\d)?)?$"
)
# These two are for text without accents. No weekday is abbreviated but in English: mar. is also
# March.
_WEEKDAY = re.compile(
    r"^((mon|tue|wed|thu|fri|sat|sun)[a-z]*|dienstag|mittwoch|donnerstag|freitag|samstag|sonntag"
    r"|(lun|mar|mercre|jeu|vendre|same|lune|marte|mercole|giove|vener)di|dimanche|domenica|sabato"
    r"|lunes|martes|miercoles|jueves|viernes|sabado|domingo|[a-z]+-feira|[a-zø]+dag)\.?,?\s+"
)
# What stands around the fields, as in 3rd, 1er, den 3 mars, 3 de marzo de 2021 and 2021 r.
_FILLER = re.compile(
    r"(?<=\d)((st|nd|rd|th|er)\b|\.?°)"
    r"|^(den|le) |(?<= )(del? |of |d['’])|(?<=\d{4}) ?r\.?$"
)
_GAP = r"[-/., 年月]"
_FIELDS = re.compile(
    rf"(\d+|[a-z]+(?![a-z]))(?!(?<=\d)\d){_GAP}{{0,2}}"
    rf"(\d+|[a-z]+(?![a-z]))(?!(?<=\d)\d){_GAP}{{0,2}}(\d+)[.日]?",
    re.ASCII,
)
_SHORT = re.compile(r"\d\d\D\d\d?\D\d\d(?!\d)")


def without_times(texts: Any) -> Any:
    """Strip any time of day, and its zone, from each text of an Arrow array."""
    if not pc.any(pc.match_substring(texts, ":")).as_py():
        return texts
    return pc.replace_substring_regex(texts, _TIME_OF_DAY, r"\1\2")


def starts_with_date(text: str) -> bool:
    return any(possible_days(text[:end]) for end in range(6, min(len(text), 40) + 1))


def is_short(text: str) -> bool:
    """Whether a date is all in pairs of digits, so that the first could as well be the year."""
    return bool(_SHORT.match(text))


def possible_days(text: str) -> dict[str, int]:
    """The day that a text means, as an ordinal, under each order in which it is a date."""
    text = text.lower() if text.isascii() else plain(text.replace("º", "°"))
    if re.fullmatch(r"\d{8}", text, re.ASCII):
        # No text is a date both ways, since a month and day cannot be one of YEARS.
        year_last = int(text[4:]) in YEARS
        text = (
            f"{text[:2]}-{text[2:4]}-{text[4:]}"
            if year_last
            else f"{text[:4]}-{text[4:6]}-{text[6:]}"
        )
    elif re.fullmatch(r"\d{4}-?w\d\d(-?\d)?", text):
        with suppress(ValueError):
            text = date.fromisoformat(text.upper()).isoformat()
    found = _FIELDS.fullmatch(_FILLER.sub("", _WEEKDAY.sub("", text)))
    if not found:
        return {}
    first, second, third = found.groups()
    fields = {"dmy": (third, second, first), "mdy": (third, first, second), "ymd": found.groups()}
    if first.isalpha():
        fields = dict.fromkeys(ORDERS, fields["mdy"])
    elif len(first) == 4:
        fields = dict.fromkeys(ORDERS, fields["ymd"])
    elif second.isalpha():
        fields["mdy"] = fields["dmy"]
        fields["ymd"] = fields["ymd" if len(third) == 2 else "dmy"]
    return {order: day for order, parts in fields.items() if (day := _ordinal(*parts))}


def _ordinal(year: str, month: str, day: str) -> int | None:
    if len(year) not in (2, 4) or len(day) > 2 or (month.isdigit() and len(month) > 2):
        return None
    try:
        full = int(year) + (0 if len(year) == 4 else 1900 if int(year) >= FIRST_1900S else 2000)
        found = date(full, int(month) if month.isdigit() else month_named(month) or 0, int(day))
    except ValueError:
        return None
    return found.toordinal() if full in YEARS else None
