"""Checking that each subject has only one row."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from survlib.cohort.read.cells import MissingValues
from survlib.cohort.read.column import Column
from survlib.cohort.read.required_columns import SUBJECT_COLUMNS
from survlib.cohort.read.source import Source
from survlib.config import Analysis
from survlib.stats.arrays import Flags
from survlib.text.wording import counted, in_quotes

_SUMMARIES = ("total", "totals", "sum", "mean", "average")


def subject_column(source: Source, settings: Analysis) -> tuple[Column, Flags] | None:
    """The column that identifies subjects, and a mask of the rows in which it is filled.

    It is that of `id`, or else one whose title suggests it.
    """
    column = source.first_of(*filter(None, (settings.id, *SUBJECT_COLUMNS)))
    if column is None:
        return None
    return _as_whole(column), ~column.values_in(MissingValues(settings.missing).words)[
        column.cells.codes
    ]


def check_subjects(source: Source, rows: Flags, settings: Analysis) -> list[str]:
    """Refuse a repeated `id`, and return cautions about what only looks like one.

    A caution quotes no identifier, since it goes into the report.
    """
    if (found_column := subject_column(source, settings)) is None:
        return []
    column, filled = found_column
    named = any(settings.id in table.columns for table in source.tables)
    column, title = column.take(rows & filled), f"Column {in_quotes(column.name)}"
    cautions = []
    if column.values_in(_SUMMARIES)[column.cells.codes].any():
        cautions.append(f"{title} marks a row as a total or a mean. Delete it: it is no subject.")
    alike = pc.utf8_ltrim(pc.utf8_lower(column.cells.values), "0").take(column.cells.codes)
    if repeats := _repeats(alike):
        found = f"{title} repeats a value in {counted(repeats, 'row')}"
        if not named:
            return [*cautions, f"{found}. If it names the subjects, some count twice: set id."]
        column.refuse(
            column.counts(at_least=2),
            "A subject may have only one row. If the file holds several endpoints or visits, "
            "choose one with where.",
        )
        cautions.append(f"{found}, but for letter case or leading zeros. Some may count twice.")
    return cautions


def _repeats(texts: Any) -> int:
    """How many of an Arrow array's texts are the same as an earlier one.

    A hash table of millions outgrows every cache. Sorting each text's last eight bytes, as a
    number, is several times as quick, and mostly shows that there is no repeat to count.
    """
    padded = pc.ascii_lpad(texts, 8).cast(pa.large_binary())
    ends = pc.binary_slice(padded, -8).cast(pa.binary(8))
    numbers = np.sort(np.frombuffer(ends.buffers()[1] or b"", np.uint64, len(ends)))
    if (numbers[1:] != numbers[:-1]).all():
        return 0
    return len(texts) - int(pc.count_distinct(texts).as_py())


def _as_whole(column: Column) -> Column:
    """The column with 7 in place of 7.0, which one file of several may have."""
    values = column.cells.values
    if pc.any(pc.ends_with(values, ".0")).as_py():
        values = pc.replace_substring_regex(values, r"^(\d+)\.0$", r"\1")
    return column.with_values(values)
