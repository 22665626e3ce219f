"""Choosing which points of a line to draw, so that only those that print can show are kept."""

import numpy as np

from survlib.stats.arrays import Floats, Ints


def corner_rows(points: Floats, tolerance: float) -> Ints:
    """Indices of the rows of (x, y) to join, for a line within `tolerance` of every row.

    It is Douglas and Peucker's method: a stretch that strays too far from its chord is split at
    its furthest point. Here every such stretch is split at once.
    """
    kept = np.zeros(len(points), dtype=bool)
    kept[:1] = kept[-1:] = True
    path = points[:, 0] + 1j * points[:, 1]
    doubtful = np.flatnonzero(~kept)
    while len(doubtful):
        ends = np.flatnonzero(kept)
        stretch = np.searchsorted(ends, doubtful)
        start = path[ends[stretch - 1]]
        distance = _distance_from_chord(path[doubtful] - start, path[ends[stretch]] - start)
        opens = np.append(True, stretch[1:] != stretch[:-1])
        own = np.cumsum(opens) - 1
        furthest = np.maximum.reduceat(distance, np.flatnonzero(opens))[own]
        strays = furthest > tolerance
        kept[doubtful[strays & (distance == furthest)]] = True
        doubtful = doubtful[strays & (distance < furthest)]
    return np.flatnonzero(kept)


def extreme_rows(points: Floats, width: float) -> Ints:
    """Indices of the first, last, lowest and highest rows of (x, y) in each `width` of x.

    x must not fall. However a line jumps about, this bounds how many points it has.
    """
    opens = np.diff(np.floor(points[:, 0] / width), prepend=-np.inf) != 0
    firsts, own, y = np.flatnonzero(opens), np.cumsum(opens) - 1, points[:, 1]
    kept = opens | np.roll(opens, -1)
    for extreme in (np.minimum, np.maximum):
        rows = np.flatnonzero(y == extreme.reduceat(y, firsts)[own])
        kept[rows[np.diff(own[rows], prepend=-1) > 0]] = True
    return np.flatnonzero(kept)


def rows_in_new_cells(points: Floats, cell: float) -> Ints:
    """Indices of the rows of (x, y) that leave the previous row's grid square, of side `cell`."""
    across, up = np.diff(np.floor(points / cell), axis=0, prepend=np.nan).T
    return np.flatnonzero((across != 0) | (up != 0))


def _distance_from_chord(point: Floats, chord: Floats) -> Floats:
    """Each point's distance from its chord. Both are complex numbers, from the chord's start."""
    length = np.maximum(chord.real**2 + chord.imag**2, 1e-30)
    along = np.clip((point.real * chord.real + point.imag * chord.imag) / length, 0, 1)
    return np.abs(point - along * chord)
