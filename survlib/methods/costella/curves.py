"""The coordinates of the lines and bands in the figures of Costella's model."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from survlib.analysis.curves import bands
from survlib.analysis.fits import Fits, GroupFit
from survlib.analysis.thinning import thinned
from survlib.analysis.ticks import OVERRUN
from survlib.methods.costella.comparison import comparison_rows, hazard_difference
from survlib.methods.costella.model import fit_model, model_from_origin
from survlib.stats.arrays import Floats
from survlib.stats.hazard_difference import HazardDifference
from survlib.stats.piecewise import Curve, PiecewiseHazard, count_se
from survlib.stats.risk import RiskTable

SMOOTH_POINTS = 120


def group_curves(fits: Fits, fit: GroupFit) -> dict[str, pd.DataFrame]:
    risk, axis_end = fit.risk, fits.axis[1]
    knots = risk.timeline[0]
    patient_time = {"x": knots, "estimate": risk.patient_time_at(knots)}
    curves = {
        "patient_time": thinned(patient_time, axis_end * OVERRUN),
        "failures": _failures(risk),
    }
    if model := fits.once(fit_model, fit):
        curves |= _model_curves(model)
    if smooth := fits.once(model_from_origin, fit):
        curves |= _smooth_curves(smooth, axis_end)
    return curves


def pair_curves(fits: Fits, fit: GroupFit) -> dict[str, pd.DataFrame]:
    if not (difference := hazard_difference(fits, fit)):
        return {}
    rows = {row.statistic: row for row in fits.once(comparison_rows, fit)}
    return {"difference": _difference(difference, rows["max_z_threshold"].estimate, fits.axis[1])}


def _difference(difference: HazardDifference, threshold: float, axis_end: float) -> pd.DataFrame:
    """The difference with its bands, and the lines `below` and `above` it by `threshold` errors."""
    time = _smooth_axis(difference.knots, axis_end)
    shifted = difference.at(time).shifted
    limits = {"below": shifted(-threshold), "above": shifted(threshold)}
    return thinned(bands(time, shifted) | limits)


def _failures(risk: RiskTable) -> pd.DataFrame:
    corners = risk.events > 0
    corners[-1] = True
    count = np.insert(np.cumsum(risk.events)[corners], 0, 0).astype(float)
    return _not_negative(np.insert(risk.patient_time[corners], 0, 0), Curve(count, count_se(count)))


def _model_curves(model: PiecewiseHazard) -> dict[str, pd.DataFrame]:
    patient_time = _smooth_axis(np.insert(np.cumsum(model.patient_time), 0, 0))
    hazard = Curve(np.append(model.hazard, model.hazard[-1]), np.append(model.se, model.se[-1]))
    return {
        "failures_model": _not_negative(patient_time, model.failures(patient_time)),
        "hazard": _not_negative(np.insert(model.end, 0, model.begin), hazard),
    }


def _smooth_curves(model: PiecewiseHazard, axis_end: float) -> dict[str, pd.DataFrame]:
    time = _smooth_axis(np.insert(model.end, 0, model.begin), axis_end)
    return {
        "cumulative_hazard": _not_negative(time, model.cumulative_hazard(time)),
        "survival": _banded(time, lambda errors: model.survival(time, errors)),
    }


def _smooth_axis(knots: Floats, end: float = np.inf) -> Floats:
    """The x of every knot, so that corners are exact, and enough points between for the bends."""
    end = np.clip(end, knots[0], knots[-1])
    return np.union1d(knots[knots <= end], np.linspace(knots[0], end, SMOOTH_POINTS))


def _not_negative(x: Floats, curve: Curve) -> pd.DataFrame:
    return _banded(x, lambda errors: np.maximum(curve.shifted(errors), 0))


def _banded(x: Floats, shifted: Callable[[float], Floats]) -> pd.DataFrame:
    return thinned(bands(x, shifted))
