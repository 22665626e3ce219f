"""The step curves: Kaplan–Meier survival and cumulative incidence."""

from dataclasses import replace

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from survlib.analysis import numbers
from survlib.analysis.ticks import MOST_COUNTED_IN_FULL
from survlib.figures import marks, scales
from survlib.figures.panels import (
    MOST_TOGETHER,
    Plot,
    left_margin,
    plot_area,
    right_margin,
    together,
)
from survlib.figures.scales import Scale, tick_label
from survlib.figures.scene import Scene
from survlib.figures.sheet import Key, Sheet, text_width
from survlib.figures.style import FULL_WIDTH, GREY, INK, LINE_HEIGHT, Pen

NAME_WIDTH = 50.0


def km(scene: Scene) -> Figure:
    return _over_counts(scene, "km", scene.km_scale())


def incidence(scene: Scene) -> Figure:
    end = scene.tables.axis_end
    shown = scene.values("incidence", "estimate", end)
    shown += scene.values("incidence_limits", "upper", end)
    y = scales.covering("Cumulative incidence (%)", 0, max(shown, default=0))
    return _over_counts(scene, "incidence", replace(y, factor=100))


def km_bands(scene: Scene) -> Figure:
    def paint(axes: Axes, group: str, curve: pd.DataFrame) -> None:
        marks.error_bands(axes, curve, scene.pen(group).colour, steps=True)
        _steps(scene, axes, "km", group)

    keys = [*marks.ERROR_KEYS, *scene.tail_keys()]
    plot = Plot("km", paint, scene.time_scale(), scene.km_scale(), keys)
    return together(scene, plot)


def log_log(scene: Scene) -> Figure:
    """Under proportional hazards these curves keep a constant distance."""
    times, heights = (scene.values("log_log", column) for column in ("x", "estimate"))
    sheet = Sheet(FULL_WIDTH)
    y = scales.covering("log(−log survival)", min(heights, default=0), max(heights, default=0))
    left = left_margin(y)
    width = sheet.width - left - scales.LOG_OVERHANG
    title = f"{scene.time_scale().title}, log scale"
    x = scales.logarithmic(title, min(times, default=0), max(times, default=0), width)
    sheet.legend(left, scene.group_keys())
    sheet.y += 2
    axes = plot_area(sheet, x, y, left, width, height=36)
    for group in scene.groups:
        if (curve := scene.tables.curve("log_log", group)) is not None:
            marks.line(axes, curve, scene.pen(group), steps=True)
            if len(curve) == 1:  # a line needs two points
                axes.plot(curve["x"], curve["estimate"], "o", ms=2, color=scene.pen(group).colour)
    if not times:
        marks.notice(axes, "No curve lies between 0 and 100%")
    return sheet.finish()


def _over_counts(scene: Scene, table: str, y: Scale) -> Figure:
    """The curves with their confidence limits, over the counts at each tick."""
    sheet, x = Sheet(FULL_WIDTH), scene.time_scale()
    in_full, counts = len(scene.groups) <= MOST_COUNTED_IN_FULL, _counted(scene)
    count_width = text_width(tick_label(scene.tables.frames["at-risk"][[*counts]].max().max()))
    names = max(map(text_width, counts.values())) if in_full else NAME_WIDTH
    left = max(left_margin(y), names + 2.5 + count_width / 2)
    width = sheet.width - left - max(count_width / 2, right_margin(x))

    interval = numbers.interval_name(scene.settings.confidence)
    keys = [Key(interval, Pen(GREY, opacity=marks.BAND_OPACITY), "patch")]
    keys += [marks.CENSORED_KEY] if len(scene.tables.frames[f"curve-{table}_censored"]) else []
    sheet.legend(left, scene.group_keys() if in_full else [], keys + scene.tail_keys())
    sheet.y += 2
    axes = plot_area(sheet, x, y, left, width, height=54)
    opacity = marks.BAND_OPACITY * min(1, MOST_TOGETHER / len(scene.groups))
    for group in scene.groups:
        limits = scene.tables.of(f"curve-{table}_limits", group)
        marks.band(
            axes, limits, ("lower", "upper"), scene.pen(group).colour, steps=True, opacity=opacity
        )
        _steps(scene, axes, table, group)
    _counts(scene, sheet, x, left, width, in_full=in_full)
    return sheet.finish()


def _counted(scene: Scene) -> dict[str, str]:
    """The columns that add up to everyone, and their names."""
    names = {"at_risk": "At risk", "censored": "Censored", "events": "Events"}
    if scene.settings.competing_values:
        names["competing"] = "Competing"
    if scene.settings.entry:
        names["waiting"] = "Yet to enter"
    return names


def _steps(scene: Scene, axes: Axes, table: str, group: str) -> None:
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
            sheet.y += sheet.key(0, sheet.y, scene.key(group), NAME_WIDTH)
            continue
        if scene.settings.group:
            sheet.y += sheet.key(0, sheet.y, scene.key(group), sheet.width)
        for column, name in names.items():
            colour = INK if column == "at_risk" else GREY
            sheet.text(0, sheet.y, name, color=colour)
            write(counts, column, colour)
            sheet.y += 0.92 * LINE_HEIGHT
        sheet.y += 0.8
