"""Bland and Altman's second assumption: that early and late recruits fare alike."""

from collections.abc import Iterator

import numpy as np

from survlib.analysis.fits import Fits
from survlib.analysis.method_rows import MethodRows
from survlib.analysis.rows import Row, hazard_row
from survlib.methods.logrank.rows import why_untestable
from survlib.stats.arrays import Flags, Floats
from survlib.stats.logrank import stratified_logrank
from survlib.stats.risk_sets import risk_sets


def recruitment_rows(fits: Fits) -> Iterator[Row]:
    """The log-rank test of the earlier against the later half, stratified by group."""
    cohort = fits.cohort
    early, late = _halves(cohort.recruited)
    for level, members in (("earlier", early), ("later", late), ("unknown", ~early & ~late)):
        yield Row("recruits", level=level, estimate=members.sum())

    row, dated = hazard_row("logrank_recruitment"), early | late
    if not np.intersect1d(cohort.group[early], cohort.group[late]).size:
        yield row.explained("no group has both earlier and later recruits")
        return
    sets = risk_sets(cohort.follow_up.take(dated), cohort.group[dated])
    result = stratified_logrank(sets, late[dated].astype(np.int64), 2)
    yield row.with_test(result.test, why_untestable(result, stratified=len(cohort.groups) > 1))


def _halves(recruited: Floats) -> tuple[Flags, Flags]:
    """The most even split that keeps each date together, so that row order cannot matter."""
    dates, counts = np.unique(recruited[~np.isnan(recruited)], return_counts=True)
    if len(dates) == 0:
        return np.zeros(len(recruited), dtype=bool), np.zeros(len(recruited), dtype=bool)
    last_early = dates[np.argmin(np.abs(2 * np.cumsum(counts) - counts.sum()))]
    return recruited <= last_early, recruited > last_early


ROWS = MethodRows(analysis=recruitment_rows)
