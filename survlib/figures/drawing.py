"""Drawing an analysis's figures, each as an SVG file that stands alone."""

import html
import io
import warnings
from collections.abc import Iterator, Mapping

from matplotlib.figure import Figure

from survlib.figures.compacting import compact
from survlib.figures.figure_type import FigureType
from survlib.figures.scene import Scene
from survlib.figures.style import house_style
from survlib.text import fonts


def drawn(scene: Scene, types: Mapping[str, FigureType]) -> Iterator[tuple[str, Figure]]:
    """Each figure by its name. Save each as it comes: the house style ends with the last."""
    with house_style(), warnings.catch_warnings():
        # Whoever sets the text in the end looks for a font, and warns if there is none.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield from ((kind, own.draw(scene)) for kind, own in types.items())


def draw_figures(scene: Scene, types: Mapping[str, FigureType]) -> dict[str, str]:
    """The text of each figure's SVG file, with the typeface inside."""
    files = {kind: _svg(figure) for kind, figure in drawn(scene, types)}
    faces = fonts.font_faces(html.unescape("".join(files.values())))
    return {kind: svg.replace("</style>", f"{faces}</style>", 1) for kind, svg in files.items()}


def _svg(figure: Figure) -> str:
    text = io.StringIO()
    figure.savefig(
        text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type"))
    )
    return compact(text.getvalue())
