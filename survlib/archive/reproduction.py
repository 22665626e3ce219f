"""Comparing the results of a rebuilt edition with those of the original."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from survlib.archive.changes import BeforeAfter, differing
from survlib.archive.edition import Edition
from survlib.archive.record import RESULTS

RELATIVE, ABSOLUTE = 1e-9, 1e-12  # the second is for what is 0 but for round-off
MOST_SHOWN = 20  # of each table
_NAMING = ("statistic", "group", "versus", "variable", "level")
_PROSE = ("analysis", "note")
# Each kind of span, of which there may be none, and a row that shows that they were looked for.
_SPANS = {
    "span_pointwise": "first_significant_time",
    "span_calibrated": "max_z",
    "span_simultaneous": "band_threshold",
}


@dataclass(frozen=True)
class RebuildDifferences:
    """How a rebuilt edition differs from the original.

    `files` are those whose bytes differ. `numbers` are the first of the `count` numbers that do.
    """

    files: list[str]
    numbers: list[BeforeAfter]
    count: int
    environment: list[BeforeAfter]


def compare_rebuilt(original: Edition, rebuilt: Edition) -> RebuildDifferences:
    """Find the files, numbers and software in which a rebuilt edition differs from the original.

    What a later survlib adds, as a table, row or column, is no disagreement.
    """
    files = [line.what for line in differing(original.results, rebuilt.results)]
    numbers, count = [], 0
    for name in files:
        if name.endswith(".csv") and name in original.results:
            old = _read(original.file(RESULTS + name))
            new = _read(rebuilt.file(RESULTS + name)) if name in rebuilt.results else old[:0]
            for lines, found in _disagreements(name, old, new):
                numbers += lines
                count += found
    environment = differing(original.record.environment(), rebuilt.record.environment())
    return RebuildDifferences(files, numbers, count, environment)


def _read(file: Path) -> pd.DataFrame:
    """Read a table as text, indexing each row by its names and its place among their repeats."""
    table = pd.read_csv(file, dtype=object, keep_default_na=False)
    naming = [column for column in _NAMING if column in table]
    table = table.assign(place=table.groupby(naming).cumcount()).set_index([*naming, "place"])
    return table.drop(columns=list(_PROSE), errors="ignore")


def _kind(key: tuple[object, ...]) -> tuple[object, bool]:
    """A row's statistic, and whether it is of a group. A total is another kind than its parts."""
    statistic, group, *_ = key
    return statistic, bool(group)


def _disagreements(
    name: str, old: pd.DataFrame, new: pd.DataFrame
) -> Iterator[tuple[list[BeforeAfter], int]]:
    def label(key: tuple[object, ...]) -> str:
        *names, place = key
        return (
            f"{name}: {', '.join(map(str, filter(None, names)))}"
            + f" #{int(str(place)) + 1}" * bool(place)
        )

    lost = old.index[~old.index.isin(new.index)]
    # A further point on a curve, or a further span, is another answer, unlike a new statistic.
    gained = new.index[~new.index.isin(old.index)]
    if "statistic" in old.index.names:
        had = set(map(_kind, old.index))
        had |= {(span, True) for span, always in _SPANS.items() if (always, True) in had}
        gained = gained[[_kind(key) in had for key in gained]]
    yield [BeforeAfter(label(key), "a row", "none") for key in lost[:MOST_SHOWN]], len(lost)
    yield [BeforeAfter(label(key), "none", "a row") for key in gained[:MOST_SHOWN]], len(gained)

    old = old[old.index.isin(new.index)]
    new = new.reindex(index=old.index, columns=old.columns, fill_value="")
    before, after = (t.apply(pd.to_numeric, errors="coerce").to_numpy(float) for t in (old, new))
    close = np.isclose(before, after, RELATIVE, ABSOLUTE) | (old == new).to_numpy()
    cells = np.argwhere(~close)
    lines = [
        BeforeAfter(
            f"{label(old.index[row])}, {old.columns[column]}",
            *(str(table.iloc[row, column]) or "empty" for table in (old, new)),
        )
        for row, column in cells[:MOST_SHOWN].tolist()
    ]
    yield lines, len(cells)
