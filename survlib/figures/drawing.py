"""Every figure of an analysis, each as an SVG file that stands alone."""

import html
import io
import warnings
from collections.abc import Callable, Iterator

from matplotlib.figure import Figure

from survlib.figures import fitting, forest, kaplan_meier, smooth
from survlib.figures.compacting import compact
from survlib.figures.scene import Scene
from survlib.figures.style import house_style
from survlib.text import fonts

FIGURES: dict[str, Callable[[Scene], Figure]] = {
    "km": kaplan_meier.km,
    "km-bands": kaplan_meier.km_bands,
    "patient-time": fitting.patient_time,
    "failures": fitting.failures,
    "failures-envelope": fitting.failures_envelope,
    "failures-model": fitting.failures_model,
    "hazard": smooth.hazard,
    "cumulative-hazard": smooth.cumulative_hazard,
    "survival": smooth.survival,
    "overlay": smooth.overlay,
}


def figure_kinds(scene: Scene) -> dict[str, Callable[[Scene], Figure]]:
    kinds, settings = dict(FIGURES), scene.settings
    if scene.tables.compared:
        kinds |= {"difference": smooth.difference, "log-log": kaplan_meier.log_log}
    if scene.tables.compared and settings.subgroups:
        kinds["forest"] = forest.forest
    if settings.competing_values:
        kinds["incidence"] = kaplan_meier.incidence
    return kinds


def drawn(scene: Scene) -> Iterator[tuple[str, Figure]]:
    """Save each before asking for the next: the house style holds only until the last."""
    with house_style(), warnings.catch_warnings():
        # Whoever sets the text in the end looks for a font, and warns if there is none.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield from ((kind, draw(scene)) for kind, draw in figure_kinds(scene).items())


def draw_figures(scene: Scene) -> dict[str, str]:
    files = {kind: _svg(figure) for kind, figure in drawn(scene)}
    faces = fonts.font_faces(html.unescape("".join(files.values())))
    return {kind: svg.replace("</style>", f"{faces}</style>", 1) for kind, svg in files.items()}


def _svg(figure: Figure) -> str:
    text = io.StringIO()
    figure.savefig(
        text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type"))
    )
    return compact(text.getvalue())
