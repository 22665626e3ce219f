"""The statistics that describe the cohort, and each group by itself."""

from collections.abc import Iterator

import numpy as np

from survlib.analysis.fits import GroupFit
from survlib.analysis.rows import Row
from survlib.cohort.account import RowCounts
from survlib.config import Analysis
from survlib.stats.kaplan_meier import Estimate

QUARTILES = {"q25": 0.25, "median": 0.5, "q75": 0.75}
FEW_AT_RISK = 10

PAST_FOLLOW_UP = "past the last follow-up"
NO_PATIENT_TIME = "no patient-time: every follow-up time is 0"


def cohort_rows(rows: RowCounts, settings: Analysis) -> Iterator[Row]:
    yield Row("rows_read", estimate=rows.read)
    yield Row("rows_selected", estimate=rows.selected)
    yield Row("rows_excluded", estimate=rows.excluded)
    if settings.invalid_rows == "exclude":
        yield Row("rows_invalid", estimate=rows.invalid)
    if settings.cutoff:
        yield Row("rows_after_cutoff", estimate=rows.late)
        yield Row("events_after_cutoff", estimate=rows.cut_events)
    for what, count in rows.missing.items():
        if count:
            yield Row("rows_missing", variable=what, estimate=count)
    for group, count in rows.excluded_in.items():
        if count:
            yield Row("group_rows_excluded", group, estimate=count)


def group_rows(fit: GroupFit, settings: Analysis) -> Iterator[Row]:
    for row in (*_counts(fit), *_kaplan_meier(fit, settings), *_smooth(fit, settings.landmarks)):
        yield row._replace(group=fit.name)


def denominator_note(settings: Analysis) -> str:
    return "mid-point denominator" if settings.midpoint else ""


def _counts(fit: GroupFit) -> Iterator[Row]:
    risk = fit.risk
    yield Row("subjects", estimate=risk.subjects)
    yield Row("events", estimate=risk.events.sum())
    yield Row("censored", estimate=risk.censored.sum())
    yield Row("patient_time", estimate=risk.patient_time[-1])
    yield Row("last_follow_up", estimate=risk.last_time)
    yield Row("thin_after", estimate=risk.time[risk.at_risk >= FEW_AT_RISK].max(initial=0))


def _kaplan_meier(fit: GroupFit, settings: Analysis) -> Iterator[Row]:
    def row(statistic: str, value: Estimate, time: float = np.nan) -> Row:
        return Row(statistic, time=time, note=denominator_note(settings), **vars(value))

    for statistic, share in QUARTILES.items():
        yield row(statistic, fit.km.quantile(share)).explained("not reached")
    for time in settings.landmarks:
        yield Row("at_risk", time=time, estimate=float(fit.risk.at_risk_at(time)))
        yield row("survival", fit.km.at(time), time).explained(PAST_FOLLOW_UP)


def _smooth(fit: GroupFit, landmarks: list[float]) -> Iterator[Row]:
    model = fit.model
    if model is None:
        yield Row("hazard_pieces", note=NO_PATIENT_TIME)
        for time in landmarks:
            yield Row("cumulative_hazard", time=time, note=NO_PATIENT_TIME)
            yield Row("smooth_survival", time=time, note=NO_PATIENT_TIME)
        return
    yield Row("hazard_pieces", estimate=len(model.end))
    for end, hazard, se in zip(model.end, model.hazard, model.se, strict=True):
        yield Row("piece_hazard", time=end, estimate=hazard, se=se)
    for time in landmarks:
        total = model.cumulative_hazard(time)
        for row in (
            Row("cumulative_hazard", estimate=float(total.estimate), se=float(total.se)),
            Row("smooth_survival", estimate=float(model.survival(time))),
        ):
            yield row._replace(time=time).explained(PAST_FOLLOW_UP)
