"""Round times for an axis."""

import math

import numpy as np

from survlib.config.units import Unit
from survlib.stats.arrays import Floats
from survlib.stats.roundoff import TOLERANCE

OVERRUN = 1.01  # a time axis ends just after its data
# With more groups than this, only the numbers at risk fit on the page.
MOST_COUNTED_IN_FULL = 8
# Round steps in the units that are not counted in tens.
_STEPS: dict[Unit | None, tuple[int, ...]] = {
    "minutes": (1, 2, 5, 10, 15, 30, 60, 120, 180, 360),
    "hours": (1, 2, 3, 4, 6, 12, 24, 48, 72, 168),
    "months": (1, 2, 3, 6, 12, 24, 36, 60, 120),
}


def round_step(end: float, unit: Unit | None, most: int = 10) -> float:
    """The smallest round step that fits into `end` no more than `most` times."""
    power = 10.0 ** math.floor(math.log10(end / most))
    steps = [power * leading for leading in (1, 2, 5, 10)]
    if power >= 10:
        steps.insert(2, 2.5 * power)
    if unit in _STEPS and 1 <= end / most <= _STEPS[unit][-1]:
        steps = list(_STEPS[unit])
    return next(step for step in steps if _whole_steps(end, step) <= most)


def round_ticks(end: float, unit: Unit | None, most: int = 10, start: float = 0) -> Floats:
    """`start`, and every round step up to `end` that does not crowd it."""
    if end <= start:
        return np.array([start], dtype=float)
    step = round_step(end - start, unit, most)
    steps = np.arange(math.ceil(start / step + 0.7), _whole_steps(end, step) + 1, dtype=float)
    return np.insert(step * steps, 0, start)


def _whole_steps(end: float, step: float) -> int:
    return int(end / step * (1 + TOLERANCE))
