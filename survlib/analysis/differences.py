"""How far a group's curve lies from the reference's: at landmarks, and in restricted mean."""

import math
from collections.abc import Iterator

from survlib.analysis.estimates import landmark, restricted_mean
from survlib.analysis.fits import Fits, GroupFit
from survlib.analysis.rows import Row


def difference_rows(fits: Fits, fit: GroupFit) -> Iterator[Row]:
    pair = (fit, fits.reference)
    statistic = "incidence_difference" if fit.incidences else "survival_difference"
    for time in fits.settings.landmarks:
        values = (landmark(fits, each, time) for each in pair)
        yield _difference(fits, fits.against(fit, statistic), *values)
    if not fit.incidences:
        means = [restricted_mean(fits, each) for each in pair]
        yield _difference(fits, fits.against(fit, "rmst_difference"), *means)
        yield _ratio(fits, fits.against(fit, "rmst_ratio"), *means)


def _difference(fits: Fits, row: Row, one: Row, other: Row) -> Row:
    difference, se = one.estimate - other.estimate, math.hypot(one.se, other.se)
    return _like(row, one, other).with_difference(difference, se, fits.confidence)


def _ratio(fits: Fits, row: Row, one: Row, other: Row) -> Row:
    """By the delta method on the log scale."""
    row = _like(row, one, other)
    if not (one.known and other.known):
        return row
    if not (one.estimate and other.estimate):
        return row.explained("a restricted mean is 0")
    se = math.hypot(one.se / one.estimate, other.se / other.estimate)
    return row.with_ratio(math.log(one.estimate / other.estimate), se, fits.confidence)


def _like(row: Row, one: Row, other: Row) -> Row:
    """At their time, with the reason why one is unknown, or else the fuller of their notes."""
    telling = max(one, other, key=lambda part: (not part.known, len(part.note)))
    return row._replace(time=one.time, note=telling.note)
