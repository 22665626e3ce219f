"""Medians and hazard ratios within subgroups, and whether the ratios differ between them."""

from collections.abc import Iterator

import numpy as np

from survlib.analysis.fits import Fits
from survlib.analysis.method_rows import MethodRows
from survlib.analysis.rows import Row
from survlib.cohort.interpret.variables import Factor
from survlib.methods.cox.regression import Categories, Model, ratios_to_reference, regress
from survlib.methods.kaplan_meier.rows import quantile_row
from survlib.stats import cox
from survlib.stats.arrays import Flags
from survlib.stats.kaplan_meier import kaplan_meier
from survlib.stats.risk import risk_table


def subgroup_rows(fits: Fits) -> Iterator[Row]:
    for name in fits.settings.subgroups if fits.compared else ():
        factor = fits.cohort.variables.factors[name]
        for code, level in enumerate(factor.levels):
            for row in _within(fits, factor.codes == code):
                yield row._replace(variable=name, level=level)
        for row in _interaction(fits, factor):
            yield row._replace(variable=name)


def _within(fits: Fits, among: Flags) -> Iterator[Row]:
    cohort = fits.cohort
    for statistic, rows in (
        ("subgroup_subjects", among),
        ("subgroup_events", among & cohort.event),
    ):
        counts = np.bincount(cohort.group[rows], minlength=len(cohort.groups))
        for group, count in zip(cohort.groups, counts, strict=True):
            yield Row(statistic, group, estimate=count)
    if not fits.settings.competing:
        for code, group in enumerate(cohort.groups):
            yield _median(fits, among & (cohort.group == code))._replace(group=group)
    yield from ratios_to_reference(fits, "hazard_ratio", Model(among))


def _median(fits: Fits, among: Flags) -> Row:
    if not among.any():
        return Row("subgroup_median").explained("there are no subjects")
    risk = risk_table(fits.cohort.follow_up.take(among))
    km = kaplan_meier(risk, fits.confidence, midpoint=fits.settings.midpoint)
    return quantile_row(fits, "subgroup_median", km, 0.5)


def _interaction(fits: Fits, factor: Factor) -> Iterator[Row]:
    among, row = factor.codes >= 0, Row("interaction")
    yield Row("subjects_interaction", estimate=int(among.sum()))
    if len(factor.levels) < 2:
        yield row.explained("there are fewer than two subgroups")
        return
    level, group = factor.codes[among], fits.cohort.group[among]
    if len(np.unique(group[fits.cohort.event[among]])) < 2:
        yield row.explained("fewer than two groups had events")
        return
    main = Categories.but_the_first(level)
    crossed = (level > 0) & (group != fits.place(fits.cohort.reference))
    cell = np.where(crossed, level * len(fits.groups) + group, -1)
    products = Categories(cell, np.unique(cell[crossed]).tolist())
    smaller, larger = (
        regress(fits, Model(among, more)).model
        for more in (lambda _: [main], lambda _: [main, products])
    )
    reason = "the groups cannot be compared in more than one subgroup"
    row = row.with_test(larger.test_against(smaller), larger.failure or smaller.failure or reason)
    if row.known and cox.DIVERGING in larger.faults:
        row = row.noting("a ratio in it diverges, so p is only a rough guide")
    yield row


ROWS = MethodRows(analysis=subgroup_rows)
