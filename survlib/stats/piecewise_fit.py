"""Choosing the pieces of Costella's model (section 2.3 of the paper).

The cumulative failure graph is a staircase against patient-time. A piece is a straight line that
stays within two standard errors of it, with failures and patient-time counted from the piece's
own start.
"""

from collections.abc import Iterator

import numpy as np

from survlib.stats.arrays import Floats, Ints
from survlib.stats.piecewise import PiecewiseHazard, count_se
from survlib.stats.risk import RiskTable

# In failures. A line that touches a limit passes, whatever round-off the unit of time brings.
TOUCH = 1e-9
FIRST_WINDOW = 64


def fit_piecewise_hazard(risk: RiskTable) -> PiecewiseHazard | None:
    """The fitted model, or None for a group with no patient-time."""
    if risk.last_time == 0:
        return None
    tau, failures = risk.patient_time, np.cumsum(risk.events)
    # Failures at time 0 have no patient-time; the running count carries them into the first step.
    steps = np.flatnonzero((risk.events > 0) & (risk.time > 0))
    step_tau, step_top = tau[steps], failures[steps]

    last_row = len(tau) - 1
    ends: list[int] = []
    first, origin = 0, (0.0, 0)
    while first < len(steps):
        ahead = _Staircase(step_tau[first:], step_top[first:], *origin)
        if ahead.allows_line_to(tau[-1], failures[-1]):
            break
        first += ahead.walk()
        origin = step_tau[first - 1], step_top[first - 1]
        ends.append(steps[first - 1])
    if not ends or ends[-1] < last_row:
        ends.append(last_row)
    return PiecewiseHazard(
        risk.time[ends], np.diff(tau[ends], prepend=0.0), np.diff(failures[ends], prepend=0)
    )


class _Staircase:
    """The steps that lie ahead of a piece's start."""

    def __init__(self, tau: Floats, top: Ints, origin_tau: float, origin_top: int) -> None:
        self.tau, self.top = tau, top
        self.origin_tau, self.origin_top = origin_tau, origin_top

    def allows_line_to(self, tau: float, failures: int) -> bool:
        """Is the line to this point consistent at every step?"""
        slope = (failures - self.origin_top) / (tau - self.origin_tau)
        for window in self._windows():
            least, most = _slope_limits(*window)
            if not least[-1] <= slope <= most[-1]:
                return False
        return True

    def walk(self) -> int:
        """How many steps the piece holds: those before the first that fails, and at least one."""
        for x, top, bottom in self._windows():
            least, most = _slope_limits(x, top, bottom)
            passes = (least <= top / x) & (top / x <= most)
            # The line to a step's bottom meets the lower limit at earlier steps only. It is below
            # the line to the top, so the upper limits need no second test.
            passes[1:] &= least[:-1] <= bottom[1:] / x[1:]
            if not passes.all():
                return max(int(np.argmin(passes)), 1)
        return len(self.tau)

    def _windows(self) -> Iterator[tuple[Floats, Ints, Ints]]:
        """Ever longer runs of the first steps, so that an early failure costs little."""
        size = FIRST_WINDOW
        while True:
            top = self.top[:size] - self.origin_top
            yield self.tau[:size] - self.origin_tau, top, np.insert(top[:-1], 0, 0)
            if size >= len(self.tau):
                return
            size *= 4


def _slope_limits(x: Floats, top: Ints, bottom: Ints) -> tuple[Floats, Floats]:
    """At each step, the range of slopes that are consistent there and at every earlier step."""
    least = (top - 2 * count_se(top) - TOUCH) / x
    most = (bottom + 2 * count_se(bottom) + TOUCH) / x
    return np.maximum.accumulate(least), np.minimum.accumulate(most)
