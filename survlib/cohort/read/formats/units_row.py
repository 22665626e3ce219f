"""Telling a row of units under the header from a subject."""

import re
from collections.abc import Sequence

from survlib.cohort.read import date_text
from survlib.cohort.read.cells import MissingValues, is_code
from survlib.cohort.read.month_names import plain
from survlib.config.units import Unit, unit_named

_FOREIGN_UNITS: dict[Unit, str] = {
    "minutes": "minuten minutos minuti",
    "hours": "stunden heures horas ore uren",
    "days": "tage tagen jours j dias giorni dagen dage dager dagar dni dny",
    "weeks": "wochen semaines semanas settimane weken",
    "months": "monate monaten mois meses mesi maanden",
    "years": "jahre jahren ans annees anos anni jaar jaren",
}
_MEASURE = r"([kmμunpdc]?(g|l|m|mol|s|gy|i?u)|mmhg|bpm|lbs?|cells|%|°[cf]|x?10[\^e*]?\d+)\^?[23]?"
_OTHER_UNIT = re.compile(
    "|".join(
        (
            rf"{_MEASURE}( ?/ ?({_MEASURE}|min|h|d|day))*",
            r"date|datum|([dtj]{2}|m{2,3}|[yja]{2,4})([-/. ]?([dtj]{2}|m{2,3}|[yja]{2,4})){2}.*",
            r"0 ?[/,] ?1|1 ?/ ?0|y(es)? ?/ ?no?",
            r"\d ?= ?[^\W\d].*|[^\W\d]+ ?= ?\d\b.*",  # a key to the codes, as in 1 = dead
        )
    )
)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]$")
_STARTS_AS_NUMBER = re.compile(r"[<>≤≥~+-]?\s*[.,]?\d")
_MISSING = MissingValues(None)


def is_units_row(cells: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """Whether a row has a unit over a column of numbers or dates, and nothing that a subject has.

    A subject has a number, a date, a yes or no, or a cell like those `below` it.
    """
    filled = {k: cell for k, cell in enumerate(cells) if not is_filler(cell)}
    units = {k for k, cell in filled.items() if _is_unit(cell)}
    if not units or any(_is_value(cell) for k, cell in filled.items() if k not in units):
        return False
    columns = {k: [r[k] for r in below if k < len(r) and not is_filler(r[k])] for k in filled}
    if any(shape(filled[k]) in map(shape, column) for k, column in columns.items()):
        return False
    return any(2 * sum(map(_is_value, columns[k])) > len(columns[k]) for k in units)


def is_mostly_units(cells: Sequence[str]) -> bool:
    """Whether a row is units even with no header to go by. A name such as days is also a unit."""
    filled = [cell for cell in cells if not is_filler(cell)]
    return 2 * sum(map(_is_unit, filled)) > len(filled)


def unit_of_time(cell: str) -> Unit | None:
    """The unit of time that a cell of such a row states, if it states one."""
    word = _without_wording(cell)
    foreign = (unit for unit, words in _FOREIGN_UNITS.items() if word in words.split())
    return unit_named(word) or next(foreign, None)


def is_filler(cell: str) -> bool:
    """Whether a cell only fills its place: it is empty, dashes or a mark for no value."""
    return not cell.strip("-–—'[]() ") or cell in _MISSING


def _is_unit(cell: str) -> bool:
    if re.fullmatch("[A-Z]", cell):  # SAS writes its special missing values so
        return False
    return bool(unit_of_time(cell) or _OTHER_UNIT.fullmatch(_without_wording(cell)))


def _without_wording(cell: str) -> str:
    """The unit itself, as days is in "Follow-up (days)" and "Time in days"."""
    text = plain(found[1] if (found := _BRACKETED.search(cell)) else cell)
    return re.sub(r"^(.* )?(in|en) ", "", text).strip(" .")


def _is_value(cell: str) -> bool:
    if _STARTS_AS_NUMBER.match(cell) or is_code(cell):
        return True
    return date_text.starts_with_date(cell)


def shape(cell: str) -> str:
    """A key that is equal for one category, and for identifiers such as P01 and P02."""
    return re.sub(r"\d+", "9", cell.casefold())
