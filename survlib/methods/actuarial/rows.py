"""Each group's actuarial table."""

import pandas as pd

from survlib.analysis.fits import Fits, GroupFit
from survlib.analysis.method_rows import MethodRows, no_trace
from survlib.analysis.ticks import round_step
from survlib.stats.life_tables import actuarial_table
from survlib.text.errors import StudyError

MOST_INTERVALS = 100_000


def _tables(fits: Fits, fit: GroupFit) -> dict[str, pd.DataFrame]:
    follow_up = max(each.risk.last_time for each in fits.groups) or 1.0
    interval = fits.settings.actuarial_interval or round_step(follow_up, fits.cohort.unit)
    if follow_up / interval > MOST_INTERVALS:
        raise StudyError(
            f"actuarial_interval: {interval:g} cuts the follow-up of {follow_up:g} into more than "
            f"{MOST_INTERVALS:,} intervals. Give a wider one."
        )
    return {"actuarial": pd.DataFrame(vars(actuarial_table(fit.risk, interval)))}


ROWS = MethodRows(tables=_tables, when_left_out=no_trace)
