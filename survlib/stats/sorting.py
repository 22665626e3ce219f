"""Putting subjects in order of time, which is most of the work on a large cohort."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from survlib.stats.arrays import Floats

Labels = NDArray[np.unsignedinteger[Any]]


def sort_with(time: Floats, label: Labels) -> tuple[Floats, Labels]:
    """Sort times, none of them negative, and return them with their labels in the same order.

    A plain sort is three times as fast as an argsort. Such numbers sort as their bits do, and real
    times span so few powers of two that the top bits are alike. So those are dropped, and the label
    rides in the room that this leaves at the bottom. No digit is lost.
    """
    width = int(label.max()).bit_length()
    keys = np.add(time, 0.0, dtype=float).view(np.uint64)  # −0 becomes 0
    floor = max(int(keys.max()) - (2 ** (64 - width) - 1), 0)
    zeros = len(keys) - np.count_nonzero(keys)
    if np.count_nonzero(keys <= floor) > zeros:  # too wide a span
        order = np.argsort(keys)
        return keys[order].view(float), label[order]
    np.maximum(keys, floor, out=keys)
    keys -= floor
    keys <<= width
    keys |= label
    keys.sort()
    label = keys.astype(label.dtype) & (2**width - 1)
    keys >>= width
    keys += floor
    keys[:zeros] = 0
    return keys.view(float), label
