"""A confidence band for the difference of two Kaplan–Meier curves that holds at all times at once.

Its threshold comes from simulating the curves' errors with normal multipliers (Lin 1997). Its
limits join each curve's exact binomial ones, as Newcombe (1998) joins Wilson's. The plain band,
difference ± threshold × error, is far too narrow while either group has had few events.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from survlib.stats.arrays import Floats, Ints, ratio_or_nan
from survlib.stats.intervals import Span
from survlib.stats.risk import FEW_AT_RISK, RiskTable, first_common_time
from survlib.stats.tails import normal_quantile, normal_tail, special

LEAST_EVENTS = 10  # in the two groups together
MOST_TIMES = 1000
DRAWS = 10_000


@dataclass(frozen=True)
class Band:
    """The first group's survival minus the second's, and its limits, at each of the band's times.

    Both curves are for those still event-free at `start`.
    """

    time: Floats
    difference: Floats
    lower: Floats
    upper: Floats
    threshold: float
    start: float
    events_before_start: int

    def spans(self) -> list[Span]:
        """Where the band leaves out 0. A sign of −1 is for fewer events in the first group."""
        sign = (self.upper < 0).astype(int) - (self.lower > 0)
        edges = np.flatnonzero(np.diff(sign, prepend=0, append=0))
        time = np.append(self.time, self.time[-1])
        return [
            Span(start=float(time[first]), end=float(time[after]), sign=int(sign[first]))
            for first, after in pairwise(edges)
            if sign[first]
        ]


class _Curve(NamedTuple):
    """One group at the band's times. `greenwood` is the variance of log survival."""

    survival: Floats
    greenwood: Floats
    at_risk: Ints

    @property
    def variance(self) -> Floats:
        return self.survival**2 * self.greenwood


def simultaneous_band(
    one: RiskTable, other: RiskTable, confidence: float, *, seed: int
) -> Band | None:
    """The band, or None if the groups never have enough events and enough at risk.

    With delayed entry, the curves start once both groups have enough at risk. A group that was
    barely seen before then would miss the early events, and so seem to do better ever after.
    """
    groups = [one, other]
    start = -np.inf if np.isinf(one.entry[0]) else first_common_time(groups, FEW_AT_RISK)
    failing = np.union1d(*(risk.time[risk.events > 0] for risk in groups))
    events = one.events_at(failing) + other.events_at(failing)
    enough = np.all([risk.at_risk_at(failing) >= FEW_AT_RISK for risk in groups], axis=0)
    time = failing[enough & (np.cumsum(events * (failing > start)) >= LEAST_EVENTS)]
    if not len(time):
        return None
    time = time[np.linspace(0, len(time) - 1, min(len(time), MOST_TIMES)).round().astype(int)]
    first, second = (_curve(risk, start, time) for risk in groups)
    threshold = _threshold(first, second, confidence, seed)
    (down, up), (other_down, other_up) = (_margins(each, threshold) for each in (first, second))
    difference = first.survival - second.survival
    lower, upper = difference - np.hypot(down, other_up), difference + np.hypot(up, other_down)
    skipped = int(events[failing <= start].sum())
    return Band(time, difference, lower, upper, threshold, max(start, 0), skipped)


def _curve(risk: RiskTable, start: float, time: Floats) -> _Curve:
    events, at_risk = risk.events * (risk.time > start), risk.at_risk
    # Where everyone at risk fails, the curve is 0 from then on, and so is its error.
    terms = np.nan_to_num(ratio_or_nan(events / at_risk, at_risk - events))
    rows = np.searchsorted(risk.time, time, side="right")
    survival = np.insert(np.cumprod(1 - events / at_risk), 0, 1)[rows]
    return _Curve(survival, np.insert(np.cumsum(terms), 0, 0)[rows], risk.at_risk_at(time))


def _threshold(first: _Curve, second: _Curve, confidence: float, seed: int) -> float:
    """The quantile of the largest standardised difference between the two curves' errors."""
    se = np.sqrt(first.variance + second.variance)
    if not se.any():  # both curves are at 0 or 1 throughout, so every draw would be 0
        return normal_quantile((1 + confidence) / 2)
    # In an order of their own, so that the draws do not depend on which is the reference.
    curves = sorted((first, second), key=lambda curve: curve.variance.tolist())
    steps = np.sqrt(np.diff([curve.greenwood for curve in curves], axis=1, prepend=0))
    scales = np.nan_to_num(ratio_or_nan([curve.survival for curve in curves], se))
    random = np.random.Generator(np.random.PCG64(seed))
    errors, largest = np.zeros((2, DRAWS)), np.zeros(DRAWS)
    for step, scale in zip(steps.T, scales.T, strict=True):
        for group in np.flatnonzero(step):
            errors[group] += step[group] * random.standard_normal(DRAWS)
        np.maximum(largest, np.abs(scale[0] * errors[0] - scale[1] * errors[1]), out=largest)
    return float(np.quantile(largest, confidence))


def _margins(curve: _Curve, threshold: float) -> tuple[Floats, Floats]:
    """How far below and above the curve lie the exact limits for its effective size."""
    survival, tail = curve.survival, normal_tail(threshold)
    size = ratio_or_nan(survival * (1 - survival), curve.variance)
    size = np.where(np.isnan(size), curve.at_risk, size)
    alive, dead = size * survival, size * (1 - survival)
    lower = np.where(alive > 0, special().betaincinv(alive, dead + 1, tail), 0)
    upper = np.where(dead > 0, 1 - special().betaincinv(dead, alive + 1, tail), 1)
    return survival - lower, upper - survival
