"""Step curves over a table of the numbers at risk, as an analysis's lead figure has them."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from survlib.analysis import numbers
from survlib.analysis.ticks import MOST_COUNTED_IN_FULL
from survlib.figures import marks
from survlib.figures.panels import (
    MOST_TOGETHER,
    left_margin,
    plot_area,
    right_margin,
)
from survlib.figures.scales import Scale, tick_label
from survlib.figures.scene import Scene
from survlib.figures.sheet import SAMPLE_WIDTH, Key, Sheet, text_width
from survlib.figures.style import FULL_WIDTH, GREY, INK, LINE_HEIGHT, Pen

NAME_WIDTH = 50.0


def over_counts(
    scene: Scene, table: str, y: Scale, height: float = 54, *, brief: bool = False
) -> Figure:
    """The curves with their limits, over the counts at each tick: if `brief`, of those at risk."""
    sheet, x = Sheet(FULL_WIDTH), scene.time_scale()
    in_full, counts = len(scene.groups) <= MOST_COUNTED_IN_FULL and not brief, _counted(scene)
    count_width = text_width(tick_label(scene.tables.frames["at-risk"][[*counts]].max().max()))
    names = max(map(text_width, counts.values())) if in_full else _name_width(scene)
    left = max(left_margin(y), names + 2.5 + count_width / 2)
    width = sheet.width - left - max(count_width / 2, right_margin(x))

    interval = numbers.interval_name(scene.settings.confidence)
    keys = [Key(interval, Pen(GREY, opacity=marks.BAND_OPACITY), "patch")]
    keys += [marks.CENSORED_KEY] if len(scene.tables.frames[f"curve-{table}_censored"]) else []
    sheet.legend(left, scene.group_keys() if in_full else [], keys + scene.tail_keys())
    sheet.y += 2
    axes = plot_area(sheet, x, y, left, width, max(height, text_width(y.title) - 2))
    opacity = marks.BAND_OPACITY * min(1, MOST_TOGETHER / len(scene.groups))
    for group in scene.groups:
        limits = scene.tables.of(f"curve-{table}_limits", group)
        marks.band(
            axes, limits, ("lower", "upper"), scene.pen(group).colour, steps=True, opacity=opacity
        )
        marked_steps(scene, axes, table, group)
    _counts(scene, sheet, x, left, width, in_full=in_full)
    return sheet.finish()


def _name_width(scene: Scene) -> float:
    keys = map(scene.key, scene.groups)
    return min(max(text_width(key.text, key.weight) for key in keys) + SAMPLE_WIDTH + 1, NAME_WIDTH)


def _counted(scene: Scene) -> dict[str, str]:
    """The columns that add up to everyone, and their names."""
    names = {"at_risk": "At risk", "censored": "Censored", "events": "Events"}
    if scene.settings.competing:
        names["competing"] = "Competing"
    if scene.settings.entry:
        names["waiting"] = "Yet to enter"
    return names


def marked_steps(scene: Scene, axes: Axes, table: str, group: str) -> None:
    """Draw a group's step curve, with its censoring marks."""
    pen, curve = scene.pen(group), scene.tables.of(f"curve-{table}", group)
    marks.line(axes, curve, pen, steps=True, solid=scene.solid(group))
    marks.censoring_marks(axes, scene.tables.of(f"curve-{table}_censored", group), pen.colour)


def _counts(
    scene: Scene, sheet: Sheet, x: Scale, left: float, width: float, *, in_full: bool
) -> None:
    def write(counts: pd.DataFrame, column: str, colour: str) -> None:
        for time, count in zip(counts["time"], counts[column], strict=True):
            position = left + width * x.share(time)
            sheet.text(position, sheet.y, tick_label(count), ha="center", color=colour)

    names = _counted(scene)
    if not in_full:
        sheet.text(0, sheet.y - LINE_HEIGHT, names["at_risk"])
    for group in scene.groups:
        counts = scene.tables.of("at-risk", group)
        if not in_full:
            write(counts, "at_risk", INK)
            sheet.y += sheet.key(0, sheet.y, scene.key(group), _name_width(scene))
            continue
        if scene.settings.grouped:
            sheet.y += sheet.key(0, sheet.y, scene.key(group), sheet.width)
        for column, name in names.items():
            colour = INK if column == "at_risk" else GREY
            sheet.text(0, sheet.y, name, color=colour)
            write(counts, column, colour)
            sheet.y += 0.92 * LINE_HEIGHT
        sheet.y += 0.8
