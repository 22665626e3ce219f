"""The Kaplan–Meier figures."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from survlib.figures import marks
from survlib.figures.panels import (
    MOST_TOGETHER,
    Plot,
    left_margin,
    plot_area,
    right_margin,
    together,
)
from survlib.figures.scales import Scale, tick_label
from survlib.figures.sheet import Key, Sheet, text_width
from survlib.figures.style import FULL_WIDTH, GREY, INK, LINE_HEIGHT
from survlib.figures.subject import Subject
from survlib.ticks import MOST_COUNTED_IN_FULL

COUNTS = {"at_risk": "At risk", "censored": "Censored", "events": "Events"}
NAME_WIDTH = 50.0


def km(subject: Subject) -> Figure:
    """The curves with their 95% limits, over the counts at each tick."""
    sheet, x, y = Sheet(FULL_WIDTH), subject.time_scale(), subject.km_scale()
    in_full = len(subject.groups) <= MOST_COUNTED_IN_FULL
    count_width = text_width(tick_label(subject.tables.frames["at-risk"]["at_risk"].max()))
    names = max(map(text_width, COUNTS.values())) if in_full else NAME_WIDTH
    left = max(left_margin(y), names + 2.5 + count_width / 2)
    width = sheet.width - left - max(count_width / 2, right_margin(x))

    keys = [marks.INTERVAL_KEY, *_censored_keys(subject), *subject.tail_keys()]
    sheet.legend(left, subject.group_keys() if in_full else [], keys)
    sheet.y += 2
    axes = plot_area(sheet, x, y, left, width, height=54)
    opacity = marks.BAND_OPACITY * min(1, MOST_TOGETHER / len(subject.groups))
    for group in subject.groups:
        limits = subject.tables.of("km", group).rename(columns={"time": "x"})
        marks.band(
            axes, limits, ("lower", "upper"), subject.pen(group).colour, steps=True, opacity=opacity
        )
        _steps(subject, axes, group)
    _counts(subject, sheet, x, left, width, in_full=in_full)
    return sheet.finish()


def km_bands(subject: Subject) -> Figure:
    def paint(axes: Axes, group: str, curve: pd.DataFrame) -> None:
        marks.error_bands(axes, curve, subject.pen(group).colour, steps=True)
        _steps(subject, axes, group)

    keys = [*marks.ERROR_KEYS, *subject.tail_keys()]
    plot = Plot("km", paint, subject.time_scale(), subject.km_scale(), keys)
    return together(subject, plot)


def _censored_keys(subject: Subject) -> list[Key]:
    return [marks.CENSORED_KEY] if subject.tables.frames["km"]["censored"].any() else []


def _steps(subject: Subject, axes: Axes, group: str) -> None:
    pen, table = subject.pen(group), subject.tables.of("km", group)
    curve = subject.tables.of("curve-km", group)
    marks.line(axes, curve, pen, steps=True, thin_after=subject.thin_after(group))
    censored = table[table["censored"] > 0].rename(columns={"time": "x", "survival": "estimate"})
    marks.censoring_marks(axes, censored, pen.colour)


def _counts(
    subject: Subject, sheet: Sheet, x: Scale, left: float, width: float, *, in_full: bool
) -> None:
    def write(counts: pd.DataFrame, column: str, colour: str) -> None:
        for time, count in zip(counts["time"], counts[column], strict=True):
            position = left + width * time / x.high
            sheet.text(position, sheet.y, tick_label(count), ha="center", color=colour)

    if not in_full:
        sheet.text(0, sheet.y - LINE_HEIGHT, COUNTS["at_risk"])
    for group in subject.groups:
        counts = subject.tables.of("at-risk", group)
        if not in_full:
            write(counts, "at_risk", INK)
            sheet.y += sheet.key(0, sheet.y, subject.key(group), NAME_WIDTH)
            continue
        if subject.settings.group:
            sheet.y += sheet.key(0, sheet.y, subject.key(group), sheet.width)
        for column, name in COUNTS.items():
            colour = INK if column == "at_risk" else GREY
            sheet.text(0, sheet.y, name, color=colour)
            write(counts, column, colour)
            sheet.y += 0.92 * LINE_HEIGHT
        sheet.y += 0.8
