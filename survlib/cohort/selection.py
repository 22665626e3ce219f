"""Which rows an analysis is about."""

from collections import Counter

from survlib.cohort.cells import is_missing, likeness
from survlib.cohort.source import Column, Source
from survlib.errors import StudyError, suggestion


def select_rows(source: Source, where: dict[str, list[str]]) -> list[int]:
    rows = list(range(source.rows))
    for name, values in where.items():
        column = source.columns[name]
        _check_filter(column, values)
        rows = [row for row in rows if column.cells[row] in values]
    if not rows:
        raise StudyError("where: no row meets all the conditions at once.")
    return rows


def refuse_repeats(subjects: Column) -> None:
    counts = Counter(subjects.cells)
    subjects.refuse(
        (cell for cell, count in counts.items() if count > 1 and not is_missing(cell)),
        "A subject may have only one row. If the file holds several endpoints, choose one "
        "with where.",
    )


def _check_filter(column: Column, wanted: list[str]) -> None:
    present = column.distinct()
    for value in wanted:
        if value not in present:
            raise StudyError(
                f'where: column "{column.name}" has no "{value}". {suggestion(value, present)}'
            )
    alike = {likeness(value) for value in wanted}
    column.refuse(
        (cell for cell in present if cell not in wanted and likeness(cell) in alike),
        "That looks like another spelling of a value in where, which would leave it out. "
        "List both there, or make the file tell them apart.",
    )
