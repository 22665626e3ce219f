"""A file's columns, with what each seems to hold."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from survlib.cohort.interpret.dates import read_dates
from survlib.cohort.interpret.groups import natural_order
from survlib.cohort.interpret.numbers import read_numbers
from survlib.cohort.read import date_text
from survlib.cohort.read.cells import tidy
from survlib.cohort.read.column import Column, Parsed, Places
from survlib.cohort.read.formats.opening import open_reader
from survlib.cohort.read.formats.reader import Manner
from survlib.cohort.read.source import opened
from survlib.config import Analysis
from survlib.config.limits import MOST_GROUPS
from survlib.config.value_types import plain_name
from survlib.drafting import names
from survlib.drafting.headers import MISSING, Header, likely_headers
from survlib.stats.arrays import Flags, Floats
from survlib.text.errors import StudyError, quoted, shortened

MOST_SHOWN = 8
_SAMPLE = 200
_DAYS_OF_A_DATE = 5000  # 1973 to SAS, and 1913 to Excel


@dataclass(frozen=True, eq=False)
class Glance:
    """What it shows ends up in config.yaml, which is published. So no identifier, and no date."""

    column: Column
    manner: Manner
    caption: str

    @property
    def name(self) -> str:
        return self.column.name

    @cached_property
    def filled(self) -> Flags:
        return ~self.column.values_in(MISSING.words)[self.column.cells.codes]

    @cached_property
    def variety(self) -> int:
        return self.column.take(self.filled).variety

    @cached_property
    def counts(self) -> dict[str, int]:
        """Of each value, unless they are too many to be categories."""
        counts = self.column.take(self.filled).counts() if self.variety <= MOST_GROUPS else {}
        return {text: counts[text] for text in natural_order(counts)}

    @property
    def is_unique(self) -> bool:
        """As names are."""
        return 2 < self.variety == self.filled.sum()

    @cached_property
    def numbers(self) -> Floats | None:
        """Each row's, if most of its different values are numbers."""
        parsed = self._parsed
        others = self.column.take(parsed.unreadable).variety
        return parsed.value if 2 * others <= self.variety and others < self.variety else None

    @cached_property
    def is_dated(self) -> bool:
        """A date that has lost its format is a count of days, which only its name can show."""
        cells = self.column.cells
        texts = date_text.without_times(cells.values.take(cells.codes[self.filled][:_SAMPLE]))
        if 2 * sum(bool(date_text.meanings(text)) for text in texts.to_pylist()) > len(texts):
            return True
        counted = self.numbers is not None and np.nanmedian(self.numbers) > _DAYS_OF_A_DATE
        return bool(counted) and names.speaks_of_date(self.name)

    @cached_property
    def _parsed(self) -> Parsed:
        """Where the decimal mark is in doubt, a point is taken."""
        try:
            return next(read_numbers([self.column], self.manner, None, MISSING))
        except StudyError:
            return next(read_numbers([self.column], self.manner, ".", MISSING))

    def take(self, rows: Flags) -> "Glance":
        return replace(self, column=self.column.take(rows))

    def as_categories(self) -> str:
        shown = [f"{self.column.shown(text)} ({count:,})" for text, count in self.counts.items()]
        told = shortened(shown[:MOST_SHOWN], len(shown))
        return self._with_missing(told) if shown else self.as_identifiers()

    def as_measurements(self) -> str:
        if self.numbers is None or self.is_dated:
            return self._with_missing("dates") if self.is_dated else self.as_categories()
        low, middle, high = np.nanquantile(self.numbers, [0, 0.5, 1])
        told = f"numbers from {low:.6g} to {high:.6g}, median {middle:.6g}"
        if (others := self.take(self._parsed.unreadable)).variety:
            example = f", such as {quoted(next(iter(others.counts)))}" if others.counts else ""
            told += f"; {len(others.column):,} are not numbers{example}"
        return self._with_missing(told)

    def as_identifiers(self) -> str:
        return self._with_missing(f"{self.variety:,} different values")

    def _with_missing(self, told: str) -> str:
        lacking = int((~self.filled).sum())
        return told + (f"; {lacking:,} missing" if lacking else "")


@dataclass(frozen=True)
class Overview:
    """One table. `unsure_of_row_names` if it was read as if its rows had R's names."""

    columns: list[Glance]
    sheet: str | None
    unsure_of_row_names: bool = False

    def __len__(self) -> int:
        return len(self.columns[0].column)

    def named(self, *titles: str) -> Glance | None:
        """The first of these that it has."""
        by_name = {plain_name(each.name): each for each in self.columns}
        return next((by_name[n] for n in map(plain_name, titles) if n in by_name), None)


def days_between(start: Glance, end: Glance) -> Floats | None:
    """For two columns of dates, if their order of day and month is clear."""
    with suppress(StudyError):
        unset = Analysis.model_construct(file=[])
        first, last = read_dates([start.column, end.column], start.manner, unset, MISSING)
        return last.value - first.value
    return None


def overviews(path: Path) -> list[Overview]:
    """One for each table that the file holds."""
    with opened(path) as stream:
        headers = list(likely_headers(stream))
    found = [_overview(path, header) for header in headers]
    if tables := [table for table in found if table.columns and len(table)]:
        return tables
    raise StudyError(
        "has no table that can be made out. It needs a row of column names, and under that a row "
        "for each subject, with a time and a status."
    )


def _overview(path: Path, header: Header) -> Overview:
    try:
        return Overview(_columns(path, header, None), header.sheet)
    except StudyError as error:
        if "row_names" not in str(error):
            raise
    return Overview(_columns(path, header, True), header.sheet, unsure_of_row_names=True)


def _columns(path: Path, header: Header, row_names: bool | None) -> list[Glance]:
    """Those that settings can name, which leaves out any title that is blank or is there twice."""
    wanted = Analysis.model_construct(
        file=[path.name], covariates=header.titles, sheet=header.sheet, row_names=row_names
    )
    with opened(path) as stream:
        reader = open_reader(path.name, stream, wanted)
        titles = list(map(tidy, reader.header))
        uses = Counter(map(plain_name, titles))
        positions = [k for k in reader.readable() if titles[k] and uses[plain_name(titles[k])] == 1]
        if not positions:
            return []
        body = reader.read(positions)
    if body.problems and not len(body.lines):
        raise StudyError(*body.problems)
    places = Places.in_one_file(body.lines, reader.manner.row_name)
    return [
        Glance(Column(titles[k], body.columns[k], places), reader.manner, reader.caption(k))
        for k in positions
    ]
