"""The curve that an analysis is summed up by: survival, or with competing risks the incidence."""

from dataclasses import dataclass

from survlib.config import Analysis


@dataclass(frozen=True)
class LeadCurve:
    """Its rows' names, and the words that sentences use for it."""

    statistic: str
    difference: str
    name: str
    short_name: str
    direction: int  # 1 if more events raise it, and -1 if they lower it
    without_events: str  # what it does while there is no event
    without_error: str  # the values at which it has no standard error
    headline: str  # sealed editions are compared by these words, so keep them


SURVIVAL = LeadCurve(
    statistic="survival",
    difference="survival_difference",
    name="Survival",
    short_name="survival",
    direction=-1,
    without_events="survival stays at 100%",
    without_error="Survival was still 100%",
    headline="event-free",
)
INCIDENCE = LeadCurve(
    statistic="cumulative_incidence",
    difference="incidence_difference",
    name="Cumulative incidence",
    short_name="incidence",
    direction=1,
    without_events="incidence stays at 0%",
    without_error="Incidence was 0% or 100%",
    headline="cumulative incidence",
)


def lead_curve(settings: Analysis) -> LeadCurve:
    return INCIDENCE if settings.competing else SURVIVAL
