"""The tables that have rows for each group: the CSV files, the counts at ticks, and the curves."""

from collections import defaultdict
from dataclasses import fields

import numpy as np
import pandas as pd

from survlib.analysis.curves import difference_curve, group_curves
from survlib.analysis.fits import Fits, GroupFit, Incidences
from survlib.analysis.rows import Statistics
from survlib.analysis.ticks import round_step, round_ticks
from survlib.stats.arrays import Floats
from survlib.stats.life_tables import ActuarialTable, actuarial_table, product_limit_table
from survlib.stats.piecewise import PIECE_COLUMNS
from survlib.text.errors import StudyError

MOST_INTERVALS = 100_000
INCIDENCE_COLUMNS = (
    *("time", "at_risk", "events", "competing", "censored"),
    *("incidence", "se", "lower", "upper", "competing_incidence"),
)
# A table for which no group has rows is still written, so that every folder has the same files.
_MAY_BE_EMPTY = {
    "pieces": PIECE_COLUMNS,
    "actuarial": [field.name for field in fields(ActuarialTable)],
    "incidence": INCIDENCE_COLUMNS,
}


def time_axis(fits: Fits) -> tuple[float, float]:
    """It starts at `from_time`, or else at a round time before anyone enters."""
    cohort = fits.cohort
    end = fits.settings.axis_limit or float(cohort.time.max()) or 1.0  # an axis needs some length
    first = min(fit.risk.first_entry for fit in fits.groups)
    if cohort.start is not None or first >= end:
        return cohort.start or 0.0, end
    step = round_step(end - first, cohort.unit)
    return step * (first // step), end


def group_tables(
    fits: Fits, axis: tuple[float, float], statistics: Statistics
) -> dict[str, pd.DataFrame]:
    parts: dict[str, list[pd.DataFrame]] = defaultdict(list)
    for fit in fits.groups:
        curves = group_curves(fit, axis[1])
        if fit is not fits.reference and (difference := fit.hazard_minus(fits.reference)):
            threshold = statistics.one("max_z_threshold", fit.name, fits.reference.name).estimate
            curves["difference"] = difference_curve(difference, threshold, axis[1])
        own = _own_tables(fits, fit, axis) | {f"curve-{k}": curve for k, curve in curves.items()}
        for table, frame in own.items():
            frame.insert(0, "group", fit.name)
            parts[table].append(frame)
    empty = {table: pd.DataFrame(columns=["group", *own]) for table, own in _MAY_BE_EMPTY.items()}
    return empty | {table: pd.concat(own, ignore_index=True) for table, own in parts.items()}


def _own_tables(fits: Fits, fit: GroupFit, axis: tuple[float, float]) -> dict[str, pd.DataFrame]:
    risk, unit = fit.risk, fits.cohort.unit
    own_ticks = round_ticks(risk.last_time, unit, start=axis[0])
    tables = {
        "km": fit.km.to_frame(),
        "product-limit": pd.DataFrame(vars(product_limit_table(fit.km)), copy=False),
        "at-risk": _counts_at(fits, fit, round_ticks(axis[1], unit, start=axis[0])),
        "ties": pd.DataFrame({"event_times": [np.count_nonzero(risk.events)]}),
        # Where round times fall on the axis of patient-time.
        "clock": pd.DataFrame({"time": own_ticks, "x": risk.patient_time_at(own_ticks)}),
    }
    if not fits.settings.delayed:
        tables["actuarial"] = pd.DataFrame(vars(actuarial_table(risk, _interval(fits))))
    if fit.model:
        tables["pieces"] = fit.model.to_frame()
    if fit.incidences:
        tables["incidence"] = _incidence(fit, fit.incidences)
    return tables


def _counts_at(fits: Fits, fit: GroupFit, ticks: Floats) -> pd.DataFrame:
    """At each tick, they add up to everyone."""
    risk = fit.risk
    competing = fit.incidences.causes.other.events_before(ticks) if fit.incidences else 0
    return pd.DataFrame(
        {
            "time": ticks,
            "at_risk": fits.at_risk(fit, ticks),
            "censored": risk.censored_before(ticks) - competing,
            "events": risk.events_before(ticks),
            "competing": competing,
            "waiting": risk.subjects - fits.entered(fit, ticks),
        }
    )


def _incidence(fit: GroupFit, incidences: Incidences) -> pd.DataFrame:
    risk, own = fit.risk, incidences.own
    counts = (risk.time, risk.at_risk, risk.events, incidences.causes.other.events, fit.censored)
    shares = (own.estimate, own.se, own.lower, own.upper, incidences.other.estimate)
    return pd.DataFrame(dict(zip(INCIDENCE_COLUMNS, (*counts, *shares), strict=True)))


def _interval(fits: Fits) -> float:
    follow_up = max(fit.risk.last_time for fit in fits.groups) or 1.0
    interval = fits.settings.actuarial_interval or round_step(follow_up, fits.cohort.unit)
    if follow_up / interval > MOST_INTERVALS:
        raise StudyError(
            f"actuarial_interval: {interval:g} cuts the follow-up of {follow_up:g} into more than "
            f"{MOST_INTERVALS:,} intervals. Give a wider one."
        )
    return interval
