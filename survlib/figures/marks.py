"""Lines, bands and censoring marks on a pair of axes."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from survlib.figures.sheet import Key, in_millimetres
from survlib.figures.simplifying import corner_rows, extreme_rows, rows_in_new_cells
from survlib.figures.style import GREY, INK, Pen
from survlib.stats.arrays import Floats
from survlib.stats.risk import FEW_AT_RISK

# In mm. More points than print resolves only slow the PDF.
SLIVER, TOLERANCE = 0.06, 0.02  # a line may move sideways by the first, and any way by the second
MARK_CELL = 0.07  # under half a mark's width, so that a crowd of marks shows no gaps
CIRCLE_CELL = 0.5  # half a circle's width
BAND_OPACITY = 0.13
TAIL_OPACITY = 0.62
MARK_HEIGHT = 0.0154  # above and below the curve, as a share of the axis

OBSERVED_PEN = Pen(INK, width=0.5)  # the data, where a model is drawn with them
CENSORED_KEY = Key("Censored", Pen(GREY, width=0.6), "mark")
TAIL_KEY = Key(f"Fainter: under {FEW_AT_RISK} at risk", Pen(GREY, opacity=TAIL_OPACITY, width=0.9))
ERROR_KEYS = [
    Key("±1 SE", Pen(GREY, opacity=1 - (1 - BAND_OPACITY) ** 2), "patch"),
    Key("±2 SE", Pen(GREY, opacity=BAND_OPACITY), "patch"),
]


def line(
    axes: Axes,
    curve: pd.DataFrame,
    pen: Pen,
    *,
    steps: bool,
    solid: tuple[float, float] = (-np.inf, np.inf),
) -> None:
    """Draw the curve's "estimate" against "x", fainter where x is outside the `solid` range."""
    x, y = _vertices(curve, "estimate", steps=steps)
    faint = replace(pen, opacity=TAIL_OPACITY, width=0.75 * pen.width)
    for end, own in ((min(solid), faint), (solid[1], pen), (np.inf, faint)):
        split = np.searchsorted(x, end, side="right")
        if split == len(x):
            axes.plot(*_simplified(axes, x, y).T, **own.line)
            return
        if split > 0:
            joint = np.interp(end, x[split - 1 : split + 1], y[split - 1 : split + 1])
            x, y = np.insert(x, split, end), np.insert(y, split, joint)
            if x[0] < end or y[0] != joint:
                axes.plot(*_simplified(axes, x[: split + 1], y[: split + 1]).T, **own.line)
            x, y = x[split:], y[split:]


def notice(axes: Axes, text: str) -> None:
    """Write a grey note in the middle of axes that have nothing to draw."""
    axes.text(0.5, 0.5, text, ha="center", color=GREY, transform=axes.transAxes)


def band(
    axes: Axes,
    curve: pd.DataFrame,
    limits: tuple[str, str],
    colour: str,
    *,
    steps: bool,
    opacity: float = BAND_OPACITY,
) -> None:
    """Shade between the curve's two `limits` columns, with a gap wherever either is missing."""
    x, lower, upper = _vertices(curve, *limits, steps=steps)
    known = np.isfinite(lower) & np.isfinite(upper)
    for start, stop in np.flatnonzero(np.diff(known, prepend=False, append=False)).reshape(-1, 2):
        foot, top = (_simplified(axes, x[start:stop], y[start:stop]) for y in (lower, upper))
        outline = np.concatenate([foot, top[::-1]])
        # add_patch would walk the outline in Python, to widen limits that are fixed already.
        axes.add_artist(Polygon(outline, facecolor=colour, alpha=opacity, linewidth=0))


def error_bands(axes: Axes, curve: pd.DataFrame, colour: str, *, steps: bool) -> None:
    """Shade two standard errors each side of the curve, and one standard error more darkly."""
    for limits in (("lower2", "upper2"), ("lower1", "upper1")):
        band(axes, curve, limits, colour, steps=steps)


def censoring_marks(axes: Axes, curve: pd.DataFrame, colour: str) -> None:
    """Draw a short upright line at each of the curve's points, all in one path."""
    points = _without_overlaps(axes, curve[["x", "estimate"]].to_numpy(), MARK_CELL)
    x = np.repeat(points[:, 0], 3)
    reach = MARK_HEIGHT * np.ptp(axes.get_ylim())
    y = np.add.outer(points[:, 1], [-reach, reach, np.nan]).ravel()
    axes.plot(x, y, color=colour, linewidth=0.45)


def along_foot(axes: Axes, spans: list[tuple[float, float]], pen: Pen, height: float) -> None:
    """Draw a bar for each span of x, at `height` as a share of the axes."""
    for ends in spans:
        axes.plot(ends, [height] * 2, transform=axes.get_xaxis_transform(), **pen.line)


def circles(axes: Axes, points: Floats, colour: str) -> None:
    """Draw open circles at rows of (x, y), in order along a line, skipping any that crowd."""
    x, y = _without_overlaps(axes, points, CIRCLE_CELL).T
    axes.plot(x, y, "o", ms=3, mfc="white", mec=colour, mew=0.7)


def _without_overlaps(axes: Axes, points: Floats, cell: float) -> Floats:
    """The rows of (x, y), less those in the same square of `cell` mm as the row before."""
    return points[rows_in_new_cells(in_millimetres(axes, points), cell)]


def _vertices(curve: pd.DataFrame, *columns: str, steps: bool) -> list[Floats]:
    """Arrays of "x" and of each of `columns`. With `steps`, each step has both its corners."""
    x, *values = (curve[name].to_numpy() for name in ("x", *columns))
    if not steps:
        return [x, *values]
    # Spelt out, so that a step with limits keeps them up to the next, which may have none.
    return [np.repeat(x, 2)[1:], *(np.repeat(y, 2)[:-1] for y in values)]


def _simplified(axes: Axes, x: Floats, y: Floats) -> Floats:
    """A line's points as rows of (x, y), less those too fine for print to show."""
    points = np.column_stack([x, y])[np.isfinite(y)]
    on_paper = in_millimetres(axes, points)
    rows = extreme_rows(on_paper, SLIVER)
    return points[rows[corner_rows(on_paper[rows], TOLERANCE)]]
