"""The model's pieces, and its values at the landmarks."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from survlib.analysis.curves import as_tables
from survlib.analysis.fits import Fits, GroupFit
from survlib.analysis.method_rows import MethodRows
from survlib.analysis.rows import Mark, Row
from survlib.analysis.ticks import round_ticks
from survlib.methods.costella.comparison import comparison_rows
from survlib.methods.costella.curves import group_curves, pair_curves
from survlib.methods.costella.model import NO_PATIENT_TIME, fit_model, model_from_origin


def _group_rows(fits: Fits, fit: GroupFit) -> Iterator[Row]:
    model, smooth = fits.once(fit_model, fit), fits.once(model_from_origin, fit)
    if model is None:
        yield Row("hazard_pieces", note=NO_PATIENT_TIME)
    else:
        yield Row("hazard_pieces", estimate=len(model.end))
        for end, hazard, se in zip(model.end, model.hazard, model.se, strict=True):
            yield Row("piece_hazard", time=end, estimate=hazard, se=se)
    for time in fits.settings.landmarks:
        total = Row("cumulative_hazard", time=time, marks=Mark.OF_HAZARD)
        survival = Row("smooth_survival", time=time)
        if smooth:
            curve = smooth.cumulative_hazard(time)
            total = total._replace(estimate=float(curve.estimate), se=float(curve.se))
            survival = survival._replace(estimate=float(smooth.survival(time)))
        outside = Mark.BEFORE_ENTRY if time < fits.cohort.origin else Mark.PAST_FOLLOW_UP
        for row in [total] if fit.competing else [total, survival]:
            yield row.explained(outside if model else NO_PATIENT_TIME)


def _tables(fits: Fits, fit: GroupFit) -> dict[str, pd.DataFrame]:
    risk = fit.risk
    at_zero = risk.events[0] * (risk.time[0] == 0)
    ticks = round_ticks(risk.last_time, fits.cohort.unit, start=fits.axis[0])
    tables = as_tables(group_curves(fits, fit)) | {
        "ties": pd.DataFrame({"event_times": [np.count_nonzero(risk.events)], "at_zero": at_zero}),
        # Where round times fall on the axis of patient-time.
        "clock": pd.DataFrame({"time": ticks, "x": risk.patient_time_at(ticks)}),
    }
    if model := fits.once(fit_model, fit):
        tables["pieces"] = model.to_frame()
        # Where one piece gives way to the next, on the failure graph.
        tables["joints"] = tables["pieces"][["patient_time", "events"]].cumsum()[:-1]
    return tables


ROWS = MethodRows(
    group_at_times=_group_rows,
    pair=lambda fits, fit: fits.once(comparison_rows, fit),
    tables=_tables,
    pair_tables=lambda fits, fit: as_tables(pair_curves(fits, fit)),
)
