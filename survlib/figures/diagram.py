"""A sheet for figures that are mostly text: it adds paragraphs, rules, arrows and boxes."""

import math
from typing import Any

from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from survlib.figures.sheet import Sheet, wrap
from survlib.figures.style import GREY, LINE_HEIGHT
from survlib.text import fonts

Point = tuple[float, float]
HEAD_LENGTH, HEAD_HALF_WIDTH = 1.5, 0.6


class Diagram(Sheet):
    """Positions are in millimetres from the top left corner, and widths of lines in points."""

    def paragraph(self, x: float, top: float, text: str, width: float, **style: Any) -> float:
        """Write text wrapped to `width`, and return its height."""
        lines = wrap(text, width, style.get("weight", fonts.REGULAR))
        for number, line in enumerate(lines):
            self.text(x, top + number * LINE_HEIGHT, line, **style)
        return len(lines) * LINE_HEIGHT

    def rule(self, *points: Point, colour: str = GREY, width: float = 0.6) -> None:
        """Draw straight lines through these points."""
        xs, ys = zip(*points, strict=True)
        line = Line2D(xs, ys, color=colour, linewidth=width, transform=self._from_top_left)
        self._figure.add_artist(line)

    def box(self, left: float, top: float, width: float, height: float) -> None:
        right, bottom = left + width, top + height
        corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
        self._polygon(corners, fill=False, edgecolor=GREY, linewidth=0.6)

    def arrow(self, start: Point, tip: Point) -> None:
        across, down = ((b - a) / math.dist(start, tip) for a, b in zip(start, tip, strict=True))
        x, y = tip[0] - HEAD_LENGTH * across, tip[1] - HEAD_LENGTH * down
        barbs = [
            (x + half * down, y - half * across) for half in (-HEAD_HALF_WIDTH, HEAD_HALF_WIDTH)
        ]
        self.rule(start, (x, y))
        self._polygon([tip, *barbs], facecolor=GREY, linewidth=0)

    def _polygon(self, corners: list[Point], **style: Any) -> None:
        self._figure.add_artist(Polygon(corners, transform=self._from_top_left, **style))
