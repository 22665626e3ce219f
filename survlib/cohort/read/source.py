"""Reading an analysis's files into the columns of text that it needs."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from io import BufferedReader
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from survlib.cohort.read.column import Cells, Column, RowPlaces
from survlib.cohort.read.files import Files
from survlib.cohort.read.formats.as_text import TEXT
from survlib.cohort.read.formats.opening import open_reader
from survlib.cohort.read.formats.reader import FileStyle, Reader
from survlib.cohort.read.required_columns import RequiredColumns
from survlib.config import Analysis, limits
from survlib.stats.arrays import Flags
from survlib.system import disk
from survlib.text import encodings
from survlib.text.errors import Problems, StudyError, quoted


class AlreadyReportedError(StudyError):
    """Raised to stop a step that lacks its column, without reporting that a second time."""


@dataclass(frozen=True)
class Table:
    """The needed columns of one file, by the names that the settings use."""

    name: str
    sha256: str
    columns: dict[str, Column]
    places: RowPlaces
    style: FileStyle

    def __len__(self) -> int:
        return len(self.places.lines)

    def column(self, name: str) -> Column:
        if name not in self.columns:
            raise AlreadyReportedError
        return self.columns[name]

    def column_or_blanks(self, name: str) -> Column:
        if name in self.columns:
            return self.columns[name]
        blanks = Cells(pa.array([""], TEXT), np.zeros(len(self), np.int64), np.array([False]))
        return Column(name, blanks, self.places)


@dataclass(frozen=True)
class Source:
    """All the files of an analysis, stacked one under another."""

    tables: list[Table]

    def __len__(self) -> int:
        return sum(map(len, self.tables))

    def column(self, name: str) -> Column:
        if (column := self.optional(name)) is None:
            raise AlreadyReportedError
        return column

    def optional(self, name: str) -> Column | None:
        """A column stacked from all the files, or None if no file has it."""
        if not any(name in table.columns for table in self.tables):
            return None
        return Column.stack({table.name: table.column_or_blanks(name) for table in self.tables})

    def by_file(self, rows: Flags) -> list[Flags]:
        """Split a mask of all the rows into one for each file."""
        return np.split(rows, np.cumsum([len(table) for table in self.tables])[:-1])

    def first_of(self, *names: str) -> Column | None:
        return next((c for c in map(self.optional, names) if c is not None), None)


def read_source(files: Files, settings: Analysis, problems: Problems) -> Source:
    """Read as much of the files as can be read, adding what is wrong to `problems`."""
    tables: list[Table] = []
    for name, path in files.items():
        with problems.gather(name):
            table = _read_table(path, name, settings, problems)
            if twins := [
                other.name for other in tables if other.sha256 == table.sha256 and len(other)
            ]:
                raise StudyError(
                    f"is a copy of {twins[0]}, so its subjects would count twice. Leave one out."
                )
            tables.append(table)
        try:
            limits.check_rows(sum(map(len, tables)))
        except StudyError as error:
            raise error.within(settings.files_title) from error
    if not any(map(len, tables)):
        if not problems:
            problems.add("there are no rows under the header.", place=settings.files_title)
        raise problems.error()
    return Source(tables)


def headers_are_sound(files: Files, settings: Analysis) -> bool:
    """Whether every file has the required columns. It does not take in the rows."""
    try:
        for name, path in files.items():
            with opened(path) as stream:
                if (
                    RequiredColumns(settings)
                    .locate(open_reader(name, stream, settings).header)
                    .problems
                ):
                    return False
    except StudyError:
        return False
    return True


def _read_table(path: Path, name: str, settings: Analysis, problems: Problems) -> Table:
    needed = RequiredColumns(settings)
    with opened(path) as stream:
        sha256 = hashlib.file_digest(stream, "sha256").hexdigest()
        reader = open_reader(name, stream, settings)
        located = needed.locate(reader.header)
        if located.problems:
            doubts = [*_header_doubts(reader), *reader.style.warnings]
            problems.add(*located.problems, *doubts, place=name)
            if not located.positions.keys() & needed.required:
                raise AlreadyReportedError
        body = reader.read(sorted(set(located.positions.values())))
    problems.add(*body.problems, place=name)
    places = RowPlaces.in_one_file(body.lines, reader.style.row_name)
    columns = {
        wanted: Column(reader.header[position].strip(), body.columns[position], places)
        for wanted, position in located.positions.items()
    }
    if reader.style.assumed_western:
        _refuse_other_scripts([columns[n] for n in columns if n in needed.required], reader.style)
    return Table(name, sha256, columns, places, reader.style)


@contextmanager
def opened(path: Path) -> Iterator[BufferedReader]:
    try:
        with path.open("rb") as stream, disk.unchanging(path):
            if not stream.peek(1):
                raise StudyError("is empty.")
            yield stream
    except OSError as error:
        raise StudyError(f"cannot be read ({error.strerror or error}).") from error


def _header_doubts(reader: Reader) -> list[str]:
    if reader.style.assumed_western and not all(map(encodings.looks_western, reader.header)):
        return [_unknown_encoding(reader.style, "the header")]
    if reader.style.separator and len(reader.header) == 1:
        return ["only one column was found. If there are more, say what parts them with separator."]
    return []


def _refuse_other_scripts(columns: list[Column], style: FileStyle) -> None:
    for column in columns:
        values = column.cells.values
        accented = values.filter(pc.invert(pc.string_is_ascii(values))).to_pylist()
        for text in (*accented, *column.cells.labels.values()):
            if not encodings.looks_western(text):
                raise StudyError(
                    _unknown_encoding(style, f"{quoted(text)} in column {quoted(column.name)}")
                )


def _unknown_encoding(style: FileStyle, garbled: str) -> str:
    return (
        f"{style.assumed_western} is not UTF-8, and read as {encodings.WESTERN}, {garbled} looks "
        f"garbled. Save the file as UTF-8, or set encoding: {encodings.COMMON}."
    )
