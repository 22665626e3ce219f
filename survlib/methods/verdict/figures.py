"""The curves of page one: the lead figure, lower and with only the numbers at risk."""

from dataclasses import replace

from matplotlib.figure import Figure

from survlib.figures.figure_type import FigureType
from survlib.figures.scene import Scene
from survlib.methods.kaplan_meier.figures import with_groups
from survlib.methods.landmarks.figures_lead import plain_lead

HEIGHT = 40


def page_one(scene: Scene) -> Figure:
    brief = replace(plain_lead(scene), counts="at_risk", height=HEIGHT, keyed_by_counts=True)
    return brief.figure()


FIGURES = {
    "page-one": FigureType(
        page_one,
        with_groups("The main step curves against time, over the numbers at risk."),
        in_results=False,
    )
}
