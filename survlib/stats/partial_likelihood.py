"""Cox's partial likelihood and its derivatives, with Efron's or Breslow's handling of ties."""

from dataclasses import dataclass

import numpy as np

from survlib.stats.arrays import Flags, Floats
from survlib.stats.risk_sets import RiskSets

# Subjects are summed in bands of this width in log hazard. A risk set's sum is a difference of
# running sums, in which a heavy subject who has left would otherwise drown the light ones.
BAND = 10
LEAST_LOG_HAZARD = -600  # below the greatest; near the end of floating point


@dataclass(frozen=True)
class Slope:
    """`moments` is the diagonal of the information before the means are taken out of it."""

    score: Floats
    information: Floats
    moments: Floats


class PartialLikelihood:
    """`terms` has a row for each coefficient and a column for each subject."""

    def __init__(self, sets: RiskSets, terms: Floats, *, efron: bool) -> None:
        counted = sets.first < sets.after
        self.sets, terms = sets.take(counted), terms[:, counted]
        self.terms = np.ascontiguousarray(terms - terms.mean(axis=1, keepdims=True))
        # For each event: its set, and how much of the tied events has left that set before it.
        tied = self.sets.sum_failing().astype(np.int64)
        self.set_of = np.repeat(np.arange(sets.size), tied)
        place = np.arange(len(self.set_of)) - (np.cumsum(tied) - tied)[self.set_of]
        self.gone = efron * place / tied[self.set_of]

    def log_hazard(self, coefficients: Floats) -> Floats:
        # einsum keeps clear of BLAS, whose last digits depend on the number of threads.
        return np.asarray(np.einsum("j,jn->n", coefficients, self.terms))


class Point:
    """The likelihood at one value of the coefficients: −∞ if floating point cannot hold it."""

    def __init__(self, likelihood: PartialLikelihood, coefficients: Floats) -> None:
        self.likelihood, self.coefficients = likelihood, coefficients
        sets, log_hazard = likelihood.sets, likelihood.log_hazard(coefficients)
        log_hazard -= log_hazard.max()
        self.spread = -float(log_hazard.min())
        if log_hazard[sets.event].min() < LEAST_LOG_HAZARD:
            self.log_likelihood = -np.inf
            return
        log_hazard = np.maximum(log_hazard, 1.1 * LEAST_LOG_HAZARD)
        self._hazard = np.exp(log_hazard)
        self._bands = _bands(sets, log_hazard)
        self._total = self._sum_for_each_event(self._hazard)
        self.log_likelihood = float(log_hazard[sets.event].sum() - np.log(self._total).sum())

    def slope(self, weight: Floats | None = None) -> Slope:
        """The derivatives, with each risk set's part in them multiplied by its `weight`."""
        likelihood, sets, terms = self.likelihood, self.likelihood.sets, self.likelihood.terms
        weight = np.ones(sets.size) if weight is None else weight
        of_event, failing_in = weight[likelihood.set_of], sets.after[sets.event] - 1
        means = np.array([self._sum_for_each_event(self._hazard * x) / self._total for x in terms])
        means = means.reshape(len(terms), len(of_event))

        # Each subject's expected events gather the second moments without a matrix for each set.
        share = of_event / self._total
        in_set = np.bincount(likelihood.set_of, share).astype(float)
        expected = np.empty(len(self._hazard))
        for rows, band, occupied in self._bands:
            expected[rows] = band.sum_over_sets(in_set * occupied)
        expected[sets.event] -= np.bincount(likelihood.set_of, share * likelihood.gone)[failing_in]
        moments = np.einsum("in,jn->ij", terms * (expected * self._hazard), terms)

        observed = (terms[:, sets.event] * weight[failing_in]).sum(axis=1)
        weighted = means * of_event
        information = moments - np.einsum("ie,je->ij", weighted, means)
        return Slope(observed - weighted.sum(axis=1), information, np.diag(moments))

    def _sum_for_each_event(self, values: Floats) -> Floats:
        likelihood = self.likelihood
        at_risk = np.zeros(likelihood.sets.size)
        for rows, band, occupied in self._bands:
            at_risk += band.sum_at_risk(values[rows]) * occupied
        failing = likelihood.sets.sum_failing(values)
        left: Floats = at_risk[likelihood.set_of] - likelihood.gone * failing[likelihood.set_of]
        return left


def _bands(sets: RiskSets, log_hazard: Floats) -> list[tuple[Flags | slice, RiskSets, Flags]]:
    """Each band's subjects, their risk sets, and which of those hold any of them."""
    if log_hazard.min() > -BAND:
        return [(slice(None), sets, np.ones(sets.size, dtype=bool))]
    number = -log_hazard // BAND
    members = [(rows := number == k, sets.take(rows)) for k in np.unique(number)]
    return [(rows, band, band.sum_at_risk() > 0) for rows, band in members]
