"""Why follow-up ended, in each group."""

from collections.abc import Iterator

from survlib.analysis.fits import Fits
from survlib.analysis.method_rows import MethodRows
from survlib.analysis.rows import Row


def _reason_rows(fits: Fits) -> Iterator[Row]:
    for place, group in enumerate(fits.cohort.groups):
        for each in fits.cohort.account.reasons:
            names = {"variable": each.status, "level": each.reason}
            yield Row("reason_count", group, estimate=each.subjects[place])._replace(**names)


ROWS = MethodRows(analysis=_reason_rows)
