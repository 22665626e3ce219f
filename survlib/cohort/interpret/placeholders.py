"""Finding the times and dates that people and programs write where they have no value."""

import math
from datetime import date

import numpy as np

from survlib.stats.arrays import Floats

EPOCH = date(1970, 1, 1)

_NINES = (
    *(10.0**digits - 1 for digits in range(2, 11)),
    99.9,
    99.99,
    999.9,
    999.99,
    9999.9,
    9999.99,
)
# Such as 998 and 8888, for "not asked" and the like. These count only if they repeat far out.
_NEAR_NINES = tuple(
    code for n in (999, 9999, 99_999) for code in (n - 1.0, n - 2.0, n // 9 * 8.0, n // 9 * 7.0)
)
_FAR_BEYOND = 1.5  # times the largest other value
_NEAR = 0.1  # the share of a value within which others are its neighbours
_UNLIKELY = 0.002

# Day 0 or 1 of spreadsheets and databases.
_NEVER_REAL = ("1899-12-30", "1899-12-31", "1900-01-01")
# Day 0 of other programs, and favourite fillers. Each may be a real date among others like it.
_OFTEN_UNREAL = ("1901-01-01", "1904-01-01", "1911-11-11", "1960-01-01", "1970-01-01", "1999-09-09")
_YEAR, _DECADES = 366, 20 * 365


def codes_among(times: Floats) -> list[float]:
    """The runs of nines that lie far beyond the other times, or repeat too often to be chance."""
    suspect = np.isin(times, (*_NINES, *_NEAR_NINES))
    if not suspect.any() or not (others := times[~suspect & ~np.isnan(times)]).size:
        return []

    def is_code(code: float, size: int) -> bool:
        far = code > _FAR_BEYOND * others.max()
        return bool((far or _is_heap(code, size, others)) if code in _NINES else far and size > 1)

    codes, sizes = (own.tolist() for own in np.unique(times[suspect], return_counts=True))
    return [code for code, size in zip(codes, sizes, strict=True) if is_code(code, size)]


def _is_heap(code: float, size: int, others: Floats) -> bool:
    """Whether a value is twice as common as any neighbour, and no likely Poisson count."""
    near = others[np.abs(others - code) <= _NEAR * code]
    if size < 2 * np.unique(near, return_counts=True)[1].max(initial=1):
        return False
    mean = (len(near) + 1) / (2 * _NEAR * code)
    fewer = sum(math.exp(k * math.log(mean) - mean - math.lgamma(k + 1)) for k in range(size))
    return 1 - fewer < _UNLIKELY


def placeholder_days(days: Floats) -> list[float]:
    """Those of a column's days since the EPOCH that look like placeholders.

    They are a program's day 0, or the turn of a year, and lie well outside the other dates.
    """
    distinct = np.unique(days[~np.isnan(days)]).tolist()
    margins = {day: margin for day in distinct if (margin := _margin(day)) is not None}
    if not (others := [day for day in distinct if day not in margins]):
        return [day for day, margin in margins.items() if not margin]
    return [
        day
        for day, margin in margins.items()
        if not margin or not others[0] - margin <= day <= others[-1] + margin
    ]


def _margin(day: float) -> int | None:
    """How many days outside the others a date must be to be doubted, if it ever is."""
    text = str(np.datetime64(int(day), "D"))
    if text in _NEVER_REAL:
        return 0
    if text in _OFTEN_UNREAL:
        return _YEAR
    return _DECADES if text.endswith(("01-01", "12-31", "09-09")) else None
