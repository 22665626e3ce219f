"""Every group's step curve on one pair of axes, whose vertical scale may be cut."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from survlib.figures import marks
from survlib.figures.artists import Ticks
from survlib.figures.free_space import Box
from survlib.figures.panels import MOST_TOGETHER
from survlib.figures.scales import Scale
from survlib.figures.scene import Scene
from survlib.figures.sheet import Sheet
from survlib.figures.style import GREY, TICK_WIDTH, Pen

BREAK_HEIGHT = 5.0  # mm, from 0 to where a cut axis resumes
_AXIS_PEN, _SLASH_PEN = Pen(GREY, width=TICK_WIDTH), Pen(GREY, width=0.8)


@dataclass(frozen=True)
class StepCurves:
    """The curves in the tables named after `table`, or with `complement` one minus each."""

    scene: Scene
    table: str
    complement: bool = False

    def rows(self, group: str, part: str = "") -> pd.DataFrame:
        """A group's line, or the `part` "_limits" or "_censored"."""
        rows = self.scene.tables.of(f"curve-{self.table}{part}", group)
        if not self.complement:
            return rows
        sources = {"estimate": "estimate", "lower": "upper", "upper": "lower"}
        return rows.assign(**{name: 1 - rows[own] for name, own in sources.items() if own in rows})

    def extent(self, *, bands: bool) -> tuple[float, float]:
        """The lowest and highest values on the time axis, of the lines and perhaps their bands."""
        columns = [("", "estimate"), *([("_limits", "lower"), ("_limits", "upper")] * bands)]
        parts = ((self.rows(g, part), name) for g in self.scene.groups for part, name in columns)
        end = self.scene.tables.axis_end
        values = np.concatenate([rows[name].to_numpy()[rows["x"] <= end] for rows, name in parts])
        known = values[np.isfinite(values)]
        return (float(known.min()), float(known.max())) if len(known) else (0, 1)

    def paint(self, axes: Axes) -> None:
        """Draw them with the intervals and censoring marks that the settings ask for."""
        scene, options = self.scene, self.scene.settings.figure
        opacity = marks.BAND_OPACITY * min(1, MOST_TOGETHER / len(scene.groups))
        for group in scene.groups:
            if options.intervals:
                limits, colour = self.rows(group, "_limits"), scene.pen(group).colour
                marks.band(axes, limits, ("lower", "upper"), colour, steps=True, opacity=opacity)
            self.paint_line(axes, group, marked=options.censor_marks)

    def paint_line(self, axes: Axes, group: str, *, marked: bool = True) -> None:
        pen = self.scene.pen(group)
        marks.line(axes, self.rows(group), pen, steps=True, solid=self.scene.solid(group))
        if marked:
            marks.censoring_marks(axes, self.rows(group, "_censored"), pen.colour)


def step_axes(sheet: Sheet, x: Scale, y: Scale, box: Box) -> tuple[Axes, Box]:
    """Add axes with both scales in `box`, and return them with the part of it that they fill.

    If `y` starts above 0, the foot of the box has the time axis, a 0, and a break in the y axis.
    """
    upper = box._replace(height=box.height - BREAK_HEIGHT * (y.low > 0))
    axes = sheet.axes(*upper)
    y.within(upper.height).along_y(axes, labelled=True)
    if y.low == 0:
        x.along_x(axes)
        return axes, upper
    axes.set_xlim(x.low, x.high)
    axes.spines["bottom"].set_visible(False)
    top = box.top + upper.height
    foot = sheet.axes(box.left, top, box.width, BREAK_HEIGHT)
    x.along_x(foot)
    foot.spines["left"].set_visible(False)
    foot.set_ylim(0, 1)
    Ticks(foot, "left", np.zeros(1)).add_labels(["0"])
    for end, cut in ((top, top + 1.6), (top + BREAK_HEIGHT, top + 2.8)):
        sheet.stroke([box.left] * 2, [end, cut], _AXIS_PEN)
        sheet.stroke([box.left - 1.2, box.left + 1.2], [cut + 0.55, cut - 0.55], _SLASH_PEN)
    return axes, upper
