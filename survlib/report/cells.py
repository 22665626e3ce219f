"""The kinds of cell that a table can hold. Each keeps its number, and rounds it by one rule.

A cell is words (a `str`) or one of these values. None of them knows what it will be printed in.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from survlib.analysis import numbers
from survlib.analysis.rows import Row

NOT_ESTIMABLE, NOT_REACHED = "NE", "NR"
Rounding = Callable[[float], str]


class Value(ABC):
    @property
    @abstractmethod
    def text(self) -> str: ...

    @property
    def point(self) -> int | None:
        """The place in `text` on which a column lines up, or None if it holds no number."""
        return None


Cell = str | Value


@dataclass(frozen=True)
class Number(Value):
    """A number and how to round it. One that is NaN is printed as `unknown`."""

    value: float
    rounding: Rounding
    unknown: str = numbers.UNKNOWN

    @property
    def text(self) -> str:
        return self.unknown if math.isnan(self.value) else self.rounding(self.value)

    @property
    def point(self) -> int | None:
        return len(self.text.partition(".")[0])


@dataclass(frozen=True)
class Count(Number):
    rounding: Rounding = numbers.count


@dataclass(frozen=True)
class Time(Number):
    rounding: Rounding = numbers.duration


@dataclass(frozen=True)
class Percentage(Number):
    """`value` is a share, from 0 to 1."""

    rounding: Rounding = numbers.percent


@dataclass(frozen=True)
class PValue(Number):
    rounding: Rounding = numbers.p_value


@dataclass(frozen=True)
class Limits(Value):
    """A row's confidence limits."""

    row: Row
    rounding: Rounding
    unknown: str = numbers.UNKNOWN

    @property
    def text(self) -> str:
        return numbers.interval(self.row, self.rounding, self.unknown)

    @property
    def point(self) -> int | None:
        if math.isnan(self.row.lower):
            return None if math.isnan(self.row.upper) else len(self.unknown)
        return Number(self.row.lower, self.rounding).point


@dataclass(frozen=True)
class NotEstimable(Value):
    """A table gives each `reason` a footnote."""

    reason: str = ""

    @property
    def text(self) -> str:
        return NOT_ESTIMABLE


class Phrase(Value):
    """Several cells in one, such as "12 (4.5)". It lines up by its first."""

    def __init__(self, *parts: Cell) -> None:
        self.parts = parts

    @property
    def text(self) -> str:
        return "".join(part if isinstance(part, str) else part.text for part in self.parts)

    @property
    def point(self) -> int | None:
        if isinstance(first := self.parts[0], str):
            return None
        return len(first.text) if first.point is None else first.point


def decimals(value: float, places: int) -> Number:
    return Number(value, partial(numbers.fixed, decimals=places))


def significant(value: float) -> Number:
    return Number(value, numbers.significant)


def fraction(numerator: float, denominator: float) -> Phrase:
    return Phrase(Count(numerator), "/", Count(denominator))


def aside(first: Cell, second: Cell) -> Phrase:
    """Such as "12 (4.5)"."""
    return Phrase(first, " (", second, ")")


def together(estimate_and_limits: list[Cell]) -> Cell:
    """An estimate and its limits in one cell, or the estimate alone if it has none."""
    first, limits = estimate_and_limits
    return (
        aside(first, limits) if isinstance(limits, Limits) and limits.point is not None else first
    )


def estimate(row: Row, rounding: Rounding) -> Value:
    return Number(row.estimate, rounding) if row.known else NotEstimable(row.note)


def with_limits(row: Row, rounding: Rounding) -> list[Cell]:
    return [estimate(row, rounding), Limits(row, rounding)]


def ratio_with_limits(row: Row) -> list[Cell]:
    return with_limits(row, partial(numbers.ratio_within, row))


def quantile_with_limits(row: Row) -> list[Cell]:
    """A time, such as a median, that the curve or its limits may not have reached."""
    write = numbers.quantile_rounding(row)
    return [Time(row.estimate, write, NOT_REACHED), Limits(row, write, NOT_REACHED)]


def chi_square_test(row: Row) -> list[Cell]:
    """The statistic, its degrees of freedom and its p."""
    return [estimate(row, numbers.two_decimals), Count(row.df), PValue(row.p)]
