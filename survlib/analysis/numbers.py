"""How the report writes numbers."""

import math
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import partial

from survlib.analysis.csv_text import SIGNIFICANT_DIGITS
from survlib.analysis.rows import Row
from survlib.config.units import Unit
from survlib.stats.tails import ALPHA

UNKNOWN = "–"
NBSP = "\N{NO-BREAK SPACE}"
_ANY_SIZE = Context(prec=700)


def fixed(value: float, decimals: int) -> str:
    """The number in the CSV files, rounded half up as a reader would round it by hand."""
    if math.isnan(value):
        return UNKNOWN
    rounded = _as_saved(value).quantize(Decimal(10) ** -decimals, ROUND_HALF_UP, _ANY_SIZE)
    return f"{rounded or abs(rounded):,f}".replace("-", "−")


def count(value: float) -> str:
    return fixed(value, 0)


def two_decimals(value: float) -> str:
    return fixed(value, 2)


def significant(value: float, digits: int = 3, least_decimals: int = 0) -> str:
    if math.isnan(value) or value == 0:
        return fixed(value, 0)
    return fixed(value, max(digits - 1 - _as_saved(value).adjusted(), least_decimals))


def exact(value: float) -> str:
    """A time that the user gave, with all its digits."""
    return f"{_as_saved(value).normalize():,f}".replace("-", "−")


def duration(value: float, decimals: int = 2) -> str:
    """A time: exact if that is short, like 8 or 42.5, and otherwise to three digits or more."""
    rounded = significant(value, least_decimals=decimals if abs(value) < 100 else decimals - 1)
    return rounded if math.isnan(value) else min(exact(value), rounded, key=len)


def to_precision_of(row: Row) -> Callable[[float], str]:
    """How to write a time and its limits: with decimals enough for two digits of their margin."""
    if not row.se > 0:
        return duration
    return partial(fixed, decimals=max(1 - _as_saved(2 * row.se).adjusted(), 1))


def percent(share: float) -> str:
    """A share as a percentage, without "%". Only none and all are written as 0.0 and 100.0."""
    text = fixed(100 * share, 1)
    return {"0.0": "<0.1", "100.0": ">99.9"}.get(text, text) if 0 < share < 1 else text


def points(difference: float) -> str:
    """A difference between shares, in percentage points."""
    return fixed(100 * difference, 1)


def ratio(row: Row) -> str:
    return ratio_within(row, row.estimate)


def ratio_interval(row: Row) -> str:
    return interval(row, partial(ratio_within, row))


def with_unit(time: str, unit: Unit | None) -> str:
    """Such as "5 years" or "1 year". With no unit, the time alone."""
    if unit is None:
        return time
    return f"{time}{NBSP}{unit.removesuffix('s') if time == '1' else unit}"


def level(confidence: float) -> str:
    return f"{exact(100 * confidence)}%"


def interval_name(confidence: float) -> str:
    return f"{level(confidence)}{NBSP}CI"


def p_value(p: float) -> str:
    """A p-value to three decimals, or as many as show on which side of 0.05 it lies."""
    if p < 0.001:
        return "<0.001"
    decimals = 3
    while (
        decimals < SIGNIFICANT_DIGITS
        and p != ALPHA
        and fixed(p, decimals) == fixed(ALPHA, decimals)
    ):
        decimals += 1
    return fixed(p, decimals)


def p_equals(p: float) -> str:
    text = p_value(p)
    return NBSP.join(("p", "<", text[1:]) if text.startswith("<") else ("p", "=", text))


def test_result(row: Row) -> str:
    df = f" on {count(row.df)}{NBSP}df" if row.df > 1 else ""
    return f"χ²{NBSP}={NBSP}{two_decimals(row.estimate)}{df}, {p_equals(row.p)}"


def interval(row: Row, write: Callable[[float], str], unknown: str = UNKNOWN) -> str:
    limits = [unknown if math.isnan(limit) else write(limit) for limit in (row.lower, row.upper)]
    return UNKNOWN if limits == [unknown, unknown] else " to ".join(limits)


def ratio_within(row: Row, value: float) -> str:
    """A row's ratio or limit: to two decimals, or more if it is small or the limits are close."""
    if math.isnan(value):
        return UNKNOWN
    if value < 0.001 or value > 1000:
        return "<0.001" if value < 1 else ">1,000"
    width = row.upper - row.lower
    decimals = min(1 - math.floor(math.log10(width)), 8) if 0 < width < 0.1 else 2
    return count(value) if value >= 100 else significant(value, 2, decimals)


def _as_saved(value: float) -> Decimal:
    return Decimal(f"{value:.{SIGNIFICANT_DIGITS}g}")
