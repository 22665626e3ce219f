"""The log-rank test: plain, stratified, weighted and for trend."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arrays import Floats, Ints
from survlib.stats.kaplan_meier import survival_before
from survlib.stats.risk import FollowUp, counts_by_group
from survlib.stats.risk_sets import RiskSets
from survlib.stats.tails import ChiSquare, score_test

# A test's weight at each time, from the pooled numbers of events and at risk.
Weights = Callable[[Floats, Floats], Floats]


def fleming_harrington(rho: float, gamma: float) -> Weights:
    """The weights S(t−)^rho (1 − S(t−))^gamma, where S is the pooled Kaplan–Meier curve."""

    def weights(events: Floats, at_risk: Floats) -> Floats:
        survival = survival_before(events, at_risk)
        return survival**rho * (1 - survival) ** gamma

    return weights


WEIGHTS: dict[str, Weights] = {
    "gehan": lambda _, at_risk: at_risk,
    "tarone_ware": lambda _, at_risk: np.sqrt(at_risk),
    "peto": lambda events, at_risk: np.cumprod(1 - events / (at_risk + 1)),
    "early": fleming_harrington(1, 0),
    "late": fleming_harrington(0, 1),
}


@dataclass(frozen=True)
class LogRank:
    """Each group's observed and expected events, and the covariance of their differences.

    `contested` is whether any event found more than one group at risk.
    """

    observed: Floats
    expected: Floats
    covariance: Floats
    contested: bool

    def __add__(self, other: "LogRank") -> "LogRank":
        return LogRank(
            self.observed + other.observed,
            self.expected + other.expected,
            self.covariance + other.covariance,
            self.contested or other.contested,
        )

    @property
    def test(self) -> ChiSquare:
        """The log-rank chi-square test, with the hypergeometric variance."""
        return score_test(self.observed - self.expected, self.covariance)

    @property
    def simple_test(self) -> ChiSquare:
        """Σ(O − E)²/E, the slightly conservative form that Bland and Altman work by hand."""
        if not self.contested:
            return ChiSquare()
        exposed = self.expected > 0
        terms = (self.observed - self.expected)[exposed] ** 2 / self.expected[exposed]
        return ChiSquare(float(terms.sum()), int(exposed.sum()) - 1)

    def trend_test(self, scores: ArrayLike) -> ChiSquare:
        """The log-rank test for trend, with a score for each group."""
        rank = np.asarray(scores, dtype=float)
        score, variance = rank @ (self.observed - self.expected), rank @ self.covariance @ rank
        return score_test(np.array([score]), np.array([[variance]]))


def logrank(subjects: FollowUp, group: Ints, weights: Weights | None = None) -> LogRank:
    """Compare the groups 0, 1, 2…, with weights or none."""
    parts = counts_by_group(subjects, group)
    if not weights:
        return reduce(operator.add, (_compare(*part, 1.0) for part in parts))
    events, at_risk = map(np.hstack, zip(*parts, strict=True))
    return _compare(events, at_risk, weights(events.sum(axis=0), at_risk.sum(axis=0)))


def stratified_logrank(sets: RiskSets, group: Ints, groups: int) -> LogRank:
    """Add up the comparisons within strata. Any of the groups may be absent from any of them."""
    members = [sets.take(group == k) for k in range(groups)]
    events = np.array([own.sum_failing() for own in members])
    return _compare(events, np.array([own.sum_at_risk() for own in members]), 1.0)


def _compare(events: Floats, at_risk: Floats, weight: Floats | float) -> LogRank:
    """Sum the log-rank terms of arrays with a row for each group and a column for each risk set."""
    failed, total = events.sum(axis=0), at_risk.sum(axis=0)
    share = at_risk / total
    spread = weight**2 * failed * (total - failed) / np.maximum(total - 1, 1)
    # einsum keeps clear of BLAS, whose last digits depend on the number of threads.
    covariance = -np.einsum("it,jt->ij", share * spread, share)
    np.fill_diagonal(covariance, (spread * share * (1 - share)).sum(axis=1))
    observed, expected = ((weight * counts).sum(axis=1) for counts in (events, failed * share))
    return LogRank(observed, expected, covariance, bool((share.max(axis=0) < 1).any()))
