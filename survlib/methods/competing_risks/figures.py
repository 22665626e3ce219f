"""The curves of cumulative incidence."""

from dataclasses import replace

from matplotlib.figure import Figure

from survlib.figures import scales
from survlib.figures.figure_type import FigureType
from survlib.figures.risk_table import over_counts
from survlib.figures.scene import Scene
from survlib.methods.kaplan_meier.figures import with_groups


def incidence(scene: Scene) -> Figure:
    end = scene.tables.axis_end
    shown = scene.values("incidence", "estimate", end)
    shown += scene.values("incidence_limits", "upper", end)
    y = scales.covering("Cumulative incidence (%)", 0, max(shown, default=0))
    return over_counts(scene, "incidence", replace(y, factor=100))


FIGURES = {
    "incidence": FigureType(
        incidence,
        with_groups("Step curves of cumulative incidence against time, over the numbers at risk."),
    )
}
