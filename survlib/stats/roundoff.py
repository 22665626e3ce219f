"""Times that differ only by round-off are one time.

0.1 + 0.2 is not 0.3 in floating point. Left apart, such a pair would put a censoring before an
event that it ties with, and change the risk set.
"""

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arrays import Floats, Ints, blocks

TOLERANCE = 1.5e-8  # relative


def merge_near_ties(time: Floats) -> Floats:
    """Replace each run of nearly equal times by its smallest. NaN stays."""
    order = np.argsort(time)
    merged = np.empty_like(time)
    merged[order] = merge_in_order(time[order])
    return merged


def merge_in_order(ordered: Floats) -> Floats:
    """Do what `merge_near_ties` does, for times that are already sorted."""
    edges = run_edges(ordered)
    return np.repeat(ordered[edges[:-1]], np.diff(edges))


def run_edges(ordered: Floats, tolerance: float = TOLERANCE) -> Ints:
    """Where each run of nearly equal times starts among sorted ones, and where the last ends."""
    joins = np.zeros(len(ordered) + 1, dtype=bool)
    earlier, later = ordered[:-1], ordered[1:]
    for rows in blocks(len(later)):
        joins[1:-1][rows] = later[rows] - earlier[rows] <= tolerance * later[rows]
    return np.flatnonzero(~joins)


def snap(wanted: ArrayLike, observed: Floats) -> Floats:
    """Move each wanted time onto an observed one (sorted) that it misses only by round-off."""
    time = np.asarray(wanted, dtype=float)
    index = np.searchsorted(observed, time * (1 - TOLERANCE))
    nearest = observed[np.minimum(index, len(observed) - 1)]
    return np.where(np.abs(nearest - time) <= TOLERANCE * time, nearest, time)
