"""Finding room on a plot that no curve, band or earlier note takes up."""

import math
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from survlib.stats.arrays import Floats

CELL = 0.5  # mm
CLEARANCE = 1.5  # mm between what is placed and anything else
_SECOND_CHOICE = 8.0  # mm by which the second corner must be nearer than the first


class Box(NamedTuple):
    """A rectangle on a sheet, in millimetres from its top left corner."""

    left: float
    top: float
    width: float
    height: float


class FreeSpace:
    """A grid over the axes at `box`, which marks the cells that their lines and bands touch."""

    def __init__(self, axes: Axes, box: Box) -> None:
        self._box = box
        self._taken = np.zeros((int(box.height / CELL), int(box.width / CELL)), dtype=bool)
        (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
        cells = np.array([box.width / (right - left), box.height / (bottom - top)]) / CELL
        for line in axes.lines:
            points = (np.asarray(line.get_xydata()) - (left, top)) * cells
            if line.get_linestyle() == "None":  # markers alone
                points = np.repeat(points, 3, axis=0)
                points[2::3] = np.nan
            self._take_line(points)
        for band in axes.findobj(Polygon):
            self._take_band((band.get_xy() - (left, top)) * cells)

    def take(self, width: float, height: float, *, rising: bool) -> Box | None:
        """Reserve a clear box of this size, if there is one.

        It is as near as can be to a corner that curves tend to leave empty: the top left or else
        the bottom right if they are `rising`, and otherwise the bottom left or else the top right.
        """
        high, wide = (math.ceil((size + 2 * CLEARANCE) / CELL) for size in (height, width))
        if high > self._taken.shape[0] or wide > self._taken.shape[1]:
            return None
        total = np.pad(self._taken.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
        within = total[high:, wide:] - total[:-high, wide:] - total[high:, :-wide]
        within += total[:-high, :-wide]
        rows, columns = np.nonzero(within == 0)
        if not len(rows):
            return None
        last_row, last_column = np.subtract(within.shape, 1)
        down = rows if rising else last_row - rows
        first, second = np.hypot(down, columns), np.hypot(last_row - down, last_column - columns)
        best = np.argmin(np.minimum(first, second + _SECOND_CHOICE / CELL))
        row, column = int(rows[best]), int(columns[best])
        self._taken[row : row + high, column : column + wide] = True
        left, top = self._box.left + column * CELL, self._box.top + row * CELL
        return Box(left + CLEARANCE, top + CLEARANCE, width, height)

    def _take_line(self, points: Floats) -> None:
        """Mark the rectangle that each segment spans, which for a step is the segment itself."""
        ends = np.stack([points[:-1], points[1:]])
        ends = ends[:, np.isfinite(ends).all(axis=(0, 2))]
        size = self._taken.shape[::-1]
        left, top = np.clip(np.floor(ends.min(axis=0)), 0, size).astype(int).T
        right, bottom = np.clip(np.floor(ends.max(axis=0)) + 1, 0, size).astype(int).T
        for x0, x1, y0, y1 in zip(left, right, top, bottom, strict=True):
            self._taken[y0:y1, x0:x1] = True

    def _take_band(self, outline: Floats) -> None:
        """Mark each column from the outline's highest point in it to its lowest."""
        rows, columns = self._taken.shape
        highest, lowest = np.full(columns, np.inf), np.full(columns, -np.inf)
        ends = np.stack([outline[:-1], outline[1:]])
        for (x0, y0), (x1, y1) in zip(ends.min(axis=0), ends.max(axis=0), strict=True):
            span = slice(max(int(x0), 0), max(int(x1) + 1, 0))
            highest[span], lowest[span] = (
                np.minimum(highest[span], y0),
                np.maximum(lowest[span], y1),
            )
        row = np.arange(rows)[:, np.newaxis]
        self._taken |= (row + 1 > highest) & (row <= lowest)
