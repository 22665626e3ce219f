"""The forest plot of hazard ratios within subgroups."""

import math
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from survlib.analysis import numbers
from survlib.analysis.rows import Row
from survlib.figures import scales
from survlib.figures.figure_type import FigureType
from survlib.figures.panels import TICK_ROOM
from survlib.figures.scene import Scene
from survlib.figures.sheet import Sheet, text_width, wrap
from survlib.figures.style import FULL_WIDTH, GREY, LINE_HEIGHT
from survlib.methods.subgroups.forest_lines import Line, forest_parts
from survlib.text import fonts

GAP, INDENT, WIDEST_NAMES = 3.0, 2.5, 62.0
FURTHEST = math.log(20)  # from a ratio of 1; an interval that goes on ends in an arrow
NOT_ESTIMABLE = "Not estimable"


@dataclass(frozen=True)
class _Columns:
    """Where each column starts, in mm. The two of `counts` are set flush right, and end there."""

    group: float
    names_end: float
    counts: tuple[float, float]
    plot: float
    ratio: float


def forest(scene: Scene) -> Figure:
    tables, sheet = scene.tables, Sheet(FULL_WIDTH)
    parts = forest_parts(tables, scene.settings)
    lines = [line for part in parts for line in part.lines]
    several = len(tables.compared) > 1
    at = _columns(scene, lines, several=several)
    compared = "each group" if several else tables.compared[0]
    title = f"Exploratory, without strata or covariates: {compared} against {tables.reference}"
    sheet.y += _write(sheet, 0, title, sheet.width, color=GREY) + 1
    _header(scene, sheet, at)

    top, places = sheet.y, []
    for part in parts:
        sheet.y += 1.2
        if part.interaction or several:
            sheet.y += _write(sheet, 0, part.heading, at.plot - GAP, weight=fonts.BOLD)
        for line in part.lines:
            places.append(sheet.y + LINE_HEIGHT / 2)
            sheet.y += 0.3 + _line(scene, sheet, at, line, part.title, several=several)
    sheet.y += 1
    _plot(scene, sheet, at, top, dict(zip(places, (line.ratio for line in lines), strict=True)))
    return sheet.finish()


def _columns(scene: Scene, lines: list[Line], *, several: bool) -> _Columns:
    levels = max(text_width(line.ratio.level or "All subjects", fonts.BOLD) for line in lines)
    levels += INDENT + GAP
    groups = max(map(text_width, scene.tables.compared)) + GAP if several else 0
    if levels + groups > WIDEST_NAMES:
        levels = min(levels, max(WIDEST_NAMES - groups, WIDEST_NAMES * 0.4))
        groups = WIDEST_NAMES - levels
    counts = max(
        text_width(text) for line in lines for text in (*map(str, line.counts), "Reference")
    )
    first = max(levels + groups, 25) + counts
    heading = f"Hazard ratio ({numbers.interval_name(scene.settings.confidence)})"
    ratios = max(map(text_width, (heading, *(_ratio_text(line.ratio) for line in lines))))
    second = first + GAP + counts
    return _Columns(
        levels, levels + groups, (first, second), second + 2 * GAP, FULL_WIDTH - ratios - 1
    )


def _header(scene: Scene, sheet: Sheet, at: _Columns) -> None:
    sheet.text(at.counts[1], sheet.y, "Events/subjects", ha="right")
    sheet.y += LINE_HEIGHT
    for x, name in zip(at.counts, ("Group", "Reference"), strict=True):
        sheet.text(x, sheet.y, name, ha="right")
    interval = numbers.interval_name(scene.settings.confidence)
    sheet.text(at.ratio, sheet.y, f"Hazard ratio ({interval})")
    sheet.y += LINE_HEIGHT


def _line(
    scene: Scene, sheet: Sheet, at: _Columns, line: Line, title: str, *, several: bool
) -> float:
    """Write the text of one line of the plot, and return its height."""
    row, heights = line.ratio, [LINE_HEIGHT]
    if not (row.variable or several):
        sheet.text(0, sheet.y, title, weight=fonts.BOLD)
    elif row.group == scene.tables.compared[0]:
        heights.append(_write(sheet, INDENT, row.level, at.group - INDENT - GAP))
    if several:
        heights.append(_write(sheet, at.group, row.group, at.names_end - at.group - GAP + 0.1))
    for x, tally in zip(at.counts, line.counts, strict=True):
        sheet.text(x, sheet.y, str(tally), ha="right")
    sheet.text(at.ratio, sheet.y, _ratio_text(row))
    return max(heights)


def _write(sheet: Sheet, x: float, text: str, width: float, **style: object) -> float:
    lines = wrap(text, width, fonts.BOLD if "weight" in style else fonts.REGULAR)
    for number, line in enumerate(lines):
        sheet.text(x, sheet.y + number * LINE_HEIGHT, line, **style)
    return len(lines) * LINE_HEIGHT


def _ratio_text(row: Row) -> str:
    return f"{numbers.ratio(row)} ({numbers.ratio_interval(row)})" if row.known else NOT_ESTIMABLE


def _plot(scene: Scene, sheet: Sheet, at: _Columns, top: float, rows: dict[float, Row]) -> None:
    known = {y: row for y, row in rows.items() if row.known}
    limits = np.log([1, *(limit for row in known.values() for limit in (row.lower, row.upper))])
    low, high = np.clip([limits.min() - 0.1, limits.max() + 0.1], -FURTHEST, FURTHEST)
    width = at.ratio - 2 * GAP - at.plot
    x = scales.logarithmic("Hazard ratio, log scale", low, high, width)
    axes = sheet.axes(at.plot, top, width, sheet.y - top)
    x.along_x(axes)
    axes.set(ylim=(sheet.y, top), yticks=[])
    axes.spines["left"].set_visible(False)
    axes.axvline(0, color=GREY, linewidth=0.6)
    for y, row in known.items():
        _interval(axes, x, y, row, scene.pen(row.group).colour)
    sheet.text(at.plot + width / 2, sheet.y + TICK_ROOM + LINE_HEIGHT, x.title, ha="center")
    sheet.y += TICK_ROOM + 2 * LINE_HEIGHT


def _interval(axes: Axes, x: scales.Scale, y: float, row: Row, colour: str) -> None:
    lower, estimate, upper = np.log([row.lower, row.estimate, row.upper])
    axes.plot([lower, upper], [y, y], color=colour, linewidth=0.9)
    axes.plot(estimate, y, "s" if row.variable else "D", color=colour, markersize=3, mew=0)
    for beyond, edge, arrow in ((lower < x.low, x.low, "<"), (upper > x.high, x.high, ">")):
        if beyond:
            axes.plot(edge, y, arrow, color=colour, markersize=3.5, mew=0, clip_on=False)


FIGURES = {
    "forest": FigureType(
        forest,
        "A forest plot of hazard ratios within subgroups. A table has the same numbers.",
        needs_groups=True,
        in_manuscript=True,
    )
}
