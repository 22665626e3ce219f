"""Times that differ only by round-off are one time.

0.1 + 0.2 is not 0.3 in floating point. Left apart, such a pair would put a censoring before an
event that it ties with, and change the risk set.
"""

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arrays import Floats

TOLERANCE = 1.5e-8  # relative


def merge_near_ties(time: Floats) -> Floats:
    """Replace each run of nearly equal times by its smallest. NaN stays."""
    distinct, position = np.unique(time, return_inverse=True)
    starts_run = np.concatenate(([True], ~(np.diff(distinct) <= TOLERANCE * distinct[1:])))
    merged: Floats = distinct[starts_run][np.cumsum(starts_run) - 1]
    return merged[position]


def snap(wanted: ArrayLike, observed: Floats) -> Floats:
    """Move each wanted time onto an observed one (sorted) that it misses only by round-off."""
    time = np.asarray(wanted, dtype=float)
    index = np.searchsorted(observed, time * (1 - TOLERANCE))
    nearest = observed[np.minimum(index, len(observed) - 1)]
    return np.where(np.abs(nearest - time) <= TOLERANCE * time, nearest, time)
