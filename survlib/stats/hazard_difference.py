"""Costella's comparison of two groups by their difference in cumulative hazard (section 2.5)."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arrays import Floats
from survlib.stats.intervals import Span
from survlib.stats.piecewise import Curve, PiecewiseHazard
from survlib.stats.roundoff import merge_near_ties

TOUCH = 1e-9


@dataclass(frozen=True)
class HazardDifference:
    """Λ of `group` minus Λ of `versus`, while both are followed. They begin together."""

    group: PiecewiseHazard
    versus: PiecewiseHazard

    @property
    def last_time(self) -> float:
        return float(min(self.group.end[-1], self.versus.end[-1]))

    @property
    def knots(self) -> Floats:
        """The beginning, the last common time, and each time between when a hazard changes."""
        times = np.unique(np.concatenate(([self.group.begin], self.group.end, self.versus.end)))
        return times[times <= self.last_time]

    def at(self, time: ArrayLike) -> Curve:
        one, other = self.group.cumulative_hazard(time), self.versus.cumulative_hazard(time)
        return Curve(one.estimate - other.estimate, np.hypot(one.se, other.se))

    def max_z(self, event_times: Floats) -> float:
        """The largest |z| at the last common time, and at these times if they come before it."""
        between = (self.group.begin < event_times) & (event_times < self.last_time)
        curve = self.at(np.append(event_times[between], self.last_time))
        return float(np.max(np.abs(curve.estimate) / curve.se))

    def spans(self, limit: float = 2) -> list[Span]:
        """Every span with |z| at or above `limit`, with exact ends."""
        cuts = np.unique(merge_near_ties(np.concatenate((self.knots, self._crossings(limit)))))
        # Between two cuts z stays on one side of the limit. So probe each cut (at even positions)
        # and each middle. At the beginning z is 0/0; it is constant until the first knot.
        probes = np.interp(np.arange(2 * len(cuts) - 1) / 2, np.arange(len(cuts)), cuts)
        probes[0] = probes[1]
        curve = self.at(probes)
        z = curve.estimate / curve.se
        side = np.where(np.abs(z) >= limit - TOUCH, np.sign(z), 0)
        changes = np.flatnonzero(np.diff(side, prepend=0, append=0))
        return [
            Span(float(cuts[first // 2]), float(cuts[after // 2]), int(side[first]))
            for first, after in pairwise(changes)
            if side[first]
        ]

    def _crossings(self, limit: float) -> Floats:
        """Times at which Δ² = limit² × variance, which between knots is a quadratic in time."""
        start, length = self.knots[1:-1], np.diff(self.knots)[1:]
        first, middle, last = (
            curve.estimate**2 - (limit * curve.se) ** 2
            for curve in (self.at(start + share * length) for share in (0, 0.5, 1))
        )
        # The quadratic a·u² + b·u + c through those three values, for u from 0 to 1.
        a, b, c = 2 * (first - 2 * middle + last), 4 * middle - 3 * first - last, first
        with np.errstate(divide="ignore", invalid="ignore"):
            # This form of the roots stays accurate when a is small, or 0.
            q = -(b + np.copysign(np.sqrt(b**2 - 4 * a * c), b)) / 2
            roots = np.array([q / a, c / q])
        crossings: Floats = (start + roots * length)[(roots > 0) & (roots < 1)]
        return crossings
