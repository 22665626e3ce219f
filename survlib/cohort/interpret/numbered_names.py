"""Ordering names by their numbers or ranges, as 0.25 mg before 0.5 mg and <50 before 50-64."""

import math
import re
from itertools import pairwise
from typing import NamedTuple

_TOKEN = re.compile(r"(?:(?<![\w)\]])(?<!\d )-)?(?:\d+(?:[.,]\d+)*|(?<!\w)\.\d+)|[^\W\d_]+|[<>≤≥+]")
_INTERVAL = re.compile(r"[\[(]\s*([^,\s]+)\s*,\s*([^,\s]+)\s*[\])]")  # as R's cut() writes one
_ROMAN = re.compile(r"\b(IX|IV|VI{0,3}|I{1,3})(?=[A-Ca-c]?\d?\b)")
_ROMAN_NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_BELOW = frozenset(("<", "≤", "under", "below", "less", "fewer", "lower", "younger", "up"))
_ABOVE = frozenset((">", "≥", "+", "over", "above", "more", "greater", "higher", "older", "plus"))
_LINKS = _BELOW | _ABOVE | {"to", "and", "or", "than", "between", "from"}
_CONTROL = re.compile(r"placebo|control|vehicle|sham|none|untreated", re.IGNORECASE)


class _Range(NamedTuple):
    """The numbers that a name covers, a letter that subdivides them, and its other words."""

    low: float
    high: float
    letter: str
    words: tuple[str, ...]


def is_control(name: str) -> bool:
    return bool(_CONTROL.fullmatch(name))


def ranks_by_number(names: list[str]) -> list[int] | None:
    """Each name's rank from 0, or None if their numbers give no one order.

    They give none if the names differ in other words, such as their units, if ranges overlap, or
    if it depends on whether 1,000 is one or a thousand.
    """
    tokens = list(map(_tokens, names))
    for version in (tokens, _without_shared_ends(tokens)):
        readings = [[_range(own, mark) for own in version] for mark in ".,"]
        orders = [_ranks(list(filter(None, ranges))) for ranges in readings if all(ranges)]
        if orders and orders[0] and orders[0] == orders[-1]:
            return orders[0]
    return None


def _tokens(name: str) -> list[str]:
    name = name.replace("\N{MINUS SIGN}", "-")
    if interval := _INTERVAL.fullmatch(name):
        low, high = interval.groups()
        name = f"<{high}" if low == "-Inf" else f">{low}" if high == "Inf" else f"{low} to {high}"
    if not re.search(r"\d", name):
        name = _ROMAN.sub(lambda found: str(_ROMAN_NUMERALS.index(found[1]) + 1), name)
    return _TOKEN.findall(name.casefold())


def _without_shared_ends(tokens: list[list[str]]) -> list[list[str]]:
    """Drop what all the names start or end with, such as a drug's own number."""
    for end, rest in ((0, slice(1, None)), (-1, slice(-1))):
        while all(tokens) and len({own[end] for own in tokens}) == 1:
            tokens = [own[rest] for own in tokens]
    return tokens


def _range(tokens: list[str], decimal_mark: str) -> _Range | None:
    places = [k for k, token in enumerate(tokens) if token[-1].isdigit()]
    found = [_number(tokens[k], decimal_mark) for k in places]
    words = [token for token in tokens if not token[-1].isdigit()]
    if len(found) not in (1, 2) or any(map(math.isnan, found)):
        return None
    low, high, letter = found[0], found[-1], ""
    if not _LINKS.issuperset(tokens[places[0] + 1 : places[-1]]):
        return None  # two quantities, and no range
    if len(found) == 1:
        low = -math.inf if _BELOW.intersection(words) else low
        high = math.inf if _ABOVE.intersection(words) else high
    if tokens[places[-1] + 1 :] in (["a"], ["b"], ["c"]):
        letter = words.pop()
    others = tuple(word.removesuffix("s") for word in words if word not in _LINKS)
    return _Range(low, high, letter, others) if low <= high else None


def _number(token: str, decimal_mark: str) -> float:
    """A number under one decimal mark, or NaN if it cannot be written so."""
    thousands = re.escape("," if decimal_mark == "." else ".")
    whole = rf"(\d*|[1-9]\d{{0,2}}({thousands}\d{{3}})+)"
    if not re.fullmatch(rf"-?{whole}({re.escape(decimal_mark)}\d+)?", token, re.ASCII):
        return math.nan
    return float(re.sub(thousands, "", token).replace(",", "."))


def _ranks(ranges: list[_Range]) -> list[int] | None:
    ordered = sorted(ranges)
    apart = all(a.high <= b.low and a[:3] != b[:3] for a, b in pairwise(ordered))
    if not apart or len({own.words for own in ranges} - {()}) > 1:
        return None
    return list(map(ordered.index, ranges))
