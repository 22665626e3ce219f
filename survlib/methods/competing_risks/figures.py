"""The curves of cumulative incidence."""

from dataclasses import replace

from matplotlib.figure import Figure

from survlib.figures import scales
from survlib.figures.figure_type import FigureType
from survlib.figures.risk_table import over_counts
from survlib.figures.scene import LONGEST_Y_TITLE, Scene, can_be_title
from survlib.methods.kaplan_meier.figures import with_groups


def incidence(scene: Scene) -> Figure:
    return over_counts(scene, "incidence", incidence_scale(scene))


def incidence_scale(scene: Scene) -> scales.Scale:
    end = scene.tables.axis_end
    shown = scene.values("incidence", "estimate", end)
    shown += scene.values("incidence_limits", "upper", end)
    title = f"Incidence of {scene.words.event_name} (%)"
    if not (scene.words.event_name and can_be_title(title, LONGEST_Y_TITLE)):
        title = "Cumulative incidence (%)"
    return replace(scales.covering(title, 0, max(shown, default=0)), factor=100)


FIGURES = {
    "incidence": FigureType(
        incidence,
        with_groups("Step curves of cumulative incidence against time, over the numbers at risk."),
    )
}
