"""Axes, ticks and text that look like matplotlib's own and take far less work to make and save.

Matplotlib builds five artists for each tick and measures every text, some several times, to lay a
figure out. Here the layout is already known.
"""

from collections.abc import Sequence
from typing import Any, Literal

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.lines import Line2D
from matplotlib.markers import TICKDOWN, TICKLEFT, TICKUP
from matplotlib.text import Text
from matplotlib.ticker import NullLocator
from matplotlib.transforms import offset_copy

from survlib.figures.style import (
    GREY,
    GRID_WIDTH,
    INK,
    RULE,
    TICK_LENGTH,
    TICK_PAD,
    TICK_WIDTH,
    TYPE_SIZE,
)
from survlib.stats.arrays import Floats

Side = Literal["bottom", "left", "top"]

# In points.
_LABEL_DISTANCE = TICK_LENGTH + TICK_PAD  # from the axis to a label's box
_ASCENT, _DESCENT = TYPE_SIZE, 0.326 * TYPE_SIZE  # the typeface's

# Each side's marker, its labels' alignment, and the way from a tick to its label's baseline.
_SIDES = {
    "bottom": (TICKDOWN, "center", (0, -_LABEL_DISTANCE - _ASCENT)),
    "left": (TICKLEFT, "right", (-_LABEL_DISTANCE, -_ASCENT / 2)),
    "top": (TICKUP, "center", (0, _LABEL_DISTANCE + _DESCENT)),
}


class Label(Text):
    """Text that is not measured when saved as SVG text, which the file's reader aligns."""

    def draw(self, renderer: RendererBase) -> None:
        # savefig passes a proxy, which hands each call to a vector or a raster renderer.
        is_svg = isinstance(getattr(renderer.draw_text, "__self__", None), RendererSVG)
        if not (is_svg and self._is_placed_by_anchor()):
            super().draw(renderer)
        elif self.get_visible() and self.get_text():
            x, y = self.get_transform().transform(self.get_unitless_position())
            y = renderer.get_canvas_width_height()[1] - y
            context = renderer.new_gc()
            context.set_foreground(self.get_color())
            if (alpha := self.get_alpha()) is not None:
                context.set_alpha(alpha)
            font, angle = self.get_fontproperties(), self.get_rotation()
            renderer.draw_text(context, x, y, self.get_text(), font, angle, mtext=self)

    def _is_placed_by_anchor(self) -> bool:
        """Whether it is one undecorated line, with its position on its baseline."""
        return (
            matplotlib.rcParams["svg.fonttype"] == "none"
            and self.get_verticalalignment() == "baseline"
            and (self.get_rotation() == 0 or self.get_rotation_mode() == "anchor")
            and "\n" not in self.get_text()
            and not (self.get_parse_math() or self.get_usetex() or self.get_wrap())
            and not (self.get_bbox_patch() or self.get_path_effects())
            and not (self.get_clip_on() or self.get_url() or self.get_gid())
        )


class BareAxes(Axes):
    """Axes whose `xaxis` and `yaxis` are hidden and have no ticks. `Ticks` stands in for them."""

    def clear(self) -> None:
        for spine in self.spines.values():
            spine.axis = None  # or placing the spine would build its axis's ticks again
        super().clear()
        for axis in (self.xaxis, self.yaxis):
            axis.set_visible(False)
            axis.set_major_locator(NullLocator())


class Ticks(Artist):
    """The ticks along one side of a pair of axes, as one line of markers and one of grid lines.

    `positions` are in data coordinates. `labels` holds, by position, texts that belong to the
    figure. A tick and its label show only while they are within the axes' limits.
    """

    zorder = 0.5  # under the data
    axes: Axes

    def __init__(self, axes: Axes, side: Side, positions: Floats, *, grid: bool = False) -> None:
        """Add them to `axes`."""
        super().__init__()
        self.side, self.positions = side, positions
        self.labels: dict[float, Label] = {}
        along = axes.get_yaxis_transform() if side == "left" else axes.get_xaxis_transform()
        self.set(transform=along, in_layout=False, clip_on=False)
        axes.add_artist(self)
        marker = _SIDES[side][0]
        self._marks = self._line(ls="none", c=GREY, marker=marker, ms=TICK_LENGTH, mew=TICK_WIDTH)
        self._grid = self._line(c=RULE, lw=GRID_WIDTH, clip_box=axes.bbox) if grid else None

    def add_labels(self, texts: Sequence[str], colour: str = INK) -> None:
        """Write a text at each position, but for those that are empty."""
        _, ha, (right, up) = _SIDES[self.side]
        figure = self.axes.get_figure(root=True)
        beside = offset_copy(self.get_transform(), figure, right, up, units="points")
        for position, text in zip(self.positions, texts, strict=True):
            if text:
                x, y = self._point(position)
                label = Label(x, y, text, color=colour, ha=ha, transform=beside, clip_on=False)
                self.labels[position] = label
                self.axes.figure.add_artist(label)

    def draw(self, renderer: RendererBase) -> None:
        low, high = sorted(self.axes.get_ylim() if self.side == "left" else self.axes.get_xlim())
        slack = 1e-10 * (high - low)
        in_view = [p for p in self.positions if low - slack <= p <= high + slack]
        shown = in_view if self.get_visible() else []
        for position, label in self.labels.items():
            label.set_visible(position in shown)
        if not shown:
            return
        self._marks.set_data(np.transpose([self._point(position) for position in shown]))
        self._marks.draw(renderer)
        if self._grid:
            ends = [(across, position) for position in shown for across in (0, 1, np.nan)]
            self._grid.set_data(np.transpose(ends)[:: 1 if self.side == "left" else -1])
            self._grid.draw(renderer)

    def _point(self, position: float) -> tuple[float, float]:
        """Where a tick meets its side: in data along it, and as a share of the axes across."""
        return (0, position) if self.side == "left" else (position, float(self.side == "top"))

    def _line(self, **style: Any) -> Line2D:
        return Line2D([], [], figure=self.figure, transform=self.get_transform(), **style)
