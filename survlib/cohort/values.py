"""Columns of text to follow-up times, event flags and recruitment dates. Missing becomes NaN."""

import re
from collections.abc import Callable
from datetime import date

import numpy as np

from survlib.cohort.cells import as_number, is_missing, likeness
from survlib.cohort.source import Column
from survlib.errors import StudyError
from survlib.stats.arrays import Floats

_STATUS: dict[str | float, float] = {0: 0, 1: 1, "false": 0, "true": 1, "no": 0, "yes": 1}
_CENSORING_FLAG = re.compile(r"cnsr|censor|(?<![a-z])cens(?![a-z])", re.IGNORECASE)


def read_times(column: Column) -> Floats:
    times = _convert(column, as_number, "A time must be a plain number, such as 12.5.")
    column.refuse(
        (column.cells[i] for i in np.flatnonzero(times < 0)), "A time cannot be negative."
    )
    return times


def read_events(column: Column) -> Floats:
    """1 for an event and 0 for a censoring."""
    if _CENSORING_FLAG.search(column.name):
        raise StudyError(
            f'column "{column.name}" is named like a censoring flag, in which 1 often means no '
            "event. Give event a column in which 1 marks the event, under a name that says so."
        )
    return _convert(
        column,
        lambda cell: _STATUS.get(likeness(cell)),
        "Which values are events would be a guess. Recode the column as 1 (event) and 0 "
        "(censored), true and false, or yes and no.",
    )


def read_recruitment(column: Column) -> Floats:
    """Numbers in the order of recruitment, from a column of years or one of dates."""
    first = next((cell for cell in column.cells if not is_missing(cell)), "")
    return _convert(
        column,
        _as_day if _as_year(first) is None else _as_year,
        "Give every recruitment as a year (2019), or every one as a date (2019-03-28).",
    )


def _as_year(cell: str) -> float | None:
    number = as_number(cell)
    return number if number is not None and 1000 <= number < 3000 else None


def _as_day(cell: str) -> float | None:
    try:
        return date.fromisoformat(cell).toordinal()
    except ValueError:
        return None


def _convert(column: Column, read: Callable[[str], float | None], remedy: str) -> Floats:
    meaning = {cell: np.nan if is_missing(cell) else read(cell) for cell in column.distinct()}
    column.refuse((cell for cell, value in meaning.items() if value is None), remedy)
    return np.array([meaning[cell] for cell in column.cells], dtype=float)
