"""Running every method on a cohort and gathering the results."""

from collections import defaultdict
from collections.abc import Iterator

import pandas as pd

from survlib.analysis.comparisons import overall_rows, pair_rows
from survlib.analysis.curves import difference_curve, group_curves
from survlib.analysis.estimates import cohort_rows, group_rows
from survlib.analysis.fits import GroupFit, fit_groups
from survlib.analysis.recruitment import recruitment_rows
from survlib.analysis.rows import Row, statistics_frame
from survlib.analysis.tables import Tables
from survlib.cohort.model import Cohort
from survlib.config import Analysis
from survlib.errors import StudyError
from survlib.stats.life_tables import actuarial_table, product_limit_table
from survlib.stats.piecewise import PIECE_COLUMNS
from survlib.ticks import round_step, round_ticks
from survlib.units import Unit

MOST_INTERVALS = 100_000


def analyze(name: str, cohort: Cohort, settings: Analysis) -> Tables:
    fits = fit_groups(cohort, settings)
    reference = fits[cohort.groups.index(cohort.reference)]
    follow_up = float(cohort.time.max()) or 1.0  # an axis needs some length
    axis_end = settings.axis_limit or follow_up
    interval = settings.actuarial_interval or round_step(follow_up, cohort.unit)
    if follow_up / interval > MOST_INTERVALS:
        raise StudyError(
            f'analysis "{name}": actuarial_interval: {interval:g} cuts the follow-up of '
            f"{follow_up:g} into more than {MOST_INTERVALS:,} intervals. Give a wider one."
        )

    parts: dict[str, list[pd.DataFrame]] = defaultdict(list)
    for fit in fits:
        curves = group_curves(fit, axis_end)
        if fit is not reference and (difference := fit.hazard_minus(reference)):
            curves["difference"] = difference_curve(difference, axis_end)
        own = _group_tables(fit, cohort.unit, axis_end, interval)
        for table, frame in (own | {f"curve-{k}": curve for k, curve in curves.items()}).items():
            frame.insert(0, "group", fit.name)
            parts[table].append(frame)

    frames = {"pieces": pd.DataFrame(columns=["group", *PIECE_COLUMNS])}  # if no group has a model
    frames |= {table: pd.concat(own, ignore_index=True) for table, own in parts.items()}
    frames["statistics"] = statistics_frame(name, _rows(cohort, settings, fits, reference))
    return Tables(frames, cohort.groups, cohort.reference, axis_end, cohort.unit, cohort.account)


def _rows(
    cohort: Cohort, settings: Analysis, fits: list[GroupFit], reference: GroupFit
) -> Iterator[Row]:
    yield from cohort_rows(cohort.account.rows, settings)
    for fit in fits:
        yield from group_rows(fit, settings)
    if len(fits) > 1:
        yield from overall_rows(fits)
    for fit in fits:
        if fit is not reference:
            yield from pair_rows(fit, reference, settings)
    if settings.recruited:
        yield from recruitment_rows(cohort)


def _group_tables(
    fit: GroupFit, unit: Unit | None, axis_end: float, interval: float
) -> dict[str, pd.DataFrame]:
    risk = fit.risk
    ticks, own_ticks = round_ticks(axis_end, unit), round_ticks(risk.last_time, unit)
    tables = {
        "km": fit.km.to_frame(),
        "product-limit": pd.DataFrame(vars(product_limit_table(fit.km))),
        "actuarial": pd.DataFrame(vars(actuarial_table(risk, interval))),
        "at-risk": pd.DataFrame(
            {
                "time": ticks,
                "at_risk": risk.at_risk_at(ticks),
                "censored": risk.censored_before(ticks),
                "events": risk.events_before(ticks),
            }
        ),
        # Where round times fall on the axis of patient-time.
        "clock": pd.DataFrame({"time": own_ticks, "x": risk.patient_time_at(own_ticks)}),
    }
    return tables | ({"pieces": fit.model.to_frame()} if fit.model else {})
