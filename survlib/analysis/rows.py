"""The rows of statistics.csv: making them, and finding them again."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

from survlib.stats.logrank import ChiSquare
from survlib.stats.tails import Z_95, normal_p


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

    def with_test(self, test: ChiSquare, reason: str) -> "Row":
        if test.df == 0:
            return self._replace(note=reason)
        return self._replace(estimate=test.statistic, df=test.df, p=test.p)

    def with_difference(self, estimate: float, se: float) -> "Row":
        """With normal limits and p, where the standard error allows them."""
        row = self._replace(estimate=estimate, se=se)
        if not se > 0:
            return row
        margin = Z_95 * se
        return row._replace(
            lower=estimate - margin, upper=estimate + margin, p=normal_p(estimate / se)
        )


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
        """In order: one for each landmark, piece or span."""
        return self._rows.get((statistic, group, versus), [])

    def in_any_group(self, statistic: str) -> list[Row]:
        return [row for key, rows in self._rows.items() if key[0] == statistic for row in rows]

    def one(self, statistic: str, group: str = "", versus: str = "") -> Row:
        (row,) = self.all(statistic, group, versus)
        return row
