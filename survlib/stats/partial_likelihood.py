"""Cox's partial likelihood and its derivatives, with Efron's or Breslow's handling of ties."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from survlib.stats.arrays import Flags, Floats
from survlib.stats.risk_sets import RiskSets

# Subjects are summed in bands of this width in log hazard. A risk set's sum is a difference of
# running sums, in which a heavy subject who has left would otherwise drown the light ones.
BAND = 10
LEAST_LOG_HAZARD = -600  # below the greatest; near the end of floating point


@dataclass(frozen=True)
class Derivatives:
    """The score vector and the information matrix of the log partial likelihood.

    `moments` is the diagonal of the information before the means are taken out of it.
    """

    score: Floats
    information: Floats
    moments: Floats


class PartialLikelihood:
    """What the partial likelihood needs that does not depend on the coefficients.

    `terms` has a row for each coefficient and a column for each subject.
    """

    def __init__(self, sets: RiskSets, terms: Floats, *, efron: bool) -> None:
        if not (counted := sets.first < sets.after).all():
            sets, terms = sets.take(counted), np.compress(counted, terms, axis=1)
        self.sets, self.terms = sets, terms - terms.mean(axis=1, keepdims=True)
        self.of_failing = self.terms.take(sets.failing, axis=1)
        # Events are taken set by set. For each, how much of its tied events has left before it.
        count = sets.sum_failing().astype(np.int64)
        self.set_of = np.repeat(np.arange(sets.size), count)
        place = np.arange(len(self.set_of)) - (np.cumsum(count) - count)[self.set_of]
        # Efron's correction concerns only the sets with ties, which are numbered among themselves.
        has_ties = (count > 1) & efron
        number = np.cumsum(has_ties) - 1
        self.later = np.flatnonzero((place > 0) & efron)
        self.later_tie = number[self.set_of[self.later]]
        self.gone = place[self.later] / count[self.set_of[self.later]]
        self.tied = sets.failing[has_ties[sets.failing_in]]
        self.tie = number[sets.after[self.tied] - 1]

    def log_hazard(self, coefficients: Floats) -> Floats:
        # einsum keeps clear of BLAS, whose last digits depend on the number of threads.
        return np.asarray(np.einsum("j,jn->n", coefficients, self.terms))


class LikelihoodPoint:
    """The likelihood at one value of the coefficients: −∞ if floating point cannot hold it."""

    def __init__(self, likelihood: PartialLikelihood, coefficients: Floats) -> None:
        self.likelihood, self.coefficients = likelihood, coefficients
        sets, log_hazard = likelihood.sets, likelihood.log_hazard(coefficients)
        log_hazard -= log_hazard.max()
        self.spread = -float(log_hazard.min())
        of_failing = log_hazard[sets.failing]
        if of_failing.min() < LEAST_LOG_HAZARD:
            self.log_likelihood = -np.inf
            return
        np.maximum(log_hazard, 1.1 * LEAST_LOG_HAZARD, out=log_hazard)
        self._hazard = np.exp(log_hazard)
        self._bands = _bands(sets, log_hazard)
        self._total = self._sum_for_each_event(self._hazard)
        self.log_likelihood = float(of_failing.sum() - np.log(self._total).sum())

    def derivatives(self, weight: Floats | None = None) -> Derivatives:
        """The derivatives, with each risk set's part in them multiplied by its `weight`."""
        likelihood, sets, terms = self.likelihood, self.likelihood.sets, self.likelihood.terms
        share, observed, means = 1 / self._total, likelihood.of_failing, self._means
        weighted = means
        if weight is not None:
            of_event = weight[likelihood.set_of]
            share, weighted = share * of_event, means * of_event
            observed = observed * weight[sets.failing_in]

        # Each subject's expected events gather the second moments without a matrix for each set.
        in_set = np.bincount(likelihood.set_of, share).astype(float, copy=False)
        expected = np.empty(len(self._hazard))
        for rows, band, occupied in self._bands:
            expected[rows] = band.sum_over_sets(in_set * occupied)
        spared = np.bincount(likelihood.later_tie, share[likelihood.later] * likelihood.gone)
        expected[likelihood.tied] -= spared[likelihood.tie]
        expected *= self._hazard
        moments = np.array([np.einsum("n,jn->j", x * expected, terms) for x in terms])

        information = moments - np.einsum("ie,je->ij", weighted, means)
        return Derivatives(
            observed.sum(axis=1) - weighted.sum(axis=1), information, np.diag(moments)
        )

    @cached_property
    def _means(self) -> Floats:
        """The hazard-weighted mean of each term, among those at risk at each event."""
        means = np.empty((len(self.likelihood.terms), len(self._total)))
        for mean, x in zip(means, self.likelihood.terms, strict=True):
            np.divide(self._sum_for_each_event(self._hazard * x), self._total, out=mean)
        return means

    def _sum_for_each_event(self, values: Floats) -> Floats:
        likelihood = self.likelihood
        if len(self._bands) == 1:
            at_risk = likelihood.sets.sum_at_risk(values)
        else:
            at_risk = np.zeros(likelihood.sets.size)
            for rows, band, occupied in self._bands:
                at_risk += band.sum_at_risk(values[rows]) * occupied
        left = at_risk[likelihood.set_of]
        failing = np.bincount(likelihood.tie, values[likelihood.tied])
        left[likelihood.later] -= likelihood.gone * failing[likelihood.later_tie]
        return left


def _bands(sets: RiskSets, log_hazard: Floats) -> list[tuple[Flags | slice, RiskSets, Flags]]:
    """Each band's subjects, their risk sets, and which of those hold any of them."""
    if log_hazard.min() > -BAND:
        return [(slice(None), sets, np.ones(sets.size, dtype=bool))]
    number = -log_hazard // BAND
    members = [(rows := number == k, sets.take(rows)) for k in np.unique(number)]
    return [(rows, band, band.sum_at_risk() > 0) for rows, band in members]
