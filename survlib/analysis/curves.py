"""The coordinates of every line and band in the figures, so that drawing computes nothing."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from survlib.analysis.fits import GroupFit
from survlib.analysis.thinning import thinned
from survlib.analysis.ticks import OVERRUN
from survlib.stats.arrays import Floats, Ints
from survlib.stats.hazard_difference import HazardDifference
from survlib.stats.kaplan_meier import Steps
from survlib.stats.piecewise import Curve, PiecewiseHazard, count_se
from survlib.stats.risk import RiskTable

# Each column of a curve, and by how many standard errors it lies above the estimate.
BANDS = {"estimate": 0, "lower2": -2, "lower1": -1, "upper1": 1, "upper2": 2}
SMOOTH_POINTS = 120


def group_curves(fit: GroupFit, axis_end: float) -> dict[str, pd.DataFrame]:
    """Staircases hold each value until the next x; the others are joined by straight lines."""
    risk, steps, end = fit.risk, fit.km.curve, axis_end * OVERRUN
    time, knots = np.insert(risk.time, 0, risk.first_entry), risk.timeline[0]
    km = Curve(np.insert(steps.estimate, 0, 1), np.insert(steps.se, 0, 0))
    # At 0 the curve has no error, and so no band, but it is still drawn.
    km_bands = _bands(time, lambda k: np.clip(km.shifted(k), 0, 1) if k else km.estimate)
    curves = {
        "km": thinned(km_bands, end),
        **_limits_and_marks("km", steps, risk.censored, end),
        "patient_time": thinned({"x": knots, "estimate": risk.patient_time_at(knots)}, end),
        "failures": _failures(risk),
        "log_log": _log_log(steps),
    }
    if fit.incidences:
        own = fit.incidences.own
        curves["incidence"] = thinned({"x": time, "estimate": np.insert(own.estimate, 0, 0)}, end)
        curves |= _limits_and_marks("incidence", own, fit.censored, end)
    if fit.model:
        curves |= _model_curves(fit.model)
    if fit.smooth:
        curves |= _smooth_curves(fit.smooth, axis_end)
    return curves


def difference_curve(
    difference: HazardDifference, threshold: float, axis_end: float
) -> pd.DataFrame:
    """`below` and `above` lie the calibrated threshold's number of standard errors from it."""
    time = _smooth_axis(difference.knots, axis_end)
    shifted = difference.at(time).shifted
    limits = {"below": shifted(-threshold), "above": shifted(threshold)}
    return thinned(_bands(time, shifted) | limits)


def _limits_and_marks(
    name: str, steps: Steps, censored: Ints, end: float
) -> dict[str, pd.DataFrame]:
    marked = np.flatnonzero(censored)
    limits = {"x": steps.time, "lower": steps.lower, "upper": steps.upper}
    marks = {"x": steps.time[marked], "estimate": steps.estimate[marked]}
    return {f"{name}_limits": thinned(limits, end), f"{name}_censored": thinned(marks, end)}


def _log_log(steps: Steps) -> pd.DataFrame:
    """Both axes have no place for 0, nor the vertical one for 1."""
    inside = np.flatnonzero((steps.time > 0) & (steps.estimate > 0) & (steps.estimate < 1))
    return thinned(
        {"x": np.log(steps.time[inside]), "estimate": np.log(-np.log(steps.estimate[inside]))}
    )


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
    """Every knot, so that corners are exact, and enough points between for the bends."""
    end = np.clip(end, knots[0], knots[-1])
    return np.union1d(knots[knots <= end], np.linspace(knots[0], end, SMOOTH_POINTS))


def _not_negative(x: Floats, curve: Curve) -> pd.DataFrame:
    return _banded(x, lambda errors: np.maximum(curve.shifted(errors), 0))


def _banded(x: Floats, shifted: Callable[[float], Floats]) -> pd.DataFrame:
    return thinned(_bands(x, shifted))


def _bands(x: Floats, shifted: Callable[[float], Floats]) -> dict[str, Floats]:
    return {"x": x} | {name: shifted(errors) for name, errors in BANDS.items()}
