"""Running every method on a cohort and gathering the results."""

from collections.abc import Iterator

from survlib.analysis.baseline import baseline_rows
from survlib.analysis.differences import difference_rows
from survlib.analysis.estimates import cohort_rows, group_rows
from survlib.analysis.fits import Fits
from survlib.analysis.group_tables import group_tables, time_axis
from survlib.analysis.hazard_ratios import hazard_ratio_rows
from survlib.analysis.rank_tests import overall_rows, pair_rows
from survlib.analysis.recruitment import recruitment_rows
from survlib.analysis.rows import Row, Statistics, statistics_frame
from survlib.analysis.smooth_comparison import smooth_rows
from survlib.analysis.subgroups import subgroup_rows
from survlib.analysis.tables import Tables
from survlib.cohort.model import Cohort
from survlib.config import Analysis
from survlib.text.errors import in_analysis

# With competing risks, the rows that say in their note that they are cause-specific.
_OF_HAZARDS = ("logrank", "hazard_ratio", "covariate_", "cumulative_hazard", "cumhaz_", "max_z")


def analyze(name: str, cohort: Cohort, settings: Analysis) -> Tables:
    fits = Fits(cohort.in_order(), settings)
    rows = list(_rows(fits))
    if settings.competing_values:
        rows = [
            row.noting("cause-specific")
            if row.known and row.statistic.startswith(_OF_HAZARDS)
            else row
            for row in rows
        ]
    statistics, axis = statistics_frame(name, rows), time_axis(fits)
    with in_analysis(name):
        frames = group_tables(fits, axis, Statistics(statistics))
    frames["statistics"] = statistics
    return Tables(frames, cohort.groups, cohort.reference, *axis, cohort.unit, cohort.account)


def _rows(fits: Fits) -> Iterator[Row]:
    yield from cohort_rows(fits)
    for fit in fits.groups:
        yield from group_rows(fits, fit)
    if fits.compared:
        yield from overall_rows(fits)
        yield from pair_rows(fits)
    for fit in fits.compared:
        yield from difference_rows(fits, fit)
        yield from smooth_rows(fits, fit)
    yield from hazard_ratio_rows(fits)
    if fits.compared:
        yield from subgroup_rows(fits)
    if fits.settings.recruited:
        yield from recruitment_rows(fits.cohort)
    yield from baseline_rows(fits)
