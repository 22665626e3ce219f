"""Each group's fitted curves, from which all the tables are read."""

from dataclasses import dataclass

from survlib.cohort.model import Cohort
from survlib.config import Analysis
from survlib.stats.hazard_difference import HazardDifference
from survlib.stats.kaplan_meier import KaplanMeier, kaplan_meier
from survlib.stats.piecewise import PiecewiseHazard
from survlib.stats.piecewise_fit import fit_piecewise_hazard
from survlib.stats.risk import RiskTable, risk_tables


@dataclass(frozen=True)
class GroupFit:
    name: str
    risk: RiskTable
    km: KaplanMeier
    model: PiecewiseHazard | None

    def hazard_minus(self, other: "GroupFit") -> HazardDifference | None:
        return HazardDifference(self.model, other.model) if self.model and other.model else None


def fit_groups(cohort: Cohort, settings: Analysis) -> list[GroupFit]:
    tables = risk_tables(cohort.time, cohort.event, cohort.group)
    return [
        GroupFit(
            name, risk, kaplan_meier(risk, midpoint=settings.midpoint), fit_piecewise_hazard(risk)
        )
        for name, risk in zip(cohort.groups, tables, strict=True)
    ]
