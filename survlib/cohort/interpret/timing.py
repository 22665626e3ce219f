"""When each subject was recruited and how long they were followed.

Each file is read by itself, since files may write numbers and dates in different ways.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from itertools import islice

import numpy as np

from survlib.cohort.interpret.dates import read_dates
from survlib.cohort.interpret.numbers import has_numbers, read_numbers
from survlib.cohort.read.cells import MissingValues, as_number
from survlib.cohort.read.column import Column, ParsedColumn
from survlib.cohort.read.source import AlreadyReportedError, Source, Table
from survlib.config import Analysis
from survlib.stats.arrays import Flags, Floats
from survlib.stats.roundoff import merge_near_ties
from survlib.text.errors import Problems, quoted

_YEARS_END = 3000
_OR_EXCLUDE = "Correct it, or leave such rows out with invalid_rows: exclude."


@dataclass(frozen=True)
class Timing:
    """Each row's follow-up time, entry and recruitment.

    `time` and `entry` are NaN if missing, and `time` also if `invalid`.

    `late` rows start or enter after the cut-off, and `cut` ones end after it. `recruited` is a year
    or a day's ordinal.
    """

    time: Floats
    entry: Floats
    invalid: Flags
    late: Flags
    cut: Flags
    recruited: Floats


def read_timing(source: Source, selected: Flags, settings: Analysis, problems: Problems) -> Timing:
    """Read the timing of the selected rows.

    All of a file's rows tell how it writes numbers and dates.
    """
    parts = [
        _FileTiming(table, rows, settings, problems).read()
        for table, rows in zip(source.tables, source.by_file(selected), strict=True)
    ]
    timing = Timing(
        **{f.name: np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(Timing)}
    )
    if np.any(timing.recruited < _YEARS_END) and np.any(timing.recruited >= _YEARS_END):
        problems.add(
            f"column {quoted(settings.recruited or '')} has years in one file and dates "
            "in another. Give one or the other in all."
        )
    return timing


def merge_with_entry(time: Floats, entry: Floats, start: float) -> tuple[Floats, Floats, float]:
    """Merge near ties among times, entries and `start`, so round-off gives nobody time at risk."""
    merged = merge_near_ties(np.concatenate((time, entry, [start])))
    return merged[: len(time)], merged[len(time) : -1], float(merged[-1])


class _FileTiming:
    """Reads the Timing of one file's selected rows, gathering its problems."""

    def __init__(self, table: Table, rows: Flags, settings: Analysis, problems: Problems) -> None:
        self._table, self._rows, self._settings = table, rows, settings
        self._missing = MissingValues(settings.missing)
        self._problems = problems
        self._nothing = np.zeros(np.count_nonzero(rows), dtype=bool)
        self._invalid = self._nothing.copy()

    def read(self) -> Timing:
        settings, late, cut = self._settings, self._nothing, self._nothing
        time = unknown = np.full(len(late), np.nan)
        entry = np.zeros(len(late))
        names = [settings.start, *settings.end] if settings.start else []
        if settings.entry and (entry_is_date := self._entry_is_date()):
            names.append(settings.entry)
        recruited = self._table.columns.get(settings.recruited or "")
        years = self._years(recruited) if recruited is not None else unknown
        if settings.recruited and years is None:
            names.append(settings.recruited)
        dates = self._problems.attempt(self._table.name, self._dates, names) or {}
        if not settings.start:
            with self._problems.gather(self._table.name):
                time = self._from_numbers(settings.time)
        elif dates:
            time, late, cut = self._from_dates(
                dates[settings.start], [dates[n] for n in settings.end]
            )
        if settings.entry:
            with self._problems.gather(self._table.name):
                entry = self._entry(settings.entry, dates if entry_is_date else None)
            if settings.start and settings.cutoff and dates:
                late = late | (dates[settings.start].value + entry > settings.cutoff.toordinal())
        if years is None and (found := dates.get(settings.recruited or "")):
            years = found.value
            with self._problems.gather(self._table.name):
                found.column.refuse_rows(
                    found.unreadable & ~self._invalid,
                    "Give every recruitment as a year (2019), or every one as a date (2019-03-28).",
                )
        time = np.where(self._invalid, np.nan, time)
        return Timing(
            time,
            entry,
            self._invalid,
            late & ~self._invalid,
            cut,
            unknown if years is None else years,
        )

    def _years(self, column: Column) -> Floats | None:
        """Each row's year of recruitment, or None unless it is a column of years."""
        column = column.take(self._rows)
        years = {text: as_number(text) for text in column.counts() if text not in self._missing}
        if all(year and 1000 <= year < _YEARS_END for year in years.values()):
            return column.map(years, np.nan).astype(float)
        return None

    def _dates(self, names: list[str]) -> dict[str, ParsedColumn]:
        columns = [self._table.column(name) for name in names]
        dates = read_dates(columns, self._table.style, self._settings, self._missing)
        return {name: parsed.take(self._rows) for name, parsed in zip(names, dates, strict=True)}

    def _entry_is_date(self) -> bool:
        """Whether the entry column holds dates rather than durations.

        Beside dates, bare numbers are days since the start, unless that is a bare number too.
        """
        columns = self._table.columns
        start, entry = (
            columns.get(name or "") for name in (self._settings.start, self._settings.entry)
        )
        if start is None or entry is None:
            return False
        return has_numbers(start, self._missing) or not has_numbers(entry, self._missing)

    def _entry(self, name: str, dates: dict[str, ParsedColumn] | None) -> Floats:
        if dates is None:
            return self._from_numbers([name])
        if not dates:
            raise AlreadyReportedError
        start = dates[self._settings.start or ""]
        self._check_dates(start, [dates[name]], "entry")
        return dates[name].value - start.value

    def _from_numbers(self, names: list[str]) -> Floats:
        """Each row's time, from the first of these columns that is filled.

        Times and entries are read together, since either may show the decimal mark.
        """
        settings = self._settings
        beside = [n for n in (*settings.time, settings.entry) if n in self._table.columns]
        columns = [self._table.column(name) for name in dict.fromkeys((*names, *beside))]
        whole = read_numbers(columns, self._table.style, settings.decimal, self._missing)
        times = _first_filled([parsed.take(self._rows) for parsed in islice(whole, len(names))])
        for parsed in times:
            self._reject(
                parsed.column,
                parsed.unreadable,
                "A time must be a finite number, such as 12.5, or a word listed in missing; "
                "dates go in start and end.",
            )
            self._reject(parsed.column, parsed.value < 0, "A time cannot be negative.")
        return _merged(times)

    def _from_dates(
        self, start: ParsedColumn, ends: list[ParsedColumn]
    ) -> tuple[Floats, Flags, Flags]:
        """Each row's days of follow-up, and whether it starts, and ends, after the cut-off."""
        ends = _first_filled(ends)
        self._check_dates(start, ends, "follow-up")
        cutoff = self._settings.cutoff.toordinal() if self._settings.cutoff else np.inf
        end = _merged(ends)
        time = np.minimum(end, cutoff) - start.value + self._settings.inclusive
        return time, start.value > cutoff, end > cutoff

    def _check_dates(self, start: ParsedColumn, ends: list[ParsedColumn], span: str) -> None:
        for parsed in (start, *ends):
            self._reject(
                parsed.column,
                parsed.unreadable,
                "That is not a whole, possible date in the file's date_order.",
            )
        for parsed in ends:
            self._reject(
                parsed.column,
                parsed.value < start.value,
                f"That is before {quoted(start.column.name)}, so {span} would be negative.",
            )

    def _reject(self, column: Column, rows: Flags, problem: str) -> None:
        """Mark rows as invalid, and report them unless the settings exclude such rows."""
        self._invalid |= rows
        if self._settings.invalid_rows == "refuse":
            with self._problems.gather(self._table.name):
                column.refuse_rows(rows, f"{problem} {_OR_EXCLUDE}")


def _first_filled(columns: Sequence[ParsedColumn]) -> list[ParsedColumn]:
    """Each column, emptied where an earlier one is filled."""
    kept, taken = [], np.zeros(len(columns[0].filled), dtype=bool)
    for parsed in columns:
        kept.append(
            ParsedColumn(
                parsed.column, np.where(taken, np.nan, parsed.value), parsed.filled & ~taken
            )
        )
        taken = taken | parsed.filled
    return kept


def _merged(columns: Sequence[ParsedColumn]) -> Floats:
    merged: Floats = np.fmax.reduce([parsed.value for parsed in columns])
    return merged
