"""Why follow-up ended, in each group."""

from collections.abc import Iterator

from survlib.analysis.fits import Fits
from survlib.analysis.method_rows import MethodRows
from survlib.analysis.rows import Row


def _reason_rows(fits: Fits) -> Iterator[Row]:
    for place, group in enumerate(fits.cohort.groups):
        for each in fits.cohort.account.reasons:
            row = Row("reason_count", group, variable=each.status, level=each.reason)
            yield row._replace(estimate=each.subjects[place])


ROWS = MethodRows(analysis=_reason_rows)
