"""The steps by which Costella's model is fitted (sections 2.1 to 2.3 of the paper)."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from survlib.config.units import patient_time_name
from survlib.figures import marks, scales
from survlib.figures.panels import CLOCK_ROOM, Plot, side_by_side
from survlib.figures.scene import Scene
from survlib.figures.sheet import Key
from survlib.figures.style import GREY, Pen

LIMIT_PEN = Pen(GREY, width=0.3, opacity=0.8)
PANEL_HEIGHT = 26


def patient_time(scene: Scene) -> Figure:
    def paint(axes: Axes, group: str, curve: pd.DataFrame) -> None:
        marks.line(axes, curve, scene.pen(group), steps=False)

    curves = (scene.tables.of("curve-patient_time", group) for group in scene.groups)
    # The axis may end between two corners, while the line is still rising.
    top = max(float(np.interp(scene.tables.axis_end, c["x"], c["estimate"])) for c in curves)
    y = scales.covering(_patient_time_title(scene), 0, top)
    plot = Plot("patient_time", paint, scene.time_scale(), y)
    # With up to two groups it stands beside the failure graph, so make their axes level.
    beside = len(scene.groups) <= 2
    return side_by_side(scene, plot, height=PANEL_HEIGHT + (CLOCK_ROOM if beside else 0))


def failures(scene: Scene) -> Figure:
    def paint(axes: Axes, group: str, curve: pd.DataFrame) -> None:
        marks.line(axes, curve, scene.pen(group), steps=True)

    return _failure_graph(scene, "failures", paint, "estimate", [])


def failures_envelope(scene: Scene) -> Figure:
    def paint(axes: Axes, group: str, curve: pd.DataFrame) -> None:
        marks.error_bands(axes, curve, scene.pen(group).colour, steps=True)
        marks.line(axes, curve, scene.pen(group), steps=True)

    return _failure_graph(scene, "failures", paint, "upper2", marks.ERROR_KEYS)


def failures_model(scene: Scene) -> Figure:
    def paint(axes: Axes, group: str, model: pd.DataFrame) -> None:
        observed, pen = scene.tables.of("curve-failures", group), scene.pen(group)
        marks.error_bands(axes, model, pen.colour, steps=False)
        for limit in ("lower2", "upper2"):
            marks.line(axes, observed.assign(estimate=observed[limit]), LIMIT_PEN, steps=True)
        marks.line(axes, observed, marks.OBSERVED_PEN, steps=True)
        marks.line(axes, model, pen, steps=False)
        joints = scene.tables.of("joints", group)[["patient_time", "events"]]
        marks.circles(axes, joints.to_numpy(dtype=float), pen.colour)

    keys = [Key("Observed", marks.OBSERVED_PEN), Key("Its ±2 SE", LIMIT_PEN), *marks.ERROR_KEYS]
    return _failure_graph(scene, "failures_model", paint, "upper2", keys)


def _failure_graph(
    scene: Scene,
    curve: str,
    paint: Callable[[Axes, str, pd.DataFrame], None],
    highest: str,
    keys: list[Key],
) -> Figure:
    x = scales.reaching(_patient_time_title(scene), max(scene.values("failures", "x")), most=5)
    top = max(scene.values("failures", highest) + scene.values(curve, highest))
    y = scales.covering("Events so far", 0, 1.02 * top, least_step=1)  # clear of the top axis
    return side_by_side(scene, Plot(curve, paint, x, y, keys, clock=True), height=PANEL_HEIGHT)


def _patient_time_title(scene: Scene) -> str:
    return patient_time_name(scene.tables.unit)
