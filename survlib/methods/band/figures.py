"""The difference in survival within its simultaneous band."""

from dataclasses import replace

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from survlib.analysis import numbers
from survlib.figures import marks, scales
from survlib.figures.figure_type import FigureType
from survlib.figures.panels import Plot, pair_by_pair
from survlib.figures.scene import Scene
from survlib.figures.sheet import Key
from survlib.figures.style import GREY, INK, Pen

SPAN_KEY = Key("The band leaves out 0", Pen(INK, width=2.5))


def survival_difference(scene: Scene) -> Figure:
    def paint(axes: Axes, group: str, curve: pd.DataFrame) -> None:
        pen, versus = scene.pen(group), curve["versus"].iloc[0]
        axes.axhline(0, color=GREY, linewidth=0.6)
        marks.band(axes, curve, ("lower", "upper"), pen.colour, steps=True)
        marks.line(axes, curve, pen, steps=True)
        if len(curve) == 1:  # a line needs two points
            at = curve.iloc[0]
            axes.plot([at["x"]] * 3, at[["lower", "estimate", "upper"]], "_-", color=pen.colour)
        spans = scene.tables.statistics.all("span_simultaneous", group, versus)
        marks.along_foot(axes, [(span.lower, span.upper) for span in spans], SPAN_KEY.pen, 0.02)

    end = scene.tables.axis_end
    limits = [value for side in ("lower", "upper") for value in scene.values("band", side, end)]
    low, high = min(limits, default=-0.1), max(limits, default=0.1)
    y = scales.covering("Difference (percentage points)", low - 0.05 * (high - low), high)
    level = numbers.level(scene.settings.confidence)
    keys = [Key(f"{level} simultaneous band", Pen(GREY, opacity=marks.BAND_OPACITY), "patch")]
    keys += [SPAN_KEY] if scene.tables.statistics.in_any_group("span_simultaneous") else []
    plot = Plot("band", paint, scene.time_scale(), replace(y, factor=100), keys, absent="No band")
    return pair_by_pair(scene, plot, height=36)


FIGURES = {
    "survival-difference": FigureType(
        survival_difference,
        "The difference in survival against time, within its simultaneous band. The text below "
        "says where the band leaves out zero.",
        needs_groups=True,
    )
}
