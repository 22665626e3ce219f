"""The product-limit estimate (Kaplan and Meier 1958) with Greenwood's variance."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from survlib.stats.arrays import Floats, Ints, ratio_or_nan
from survlib.stats.risk import RiskTable
from survlib.stats.roundoff import snap
from survlib.stats.tails import Z_95

LEVEL_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Estimate:
    """A number with its standard error and 95% limits."""

    estimate: float = np.nan
    se: float = np.nan
    lower: float = np.nan
    upper: float = np.nan


@dataclass(frozen=True)
class KaplanMeier:
    """A right-continuous survival curve, with a value for each row of its risk table."""

    risk: RiskTable
    denominator: Ints
    survival: Floats
    log_variance: Floats

    @cached_property
    def se(self) -> Floats:
        return self.survival * np.sqrt(self.log_variance)

    @cached_property
    def limits(self) -> tuple[Floats, Floats]:
        """Pointwise 95% limits on the scale of log(−log S), which has no value at S = 0 or 1."""
        inside = np.where((self.survival > 0) & (self.survival < 1), self.survival, np.nan)
        stretch = np.exp(Z_95 * np.sqrt(self.log_variance) / -np.log(inside))
        return inside**stretch, inside ** (1 / stretch)

    def at(self, time: float) -> Estimate:
        """Survival at one time. Past the last follow-up it is unknown, unless it has reached 0."""
        snapped = snap(time, self.risk.time)
        if snapped > self.risk.last_time and self.survival[-1] > 0:
            return Estimate()
        row = np.searchsorted(self.risk.time, snapped, side="right") - 1
        if row < 0:
            return Estimate(1.0, 0.0)
        return Estimate(*(float(column[row]) for column in (self.survival, self.se, *self.limits)))

    def quantile(self, failed: float) -> Estimate:
        """When this share has had the event, with Brookmeyer and Crowley's limits."""
        steps = self.risk.events > 0
        estimate, lower, upper = (
            _first_crossing(self.risk.time[steps], curve[steps], 1 - failed)
            for curve in (self.survival, *self.limits)
        )
        return Estimate(estimate, lower=lower, upper=upper)

    def to_frame(self) -> pd.DataFrame:
        """The columns of km.csv, less `group`."""
        lower, upper = self.limits
        return pd.DataFrame(
            {
                "time": self.risk.time,
                "at_risk": self.risk.at_risk,
                "events": self.risk.events,
                "censored": self.risk.censored,
                "survival": self.survival,
                "se": self.se,
                "lower": lower,
                "upper": upper,
            }
        )


def kaplan_meier(risk: RiskTable, *, midpoint: bool = False) -> KaplanMeier:
    """With `midpoint`, divide by the number at risk halfway back to the previous failure."""
    denominator = _midpoint_at_risk(risk) if midpoint else risk.at_risk
    return KaplanMeier(risk, denominator, *product_limit(risk.events, denominator))


def product_limit(events: Ints, at_risk: Ints | Floats) -> tuple[Floats, Floats]:
    """Survival after each step, and Greenwood's variance of its logarithm."""
    survivors = at_risk - events
    # Undefined once the last subject fails; a zero here would claim certainty.
    log_variance = np.cumsum(ratio_or_nan(events / at_risk, survivors))
    return np.cumprod(survivors / at_risk, dtype=float), log_variance


def _midpoint_at_risk(risk: RiskTable) -> Ints:
    """The variant that Costella (2010) describes in section 1."""
    steps = risk.events > 0
    failure = risk.time[steps]
    denominator = risk.at_risk.copy()
    denominator[steps] = risk.at_risk_at(failure - np.diff(failure, prepend=0.0) / 2)
    return denominator


def _first_crossing(time: Floats, curve: Floats, level: float) -> float:
    reached = np.flatnonzero(curve <= level + LEVEL_TOLERANCE)
    if len(reached) == 0:
        return np.nan
    first = reached[0]
    if curve[first] < level - LEVEL_TOLERANCE:
        return float(time[first])
    # The curve rests on the level, so every time until its next step has an equal claim.
    return float(time[first] + time[first + 1]) / 2 if first + 1 < len(time) else np.nan
