"""The curves of cumulative incidence."""

from matplotlib.figure import Figure

from survlib.figures.figure_type import FigureType
from survlib.figures.scene import Scene
from survlib.methods.kaplan_meier.figures import lead_alternative
from survlib.methods.landmarks.figures_lead import lead


def incidence(scene: Scene) -> Figure:
    return lead(scene).figure()


FIGURES = {"incidence": FigureType(incidence, lead_alternative, in_manuscript=True)}
