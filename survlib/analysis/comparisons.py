"""The statistics that compare groups."""

import math
from collections.abc import Iterator

from survlib.analysis.estimates import NO_PATIENT_TIME, PAST_FOLLOW_UP, denominator_note
from survlib.analysis.fits import GroupFit
from survlib.analysis.rows import Row
from survlib.config import Analysis
from survlib.stats.logrank import LogRank, logrank


def overall_rows(fits: list[GroupFit]) -> Iterator[Row]:
    result = logrank([fit.risk for fit in fits])
    for fit, expected in zip(fits, result.expected, strict=True):
        yield Row("expected_events", fit.name, estimate=expected)
    yield Row("logrank").with_test(result.test, why_untestable(result))
    yield Row("logrank_simple").with_test(result.simple_test, why_untestable(result))


def pair_rows(fit: GroupFit, reference: GroupFit, settings: Analysis) -> Iterator[Row]:
    """One group against the reference, from those two groups alone."""
    result = logrank([fit.risk, reference.risk])
    for row in (
        Row("logrank").with_test(result.test, why_untestable(result)),
        Row("logrank_expected", estimate=result.expected[0]),
        *_survival_differences(fit, reference, settings),
        *_hazard_difference(fit, reference),
    ):
        yield row._replace(group=fit.name, versus=reference.name)


def why_untestable(result: LogRank) -> str:
    if not result.observed.any():
        return "there were no events"
    if (result.expected > 0).sum() < 2:
        return "no event occurred while the groups were both at risk"
    return "everyone at risk had the event at the same time"


def _survival_differences(fit: GroupFit, reference: GroupFit, settings: Analysis) -> Iterator[Row]:
    for time in settings.landmarks:
        one, other = fit.km.at(time), reference.km.at(time)
        row = Row("survival_difference", time=time, note=denominator_note(settings))
        difference, se = one.estimate - other.estimate, math.hypot(one.se, other.se)
        yield row.with_difference(difference, se).explained(PAST_FOLLOW_UP)


def _hazard_difference(fit: GroupFit, reference: GroupFit) -> Iterator[Row]:
    difference = fit.hazard_minus(reference)
    if difference is None:
        for statistic in ("cumhaz_difference", "cumhaz_z", "first_significant_time"):
            yield Row(statistic, note=NO_PATIENT_TIME)
        return
    end = difference.at(difference.last_time)
    row = Row("cumhaz_difference", time=difference.last_time)
    row = row.with_difference(float(end.estimate), float(end.se))
    yield row
    yield Row("cumhaz_z", time=row.time, estimate=row.estimate / row.se, p=row.p)

    spans = difference.spans()
    first = Row("first_significant_time", estimate=spans[0].start if spans else math.nan)
    yield first.explained("the difference never reaches two standard errors")
    for span in spans:
        yield Row("span_pointwise", estimate=span.sign, lower=span.start, upper=span.end)
