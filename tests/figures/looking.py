"""Looking at a drawn figure as its reader would: where its text is, and what lies under that."""

from itertools import combinations

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text

from survlib.figures.artists import Ticks
from tests.helpers import plain

DPI = 200


def texts_of(figure):
    return [plain(text.get_text()) for text in figure.findobj(Text) if text.get_text()]


def letters(text, renderer):
    """matplotlib's box has air above and below the letters, which take one em."""
    box, em = text.get_window_extent(renderer), text.get_fontsize() * DPI / 72
    if text.get_rotation():
        return box.expanded(em / box.width, 1)
    return box.expanded(1, em / box.height)


def assert_legible(figure):
    """No text is cut off, or lies on other text, or on a pixel that a curve or band paints."""
    figure.set_dpi(DPI)
    canvas, texts = FigureCanvasAgg(figure), [t for t in figure.findobj(Text) if t.get_text()]
    boxes = [(text.get_text(), letters(text, canvas.get_renderer())) for text in texts]
    for text, box in boxes:
        assert all(figure.bbox.padded(0.5).contains(*corner) for corner in box.corners()), text
    for (text, box), (other, other_box) in combinations(boxes, 2):
        assert not box.overlaps(other_box), (text, other)

    for artist in (*figure.artists, *figure.findobj(Ticks)):
        artist.remove()  # which leaves the axes and their data
    canvas.draw()
    painted = (np.asarray(canvas.buffer_rgba())[::-1, :, :3] < 255).any(axis=2)
    for text, box in boxes:
        left, bottom, right, top = np.maximum(box.extents, 0).round().astype(int)
        assert not painted[bottom:top, left:right].any(), text
