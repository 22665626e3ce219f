"""Each group's cumulative incidence of the event, and of the competing event."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from survlib.analysis import curves
from survlib.analysis.fits import Fits, GroupFit
from survlib.analysis.method_rows import MethodRows
from survlib.analysis.rows import Row, hazard_row
from survlib.analysis.thinning import thinned
from survlib.analysis.ticks import OVERRUN
from survlib.methods.logrank.rows import pair_test, why_untestable
from survlib.stats.incidence import Causes, cumulative_incidence
from survlib.stats.kaplan_meier import Steps
from survlib.stats.risk import FollowUp


class Incidences(NamedTuple):
    event: Steps
    competing: Steps


def causes(fit: GroupFit) -> Causes:
    assert fit.competing
    return Causes(fit.risk, fit.competing)


def incidence_curves(fits: Fits, fit: GroupFit) -> Incidences:
    both = (causes(fit), causes(fit).swapped())
    return Incidences(*(cumulative_incidence(way, fits.confidence) for way in both))


def _tables(fits: Fits, fit: GroupFit) -> dict[str, pd.DataFrame]:
    (own, other), risk, end = fits.once(incidence_curves, fit), fit.risk, fits.axis[1] * OVERRUN
    line = {
        "x": np.insert(risk.time, 0, risk.first_entry),
        "estimate": np.insert(own.estimate, 0, 0),
    }
    drawn = curves.limits_and_marks("incidence", own, fit.censored, end)
    table = {
        "time": risk.time,
        "at_risk": risk.at_risk,
        "events": risk.events,
        "competing": causes(fit).other.events,
        "censored": fit.censored,
        "incidence": own.estimate,
        "se": own.se,
        "lower": own.lower,
        "upper": own.upper,
        "competing_incidence": other.estimate,
    }
    return curves.as_tables(drawn | {"incidence": thinned(line, end)}) | {
        "incidence": pd.DataFrame(table)
    }


def _competing_test(fits: Fits, fit: GroupFit) -> Iterator[Row]:
    """The pair's log-rank test of the competing event, without strata."""
    cohort = fits.cohort
    result = pair_test(fits, fit, FollowUp(cohort.time, cohort.competing, cohort.entry))
    yield hazard_row("logrank_competing").with_test(result.test, why_untestable(result))


ROWS = MethodRows(pair_tests=_competing_test, tables=_tables)
