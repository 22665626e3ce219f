"""Costella's curves against real time (sections 2.4 and 2.5 of the paper)."""

from dataclasses import replace

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from survlib.figures import marks, scales
from survlib.figures.panels import Plot, apart, together
from survlib.figures.sheet import Key
from survlib.figures.style import GREY, INK, Pen
from survlib.figures.subject import Subject
from survlib.units import hazard_unit_name

SPAN_PEN = Pen(INK, width=2.5)
# A short piece can have so wide a band that all the curves would lie flat beneath it.
HAZARD_HEADROOM = 2


def survival(subject: Subject) -> Figure:
    return together(subject, _banded(subject, "survival", scales.percent("Survival")))


def cumulative_hazard(subject: Subject) -> Figure:
    top = max(subject.values("cumulative_hazard", "upper2"), default=0)
    y = scales.covering("Cumulative hazard", 0, top)
    return together(subject, _banded(subject, "cumulative_hazard", y))


def hazard(subject: Subject) -> Figure:
    highest, band = (
        max(subject.values("hazard", column, subject.tables.axis_end), default=0)
        for column in ("estimate", "upper2")
    )
    title = f"Events {hazard_unit_name(subject.tables.unit)}"
    y = scales.covering(title, 0, min(band, HAZARD_HEADROOM * highest) or band)
    return together(subject, _banded(subject, "hazard", y, steps=True))


def overlay(subject: Subject) -> Figure:
    plot = _banded(subject, "survival", scales.percent("Survival"))

    def paint(axes: Axes, group: str, curve: pd.DataFrame) -> None:
        plot.paint(axes, group, curve)
        marks.line(axes, subject.tables.of("curve-km", group), marks.OBSERVED_PEN, steps=True)

    keys = [Key(subject.with_denominator("Kaplan–Meier"), marks.OBSERVED_PEN), *plot.keys]
    return apart(subject, replace(plot, paint=paint, keys=keys), height=36, wide=True)


def difference(subject: Subject) -> Figure:
    tables = subject.tables

    def paint(axes: Axes, group: str, curve: pd.DataFrame) -> None:
        pen = subject.pen(group)
        thin_after = min(subject.thin_after(group), subject.thin_after(tables.reference))
        axes.axhline(0, color=GREY, linewidth=0.6)
        marks.error_bands(axes, curve, pen.colour, steps=False)
        marks.line(axes, curve, pen, steps=False, thin_after=thin_after)
        for span in tables.statistics.all("span_pointwise", group, tables.reference):
            along_foot = axes.get_xaxis_transform()
            axes.plot([span.lower, span.upper], [0.015] * 2, transform=along_foot, **SPAN_PEN.line)

    low = min(subject.values("difference", "lower2"), default=0)
    high = max(subject.values("difference", "upper2"), default=0)
    y = scales.covering("Difference in cumulative hazard", low, high)
    keys = [*marks.ERROR_KEYS, *subject.tail_keys(), Key("2 SE or more from 0", SPAN_PEN)]
    titles = {
        group: replace(subject.key(group), text=f"{group} minus {tables.reference}")
        for group in tables.compared
    }
    plot = Plot("difference", paint, subject.time_scale(), y, keys)
    return apart(subject, plot, titles, height=42, wide=True)


def _banded(subject: Subject, name: str, y: scales.Scale, *, steps: bool = False) -> Plot:
    def paint(axes: Axes, group: str, curve: pd.DataFrame) -> None:
        pen = subject.pen(group)
        marks.error_bands(axes, curve, pen.colour, steps=steps)
        marks.line(axes, curve, pen, steps=steps, thin_after=subject.thin_after(group))

    keys = [*marks.ERROR_KEYS, *subject.tail_keys()]
    return Plot(name, paint, subject.time_scale(), y, keys)
