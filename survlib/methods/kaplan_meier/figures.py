"""The Kaplan–Meier curves: with confidence limits over the counts, and with error bands."""

from collections.abc import Callable

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from survlib.analysis import numbers
from survlib.figures import marks, scales
from survlib.figures.figure_type import FigureType
from survlib.figures.panels import Plot, together
from survlib.figures.risk_table import marked_steps, over_counts
from survlib.figures.scene import LONGEST_Y_TITLE, Scene, can_be_title
from survlib.methods.kaplan_meier.rows import denominator_note
from survlib.text.wording import counted


def km(scene: Scene) -> Figure:
    return over_counts(scene, "km", survival_scale(scene))


def km_bands(scene: Scene) -> Figure:
    def paint(axes: Axes, group: str, curve: pd.DataFrame) -> None:
        marks.error_bands(axes, curve, scene.pen(group).colour, steps=True)
        marked_steps(scene, axes, "km", group)

    keys = [*marks.ERROR_KEYS, *scene.tail_keys()]
    return together(scene, Plot("km", paint, scene.time_scale(), survival_scale(scene), keys))


def survival_title(scene: Scene) -> str:
    words = scene.words
    if scene.settings.competing:
        return "Cause-specific survival"
    if words.is_death or not words.event_name:
        return "Survival"
    named = f"Without {words.event_name}"
    fits = can_be_title(f"{with_denominator(scene, named)} (%)", LONGEST_Y_TITLE)
    return named if fits else "Event-free"


def with_denominator(scene: Scene, title: str) -> str:
    return f"{title}, {note}" if (note := denominator_note(scene.settings)) else title


def with_groups(shows: str) -> Callable[[Scene], str]:
    """A text alternative that goes on to give each group's events, subjects and any median."""
    return lambda scene: " ".join((shows, *(_in_words(scene, group) for group in scene.groups)))


def _in_words(scene: Scene, group: str) -> str:
    statistics, unit = scene.tables.statistics, scene.tables.unit
    subjects, events = (
        counted(int(statistics.one(f"{noun}s", group).estimate), noun)
        for noun in ("subject", "event")
    )
    medians = (
        numbers.with_unit(numbers.quantile_rounding(row)(row.estimate), unit)
        if row.known
        else "not reached"
        for row in statistics.all("median", group)
    )
    median = "".join(f", Kaplan–Meier median {each}" for each in medians)
    return f"{group}: {events} in {subjects}{median}."


def survival_scale(scene: Scene) -> scales.Scale:
    return scales.percent(with_denominator(scene, survival_title(scene)))


FIGURES = {
    "km": FigureType(
        km, with_groups("Step curves of survival against time, over the numbers at risk.")
    ),
    "km-bands": FigureType(
        km_bands, with_groups("Step curves of survival against time, with error bands.")
    ),
}
