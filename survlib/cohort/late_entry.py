"""Delayed entry and `from_time`: when each subject's risk begins, and what that can distort."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from survlib.cohort.model import Cohort
from survlib.config import Analysis
from survlib.stats.arrays import Floats
from survlib.stats.risk import FEW_AT_RISK, RiskTable, risk_tables
from survlib.stats.roundoff import merge_near_ties
from survlib.wording import counted, in_quotes, series


def merge_with_entry(time: Floats, entry: Floats, start: float) -> tuple[Floats, Floats, float]:
    """Near ties merged among all three, so that round-off cannot give anyone time at risk."""
    merged = merge_near_ties(np.concatenate((time, entry, [start])))
    return merged[: len(time)], merged[len(time) : -1], float(merged[-1])


def entry_cautions(cohort: Cohort, settings: Analysis) -> Iterator[str]:
    if not settings.delayed:
        return
    if settings.km_denominator == "midpoint":
        yield "The mid-point denominator does not allow delayed entry, so the usual one was used."
    if settings.actuarial_interval:
        yield "The actuarial table does not allow delayed entry, so it is left out."
    either = replace(cohort.follow_up, event=cohort.event | cohort.competing)
    tables = dict(zip(cohort.groups, risk_tables(either, cohort.group), strict=True))

    def at(time: float) -> str:
        return f"{time:.6g} {cohort.unit}" if cohort.unit else f"time {time:.6g}"

    def where(groups: list[str]) -> str:
        return f" in {series([in_quotes(group) for group in groups])}" if settings.group else ""

    if frail := {g: times for g, risk in tables.items() if len(times := _frail_events(risk))}:
        yield (
            f"Events up to {at(max(map(max, frail.values())))} fell when fewer than {FEW_AT_RISK} "
            f"had entered and were at risk{where(list(frail))}. Each can move the whole curve by "
            "a large step. Set from_time past them, to get results conditional on reaching it."
        )
    origin = cohort.origin
    if gaps := {g: times for g, risk in tables.items() if len(times := _gaps(risk, origin))}:
        yield (
            f"Nobody was at risk{where(list(gaps))} for a time, up to "
            f"{at(max(map(max, gaps.values())))}. There the Kaplan–Meier curve assumes no events "
            "and the smooth model assumes an unchanged hazard. A later from_time avoids that."
        )
    if early := sum(int(risk.events[risk.time <= origin].sum()) for risk in tables.values()):
        yield (
            f"{counted(early, 'event')} came by {at(origin)}, before every group had someone at "
            "risk. The step curves and restricted means count them, but the smooth curves do not. "
            "Set from_time to start all the groups level."
        )


def _frail_events(risk: RiskTable) -> Floats:
    """The times of those that fall in a small risk set which later grows."""
    most_from_here = np.maximum.accumulate(risk.at_risk[::-1])[::-1]
    frail = (risk.events > 0) & (risk.at_risk < FEW_AT_RISK) & (risk.at_risk < most_from_here)
    return risk.time[frail]


def _gaps(risk: RiskTable, origin: float) -> Floats:
    """The ends of the stretches with nobody at risk, between `origin` and the last follow-up."""
    knots, at_risk = risk.timeline
    return knots[np.flatnonzero((at_risk == 0) & (knots > origin))]
