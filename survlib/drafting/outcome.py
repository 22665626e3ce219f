"""The columns that say what became of the subjects, and noticing another that says it again."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from survlib.drafting import column_names
from survlib.drafting.column_profile import ColumnProfile
from survlib.stats.arrays import Ints

_OUTCOME_WORDS = re.compile(
    r"\b(dead|died|deaths?|deceased|alive|living|censored|events?|(non)?survivors?|survived|"
    r"relapsed|recurred|progressed|lost to follow)\b",
    re.IGNORECASE,
)
_FEWEST_TO_JUDGE = 4  # rows outside the commonest value; fewer may well line up by chance
_FEWEST_TO_JUDGE_BANDS = 20
_NEARLY_ALL = 0.9


@dataclass(frozen=True)
class Outcome:
    """The columns of times, statuses and counts that a draft uses, or asks among.

    `implied` numbers each row's status where no column holds it, as with marked times.
    """

    times: list[ColumnProfile]
    statuses: list[ColumnProfile] = field(default_factory=list)
    counts: list[ColumnProfile] = field(default_factory=list)
    implied: list[Ints] = field(default_factory=list)

    @property
    def columns(self) -> list[ColumnProfile]:
        return [*self.times, *self.statuses, *self.counts]

    def is_restated_by(self, column: ColumnProfile) -> bool:
        """Whether groups by this column would differ by definition, as by cause of death."""
        return is_about_outcome(column) or self.lines_up_with(column)

    def lines_up_with(self, column: ColumnProfile) -> bool:
        """Whether a column's values follow from the status or the time, or the status from them."""
        statuses = [*(each.codes for each in self.statuses), *self.implied]
        own = (column.codes, column.filled.astype(np.int64))
        return any(
            _foretells(values, status) or _foretells(status, column.codes)
            for values in own
            for status in statuses
        ) or any(_are_bands(column, time) for time in self.times)


def is_about_outcome(column: ColumnProfile) -> bool:
    """Whether a column's name or values speak of what became of the subjects."""
    labels = (column.column.label(text).replace("_", " ") for text in column.counts)
    return column_names.mentions_outcome(column.name) or any(map(_OUTCOME_WORDS.search, labels))


def _foretells(known: Ints, unknown: Ints) -> bool:
    """Whether knowing one code nearly always gives the other (Goodman and Kruskal's lambda)."""
    table = np.zeros((known.max() + 1, unknown.max() + 1), dtype=np.int64)
    np.add.at(table, (known, unknown), 1)
    wrong_without = len(known) - table.sum(axis=0).max()
    wrong_with = len(known) - table.max(axis=1).sum()
    return bool(wrong_without >= _FEWEST_TO_JUDGE and 1 - wrong_with / wrong_without >= _NEARLY_ALL)


def _are_bands(column: ColumnProfile, time: ColumnProfile) -> bool:
    """Whether a column's values are ranges of the time, as in early and late."""
    if time.numbers is None or time.is_dated:
        return False
    rows = column.filled & np.isfinite(time.numbers)
    codes, times = column.codes[rows], time.numbers[rows]
    groups = [times[codes == code] for code in np.unique(codes)]
    if len(groups) < 2 or len(times) < _FEWEST_TO_JUDGE_BANDS:
        return False
    spans = sorted((own.min(), own.max()) for own in groups)
    return all(earlier[1] < later[0] for earlier, later in pairwise(spans))
