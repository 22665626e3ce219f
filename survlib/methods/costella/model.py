"""Each group's fitted model, which the rows, the comparison and the curves share."""

from survlib.analysis.fits import Fits, GroupFit
from survlib.stats.piecewise import PiecewiseHazard
from survlib.stats.piecewise_fit import fit_piecewise_hazard

NO_PATIENT_TIME = "no patient-time: every follow-up time is 0"


def fit_model(fits: Fits, fit: GroupFit) -> PiecewiseHazard | None:
    """The model of all the group's follow-up, or None if it has no patient-time."""
    return fit_piecewise_hazard(fit.risk, fits.cohort.start)


def model_from_origin(fits: Fits, fit: GroupFit) -> PiecewiseHazard | None:
    """The part of the model from the time at which cumulative hazards are counted, if any."""
    model = fits.once(fit_model, fit)
    return model and model.since(fits.cohort.origin)
