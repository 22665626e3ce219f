"""Each group's fitted curves, from which all the tables are read."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from survlib.analysis.rows import Row
from survlib.cohort.model import Cohort
from survlib.config import Analysis
from survlib.stats.arrays import Flags, Ints
from survlib.stats.hazard_difference import HazardDifference
from survlib.stats.incidence import Causes, cumulative_incidence
from survlib.stats.intervals import Confidence
from survlib.stats.kaplan_meier import KaplanMeier, Steps, kaplan_meier
from survlib.stats.piecewise import PiecewiseHazard
from survlib.stats.piecewise_fit import fit_piecewise_hazard
from survlib.stats.risk import FollowUp, RiskTable, risk_tables
from survlib.stats.roundoff import TOLERANCE

PAST_FOLLOW_UP = "past the last follow-up"
BEFORE_ENTRY = "before the start of follow-up"
CARRIED = "the last value, carried beyond follow-up"


@dataclass(frozen=True)
class Incidences:
    causes: Causes
    own: Steps
    other: Steps


@dataclass(frozen=True)
class GroupFit:
    """`smooth` is `model` from the time at which Λ is counted."""

    name: str
    risk: RiskTable
    km: KaplanMeier
    model: PiecewiseHazard | None
    smooth: PiecewiseHazard | None
    incidences: Incidences | None

    @property
    def censored(self) -> Ints:
        """At each row of `risk`, in which competing events count as censorings too."""
        return self.risk.censored - (self.incidences.causes.other.events if self.incidences else 0)

    def hazard_minus(self, other: "GroupFit") -> HazardDifference | None:
        return HazardDifference(self.smooth, other.smooth) if self.smooth and other.smooth else None


@dataclass(frozen=True)
class Fits:
    """All that an analysis's rows are made from."""

    cohort: Cohort
    settings: Analysis

    @cached_property
    def confidence(self) -> Confidence:
        return Confidence(self.settings.confidence, self.settings.scale)

    @cached_property
    def groups(self) -> list[GroupFit]:
        cohort, fits = self.cohort, []
        for name, risk, incidences in zip(
            cohort.groups, cohort.risks, self._incidences(), strict=True
        ):
            km = kaplan_meier(risk, self.confidence, midpoint=self.settings.midpoint)
            model = fit_piecewise_hazard(risk, cohort.start)
            smooth = model and model.since(cohort.origin)
            fits.append(GroupFit(name, risk, km, model, smooth, incidences))
        return fits

    @property
    def reference(self) -> GroupFit:
        return self.groups[self.place(self.cohort.reference)]

    @property
    def compared(self) -> list[GroupFit]:
        return [fit for fit in self.groups if fit is not self.reference]

    @cached_property
    def stratum(self) -> Ints:
        """A number for each combination of the strata, and -1 where one is missing."""
        variables = self.cohort.variables
        stratum = np.zeros(len(self.cohort.time), dtype=np.int64)
        for name in self.settings.strata:
            codes = variables.factors[name].codes + 1
            stratum = np.unique(stratum * (codes.max() + 1) + codes, return_inverse=True)[1]
        return np.where(self.complete_in(self.settings.strata), stratum, -1)

    def complete_in(self, names: list[str]) -> Flags:
        rows = np.ones(len(self.cohort.time), dtype=bool)
        for name in names:
            rows &= self.cohort.variables.known(name)
        return rows

    def place(self, group: str) -> int:
        return self.cohort.groups.index(group)

    def with_reference(self, fit: GroupFit) -> Flags:
        """The subjects of one comparison."""
        return np.isin(self.cohort.group, [self.place(fit.name), self.place(self.reference.name)])

    def against(self, fit: GroupFit, statistic: str) -> Row:
        return Row(statistic, fit.name, self.cohort.reference)

    def entered(self, fit: GroupFit, time: ArrayLike) -> Ints:
        """How many came before each time. At the very start, those who start then count."""
        risk, start = fit.risk, self.cohort.start or 0
        opening = np.isclose(time, start, rtol=TOLERANCE, atol=0) & (risk.first_entry == start)
        return np.where(opening, risk.entering[0], risk.entered_before(time))

    def at_risk(self, fit: GroupFit, time: ArrayLike) -> Ints:
        return (
            self.entered(fit, time) - fit.risk.events_before(time) - fit.risk.censored_before(time)
        )

    def at_landmark(self, fit: GroupFit, curve: Steps, row: Row) -> Row:
        """The row, with the curve's value at its time."""
        if row.time < fit.risk.first_entry * (1 - TOLERANCE):
            return row.explained(BEFORE_ENTRY)
        if not curve.reaches(row.time):
            if self.settings.match != "r":
                return row.explained(PAST_FOLLOW_UP)
            row = row.noting(CARRIED)
        return row.with_estimate(curve.at(row.time))

    def _incidences(self) -> list[Incidences | None]:
        cohort = self.cohort
        if not self.settings.competing_values:
            return [None] * len(cohort.groups)
        others = risk_tables(FollowUp(cohort.time, cohort.competing, cohort.entry), cohort.group)
        return [
            Incidences(c, *(cumulative_incidence(way, self.confidence) for way in (c, c.swapped())))
            for c in map(Causes, cohort.risks, others)
        ]
