"""Each pair's band: its threshold, the spans in which it leaves out 0, and its table."""

from collections.abc import Iterator

import pandas as pd

from survlib.analysis.curves import as_tables
from survlib.analysis.fits import Fits, GroupFit
from survlib.analysis.method_rows import MethodRows
from survlib.analysis.rows import Row, span_rows
from survlib.stats.band import LEAST_EVENTS, Band, simultaneous_band
from survlib.stats.risk import FEW_AT_RISK

TOO_FEW = f"it needs {LEAST_EVENTS} events, and {FEW_AT_RISK} then at risk in both groups"


def _band(fits: Fits, fit: GroupFit) -> Band | None:
    level, seed = fits.settings.confidence, fits.settings.seed
    return simultaneous_band(fit.risk, fits.reference.risk, level, seed=seed)


def _pair_rows(fits: Fits, fit: GroupFit) -> Iterator[Row]:
    if (band := fits.once(_band, fit)) is None:
        yield Row("band_threshold", note=TOO_FEW)
        return
    yield Row("band_threshold", estimate=band.threshold)
    if band.events_before_start:
        yield Row("band_start", estimate=band.start)
    yield from span_rows("span_simultaneous", band.spans())


def _tables(fits: Fits, fit: GroupFit) -> dict[str, pd.DataFrame]:
    if (band := fits.once(_band, fit)) is None:
        return {}
    limits = {"lower": band.lower, "upper": band.upper}
    curve = pd.DataFrame({"x": band.time, "estimate": band.difference} | limits)
    table = pd.DataFrame({"time": band.time, "difference": band.difference} | limits)
    return as_tables({"band": curve}) | {"difference": table}


def _left_out(reason: str) -> MethodRows:
    return MethodRows(pair=lambda *_: [Row("band_threshold", note=reason)])


ROWS = MethodRows(pair=_pair_rows, pair_tables=_tables, when_left_out=_left_out)
