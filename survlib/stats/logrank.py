"""The log-rank test."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from survlib.stats.arrays import Floats
from survlib.stats.risk import RiskTable
from survlib.stats.tails import chi_square_p

RANK_TOLERANCE = 1e-9


@dataclass(frozen=True)
class ChiSquare:
    """A test. With no degrees of freedom there is nothing to test, and the numbers are NaN."""

    statistic: float
    df: int

    @property
    def p(self) -> float:
        return chi_square_p(self.statistic, self.df)


@dataclass(frozen=True)
class LogRank:
    """Each group's observed and expected events, and the covariance of their differences."""

    observed: Floats
    expected: Floats
    covariance: Floats

    @property
    def test(self) -> ChiSquare:
        """With the hypergeometric variance; the degrees of freedom are its rank."""
        informative = np.diag(self.covariance) > 0
        if not informative.any():
            return ChiSquare(np.nan, 0)
        # On the scale of correlations, a tiny group beside a huge one is not taken for round-off.
        scale = np.sqrt(np.diag(self.covariance)[informative])
        correlation = self.covariance[np.ix_(informative, informative)] / np.outer(scale, scale)
        variances, directions = np.linalg.eigh(correlation)
        scores = directions.T @ ((self.observed - self.expected)[informative] / scale)
        kept = variances > RANK_TOLERANCE
        return ChiSquare(float(np.sum(scores[kept] ** 2 / variances[kept])), int(kept.sum()))

    @property
    def simple_test(self) -> ChiSquare:
        """Σ(O − E)²/E, the slightly conservative form that Bland and Altman work by hand."""
        exposed = self.expected > 0
        if exposed.sum() < 2:
            return ChiSquare(np.nan, 0)
        terms = (self.observed - self.expected)[exposed] ** 2 / self.expected[exposed]
        return ChiSquare(float(terms.sum()), int(exposed.sum()) - 1)


def logrank(groups: Sequence[RiskTable]) -> LogRank:
    """Compare groups whose near ties were merged together."""
    time = np.unique(np.concatenate([risk.time[risk.events > 0] for risk in groups]))
    at_risk = np.array([risk.at_risk_at(time) for risk in groups], dtype=float)
    observed = np.array([risk.events.sum() for risk in groups], dtype=float)
    failed = np.zeros(len(time))
    for risk in groups:
        failed += np.diff(risk.events_before(time), append=risk.events.sum())

    total = at_risk.sum(axis=0)
    share = at_risk / total
    weight = failed * (total - failed) / np.maximum(total - 1, 1)
    # einsum keeps clear of BLAS, whose last digits depend on the number of threads.
    covariance = -np.einsum("it,jt->ij", share * weight, share)
    np.fill_diagonal(covariance, (weight * share * (1 - share)).sum(axis=1))
    return LogRank(observed, (failed * share).sum(axis=1), covariance)


def stratified_logrank(strata: Sequence[Sequence[RiskTable]]) -> LogRank:
    """Add up the comparisons within strata, each of which holds the same groups."""
    parts = [logrank(groups) for groups in strata]
    return LogRank(
        np.sum([part.observed for part in parts], axis=0),
        np.sum([part.expected for part in parts], axis=0),
        np.sum([part.covariance for part in parts], axis=0),
    )
