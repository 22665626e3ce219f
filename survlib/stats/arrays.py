"""The array types of the estimators, and division that knows when it has no answer."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


def ratio_or_nan(numerator: ArrayLike, denominator: ArrayLike) -> Floats:
    """The quotient, and NaN where the denominator is zero."""
    divisor = np.asarray(denominator, dtype=float)
    return np.asarray(np.divide(numerator, np.where(divisor == 0, np.nan, divisor)), dtype=float)


def sum_before(values: Floats) -> Floats:
    """At each position, the sum of all earlier values."""
    return np.concatenate(([0.0], np.cumsum(values)))[:-1]
