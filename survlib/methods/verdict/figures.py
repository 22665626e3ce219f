"""The curves of page one: the lead figure, lower and with only the numbers at risk."""

from matplotlib.figure import Figure

from survlib.figures.figure_type import FigureType
from survlib.figures.risk_table import over_counts
from survlib.figures.scene import Scene
from survlib.methods.competing_risks.figures import incidence_scale
from survlib.methods.kaplan_meier.figures import survival_scale, with_groups

HEIGHT = 40


def page_one(scene: Scene) -> Figure:
    if scene.settings.competing:
        return over_counts(scene, "incidence", incidence_scale(scene), HEIGHT, brief=True)
    return over_counts(scene, "km", survival_scale(scene), HEIGHT, brief=True)


FIGURES = {
    "page-one": FigureType(
        page_one,
        with_groups("The main step curves against time, over the numbers at risk."),
        in_results=False,
    )
}
