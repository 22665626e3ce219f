"""Costella's curves against real time (sections 2.4 and 2.5 of the paper)."""

from dataclasses import replace

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from survlib.config.units import hazard_unit_name
from survlib.figures import marks, scales
from survlib.figures.figure_type import FigureType
from survlib.figures.panels import Plot, pair_by_pair, side_by_side, together
from survlib.figures.scene import Scene
from survlib.figures.sheet import Key
from survlib.figures.style import GREY, INK, Pen
from survlib.methods.costella import figures_of_fit
from survlib.methods.kaplan_meier.figures import with_groups
from survlib.methods.landmarks.figures_titles import survival_title, with_denominator

THRESHOLD_PEN = Pen(INK, (7, 3), width=0.5)
# Each kind's key, and its height along the foot as a share of the axis.
SPANS = {
    "span_pointwise": (Key("2 SE or more from 0", Pen("#a6a6a6", width=2.5)), 0.015),
    "span_calibrated": (Key("Beyond the threshold", Pen(INK, width=2.5)), 0.05),
}
SPAN_ROOM = 0.05
# A short piece can have so wide a band that all the curves would lie flat beneath it.
HAZARD_HEADROOM = 2


def survival(scene: Scene) -> Figure:
    return together(scene, _banded(scene, "survival", scales.percent(survival_title(scene))))


def cumulative_hazard(scene: Scene) -> Figure:
    top = max(scene.values("cumulative_hazard", "upper2"), default=0)
    y = scales.covering("Cumulative hazard", 0, top)
    return together(scene, _banded(scene, "cumulative_hazard", y))


def hazard(scene: Scene) -> Figure:
    highest, band = (
        max(scene.values("hazard", column, scene.tables.axis_end), default=0)
        for column in ("estimate", "upper2")
    )
    title = f"Events {hazard_unit_name(scene.tables.unit)}"
    y = scales.covering(title, 0, min(band, HAZARD_HEADROOM * highest) or band)
    return together(scene, _banded(scene, "hazard", y, steps=True))


def overlay(scene: Scene) -> Figure:
    plot = _banded(scene, "survival", scales.percent(survival_title(scene)))

    def paint(axes: Axes, group: str, curve: pd.DataFrame) -> None:
        plot.paint(axes, group, curve)
        marks.line(axes, scene.tables.of("curve-km", group), marks.OBSERVED_PEN, steps=True)

    keys = [Key(with_denominator(scene, "Kaplan–Meier"), marks.OBSERVED_PEN), *plot.keys]
    return side_by_side(scene, replace(plot, paint=paint, keys=keys), height=36, wide=True)


def difference(scene: Scene) -> Figure:
    tables = scene.tables

    def paint(axes: Axes, group: str, curve: pd.DataFrame) -> None:
        pen, versus = scene.pen(group), curve["versus"].iloc[0]
        axes.axhline(0, color=GREY, linewidth=0.6)
        marks.error_bands(axes, curve, pen.colour, steps=False)
        for limit in ("below", "above"):
            marks.line(axes, curve.assign(estimate=curve[limit]), THRESHOLD_PEN, steps=False)
        marks.line(axes, curve, pen, steps=False, solid=scene.solid(group, versus))
        for statistic, (key, height) in SPANS.items():
            spans = tables.statistics.all(statistic, group, versus)
            marks.along_foot(axes, [(span.lower, span.upper) for span in spans], key.pen, height)

    limits = [
        v for c in ("lower2", "upper2", "below", "above") for v in scene.values("difference", c)
    ]
    low, high = min(limits, default=0), max(limits, default=0)
    y = scales.covering("Difference in cumulative hazard", low - SPAN_ROOM * (high - low), high)
    keys = [*marks.ERROR_KEYS, *scene.tail_keys()]
    if scene.values("difference", "above"):
        keys.append(Key("Calibrated threshold", THRESHOLD_PEN))
    keys += [
        key for statistic, (key, _) in SPANS.items() if tables.statistics.in_any_group(statistic)
    ]
    plot = Plot("difference", paint, scene.time_scale(), y, keys)
    return pair_by_pair(scene, plot, height=42)


def _banded(scene: Scene, name: str, y: scales.Scale, *, steps: bool = False) -> Plot:
    def paint(axes: Axes, group: str, curve: pd.DataFrame) -> None:
        pen = scene.pen(group)
        marks.error_bands(axes, curve, pen.colour, steps=steps)
        marks.line(axes, curve, pen, steps=steps, solid=scene.solid(group))

    keys = [*marks.ERROR_KEYS, *scene.tail_keys()]
    return Plot(name, paint, scene.time_scale(), y, keys)


_PIECES = "The table of the model’s pieces has the numbers."
_FAILURES = "events against patient-time"
FIGURES = {
    "patient-time": FigureType(
        figures_of_fit.patient_time, f"Patient-time against time. {_PIECES}"
    ),
    "failures": FigureType(figures_of_fit.failures, f"Cumulative {_FAILURES}. {_PIECES}"),
    "failures-envelope": FigureType(
        figures_of_fit.failures_envelope, f"Cumulative {_FAILURES}, in an envelope. {_PIECES}"
    ),
    "failures-model": FigureType(
        figures_of_fit.failures_model, f"Straight pieces over cumulative {_FAILURES}. {_PIECES}"
    ),
    "hazard": FigureType(hazard, f"The hazard against time, in level pieces. {_PIECES}"),
    "cumulative-hazard": FigureType(
        cumulative_hazard, f"The cumulative hazard against time, in straight pieces. {_PIECES}"
    ),
    "survival": FigureType(
        survival, with_groups("Smooth curves of survival against time, with error bands.")
    ),
    "overlay": FigureType(
        overlay, with_groups("Smooth curves of survival against time, under the step curves.")
    ),
    "difference": FigureType(
        difference,
        "Each group’s cumulative hazard minus the reference’s, against time. The text below says "
        "where they differ.",
        needs_groups=True,
    ),
}
