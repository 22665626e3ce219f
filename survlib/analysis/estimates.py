"""The statistics that describe the cohort, and each group by itself."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from survlib.analysis.fits import BEFORE_ENTRY, PAST_FOLLOW_UP, Fits, GroupFit
from survlib.analysis.rows import Row
from survlib.config import Analysis
from survlib.stats.kaplan_meier import KaplanMeier, kaplan_meier
from survlib.stats.risk import FEW_AT_RISK
from survlib.stats.roundoff import TOLERANCE

QUARTILES = {"q25": 0.25, "median": 0.5, "q75": 0.75}
NO_PATIENT_TIME = "no patient-time: every follow-up time is 0"


def cohort_rows(fits: Fits) -> Iterator[Row]:
    rows, settings = fits.cohort.account.rows, fits.settings
    yield Row("rows_read", estimate=rows.read)
    yield Row("rows_selected", estimate=rows.selected)
    yield Row("rows_excluded", estimate=rows.excluded)
    if settings.invalid_rows == "exclude":
        yield Row("rows_invalid", estimate=rows.invalid)
    if settings.cutoff:
        yield Row("rows_after_cutoff", estimate=rows.late)
        yield Row("events_after_cutoff", estimate=rows.cut_events)
    if settings.delayed:
        yield Row("rows_never_at_risk", estimate=rows.unexposed)
        yield Row("rows_before_from_time", estimate=rows.early)
        yield Row("counted_from", estimate=fits.cohort.origin)
    for what, count in rows.missing.items():
        if count:
            yield Row("rows_missing", variable=what, estimate=count)
    for group, count in rows.excluded_in.items():
        if count:
            yield Row("group_rows_excluded", group, estimate=count)


def group_rows(fits: Fits, fit: GroupFit) -> Iterator[Row]:
    curve = _incidence(fits, fit) if fit.incidences else _kaplan_meier(fits, fit)
    for row in (*_counts(fits, fit), *curve, *_smooth(fits, fit)):
        yield row._replace(group=fit.name)


def denominator_note(settings: Analysis) -> str:
    return "mid-point denominator" if settings.midpoint else ""


def landmark(fits: Fits, fit: GroupFit, time: float) -> Row:
    """Survival at this time, or with competing risks the cumulative incidence."""
    if fit.incidences:
        return fits.at_landmark(fit, fit.incidences.own, Row("cumulative_incidence", time=time))
    row = Row("survival", time=time, note=denominator_note(fits.settings))
    return fits.at_landmark(fit, fit.km.curve, row)


def restricted_mean(fits: Fits, fit: GroupFit) -> Row:
    start = fits.cohort.origin
    horizon = fits.settings.rmst_horizon or min(each.risk.last_time for each in fits.groups)
    row = Row("rmst", time=horizon, note=denominator_note(fits.settings))
    if horizon <= start * (1 + TOLERANCE):
        return row.explained("the horizon is not after the start of follow-up")
    if not fit.km.curve.reaches(horizon):
        return row.explained(f"the horizon is {PAST_FOLLOW_UP}")
    if horizon <= fit.risk.first_entry:
        return row.explained(f"the horizon is {BEFORE_ENTRY}")
    return row.with_estimate(fits.confidence.normal(*fit.km.restricted_mean(start, horizon)))


def _counts(fits: Fits, fit: GroupFit) -> Iterator[Row]:
    risk = fit.risk
    yield Row("subjects", estimate=risk.subjects)
    yield Row("events", estimate=risk.events.sum())
    if fit.incidences:
        yield Row("competing_events", estimate=fit.incidences.causes.other.events.sum())
    yield Row("censored", estimate=fit.censored.sum())
    yield Row("patient_time", estimate=risk.patient_time[-1])
    yield Row("last_follow_up", estimate=risk.last_time)
    swapped = replace(
        risk, events=fit.censored, censored=risk.events + risk.censored - fit.censored
    )
    following = kaplan_meier(swapped, fits.confidence, midpoint=fits.settings.midpoint)
    yield _quantile(fits, "median_follow_up", following, 0.5)
    knots, at_risk = risk.timeline
    enough = np.flatnonzero(at_risk >= FEW_AT_RISK)
    yield Row("thin_after", estimate=knots[enough].max(initial=0))
    if fits.settings.delayed:
        yield Row("thin_before", estimate=knots[enough - 1].min(initial=risk.last_time))


def _quantile(fits: Fits, statistic: str, km: KaplanMeier, share: float) -> Row:
    value = km.quantile(share, flat_end=fits.settings.match == "r")
    row = Row(statistic, note=denominator_note(fits.settings))
    return row.with_estimate(value).explained("not reached")


def _kaplan_meier(fits: Fits, fit: GroupFit) -> Iterator[Row]:
    for statistic, share in QUARTILES.items():
        yield _quantile(fits, statistic, fit.km, share)
    yield restricted_mean(fits, fit)
    for time in fits.settings.landmarks:
        yield from _at_landmark(fits, fit, time)


def _incidence(fits: Fits, fit: GroupFit) -> Iterator[Row]:
    assert fit.incidences
    for time in fits.settings.landmarks:
        yield from _at_landmark(fits, fit, time)
        yield fits.at_landmark(fit, fit.incidences.other, Row("competing_incidence", time=time))


def _at_landmark(fits: Fits, fit: GroupFit, time: float) -> Iterator[Row]:
    yield Row("at_risk", time=time, estimate=float(fits.at_risk(fit, time)))
    yield landmark(fits, fit, time)


def _smooth(fits: Fits, fit: GroupFit) -> Iterator[Row]:
    model = fit.model
    if model is None:
        yield Row("hazard_pieces", note=NO_PATIENT_TIME)
    else:
        yield Row("hazard_pieces", estimate=len(model.end))
        for end, hazard, se in zip(model.end, model.hazard, model.se, strict=True):
            yield Row("piece_hazard", time=end, estimate=hazard, se=se)
    for time in fits.settings.landmarks:
        total, survival = Row("cumulative_hazard", time=time), Row("smooth_survival", time=time)
        if fit.smooth:
            curve = fit.smooth.cumulative_hazard(time)
            total = total._replace(estimate=float(curve.estimate), se=float(curve.se))
            survival = survival._replace(estimate=float(fit.smooth.survival(time)))
        outside = BEFORE_ENTRY if time < fits.cohort.origin else PAST_FOLLOW_UP
        for row in [total] if fit.incidences else [total, survival]:
            yield row.explained(outside if model else NO_PATIENT_TIME)
