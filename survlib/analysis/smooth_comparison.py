"""Costella's comparison of a group with the reference: as published, and calibrated."""

import math
from collections.abc import Iterator

import numpy as np

from survlib.analysis.estimates import NO_PATIENT_TIME
from survlib.analysis.fits import Fits, GroupFit
from survlib.analysis.rows import Row
from survlib.stats.calibration import calibrate, exchangeable, permuted_max_z
from survlib.stats.hazard_difference import HazardDifference, Span
from survlib.stats.tails import ALPHA

USUAL_DRAWS, MOST_SUBJECTS_UNASKED = 2000, 20_000
UNMIXED = "no stratum or band of entry times holds both groups, so nothing can be shuffled"
_ALWAYS = ("cumhaz_difference", "cumhaz_z", "first_significant_time", "max_z", "max_z_threshold")


def smooth_rows(fits: Fits, fit: GroupFit) -> Iterator[Row]:
    if difference := fit.hazard_minus(fits.reference):
        rows = [*_pointwise(fits, difference), *_calibrated(fits, fit, difference)]
    else:
        apart = fit.model and fits.reference.model
        reason = "follow-up ended before every group had entered" if apart else NO_PATIENT_TIME
        rows = [Row(statistic, note=reason) for statistic in _ALWAYS]
    for row in rows:
        yield row._replace(group=fit.name, versus=fits.reference.name)


def _pointwise(fits: Fits, difference: HazardDifference) -> Iterator[Row]:
    end = difference.at(difference.last_time)
    row = Row("cumhaz_difference", time=difference.last_time)
    row = row.with_difference(float(end.estimate), float(end.se), fits.confidence)
    yield row
    yield Row("cumhaz_z", time=row.time, estimate=row.estimate / row.se, p=row.p)

    spans = difference.spans()
    first = Row("first_significant_time", estimate=spans[0].start if spans else math.nan)
    yield first.explained("the difference never reaches two standard errors")
    yield from _span_rows("span_pointwise", spans)


def _calibrated(fits: Fits, fit: GroupFit, difference: HazardDifference) -> Iterator[Row]:
    cohort, draws, pair = fits.cohort, fits.settings.permutations, fits.with_reference(fit)
    subjects = cohort.follow_up.take(pair)
    largest = Row("max_z", estimate=difference.max_z(subjects.time[subjects.event]))
    if reason := _why_not_run(draws, len(subjects.time)):
        yield from _untested(largest, reason)
        return
    member = cohort.group[pair] == fits.place(fit.name)
    # Those with no stratum are shuffled among themselves, so that the curves are everyone's.
    bands = exchangeable(subjects, fits.stratum[pair] + 1)
    if not np.isin(bands[member], bands[~member]).any():
        yield from _untested(largest, UNMIXED)
        return
    draws = draws or USUAL_DRAWS
    shuffled = permuted_max_z(
        subjects, member, bands, cohort.origin, draws=draws, seed=fits.settings.seed
    )
    result = calibrate(largest.estimate, shuffled)
    yield largest._replace(p=result.p)
    threshold = Row("max_z_threshold", estimate=result.threshold)
    yield threshold.explained(f"too few permutations for a p below {ALPHA}")
    yield Row("permutations", estimate=draws)
    if result.p < ALPHA:  # between events the curve can pass a threshold that the test did not
        yield from _span_rows("span_calibrated", difference.spans(result.threshold))


def _untested(largest: Row, reason: str) -> list[Row]:
    return [largest.noting(f"no p: {reason}"), Row("max_z_threshold", note=reason)]


def _why_not_run(draws: int | None, subjects: int) -> str:
    if draws is None and subjects > MOST_SUBJECTS_UNASKED:
        return f"above {MOST_SUBJECTS_UNASKED:,} subjects it runs only when permutations is set"
    return "permutations is set to 0" if draws == 0 else ""


def _span_rows(statistic: str, spans: list[Span]) -> Iterator[Row]:
    for span in spans:
        yield Row(statistic, estimate=span.sign, lower=span.start, upper=span.end)
