"""Each pair's `verdict` and `noninferiority` rows, from which every conclusion is read."""

import math
from collections.abc import Iterator

import numpy as np

from survlib.analysis.fits import Fits
from survlib.analysis.method_rows import MethodRows
from survlib.analysis.rows import Mark, Row, Statistics
from survlib.methods.verdict.basis import Basis, benefit, level
from survlib.stats.tails import holm, normal_tail


def conclusion_rows(fits: Fits, statistics: Statistics) -> Iterator[Row]:
    settings = fits.settings
    pairs = [
        Basis(statistics, settings, fit.name, view.reference.name) for view, fit in fits.comparisons
    ]
    for pair, row in zip(pairs, _adjusted(list(map(_test, pairs))), strict=True):
        side = pair.evidence.side if row.p < level(statistics, settings) else 0
        yield row if math.isnan(row.p) else row._replace(estimate=side)
    if settings.margin:
        yield from _adjusted([_noninferiority(pair, settings.margin) for pair in pairs])


def _test(pair: Basis) -> Row:
    """A verdict's row with its p alone, or else with the reason why there is none."""
    test, side = pair.evidence
    row = Row("verdict", pair.group, pair.versus, marks=test.marks & Mark.OF_HAZARD)
    if math.isnan(test.p):
        return row.explained("the estimate has no standard error" if test.known else test.note)
    if pair.settings.sided == 2:
        return row._replace(p=test.p)
    return row._replace(p=test.p / 2 if side == benefit(pair.settings) else 1 - test.p / 2)


def _noninferiority(pair: Basis, margin: float) -> Row:
    row, ratio = Row("noninferiority", pair.group, pair.versus, marks=Mark.OF_HAZARD), pair.ratio
    if not ratio.known:
        return row.explained(ratio.note)
    z = math.copysign(1, math.log(margin)) * math.log(margin / ratio.estimate) / ratio.se
    return row._replace(estimate=z, p=float(normal_tail(z)))


def _adjusted(rows: list[Row]) -> list[Row]:
    """The rows, with Holm's p in the place of each one's own."""
    adjusted = holm(np.array([row.p for row in rows]))
    return [row._replace(p=p) for row, p in zip(rows, adjusted, strict=True)]


ROWS = MethodRows(conclusions=conclusion_rows)
