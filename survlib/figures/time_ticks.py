"""The ticks of the lead figure's time axis: round ones, or those that the settings give."""

import math
from dataclasses import replace

import numpy as np

from survlib.analysis.ticks import round_ticks
from survlib.config.limits import MOST_TICKS
from survlib.figures.scales import LABEL_GAP, Scale, tick_label
from survlib.figures.scene import Scene
from survlib.figures.sheet import text_width
from survlib.stats.arrays import Floats
from survlib.stats.roundoff import TOLERANCE

_COUNT_GAP = 1.5  # mm


def asked_ticks(scene: Scene) -> Floats:
    """The ticks of the setting `ticks` that lie on the axis."""
    asked, start, end = scene.settings.figure.ticks, scene.tables.axis_start, scene.tables.axis_end
    if isinstance(asked, float):
        step = max(asked, end * TOLERANCE)
        step *= math.ceil((end - start) / step / MOST_TICKS) or 1
        times = step * np.arange(start // step, end // step + 2)
    else:
        times = np.unique(np.array(asked or [], dtype=float))
    return np.asarray(times[(times >= start * (1 - TOLERANCE)) & (times <= end * (1 + TOLERANCE))])


def time_axis(scene: Scene) -> Scale:
    """The time scale, with the ticks that were asked for if any of them is on it."""
    scale, ticks = scene.time_scale(), asked_ticks(scene)
    return replace(scale, ticks=ticks, names=tuple(map(tick_label, ticks))) if len(ticks) else scale


def spaced(scene: Scene, x: Scale, length: float, count_width: float) -> Scale:
    """The scale on an axis `length` mm long, with room for a label and a count at each tick.

    Round ticks become fewer. Those that were asked for all stay, but some may lose their label.
    """
    if x.short_title and text_width(x.title) > length:
        x = replace(x, title=x.short_title)

    def least_apart(scale: Scale) -> float:
        room = max(scale.label_width + LABEL_GAP, count_width + _COUNT_GAP)
        return room * (x.high - x.low) / length

    if x.names:
        labelled, free_from, apart = [], -math.inf, least_apart(x)
        for time, name in zip(x.ticks, x.names, strict=True):
            labelled.append(name if time >= free_from else "")
            free_from = time + apart if labelled[-1] else free_from
        return replace(x, names=tuple(labelled))
    for most in range(len(x.ticks) - 1, 0, -1):
        if np.diff(x.ticks).min(initial=np.inf) < least_apart(x):
            x = replace(x, ticks=round_ticks(scene.tables.axis_end, x.unit, most, x.low))
    return x
