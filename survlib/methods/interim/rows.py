"""This look's critical z, and the level at which a p crosses it."""

from collections.abc import Iterator

from survlib.analysis.fits import Fits
from survlib.analysis.method_rows import MethodRows
from survlib.analysis.rows import Row
from survlib.stats.cox import NO_EVENTS
from survlib.stats.spending import boundaries
from survlib.stats.tails import normal_tail


def _boundary(fits: Fits) -> Iterator[Row]:
    settings, plan, events = fits.settings, fits.settings.interim, int(fits.cohort.event.sum())
    assert plan
    if not events:
        yield Row("boundary", note=NO_EVENTS)
        return
    looks = [*plan.earlier_events, events]
    shares = [count / plan.planned_events for count in looks]
    if plan.is_last(events):
        shares[-1] = 1
    z = boundaries(looks, shares, settings.alpha / settings.sided, plan.spending)[-1]
    yield Row("boundary", estimate=z, p=settings.sided * float(normal_tail(z)))


ROWS = MethodRows(tests=_boundary)
