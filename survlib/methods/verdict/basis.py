"""What a pair's verdict rests on: its test, its quoted estimate, and the level of the protocol."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from survlib.analysis.rows import Row, Statistics
from survlib.config import Analysis


class Evidence(NamedTuple):
    """A two-sided test, and its side: −1 if the group had the lower event rate, and else 1."""

    test: Row
    side: int


def benefit(settings: Analysis) -> int:
    """The side on which a group does better: a lower rate, unless the event is wanted."""
    return 1 if settings.good_event else -1


def level(statistics: Statistics, settings: Analysis) -> float:
    """What a verdict's p must be below: alpha, or at an interim look the boundary's level."""
    return next((row.p for row in statistics.all("boundary") if row.known), settings.alpha)


@dataclass(frozen=True)
class Basis:
    """The rows that the settings choose for the verdict on `group` against `versus`."""

    statistics: Statistics
    settings: Analysis
    group: str
    versus: str

    def row(self, statistic: str) -> Row:
        return self.statistics.one(statistic, self.group, self.versus)

    def rows(self, statistic: str) -> list[Row]:
        return self.statistics.all(statistic, self.group, self.versus)

    @property
    def plain_ratio(self) -> Row:
        """The hazard ratio without covariates, which is stratified if there are strata."""
        return self.row("hazard_ratio_stratified" if self.settings.strata else "hazard_ratio")

    @property
    def ratio(self) -> Row:
        """The hazard ratio that is quoted, and held against any margin."""
        adjusted = self.settings.primary == "adjusted"
        return self.row("hazard_ratio_adjusted") if adjusted else self.plain_ratio

    @property
    def evidence(self) -> Evidence:
        match self.settings.primary:
            case "adjusted":
                return Evidence(self.ratio, _side(self.ratio.estimate - 1))
            case "rmst":  # more time without the event is a lower rate
                difference = self.row("rmst_difference")
                return Evidence(difference, _side(-difference.estimate))
            case "maxcombo":
                parts = [row.estimate for row in self.rows("maxcombo_z") if row.known]
                return Evidence(self.row("maxcombo"), _side(max(parts, key=abs, default=math.nan)))
        if self.settings.strata:
            excess = self.row("logrank_stratified_excess").estimate
            return Evidence(self.row("logrank_stratified"), _side(excess))
        events = self.statistics.one("events", self.group).estimate
        return Evidence(self.row("logrank"), _side(events - self.row("logrank_expected").estimate))


def _side(excess: float) -> int:
    return 1 if excess > 0 else -1
