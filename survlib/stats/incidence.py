"""Competing risks: cumulative incidence (Aalen and Johansen 1978) and Gray's (1988) test."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from survlib.stats.arrays import Floats, ratio_or_nan
from survlib.stats.intervals import Confidence
from survlib.stats.kaplan_meier import Steps, steps, survival_before
from survlib.stats.risk import RiskTable
from survlib.stats.tails import ChiSquare, score_test


@dataclass(frozen=True)
class Causes:
    """One group's subjects tabulated twice: for the event, and for the competing one."""

    own: RiskTable
    other: RiskTable

    def swapped(self) -> "Causes":
        return Causes(self.other, self.own)


def cumulative_incidence(causes: Causes, confidence: Confidence) -> Steps:
    """The Aalen–Johansen estimate of cumulative incidence, with the delta-method variance."""
    at_risk, own = causes.own.at_risk.astype(float), causes.own.events
    either = own + causes.other.events
    before = survival_before(either, at_risk)
    rise = before * own / at_risk
    incidence = np.cumsum(rise)
    complete = bool(np.any(either == at_risk))
    # If everyone had the event, the sum is 1 but for round-off.
    certain = (np.cumsum(either == at_risk) > 0) & (np.cumsum(before * causes.other.events) == 0)

    # Σ (F(t) − Fⱼ)² gⱼ − 2 Σ (F(t) − Fⱼ) cⱼ + Σ bⱼ, multiplied out into running sums.
    greenwood = np.nan_to_num(ratio_or_nan(either / at_risk, at_risk - either))
    cross = rise / at_risk
    binomial = cross * before * (at_risk - own) / at_risk
    variance = (
        incidence**2 * np.cumsum(greenwood)
        - 2 * incidence * np.cumsum(incidence * greenwood + cross)
        + np.cumsum(incidence**2 * greenwood + 2 * incidence * cross + binomial)
    )
    se = np.where(certain, 0, np.sqrt(np.maximum(variance, 0)))
    share = np.where(certain, 1, incidence)
    return steps(causes.own.time, share, se, confidence, first=0, complete=complete)


def gray_test(groups: Sequence[Causes]) -> ChiSquare:
    """Gray's test that the groups have the same cumulative incidence.

    For groups in which everyone enters together. docs/methods.md gives the formula.
    """
    tables = [table for causes in groups for table in (causes.own, causes.other)]
    time = np.unique(np.concatenate([table.time[table.events > 0] for table in tables]))
    at_risk = np.array([causes.own.at_risk_at(time) for causes in groups], dtype=float)
    own = np.array([causes.own.events_at(time) for causes in groups], dtype=float)
    other = np.array([causes.other.events_at(time) for causes in groups], dtype=float)

    divisor = np.maximum(at_risk, 1)
    before = np.array([survival_before(*row) for row in zip(own + other, divisor, strict=True)])
    after, rise = before * (1 - (own + other) / divisor), before * own / divisor
    size = _ratio_or_zero(
        at_risk, before
    )  # how many the group would hold if nobody had had an event
    exposed = size * (1 - (np.cumsum(rise, axis=1) - rise))
    failed, total = own.sum(axis=0), size.sum(axis=0)
    score = (own - failed * exposed / exposed.sum(axis=0)).sum(axis=1)

    pooled_rise = failed / total
    pooled_free = 1 - np.cumsum(pooled_rise)
    pooled_hazard = _ratio_or_zero(pooled_rise, pooled_free + pooled_rise)
    covariance = np.zeros((len(groups), len(groups)))
    for r in range(len(groups)):
        weight = size * ((np.arange(len(groups)) == r)[:, None] - size[r] / total)
        later = np.cumsum((weight * pooled_hazard)[:, ::-1], axis=1)[:, ::-1]
        later -= weight * pooled_hazard
        ratio = _ratio_or_zero(pooled_free, after[r])
        own_ties = 1 - _ratio_or_zero(np.maximum(failed - 1, 0), total * before[r] - 1)
        other_ties = 1 - _ratio_or_zero(other[r] - 1, at_risk[r] - 1)
        for term, variance in (
            (weight + (1 - ratio) * later, _ratio_or_zero(own_ties * pooled_rise, size[r])),
            (ratio * later, _ratio_or_zero(other_ties * other[r], size[r] ** 2)),
        ):
            covariance += np.einsum("kt,lt->kl", term * variance, term)
    return score_test(score, covariance, np.abs(np.diag(covariance)))


def _ratio_or_zero(numerator: Floats, denominator: Floats) -> Floats:
    """The quotient, and 0 where the denominator is zero."""
    return np.nan_to_num(ratio_or_nan(numerator, denominator))
