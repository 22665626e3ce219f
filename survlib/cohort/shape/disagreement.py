"""Refusing two cells that are about one subject, and say different things."""

import numpy as np

from survlib.cohort.read.column import MOST_PLACES_SHOWN, Column
from survlib.cohort.shape.rows import Rows
from survlib.stats.arrays import Ints
from survlib.text.errors import StudyError, quoted, shortened


def refuse_disagreement(
    rows: Rows, name: str, one: Ints, other: Ints, subject: str, subject_at: Ints, remedy: str
) -> None:
    """Compare pairs of a whole column's rows. Each is about a row of the whole column `subject`."""
    pairs = np.flatnonzero(rows.values.differ(name, one, other))
    if not pairs.size:
        return
    column, subjects = rows.source.whole(name), rows.source.whole(subject)

    def cell(row: int) -> str:
        return f"{column.shown(_text(column, row))} ({column.places.of(np.array([row]), 1)})"

    shown = [
        f"{cell(one[k])} and {cell(other[k])} for {quoted(_text(subjects, subject_at[k]))}"
        for k in pairs[:MOST_PLACES_SHOWN]
    ]
    raise StudyError(
        f"column {quoted(column.name)} has both {shortened(shown, len(pairs))}. {remedy}"
    )


def _text(column: Column, row: int) -> str:
    return str(column.cells.values[column.cells.codes[row]].as_py())
