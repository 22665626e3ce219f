"""The boundaries of a trial with several looks, by alpha spending (Lan and DeMets 1983).

With no effect, the log-rank score is a Brownian motion whose clock is the number of events. Its
density among the trials that have not yet stopped is carried from look to look by quadrature.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from survlib.stats.arrays import Floats
from survlib.stats.tails import normal_quantile, normal_tail, special

FLOOR, CEILING = -8.0, 38.0  # in z. Paths below never matter, and above, the density underflows
NODES = 8  # Gauss–Legendre, for each standard deviation of a step
BLOCK = 512


def _obrien_fleming(share: float, alpha: float) -> float:
    return math.log(2) + float(special().log_ndtr(normal_quantile(alpha / 2) / math.sqrt(share)))


def _pocock(share: float, alpha: float) -> float:
    return math.log(alpha * math.log1p((math.e - 1) * share))


# The logarithm of how much of a one-sided alpha is spent by a share of the planned events.
LOG_SPENT: dict[str, Callable[[float, float], float]] = {
    "obrien_fleming": _obrien_fleming,
    "pocock": _pocock,
}


class _Going(NamedTuple):
    """The trials still going after a look: their scores, in order, and the chance of each."""

    events: int
    score: Floats
    chance: Floats


def boundaries(
    events: Sequence[int], shares: Sequence[float], alpha: float, spending: str
) -> list[float]:
    """Each look's critical z, given its events and its share of the plan. Both must rise.

    `alpha` is one-sided, and `spending` is a key of `LOG_SPENT`.
    """
    critical, going, before = [], _Going(0, np.zeros(1), np.ones(1)), -math.inf
    for count, share, following in zip(events, shares, [*events[1:], None], strict=True):
        spent = LOG_SPENT[spending](share, alpha)
        critical.append(_critical_z(going, count, before, spent))
        if following:
            going, before = _carried(going, count, critical[-1], following), spent
    return critical


def _critical_z(going: _Going, events: int, log_before: float, log_spent: float) -> float:
    """The z that this look crosses with the chance that has been spent since the last."""
    from scipy.optimize import brentq  # slow to import, and only a later look needs it

    log_new = log_spent + math.log1p(-math.exp(log_before - log_spent))
    # As if every trial that had stopped would cross now, and as if none would.
    low, high = (-float(special().ndtri_exp(each)) for each in (log_spent, log_new))

    def surplus(z: float) -> float:
        needed = (z * math.sqrt(events) - going.score) / math.sqrt(events - going.events)
        return float((going.chance * normal_tail(needed)).sum()) - math.exp(log_new)

    if surplus(high) >= 0:  # either end can be right to within round-off
        return high
    return low if surplus(low) <= 0 else float(brentq(surplus, low, high, xtol=1e-12))


def _carried(going: _Going, events: int, critical: float, next_events: int) -> _Going:
    """Those that stay below this look's boundary, on a grid fine enough for the next step too."""
    step, spread = math.sqrt(events - going.events), math.sqrt(events)
    low, high = FLOOR * spread, min(critical, CEILING) * spread
    panels = math.ceil((high - low) / min(step, math.sqrt(next_events - events)))
    half = (high - low) / panels / 2
    nodes, weights = np.polynomial.legendre.leggauss(NODES)
    score = np.add.outer(low + half * (2 * np.arange(panels) + 1), half * nodes).ravel()
    density = np.empty(len(score))
    for first in range(0, len(score), BLOCK):
        block = score[first : first + BLOCK]
        reach = [block[0] - CEILING * step, block[-1] + CEILING * step]
        near = slice(*np.searchsorted(going.score, reach))
        kernel = np.exp(-((np.subtract.outer(block, going.score[near]) / step) ** 2) / 2)
        density[first : first + BLOCK] = (kernel * going.chance[near]).sum(axis=1)
    chance = density * np.tile(half * weights, panels) / (step * math.sqrt(2 * math.pi))
    return _Going(events, score, chance)
