"""A CSV file as columns of text, each cell with the line that it came from."""

import csv
import hashlib
import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from survlib.config import Analysis
from survlib.errors import StudyError, listing, suggestion

MOST_LINES_LISTED = 5


@dataclass(frozen=True)
class Column:
    """One column's cells, without their outer spaces."""

    name: str
    cells: list[str]
    lines: list[int]

    def take(self, rows: Iterable[int]) -> "Column":
        kept = list(rows)
        return Column(self.name, [self.cells[i] for i in kept], [self.lines[i] for i in kept])

    def distinct(self) -> list[str]:
        return list(dict.fromkeys(self.cells))

    def refuse(self, values: Iterable[str], problem: str) -> None:
        """If there are any such values, raise an error that shows them and where they are."""
        if refused := dict.fromkeys(values):
            lines = [n for cell, n in zip(self.cells, self.lines, strict=True) if cell in refused]
            shown = ", ".join(map(str, lines[:MOST_LINES_LISTED]))
            more = "…" if len(lines) > MOST_LINES_LISTED else ""
            place = f"line{'s' if len(lines) > 1 else ''} {shown}{more}"
            raise StudyError(f'column "{self.name}" has {listing(refused)} ({place}). {problem}')


@dataclass(frozen=True)
class Source:
    """The columns that an analysis needs, under the names that its settings use."""

    columns: dict[str, Column]
    rows: int
    sha256: str


def read_source(folder: Path, settings: Analysis) -> Source:
    with _plain_errors():
        # Read once, so that the checksum is that of the very bytes that were analysed.
        content = (folder / settings.file).read_bytes()
        records = _records(io.TextIOWrapper(io.BytesIO(content), "utf-8-sig", newline=""))
        header = _header(records)
        positions = _locate(header, settings)
        lines: list[int] = []
        columns = {name: Column(header[at], [], lines) for name, at in positions.items()}
        for line, cells in records:
            if len(cells) != len(header):
                raise StudyError(
                    f"line {line} has {len(cells)} cells, but the header has {len(header)}. "
                    "Mend the row; text that holds a comma needs quotes."
                )
            lines.append(line)
            for name, at in positions.items():
                columns[name].cells.append(cells[at].strip())
    if not lines:
        raise StudyError("there are no rows under the header.")
    return Source(columns, len(lines), hashlib.sha256(content).hexdigest())


def check_header(folder: Path, settings: Analysis) -> None:
    """Refuse a missing file or column without reading the rows."""
    with _plain_errors(), (folder / settings.file).open(encoding="utf-8-sig", newline="") as text:
        _locate(_header(_records(text)), settings)


def place_of(name: str, settings: Analysis) -> str:
    """How a message about an analysis's data begins."""
    return f'analysis "{name}": {settings.file}'


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise StudyError(
            f"cannot be read ({error.strerror}). Paths are relative to the study's folder."
        ) from error
    except UnicodeDecodeError as error:
        raise StudyError("is not UTF-8 text. Save it as CSV in UTF-8.") from error


def _records(text: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not blank, after the line on which it starts."""
    reader = csv.reader(text, strict=True)
    line = 1
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise StudyError(f"line {line} is not valid CSV ({error}). Check its quotes.") from error


def _header(records: Iterator[tuple[int, list[str]]]) -> list[str]:
    for _, cells in records:
        return [cell.strip() for cell in cells]
    raise StudyError("the file is empty.")


def _locate(header: list[str], settings: Analysis) -> dict[str, int]:
    if len(header) == 1:
        raise StudyError(
            f"has the one column {listing(header)}. Save it with commas between cells."
        )
    positions, problems = {}, []
    for key, name in settings.columns:
        found = [at for at, title in enumerate(header) if title.casefold() == name.casefold()]
        if not found:
            problems.append(f'{key}: there is no column "{name}". {suggestion(name, header)}')
        elif len(found) > 1:
            problems.append(f'{key}: {len(found)} columns are named "{name}". Rename all but one.')
        else:
            positions[name] = found[0]
    if problems:
        raise StudyError(*problems)
    return positions
