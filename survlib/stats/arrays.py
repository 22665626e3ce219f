"""The array types of the estimators, and small operations that they share."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

_BLOCK = 1 << 15


def blocks(length: int) -> Iterator[slice]:
    """Slices that cut a long array into blocks whose temporaries stay in the processor's cache.

    Taking fresh memory from the system for each step costs several times the arithmetic.
    """
    return (slice(start, start + _BLOCK) for start in range(0, max(length, 1), _BLOCK))


def running_total(counts: NDArray[np.integer[Any] | np.bool_]) -> Ints:
    """The cumulative sum with a 0 in front, so one longer than `counts`."""
    totals = np.zeros(len(counts) + 1, dtype=np.int64)
    totals[1:] = counts
    return np.cumsum(totals, out=totals)


def ratio_or_nan(numerator: ArrayLike, denominator: ArrayLike) -> Floats:
    """The quotient, and NaN where the denominator is zero."""
    divisor = np.asarray(denominator, dtype=float)
    return np.asarray(np.divide(numerator, np.where(divisor == 0, np.nan, divisor)), dtype=float)


def sum_before(values: Floats) -> Floats:
    """At each position, the sum of all earlier values."""
    return np.concatenate(([0.0], np.cumsum(values)))[:-1]
