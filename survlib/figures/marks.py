"""Lines, bands and censoring marks on a pair of axes."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from survlib.figures.sheet import Key
from survlib.figures.style import GREY, INK, Pen
from survlib.stats.arrays import Floats
from survlib.stats.risk import FEW_AT_RISK

# About 0.1 mm of the widest plot. More points than print resolves only slow the PDF.
RESOLUTION = 1500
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
    """The estimate, drawn fainter before and after the `solid` stretch."""
    x, y = _vertices(axes, curve, "estimate", steps=steps)
    faint = replace(pen, opacity=TAIL_OPACITY, width=0.75 * pen.width)
    for end, own in ((min(solid), faint), (solid[1], pen), (np.inf, faint)):
        split = np.searchsorted(x, end, side="right")
        if split == len(x):
            axes.plot(x, y, **own.line)
            return
        if split > 0:
            joint = np.interp(end, x[split - 1 : split + 1], y[split - 1 : split + 1])
            x, y = np.insert(x, split, end), np.insert(y, split, joint)
            if x[0] < end or y[0] != joint:
                axes.plot(x[: split + 1], y[: split + 1], **own.line)
            x, y = x[split:], y[split:]


def notice(axes: Axes, text: str) -> None:
    """For axes with nothing to draw."""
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
    x, lower, upper = _vertices(axes, curve, *limits, steps=steps)
    axes.fill_between(x, lower, upper, facecolor=colour, alpha=opacity, linewidth=0)


def error_bands(axes: Axes, curve: pd.DataFrame, colour: str, *, steps: bool) -> None:
    for limits in (("lower2", "upper2"), ("lower1", "upper1")):
        band(axes, curve, limits, colour, steps=steps)


def censoring_marks(axes: Axes, curve: pd.DataFrame, colour: str) -> None:
    """A short upright line at each point, all in one path."""
    curve = _resolvable(axes, curve)
    x = np.repeat(curve["x"].to_numpy(), 3)
    reach = MARK_HEIGHT * np.ptp(axes.get_ylim())
    y = np.add.outer(curve["estimate"].to_numpy(), [-reach, reach, np.nan]).ravel()
    axes.plot(x, y, color=colour, linewidth=0.45)


def _vertices(axes: Axes, curve: pd.DataFrame, *columns: str, steps: bool) -> list[Floats]:
    """x, then each column, at every corner to be drawn."""
    shown = _resolvable(axes, curve)
    x, *values = (shown[name].to_numpy() for name in ("x", *columns))
    if not steps:
        return [x, *values]
    # Spelt out, so that a step with limits keeps them up to the next, which may have none.
    return [np.repeat(x, 2)[1:], *(np.repeat(y, 2)[:-1] for y in values)]


def _resolvable(axes: Axes, curve: pd.DataFrame) -> pd.DataFrame:
    """The first and last row in each sliver of the axis. All that is past its end is one sliver."""
    low, high = axes.get_xlim()
    sliver = np.minimum((curve["x"].to_numpy() - low) / (high - low), 1) * RESOLUTION // 1
    ends = (np.diff(sliver, prepend=-1) > 0) | (np.diff(sliver, append=np.inf) > 0)
    return curve.iloc[np.flatnonzero(ends)]
