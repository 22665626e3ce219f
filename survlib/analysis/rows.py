"""The rows of statistics.csv: making them, and finding them again."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

from survlib.stats.intervals import Confidence, Estimate
from survlib.stats.tails import ChiSquare, normal_p

LARGEST_LOG = 700  # of a floating-point number


class Row(NamedTuple):
    """What cannot be estimated keeps its row, with NaN for `estimate` and the reason in `note`."""

    statistic: str
    group: str = ""
    versus: str = ""
    variable: str = ""
    level: str = ""
    time: float = math.nan
    estimate: float = math.nan
    se: float = math.nan
    lower: float = math.nan
    upper: float = math.nan
    df: float = math.nan
    p: float = math.nan
    note: str = ""

    @property
    def known(self) -> bool:
        return not math.isnan(self.estimate)

    def explained(self, reason: str) -> "Row":
        """With `reason` as its note, if it has no estimate."""
        return self if self.known else self._replace(note=reason)

    def noting(self, note: str) -> "Row":
        return self._replace(note="; ".join(filter(None, (self.note, note))))

    def with_estimate(self, value: Estimate) -> "Row":
        return self._replace(**vars(value))

    def with_test(self, test: ChiSquare, reason: str) -> "Row":
        if test.df == 0:
            return self._replace(note=reason)
        return self._replace(estimate=test.statistic, df=test.df, p=test.p)

    def with_difference(self, estimate: float, se: float, confidence: Confidence) -> "Row":
        """With normal limits and p, where the standard error allows them."""
        row = self.with_estimate(confidence.normal(estimate, se))
        return row._replace(p=normal_p(estimate / se)) if se > 0 else row

    def with_ratio(self, logarithm: float, se: float, confidence: Confidence) -> "Row":
        """The same on the log scale, where `se` stays."""
        if abs(logarithm) + confidence.z * se > LARGEST_LOG:
            return self.explained("the ratio is too extreme to write; use a smaller unit")
        row = self.with_difference(logarithm, se, confidence)
        estimate, lower, upper = map(math.exp, (row.estimate, row.lower, row.upper))
        return row._replace(estimate=estimate, lower=lower, upper=upper)


def statistics_frame(analysis: str, rows: Iterable[Row]) -> pd.DataFrame:
    frame = pd.DataFrame(list(rows))
    frame.insert(0, "analysis", analysis)
    return frame


class Statistics:
    """An analysis's rows, by statistic and group."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self._rows: dict[tuple[str, str, str], list[Row]] = defaultdict(list)
        for values in frame[list(Row._fields)].itertuples(index=False, name=None):
            row = Row(*values)
            self._rows[row.statistic, row.group, row.versus].append(row)

    def all(self, statistic: str, group: str = "", versus: str = "") -> list[Row]:
        """In order: one for each landmark, piece, span or level."""
        return self._rows.get((statistic, group, versus), [])

    def in_any_group(self, statistic: str) -> list[Row]:
        return [row for key, rows in self._rows.items() if key[0] == statistic for row in rows]

    def of(self, variable: str, statistic: str, group: str = "", versus: str = "") -> list[Row]:
        return [row for row in self.all(statistic, group, versus) if row.variable == variable]

    def one(self, statistic: str, group: str = "", versus: str = "") -> Row:
        """The row that is about no variable."""
        (row,) = self.of("", statistic, group, versus)
        return row
