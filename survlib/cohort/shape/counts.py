"""Rows that stand for several subjects: by a count, in a census table, or in a column a group."""

from dataclasses import replace

import numpy as np

from survlib.cohort.shape.rows import Rows
from survlib.config import Analysis, limits
from survlib.stats.arrays import Floats
from survlib.text.errors import Problems, StudyError


def spread_over_groups(rows: Rows, settings: Analysis) -> Rows:
    """A row for each filled cell of `group_columns`. A row with none stays, to be counted."""
    if not settings.group_columns:
        return rows
    filled = np.column_stack([~rows.empty(name) for name in settings.group_columns])
    limits.check_rows(int(filled.sum()))
    row, place = np.nonzero(np.column_stack((~filled.any(axis=1), filled)))
    return replace(rows.take(row), spread_from=place - 1)


def expand_counts(rows: Rows, settings: Analysis) -> Rows:
    """Each row as often as its count says. A census's events come before its censorings."""
    if not settings.counts:
        return rows
    problems, columns = Problems(), []
    for name in settings.counts:
        with problems.gather():
            columns.append(_counts(rows, name, blank_is_none=not settings.count))
    problems.raise_any()
    counts = np.column_stack(columns)
    if counts.sum() > limits.MOST_ROWS:
        raise StudyError(
            f"the counts add up to more than {limits.MOST_ROWS / 1e6:g} million subjects, which is "
            "the limit on rows."
        )
    if not counts.any():
        raise StudyError("every count is 0, so there are no subjects.")
    row, place = np.divmod(
        np.repeat(np.arange(counts.size), counts.astype(int).ravel()), len(columns)
    )
    return rows.take(row) if settings.count else replace(rows.take(row), spread_from=place)


def _counts(rows: Rows, name: str, *, blank_is_none: bool) -> Floats:
    parsed = rows.numbers(name)
    counts = np.where(parsed.column.holds([""]), 0, parsed.value) if blank_is_none else parsed.value
    parsed.column.refuse_rows(
        ~((counts >= 0) & (counts == np.floor(counts))),
        "A count must be a whole number, 0 or more. Correct it, or leave the row out with where.",
    )
    return counts
