"""A file's columns, with what each seems to hold."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from survlib.cohort.interpret.categories import natural_order
from survlib.cohort.read import date_text
from survlib.cohort.read.column import Column, ParsedColumn
from survlib.cohort.read.dates import read_dates
from survlib.cohort.read.formats.reader import FileStyle
from survlib.cohort.read.numbers import read_numbers
from survlib.config import Analysis
from survlib.config.limits import MOST_GROUPS
from survlib.config.value_types import plain_name
from survlib.drafting import column_names
from survlib.drafting.headers import MISSING
from survlib.stats.arrays import Flags, Floats, Ints
from survlib.text.errors import StudyError, quoted, shortened

MOST_SHOWN = 8
_SAMPLE = 200
_DAYS_OF_A_DATE = 5000  # 1973 to SAS, and 1913 to Excel


@dataclass(frozen=True, eq=False)
class ColumnProfile:
    """A summary of one column's values, from which to guess its role and describe it.

    Its descriptions end up in config.yaml, which is published, so they show no identifier or date.
    """

    column: Column
    style: FileStyle
    caption: str

    @property
    def name(self) -> str:
        return self.column.name

    @cached_property
    def filled(self) -> Flags:
        """Which rows have a value. Dashes are none, but in a scale of signs such as ++ and --."""
        signs = self.column.holds(["+", "++"]).any()
        words = (MISSING if signs else MISSING.in_numbers).words
        return ~self.column.says(words)

    @cached_property
    def codes(self) -> Ints:
        """A number for each row's value, which is 0 for none."""
        return np.where(self.filled, self.column.codes + 1, 0)

    @cached_property
    def distinct_count(self) -> int:
        return self.column.take(self.filled).distinct_count

    @cached_property
    def counts(self) -> dict[str, int]:
        """The number of rows with each value. It is empty if they are too many to be categories."""
        counts = (
            self.column.take(self.filled).counts() if self.distinct_count <= MOST_GROUPS else {}
        )
        return {text: counts[text] for text in natural_order(counts)}

    @property
    def is_unique(self) -> bool:
        """Whether it has more than two values and none repeats, as in a column of names."""
        return 2 < self.distinct_count == self.filled.sum()

    @cached_property
    def numbers(self) -> Floats | None:
        """Each row's number, or None unless most of the distinct values are numbers."""
        parsed = self._parsed
        others = self.column.take(parsed.unreadable).distinct_count
        return (
            parsed.value
            if 2 * others <= self.distinct_count and others < self.distinct_count
            else None
        )

    @cached_property
    def is_dated(self) -> bool:
        """Whether the column holds dates.

        A date that has lost its format is a count of days, which only its name can show.
        """
        cells = self.column.cells
        # Distinct values, since most rows may have one stand-in such as 9999-12-31.
        sample = np.unique(cells.codes[self.filled][: _SAMPLE * 10])[:_SAMPLE]
        texts = date_text.without_times(cells.values.take(sample).unique())
        if 2 * sum(bool(date_text.possible_days(text)) for text in texts.to_pylist()) > len(texts):
            return True
        counted = self.numbers is not None and np.nanmedian(self.numbers) > _DAYS_OF_A_DATE
        return bool(counted) and column_names.mentions_date(self.name)

    @cached_property
    def _parsed(self) -> ParsedColumn:
        """The column as numbers. Where the decimal mark is in doubt, a point is taken."""
        try:
            return next(read_numbers([self.column], self.style, None, MISSING))
        except StudyError:
            return next(read_numbers([self.column], self.style, ".", MISSING))

    @cached_property
    def holds_counts(self) -> bool:
        """Whether every value is a whole number, and none is negative."""
        if self.numbers is None or self.is_dated:
            return False
        numbers = self.numbers[self.filled]
        return bool(np.all((numbers >= 0) & (numbers == np.floor(numbers))))

    def take(self, rows: Flags) -> "ColumnProfile":
        return replace(self, column=self.column.take(rows))

    def describe_categories(self) -> str:
        shown = [f"{self.column.shown(text)} ({count:,})" for text, count in self.counts.items()]
        told = shortened(shown[:MOST_SHOWN], len(shown))
        return self._with_missing(told) if shown else self.describe_identifiers()

    def describe_measurements(self) -> str:
        if self.numbers is None or self.is_dated:
            return self._with_missing("dates") if self.is_dated else self.describe_categories()
        low, middle, high = np.nanquantile(self.numbers, [0, 0.5, 1])
        told = f"numbers from {low:.6g} to {high:.6g}, median {middle:.6g}"
        if (others := self.take(self._parsed.unreadable)).distinct_count:
            example = f", such as {quoted(next(iter(others.counts)))}" if others.counts else ""
            told += f"; {len(others.column):,} are not numbers{example}"
        return self._with_missing(told)

    def describe_identifiers(self) -> str:
        return self._with_missing(f"{self.distinct_count:,} different values")

    def _with_missing(self, told: str) -> str:
        lacking = int((~self.filled).sum())
        return told + (f"; {lacking:,} missing" if lacking else "")


@dataclass(frozen=True)
class TableProfile:
    """The profiles of one table's columns.

    It is `unsure_of_row_names` if it was read as if its rows had R's names.
    """

    columns: list[ColumnProfile]
    sheet: str | None
    unsure_of_row_names: bool = False

    def __len__(self) -> int:
        return len(self.columns[0].column)

    def named(self, *titles: str) -> ColumnProfile | None:
        """The column with the first of these titles that the table has, or None."""
        by_name = {plain_name(each.name): each for each in self.columns}
        return next((by_name[n] for n in map(plain_name, titles) if n in by_name), None)


def read_days(dates: Sequence[ColumnProfile], order: str | None = None) -> list[Floats] | None:
    """Each column's days as ordinals, or None if the order of day and month is unclear."""
    with suppress(StudyError):
        settings = Analysis.model_construct(file=[], date_order=order)
        parsed = read_dates([each.column for each in dates], dates[0].style, settings, MISSING)
        return [each.value for each in parsed]
    return None


def days_between(start: ColumnProfile, end: ColumnProfile) -> Floats | None:
    """Each row's days between two dates, or None if the order of day and month is unclear."""
    days = read_days([start, end])
    return days[1] - days[0] if days else None


def combined(codes: Iterable[Ints], rows: int) -> Ints:
    """A number for each row, which two rows share if they have all of these codes alike."""
    together = np.zeros(rows, dtype=np.int64)
    for own in codes:
        together = np.unique(together * (own.max(initial=0) + 1) + own, return_inverse=True)[1]
    return together


def tell_rows_apart(columns: Sequence[ColumnProfile]) -> bool:
    """Whether no two rows are alike in all of these columns."""
    rows = len(columns[0].column)
    return bool(combined((each.codes for each in columns), rows).max() + 1 == rows)
