"""The hazard ratios of the groups: plain, stratified and adjusted."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from survlib.analysis.curves import as_tables
from survlib.analysis.fits import Fits, GroupFit
from survlib.analysis.method_rows import MethodRows
from survlib.analysis.rows import Row, hazard_row
from survlib.analysis.thinning import thinned
from survlib.methods.cox.regression import Categories, Regression, regress
from survlib.methods.kaplan_meier.rows import survival_curve
from survlib.stats.arrays import Floats


def hazard_ratio_rows(fits: Fits) -> Iterator[Row]:
    if fits.compared:
        yield from _ratios_and_test(regress(fits, fits.complete_in([])), "")
    if fits.compared and fits.settings.strata:
        stratified = regress(fits, fits.stratum >= 0, stratified=True)
        yield from stratified.size_rows("stratified")
        yield from _ratios_and_test(stratified, "_stratified")
    if fits.settings.covariates:
        yield from _adjusted(fits)


def _ratios_and_test(regression: Regression, suffix: str) -> Iterator[Row]:
    ratios = list(regression.group_ratios(f"hazard_ratio{suffix}"))
    yield from ratios
    reason = "the events are too few to show a change over time"
    if not all(row.known for row in ratios):
        reason = "a hazard ratio is not estimable"
    subjects = regression.fits.cohort.follow_up.take(regression.among) if suffix else None
    yield Row(f"ph_test{suffix}").with_test(regression.model.proportionality_test(subjects), reason)


def _adjusted(fits: Fits) -> Iterator[Row]:
    settings = fits.settings
    among = fits.complete_in([*settings.strata, *settings.covariates])
    variables = fits.cohort.variables.take(among)
    terms: list[Floats | Categories] = []
    rows: list[Row] = []
    others: list[Row] = []
    for name in settings.covariates:
        row = hazard_row("covariate_hazard_ratio")._replace(variable=name)
        if name in variables.measures:
            terms.append(variables.measures[name])
            rows.append(row)
            continue
        factor = variables.factors[name]
        terms.append(Categories.but_the_first(factor.codes))
        for level in factor.levels[1:]:
            rows.append(row._replace(level=level))
        if len(factor.levels) > 1:
            first = row._replace(statistic="covariate_reference", level=factor.levels[0])
            others.append(first._replace(estimate=1))
        else:
            others.append(row.explained("it has fewer than two values in the complete rows"))

    adjusted = regress(fits, among, terms, stratified=bool(settings.strata))
    yield from adjusted.size_rows("adjusted")
    yield from adjusted.group_ratios("hazard_ratio_adjusted")
    for term, row in enumerate(rows, start=len(fits.compared)):
        yield adjusted.ratio(row, term)
    yield from others


def _log_log(fits: Fits, fit: GroupFit) -> dict[str, pd.DataFrame]:
    """The curve on log–log scales, which have no place for a time of 0 or survival of 0 or 1."""
    steps = fits.once(survival_curve, fit).curve
    inside = np.flatnonzero((steps.time > 0) & (steps.estimate > 0) & (steps.estimate < 1))
    curve = {"x": np.log(steps.time[inside]), "estimate": np.log(-np.log(steps.estimate[inside]))}
    return as_tables({"log_log": thinned(curve)})


ROWS = MethodRows(analysis=hazard_ratio_rows, tables=_log_log)
