"""A figure that is laid out from the top down, in millimetres, and grows to fit what it holds."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.transforms import Affine2D, ScaledTranslation

from survlib.figures.artists import BareAxes, Label
from survlib.figures.style import LINE_HEIGHT, TYPE_SIZE, Pen
from survlib.stats.arrays import Floats
from survlib.text import fonts
from survlib.text.wording import one_line

MM_PER_INCH, POINTS_PER_INCH = 25.4, 72
SAMPLE_WIDTH = 8.0  # a key's line or patch, and the gap after it
KEY_GAP = 3.5


@dataclass(frozen=True)
class Key:
    """A legend's entry: text after a sample of a line, a censoring mark, or a shaded patch."""

    text: str
    pen: Pen
    shape: str = "line"
    weight: int = fonts.REGULAR

    def lines(self, width: float) -> list[str]:
        return wrap(self.text, width - SAMPLE_WIDTH, self.weight)

    def height(self, width: float) -> float:
        return len(self.lines(width)) * LINE_HEIGHT


def text_width(text: str, weight: int = fonts.REGULAR) -> float:
    """The width of one line of a figure's type, in millimetres."""
    return fonts.text_width(text, weight) * TYPE_SIZE / POINTS_PER_INCH * MM_PER_INCH


def in_millimetres(axes: Axes, points: Floats) -> Floats:
    """Rows of (x, y) in data coordinates, as millimetres from the figure's bottom left corner."""
    return np.asarray(axes.transData.transform(points) * MM_PER_INCH / axes.figure.dpi)


def wrap(text: str, width: float, weight: int = fonts.REGULAR) -> list[str]:
    """Split text into lines of `width` mm at most, breaking a word only if it is wider."""
    lines = [""]
    for character in one_line(text):
        line = lines[-1] + character
        if len(line) > 1 and text_width(line.rstrip(), weight) > width:
            head, _, rest = line.rpartition(" ")
            lines[-1:] = [head, rest] if head else [line[:-1], character]
        else:
            lines[-1] = line
    return lines


class Sheet:
    """A figure being laid out, with positions in millimetres from its top left corner.

    `y` is how far down it has been filled. Callers move `y` on, and `finish` cuts the figure there.
    """

    def __init__(self, width: float) -> None:
        self.width, self.y = width, 0.5
        self._figure, self._left = Figure(), 0.0
        self._axes_boxes: list[tuple[Axes, float, float, float, float]] = []
        self._from_top_left = (
            Affine2D().scale(1 / MM_PER_INCH, -1 / MM_PER_INCH)
            + self._figure.dpi_scale_trans
            + ScaledTranslation(0, 1, self._figure.transFigure)  # type: ignore[arg-type]
        )

    def column(self, left: float, width: float) -> "Sheet":
        """A strip of this sheet, with its own `y`, whose positions count from its own left edge."""
        column = copy.copy(self)
        column.width, column._left = width, self._left + left
        column._from_top_left = Affine2D().translate(left, 0) + self._from_top_left
        return column

    def axes(self, left: float, top: float, width: float, height: float) -> Axes:
        """Add axes without ticks. They have their true size at once; `finish` places them."""
        wide, high = self._figure.get_size_inches() * MM_PER_INCH
        axes = BareAxes(self._figure, (0, 0, width / wide, height / high))
        self._figure.add_axes(axes)
        self._axes_boxes.append((axes, self._left + left, top, width, height))
        return axes

    def text(self, x: float, top: float, text: str, **style: Any) -> None:
        """Write one line of text below `top`. `style` is as for matplotlib's `Text`."""
        baseline = top + 0.75 * LINE_HEIGHT
        self._add_label(x, baseline, text, **style)

    def upright_text(self, left: float, middle: float, text: str) -> None:
        """Write one line that reads upwards, centred on the height `middle`."""
        self._add_label(left + 2.4, middle, text, rotation=90, rotation_mode="anchor", ha="center")

    def stroke(self, x: Sequence[float], y: Sequence[float], pen: Pen) -> None:
        """Draw a line through these points."""
        self._figure.add_artist(Line2D(x, y, transform=self._from_top_left, **pen.line))

    def key(self, x: float, top: float, key: Key, width: float) -> float:
        """Draw one legend entry, wrapped to `width`, and return its height."""
        self._add_key_sample(x, top + LINE_HEIGHT / 2, key)
        for number, line in enumerate(key.lines(width)):
            self.text(x + SAMPLE_WIDTH, top + number * LINE_HEIGHT, line, weight=key.weight)
        return key.height(width)

    def legend(self, left: float, *runs: Sequence[Key]) -> None:
        """Draw legend entries in lines from `left` at `y`, and move `y` below them.

        Each run of entries starts a new line, unless all of it fits on the current one.
        """
        x, height = left, 0.0
        for run in runs:
            widths = [SAMPLE_WIDTH + text_width(key.text, key.weight) + KEY_GAP for key in run]
            needs = [sum(widths), *widths[1:]]
            for key, width, need in zip(run, widths, needs, strict=False):
                if x > left and x + need - KEY_GAP > self.width - 0.5:
                    x, self.y, height = left, self.y + height, 0.0
                height = max(height, self.key(x, self.y, key, self.width - x))
                x += width
        self.y += height

    def finish(self) -> Figure:
        """Cut the figure off at `y`, put its axes in their places, and return it."""
        height = self.y + 0.5
        self._figure.set_size_inches(self.width / MM_PER_INCH, height / MM_PER_INCH)
        for axes, left, top, wide, high in self._axes_boxes:
            bottom = height - top - high
            axes.set_position(
                (left / self.width, bottom / height, wide / self.width, high / height)
            )
        return self._figure

    def _add_label(self, x: float, y: float, text: str, **style: Any) -> None:
        label = Label(x, y, text, transform=self._from_top_left, clip_on=False, **style)
        self._figure.add_artist(label)

    def _add_key_sample(self, left: float, y: float, key: Key) -> None:
        right, pen = left + SAMPLE_WIDTH - 1.2, key.pen
        if key.shape == "patch":
            sample: Rectangle | Line2D = Rectangle(
                (left + 2, y - 1.1), right - left - 2, 2.2, fc=pen.colour, alpha=pen.opacity, lw=0
            )
        elif key.shape == "mark":
            sample = Line2D([right - 1] * 2, [y - 0.9, y + 0.9], **pen.line)
        else:
            sample = Line2D([left, right], [y, y], **pen.line)
        sample.set_transform(self._from_top_left)
        self._figure.add_artist(sample)
