"""Excel workbooks: finding the sheet and its header, and taking the rows under it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import BinaryIO, NamedTuple

import numpy as np

from survlib.cohort.read.formats.as_text import cell_text, mixed_cells
from survlib.cohort.read.formats.edge_rows import EdgeRows
from survlib.cohort.read.formats.merged_cells import MergedBody, with_titles_filled
from survlib.cohort.read.formats.reader import (
    HEAD_ROWS,
    DataRows,
    FileStyle,
    Reader,
    check_rows_above,
    sample_of,
)
from survlib.cohort.read.formats.sheets import Sheet, open_sheets, reading_workbook, visible
from survlib.cohort.read.required_columns import RequiredColumns
from survlib.config import Analysis, limits
from survlib.text.errors import StudyError, listing, quoted, suggestion
from survlib.text.wording import in_quotes


class _Header(NamedTuple):
    """A row that may be the header. `met` counts the required columns that it has."""

    met: int
    sheet: Sheet
    row: int
    titles: list[str]


class WorkbookReader(Reader):
    def __init__(
        self, stream: BinaryIO, settings: Analysis, needed: RequiredColumns, kind: str
    ) -> None:
        self._settings, self._needed = settings, needed
        with reading_workbook():
            sheets = open_sheets(stream, kind)
            header = _choose(_find_headers(_named(sheets, settings.sheet), needed), needed)
            head = list(islice(header.sheet.rows(), header.row + HEAD_ROWS))
        above = [list(map(cell_text, row)) for row in head[: header.row - 1]]
        self._sheet, self._header_row, self.header = header.sheet, header.row, header.titles
        notes = [f"Excel, sheet {in_quotes(header.sheet.name)}"]
        notes += [f"header in row {header.row}"] if header.row > 1 else []
        self.style = FileStyle(
            notes,
            warnings=check_rows_above(above, header.titles, needed),
            day_zero=header.sheet.day_zero,
            sample=sample_of(head[header.row :]),
        )

    def read(self, positions: Sequence[int]) -> DataRows:
        columns: dict[int, list[object]] = {position: [] for position in positions}
        lines = []
        merged = MergedBody(self.header, self._settings, self._needed)
        edges = EdgeRows(self._settings, self._needed.locate(self.header).positions)
        with reading_workbook():
            if (merges := self._sheet.merges()) is None:
                self.style.warnings.append(
                    "its formats cannot be read, so any merged cell fills only its first row. "
                    "Save it as .xlsx."
                )
            for line, row in merged.rows(self._rows(), merges or [], self._header_row):
                lines.append(line)
                edges.add(line, row)
                for position, column in columns.items():
                    column.append(row[position] if position < len(row) else None)
        merged.describe(self.style)
        clock = self._settings.keeps_clock
        cells = {position: mixed_cells(own, clock=clock) for position, own in columns.items()}
        return edges.pass_over(DataRows(cells, np.array(lines, dtype=np.int64)), self.style)[0]

    def _rows(self) -> Iterator[Sequence[object]]:
        for line, row in enumerate(self._sheet.rows(), start=1):
            limits.check_rows(line - self._header_row)
            yield row


def _named(sheets: list[Sheet], wanted: str | None) -> list[Sheet]:
    """The sheet with the `wanted` name or number, or else every visible sheet."""
    if wanted is None:
        return visible(sheets)
    by_number = {str(number): sheet for number, sheet in enumerate(sheets, start=1)}
    by_name = {sheet.name.strip().casefold(): sheet for sheet in sheets}
    if sheet := (by_number | by_name).get(wanted.casefold()):
        return [sheet]
    nearest = suggestion(wanted, (sheet.name for sheet in sheets))
    raise StudyError(f"sheet: there is no sheet {quoted(wanted)}. {nearest}")


def _find_headers(sheets: list[Sheet], needed: RequiredColumns) -> list[_Header]:
    """The header of each sheet that is not empty.

    If none has every needed column, a row also gets the titles that are merged down into it.
    """
    found = [header for s in sheets if (header := _find_header(s, s.rows(), needed))]
    if any(header.met == len(needed.required) for header in found):
        return found
    filled = ((s, with_titles_filled(s.rows(), s.merges() or [])) for s in sheets)
    return [header for s, rows in filled if (header := _find_header(s, rows, needed))]


def _find_header(
    sheet: Sheet, rows: Iterable[Sequence[object]], needed: RequiredColumns
) -> _Header | None:
    """The first row with every needed column, or else the row that comes nearest."""
    candidates = []
    for number, row in enumerate(islice(rows, HEAD_ROWS), start=1):
        if any(titles := list(map(cell_text, row))):
            candidates.append(_Header(needed.count_in(titles), sheet, number, titles))
            if candidates[-1].met == len(needed.required):
                break
    return max(candidates, key=lambda c: (c.met, sum(map(bool, c.titles))), default=None)


def _choose(found: list[_Header], needed: RequiredColumns) -> _Header:
    """Pick the sheet whose header has the most required columns. Refuse if several have all."""
    if not found:
        raise StudyError("is empty.")
    fitting = [header.sheet.name for header in found if header.met == len(needed.required)]
    if len(fitting) > 1:
        raise StudyError(
            f"the sheets {listing(fitting)} all have these columns. Choose with sheet."
        )
    return max(found, key=lambda header: header.met)
