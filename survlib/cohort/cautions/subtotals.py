"""Cautions about rows between the subjects that sum up those above them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from survlib.cohort.read.column import Column
from survlib.cohort.read.formats.totals_rows import SUMMARY_LABEL, sums_up
from survlib.cohort.shape.identifiers import subject_column
from survlib.cohort.shape.rows import Rows
from survlib.config import Analysis
from survlib.stats.arrays import Flags, Floats
from survlib.text.wording import in_quotes

_MOST_TRIED = 200  # labelled rows whose figures are checked


class SubjectColumn(NamedTuple):
    """The column that names the subjects, and which of its rows are `filled` or are `summaries`."""

    column: Column
    filled: Flags
    summaries: Flags


def search_subject_column(rows: Rows, settings: Analysis) -> SubjectColumn | None:
    found = subject_column(rows, settings)
    return SubjectColumn(*found, labelled_as_summaries(found[0])) if found else None


def subtotal_cautions(
    rows: Rows, own: SubjectColumn | None, unused: list[Column], settings: Analysis
) -> Iterator[str]:
    """A label is enough in the subjects' `own` column. Elsewhere the times must bear it out."""
    for column in unused:
        if not settings.time or (own and column.name == own.column.name):
            continue
        labelled = labelled_as_summaries(column)
        if labelled.any() and _are_borne_out(column, labelled, rows.timing(settings.time[0]).value):
            yield _no_subjects(column, labelled)
    if own and own.summaries.any():
        yield _no_subjects(own.column, own.summaries)


def _no_subjects(column: Column, labelled: Flags) -> str:
    return (
        f"Column {in_quotes(column.name)} marks {column.located(labelled)} as a total or a mean. "
        "Such a row is no subject: delete it, or leave it out with where."
    )


def labelled_as_summaries(column: Column) -> Flags:
    found = pc.match_substring_regex(column.cells.values, SUMMARY_LABEL, ignore_case=True)
    return np.asarray(found)[column.cells.codes]


def _are_borne_out(column: Column, labelled: Flags, time: Floats) -> bool:
    """Whether most labelled rows have what their label says of the unlabelled run before them."""
    rows = np.flatnonzero(labelled)[:_MOST_TRIED].tolist()
    agreeing, block = 0, time[:0]
    for before, row in zip([-1, *rows], rows, strict=False):
        block = time[before + 1 : row] if row > before + 1 else block
        label = column.cells.values[column.cells.codes[row]].as_py()
        agreeing += sums_up(label, time[row], block[~np.isnan(block)])
    return 2 * agreeing > len(rows)
