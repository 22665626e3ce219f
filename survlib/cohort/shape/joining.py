"""`join`: giving each row the cells of the joined file's row that has its key."""

from dataclasses import replace

import numpy as np

from survlib.cohort.shape.disagreement import refuse_disagreement
from survlib.cohort.shape.identifiers import first_rows, numbered
from survlib.cohort.shape.rows import Rows
from survlib.cohort.shape.spreadsheet_errors import refuse_errors
from survlib.config import Analysis
from survlib.config.parts import Join
from survlib.stats.arrays import Flags, Ints
from survlib.text.errors import Problems


def join_rows(rows: Rows, join: Join, settings: Analysis) -> Rows:
    """Match all the stacked rows, and settle each column that both sides have."""
    source, size = rows.source, len(rows)
    own = np.arange(size)
    rows = replace(rows, stacked=own)  # a whole column may now be longer than these rows
    for name in join.by:
        refuse_errors(rows, name)
    matches = _matches(rows, join)
    theirs = size + matches
    used, picked, problems = (*settings.used_columns, *settings.where, settings.id), {}, Problems()
    for name in source.joined[0].columns:
        if name in used and name not in join.by and source.is_stacked(name):
            with problems.gather():
                empty = rows.values.empty(name)
                both = np.flatnonzero(~empty[own] & ~empty[theirs])
                remedy = "Correct one file, or take the column out of it."
                refuse_disagreement(
                    rows, name, both, theirs[both], _most_telling(rows, join), both, remedy
                )
                picked[name] = np.where(empty[own], theirs, own)
    problems.raise_any()
    return replace(rows, joined=matches, picked=picked)


def unmatched_rows(rows: Rows) -> int:
    """How many of the joined file's rows are joined to none of these."""
    if rows.joined is None:
        return 0
    return sum(map(len, rows.source.joined)) - int(np.count_nonzero(np.bincount(rows.joined)))


def _matches(rows: Rows, join: Join) -> Ints:
    """For each stacked row, the joined file's row with the same key."""
    size, (keys, keyed) = len(rows), _keys(rows, join)
    whole = rows.source.whole(_most_telling(rows, join))
    theirs = np.arange(len(keys)) >= size
    offered = np.flatnonzero(keyed & theirs)
    matches = first_rows(keys, offered)[keys]
    problems = Problems()
    with problems.gather():
        repeated = np.bincount(keys[offered], minlength=keys.max() + 1) > 1
        whole.refuse_rows(
            repeated[keys] & keyed & theirs,
            f"A key may have only one row in {join.file}. Delete the others, or add the column "
            "that tells them apart to by.",
        )
    with problems.gather():
        whole.refuse_rows(
            (matches < 0) & ~theirs,
            f"{join.file} has no row with that key. Add one, or correct the key: letter case and "
            "leading zeros count.",
        )
    problems.raise_any()
    return matches[:size] - size


def _keys(rows: Rows, join: Join) -> tuple[Ints, Flags]:
    """A number for each row's key, stacked rows first, and whether all of the key is filled."""
    first, *others = join.by
    keys = numbered(rows, first)
    for name in others:
        more = numbered(rows, name)
        keys = np.unique(keys * (more.max() + 1) + more, return_inverse=True)[1]
    blank = [rows.source.whole(name).says(rows.values.missing.in_numbers.words) for name in join.by]
    return keys, ~np.any(blank, axis=0)


def _most_telling(rows: Rows, join: Join) -> str:
    """The column of the key by which a message names the rows."""
    return max(join.by, key=lambda name: rows.source.whole(name).distinct_count)
