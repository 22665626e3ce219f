"""Arranging groups: all on one plot, or each on its own."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from survlib.figures import marks
from survlib.figures.artists import Ticks
from survlib.figures.scales import LABEL_GAP, Scale, tick_label
from survlib.figures.scene import Scene
from survlib.figures.sheet import Key, Sheet, text_width
from survlib.figures.style import FULL_WIDTH, GREY, HALF_WIDTH, LINE_HEIGHT

MOST_TOGETHER = 3  # more bands than this on one plot hide each other
TICK_ROOM = 1.9
TITLE_ROOM = 4.6
CLOCK_ROOM = 8.0
GUTTER, ROW_GAP = 3.0, 2.5


@dataclass(frozen=True)
class Plot:
    """What a figure shows, whichever way its groups are arranged.

    `paint(axes, group, rows)` draws a group's rows of the curve named `curve`. Axes on which no
    group has that curve get the note `absent`. `keys` are added to the legend. With `clock`, each
    panel has a second scale along its top, from the "time" and "x" columns of the table "clock".
    """

    curve: str
    paint: Callable[[Axes, str, pd.DataFrame], None]
    x: Scale
    y: Scale
    keys: Sequence[Key] = field(default_factory=list)
    clock: bool = False
    absent: str = "No model"


class _Panel(NamedTuple):
    heading: Key
    group: str
    curve: pd.DataFrame | None


def left_margin(y: Scale) -> float:
    """The millimetres needed left of the axes for the vertical scale's title, labels and ticks."""
    return TITLE_ROOM + y.label_width + TICK_ROOM


def right_margin(x: Scale) -> float:
    """The millimetres needed right of the axes, where half of the last label overhangs."""
    return max(x.label_width / 2 + 0.5, 3)


def plot_area(sheet: Sheet, x: Scale, y: Scale, left: float, width: float, height: float) -> Axes:
    """Add axes with both scales and their titles at `sheet.y`, and move `sheet.y` below them."""
    axes = _titled_axes(sheet, x, y, (left, sheet.y, width, height), leftmost=True)
    sheet.y += height + TICK_ROOM + 2 * LINE_HEIGHT
    return axes


def together(scene: Scene, plot: Plot) -> Figure:
    """A half-width figure with all groups on one plot, or `side_by_side` if they are too many."""
    if len(scene.groups) > MOST_TOGETHER:
        return side_by_side(scene, plot)
    sheet, left = Sheet(HALF_WIDTH), left_margin(plot.y)
    sheet.y += 1
    width = sheet.width - left - right_margin(plot.x)
    axes = plot_area(
        sheet, plot.x.fitted(width), plot.y, left, width, max(44, text_width(plot.y.title))
    )
    _paint(plot, axes, _group_panels(scene, plot))
    sheet.y += 1
    sheet.legend(0, scene.group_keys(), plot.keys)
    return sheet.finish()


def side_by_side(scene: Scene, plot: Plot, *, height: float = 30, wide: bool = False) -> Figure:
    """A figure with a panel for each group, on shared scales so that slopes compare.

    `height` is a panel's least, in millimetres. Up to two take half a page, unless `wide`.
    """
    return _in_panels(scene, plot, _group_panels(scene, plot), height, wide=wide)


def pair_by_pair(scene: Scene, plot: Plot, *, height: float) -> Figure:
    """A full-width figure with a panel for each compared pair, whose curve names its `versus`."""
    panels = [
        _Panel(
            replace(scene.key(group), text=f"{group} minus {view.reference}"),
            group,
            view.pair_curve(plot.curve, group),
        )
        for view in scene.tables.views
        for group in view.compared
    ]
    return _in_panels(scene, plot, panels, height, wide=True)


def _group_panels(scene: Scene, plot: Plot) -> list[_Panel]:
    return [_Panel(scene.key(g), g, scene.tables.curve(plot.curve, g)) for g in scene.groups]


def _in_panels(
    scene: Scene, plot: Plot, panels: list[_Panel], height: float, *, wide: bool
) -> Figure:
    sheet = Sheet(FULL_WIDTH if wide or len(panels) > 2 else HALF_WIDTH)
    rows = math.ceil(len(panels) / max(4, math.ceil(math.sqrt(len(panels)))))
    columns = math.ceil(len(panels) / rows)
    left = left_margin(plot.y)
    pitch = (sheet.width - left + GUTTER) / columns
    width, height = pitch - GUTTER - right_margin(plot.x), max(height, text_width(plot.y.title) - 2)
    scale = plot.x.fitted(width)
    for first in range(0, len(panels), columns):
        row = {left + k * pitch: own for k, own in enumerate(panels[first : first + columns])}
        if scene.settings.grouped:
            sheet.y += max(panel.heading.height(width) for panel in row.values())
            for x, panel in row.items():
                sheet.key(x, sheet.y - panel.heading.height(width), panel.heading, width)
        sheet.y += 1 + (CLOCK_ROOM if plot.clock else 0)
        for x, panel in row.items():
            box = (x, sheet.y, width, height)
            axes = _titled_axes(sheet, scale, plot.y, box, leftmost=x == left)
            _paint(plot, axes, [panel])
            if plot.clock:
                _add_top_scale(scene, panel.group, axes, width)
                above = sheet.y - TICK_ROOM - 2 * LINE_HEIGHT
                sheet.text(
                    x + width / 2,
                    above,
                    scene.time_scale().fitted(width).title,
                    ha="center",
                    c=GREY,
                )
        sheet.y += height + TICK_ROOM + 2 * LINE_HEIGHT + ROW_GAP
    sheet.y -= ROW_GAP - 1
    sheet.legend(0 if sheet.width == HALF_WIDTH else left, plot.keys)
    return sheet.finish()


def _titled_axes(
    sheet: Sheet, x: Scale, y: Scale, box: tuple[float, float, float, float], *, leftmost: bool
) -> Axes:
    """Add axes in `box` (left, top, width, height). Only a row's leftmost labels its y scale."""
    left, top, width, height = box
    axes = sheet.axes(*box)
    x.along_x(axes)
    y.along_y(axes, labelled=leftmost)
    sheet.text(left + width / 2, top + height + TICK_ROOM + LINE_HEIGHT, x.title, ha="center")
    if leftmost:
        sheet.upright_text(left - left_margin(y), top + height / 2, y.title)
    return axes


def _paint(plot: Plot, axes: Axes, panels: list[_Panel]) -> None:
    curves = {panel.group: panel.curve for panel in panels if panel.curve is not None}
    for group, curve in curves.items():
        plot.paint(axes, group, curve)
    if not curves:
        marks.notice(axes, plot.absent)


def _add_top_scale(scene: Scene, group: str, axes: Axes, width: float) -> None:
    """Mark the group's times from the table "clock" along the top of axes `width` mm wide.

    They may be unevenly spaced, so a tick is labelled only if its label has room.
    """
    clock = scene.tables.of("clock", group)
    labels, free_from = [], -math.inf
    for time, x in zip(clock["time"], clock["x"], strict=True):
        label, position = tick_label(time), width * x / axes.get_xlim()[1]
        fits = position - text_width(label) / 2 >= free_from
        labels.append(label if fits else "")
        if fits:
            free_from = position + text_width(label) / 2 + LABEL_GAP / 2
    axes.spines["top"].set_visible(True)
    Ticks(axes, "top", clock["x"].to_numpy()).add_labels(labels, GREY)
