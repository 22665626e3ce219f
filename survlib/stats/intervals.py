"""Confidence intervals."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from survlib.stats.arrays import Floats, blocks
from survlib.stats.tails import normal_quantile


@dataclass(frozen=True)
class Estimate:
    """A number with its standard error and confidence limits."""

    estimate: float = np.nan
    se: float = np.nan
    lower: float = np.nan
    upper: float = np.nan


@dataclass(frozen=True)
class Span:
    """A stretch of time over which a difference is beyond a limit, on the side of `sign`."""

    start: float
    end: float
    sign: int


@dataclass(frozen=True)
class Confidence:
    """A confidence level, and the way to make limits at it.

    `scale` is the one on which a probability's limits are symmetric.
    """

    level: float = 0.95
    scale: Literal["log-log", "log", "plain"] = "log-log"

    @property
    def z(self) -> float:
        return normal_quantile((1 + self.level) / 2)

    def normal(self, estimate: float, se: float) -> Estimate:
        """An estimate with Wald limits, or none if the error is 0: they would claim certainty."""
        margin = self.z * se if se > 0 else np.nan
        return Estimate(estimate, se, estimate - margin, estimate + margin)

    def limits(self, share: Floats, se: Floats) -> tuple[Floats, Floats]:
        """The lower and upper limits of probabilities, or NaN where the scale has no value."""
        limits, z = np.empty((2, len(share))), self.z
        for rows in blocks(len(share)):
            level, error = share[rows], se[rows]
            moves = np.ones(len(level), dtype=bool)  # a curve is level at each censoring
            moves[1:] = (level[1:] != level[:-1]) | (error[1:] != error[:-1])
            steps, step = np.flatnonzero(moves), np.cumsum(moves) - 1
            lower, upper = self._limits(level[steps], z * error[steps])
            limits[0, rows], limits[1, rows] = lower[step], upper[step]
        return limits[0], limits[1]

    def _limits(self, share: Floats, margin: Floats) -> tuple[Floats, Floats]:
        if self.scale == "plain":
            return np.maximum(share - margin, 0), np.minimum(share + margin, 1)
        if self.scale == "log":
            positive = np.where(share > 0, share, np.nan)
            stretch = np.exp(margin / positive)
            return positive / stretch, np.minimum(positive * stretch, 1)
        inside = np.where((share > 0) & (share < 1), share, np.nan)
        logarithm = np.log(inside)
        stretch = np.exp(margin / inside / -logarithm)
        return np.exp(logarithm * stretch), np.exp(logarithm / stretch)
