"""Plotting a result on the user's axes, in their style. The report's figures are elsewhere."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from survlib.analysis import numbers
from survlib.stats.arrays import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.lines import Line2D


def curve(axes: "Axes", table: pd.DataFrame) -> "Line2D":
    """Plot a Kaplan–Meier curve with its confidence limits and censorings."""
    time = np.r_[0, table["time"]]
    (line,) = axes.plot(time, np.r_[1, table["survival"]], drawstyle="steps-post")
    # Spelt out, so that a step with limits keeps them up to the next, which may have none.
    lower, upper = (np.repeat(np.r_[1, table[limit]], 2)[:-1] for limit in ("lower", "upper"))
    _band(axes, np.repeat(time, 2)[1:], lower, upper, line)
    marked = table[table["censored"] > 0]
    axes.plot(marked["time"], marked["survival"], "|", color=line.get_color())
    axes.set(xlabel="Time", ylabel="Survival", ylim=(0, 1.02))
    return line


def compared_curves(axes: "Axes", tables: Mapping[str, pd.DataFrame], p: float) -> None:
    """Plot each group's Kaplan–Meier curve, with the log-rank p in the legend."""
    lines = [curve(axes, table) for table in tables.values()]
    title = "No log-rank test is possible" if math.isnan(p) else f"Log-rank {numbers.p_equals(p)}"
    for text in axes.legend(lines, list(tables), title=title).get_texts():
        text.set_parse_math(False)


def hazard(axes: "Axes", pieces: pd.DataFrame) -> None:
    """Plot a piecewise-constant hazard, with a band of two standard errors."""
    time = pieces[["start", "end"]].to_numpy().ravel()
    rate, error = (np.repeat(pieces[name].to_numpy(), 2) for name in ("hazard", "se"))
    (line,) = axes.plot(time, rate)
    _band(axes, time, np.maximum(rate - 2 * error, 0), rate + 2 * error, line)
    axes.set(xlabel="Time", ylabel="Hazard")


def hazard_ratios(axes: "Axes", terms: pd.DataFrame) -> None:
    """Draw a forest plot of hazard ratios with their confidence limits."""
    ratio, rows = terms["hazard_ratio"], np.arange(len(terms))
    reach = [ratio - terms["lower"], terms["upper"] - ratio]
    axes.errorbar(ratio, rows, xerr=reach, fmt="s")
    axes.axvline(1, color="grey", linewidth=0.8)
    names = [
        f"{variable}{f': {level}' if level else ''}{' (not estimable)' if math.isnan(own) else ''}"
        for variable, level, own in zip(terms["variable"], terms["level"], ratio, strict=True)
    ]
    axes.set_yticks(rows, names, parse_math=False)
    axes.set(xscale="log", xlabel="Hazard ratio (95% CI)", ylim=(len(terms) - 0.5, -0.5))
    _plain_ticks(axes)


def _band(axes: "Axes", x: Floats, lower: Floats, upper: Floats, line: "Line2D") -> None:
    axes.fill_between(x, lower, upper, color=line.get_color(), alpha=0.15, linewidth=0)


def _plain_ticks(axes: "Axes") -> None:
    """Label a logarithmic axis with numbers such as 0.5 and 2, in place of powers of ten."""
    from matplotlib import ticker

    low, high = axes.get_xlim()
    steps = (1, 2, 5) if high / low < 1000 else (1,)
    locator = ticker.LogLocator(subs=steps) if high / low > 5 else ticker.MaxNLocator(6)
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_locator(ticker.NullLocator())
