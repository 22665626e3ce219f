"""What the cells of a whole column hold: nothing, a number or a date.

Each file is parsed by itself, since files may write numbers and dates in different ways. All of a
file's rows tell how it does, whichever of them are analysed.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache

import numpy as np
import pyarrow.compute as pc

from survlib.cohort.read.cells import BLANKS, MissingValues, as_number, tidy
from survlib.cohort.read.clock_text import ClockTimes, read_clock_times
from survlib.cohort.read.column import Column, ParsedColumn
from survlib.cohort.read.dates import read_dates
from survlib.cohort.read.number_text import POINT
from survlib.cohort.read.numbers import has_numbers, read_numbers
from survlib.cohort.read.source import Source, column_in
from survlib.cohort.read.table import Table
from survlib.config import Analysis
from survlib.stats.arrays import Flags, Ints
from survlib.text.errors import Problems, StudyError

YEARS = range(1000, 3000)


class Values:
    """Parses the whole columns of a Source, each once."""

    def __init__(self, source: Source, settings: Analysis) -> None:
        self.source, self._settings = source, settings
        self.missing = MissingValues.of(settings)
        self._start = [settings.start] if settings.start else []
        self._follow_up = [*self._start, *settings.ends, *filter(None, [settings.entry])]
        self._file_dates: dict[int, dict[str, ParsedColumn]] = {}
        self._unmarked: dict[int, Column] = {}
        self.numbers, self.timing = cache(self._numbers), cache(self._timing)
        self.empty, self.clock_times = cache(self._empty), cache(self._clock_times)
        self._dated_by_file: dict[int, list[str]] = {}

    def is_timing(self, name: str) -> bool:
        """Whether a column says when something happened, by a time or by a date."""
        return name in (*self._follow_up, self._settings.recruited)

    def dates(self, name: str) -> ParsedColumn:
        """Any column as days, with no time of day."""

        def parse(table: Table) -> ParsedColumn:
            names = [name, *self._dated_in(table)]
            return self._read_dates(table, names)[name]

        return self._by_file(name, parse)

    def dated(self, name: str) -> Flags:
        """Which rows of a column of `timing` are in a file that gives it as dates."""
        tables = self.source.tables_of(name)
        return np.repeat([name in self._dated_in(t) for t in tables], list(map(len, tables)))

    def marked(self, name: str) -> Flags:
        """Which rows of a column of times end in `censor_mark`."""
        column = self.source.whole(name)
        return self._marks(column)[column.cells.codes]

    def differ(self, name: str, one: Ints, other: Ints) -> Flags:
        """Which pairs of a whole column's rows say different things, however each is written."""
        codes = self.source.whole(name).cells.codes
        differs: Flags = codes[one] != codes[other]
        for alike in (self._same_text, self._same_label, self._same_value):
            if (pairs := np.flatnonzero(differs)).size:
                differs[pairs] = ~alike(name, one[pairs], other[pairs])
        return differs

    def _same_text(self, name: str, one: Ints, other: Ints) -> Flags:
        cells = self.source.whole(name).cells
        texts = (cells.values.take(cells.codes[rows]) for rows in (one, other))
        return np.asarray(pc.equal(*texts))

    def _same_label(self, name: str, one: Ints, other: Ints) -> Flags:
        """One file may have a labelled code where another has the word."""
        column = self.source.whole(name)
        if not column.cells.labels:
            return np.zeros(len(one), dtype=bool)
        words = column.map({text: column.label(text) for text in column.counts()}, "")
        coded = column.holds(column.cells.labels)
        same: Flags = (words[one] == words[other]) & (coded[one] != coded[other])
        return same

    def _same_value(self, name: str, one: Ints, other: Ints) -> Flags:
        if self.is_timing(name):
            value, marked = self.timing(name).value, self.marked(name)
            return np.asarray((value[one] == value[other]) & (marked[one] == marked[other]))
        parse = self.numbers if has_numbers(self.source.whole(name), self.missing) else self.dates
        with suppress(StudyError):
            value = parse(name).value
            return np.asarray(value[one] == value[other])
        return np.zeros(len(one), dtype=bool)

    def _empty(self, name: str) -> Flags:
        """Which rows of a whole column stand for no value."""
        if self.is_timing(name):
            return ~self.timing(name).filled
        column, settings = self.source.whole(name), self._settings
        numeric = settings.variable(name).cuts or (
            settings.may_be_number(name) and has_numbers(column, self.missing)
        )
        not_categories = (settings.id, settings.status, *settings.group_columns, *settings.counts)
        missing = self.missing.in_numbers if numeric or name in not_categories else self.missing
        absent = column.values_in(missing.words - self.named_values(name))
        if missing.numbers and name != settings.id:
            absent |= np.isin(column.cells.numbers.under[POINT], missing.numbers)
        return absent[column.cells.codes]

    def named_values(self, name: str) -> set[str]:
        """The values of a column that the settings give a meaning, in lower case."""
        settings = self._settings
        named = list(settings.variable(name).labels)
        if name == settings.group:
            named += settings.labels
        if name == settings.status:
            named += [*settings.event_values, *settings.censor_values, *settings.competing_values]
        return {tidy(value).lower() for value in named}

    def _numbers(self, name: str) -> ParsedColumn:
        """Any column as numbers."""
        return self._by_file(name, lambda table: self._numbers_in(table, name))

    def _timing(self, name: str) -> ParsedColumn:
        """A column that says when, as dates or as numbers, whichever each file gives."""

        def parse(table: Table) -> ParsedColumn:
            if name not in (names := self._dated_in(table)):
                return self._numbers_in(table, name)
            if id(table) not in self._file_dates:
                self._file_dates[id(table)] = self._read_dates(table, names)
            return self._file_dates[id(table)][name]

        parsed = self._by_file(name, parse)
        if not (self._settings.keeps_clock and name in self._follow_up):
            return parsed
        of_day = np.where(self.dated(name), self.clock_times(name).fraction, 0)
        return ParsedColumn(parsed.column, parsed.value + of_day, parsed.filled)

    def _clock_times(self, name: str) -> ClockTimes:
        return read_clock_times(self.source.whole(name))

    def _by_file(self, name: str, parse: Callable[[Table], ParsedColumn]) -> ParsedColumn:
        whole, problems, parts = self.source.whole(name), Problems(), []
        for table in self.source.tables_of(name):
            with problems.gather("" if self.source.is_only_file(table) else table.name):
                parts.append(parse(table))
        problems.raise_any()
        if len(parts) == 1:
            return ParsedColumn(whole, parts[0].value, parts[0].filled)
        value, filled = zip(*((part.value, part.filled) for part in parts), strict=True)
        return ParsedColumn(whole, np.concatenate(value), np.concatenate(filled))

    def _numbers_in(self, table: Table, name: str) -> ParsedColumn:
        """The file's times are read along with the column, since they may show the decimal mark."""
        settings = self._settings
        times = [] if settings.start else settings.ends
        times = [*times, *filter(None, [settings.entry])] if name in times else times
        names = dict.fromkeys((name, *(time for time in times if time in table.columns)))
        columns = [self._without_marks(table, own) for own in names]
        return next(read_numbers(columns, table.style, settings.decimal, self.missing))

    def _without_marks(self, table: Table, name: str) -> Column:
        column, mark = column_in(table, name), self._settings.censor_mark
        if not mark or name not in self._settings.time or name not in table.columns:
            return column
        if id(column) not in self._unmarked:
            texts = column.cells.values
            bare = pc.utf8_rtrim(pc.utf8_slice_codeunits(texts, 0, -len(mark)), BLANKS)
            self._unmarked[id(column)] = column.with_values(
                pc.if_else(self._marks(column), bare, texts)
            )
        return self._unmarked[id(column)]

    def _marks(self, column: Column) -> Flags:
        """Which of a column's `cells.values` are a digit and the mark, after anything."""
        texts, mark = column.cells.values, self._settings.censor_mark
        if not mark:
            return np.zeros(len(texts), dtype=bool)
        literal = "".join(f"\\x{{{ord(character):x}}}" for character in mark)
        return np.asarray(pc.match_substring_regex(texts, rf"(?i)\d[.,]?[\s\pZ]*{literal}$"))

    def _read_dates(self, table: Table, names: list[str]) -> dict[str, ParsedColumn]:
        names = list(dict.fromkeys(names))
        columns = [column_in(table, name) for name in names]
        parsed = read_dates(columns, table.style, self._settings, self.missing)
        return dict(zip(names, parsed, strict=True))

    def _dated_in(self, table: Table) -> list[str]:
        """The columns that say when, and that this file gives as dates."""
        if id(table) not in self._dated_by_file:
            self._dated_by_file[id(table)] = self._find_dated(table)
        return self._dated_by_file[id(table)]

    def _find_dated(self, table: Table) -> list[str]:
        settings = self._settings
        names = [*self._start, *(settings.ends if settings.start else [])]
        if settings.start and settings.entry in table.columns and self._entry_is_date(table):
            names.append(settings.entry)
        if settings.recruited in table.columns and not self._are_years(table, settings.recruited):
            names.append(settings.recruited)
        return [name for name in names if name in table.columns]

    def _entry_is_date(self, table: Table) -> bool:
        """Beside dates, bare numbers are times since the start, unless that is one too."""
        name = self._settings.start or ""
        start = table.columns[name] if name in table.columns else self.source.whole(name)
        entry = table.columns[self._settings.entry or ""]
        return has_numbers(start, self.missing) or not has_numbers(entry, self.missing)

    def _are_years(self, table: Table, name: str) -> bool:
        counts = table.columns[name].counts()
        filled = {
            text: rows for text, rows in counts.items() if text not in self.missing.in_numbers
        }
        years = sum(rows for text, rows in filled.items() if int(as_number(text) or 0) in YEARS)
        return 2 * years >= sum(filled.values())
