"""Each group's restricted mean, and its difference from and ratio to the reference's."""

import math
from collections.abc import Iterator

from survlib.analysis.fits import Fits, GroupFit
from survlib.analysis.method_rows import MethodRows, no_trace
from survlib.analysis.rows import NOTES, Mark, Row, derived_from, difference_of
from survlib.methods.kaplan_meier.rows import denominator_note, survival_curve
from survlib.stats.roundoff import TOLERANCE


def _mean(fits: Fits, fit: GroupFit) -> Row:
    km, start = fits.once(survival_curve, fit), fits.cohort.origin
    horizon = fits.settings.rmst_horizon or min(each.risk.last_time for each in fits.groups)
    row = Row("rmst", time=horizon, note=denominator_note(fits.settings))
    if horizon <= start * (1 + TOLERANCE):
        return row.explained("the horizon is not after the start of follow-up")
    if not km.curve.reaches(horizon):
        return row.explained(f"the horizon is {NOTES[Mark.PAST_FOLLOW_UP]}")
    if horizon <= fit.risk.first_entry:
        return row.explained(f"the horizon is {NOTES[Mark.BEFORE_ENTRY]}")
    return row.with_estimate(fits.confidence.normal(*km.restricted_mean(start, horizon)))


def _comparison(fits: Fits, fit: GroupFit) -> Iterator[Row]:
    one, other = (fits.once(_mean, each) for each in (fit, fits.reference))
    yield difference_of(Row("rmst_difference"), one, other, fits.confidence)
    yield _ratio(fits, one, other)


def _ratio(fits: Fits, one: Row, other: Row) -> Row:
    """The ratio of two means, with its error by the delta method on the log scale."""
    row = derived_from(Row("rmst_ratio"), one, other)
    if not (one.known and other.known):
        return row
    if not (one.estimate and other.estimate):
        return row.explained("a restricted mean is 0")
    se = math.hypot(one.se / one.estimate, other.se / other.estimate)
    return row.with_ratio(math.log(one.estimate / other.estimate), se, fits.confidence)


ROWS = MethodRows(
    group=lambda fits, fit: [fits.once(_mean, fit)], pair=_comparison, when_left_out=no_trace
)
