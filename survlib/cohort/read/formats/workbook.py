"""Excel workbooks: finding the sheet and its header, and taking the rows under it."""

from collections.abc import Sequence
from itertools import islice
from typing import BinaryIO, NamedTuple

import numpy as np

from survlib.cohort.read.cells import BLANKS
from survlib.cohort.read.formats.as_text import cell_text, mixed_cells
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
        with reading_workbook():
            sheets = open_sheets(stream, kind)
            header = _choose(
                [_find_header(s, needed) for s in _named(sheets, settings.sheet)], needed
            )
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
        with reading_workbook():
            for line, row in islice(enumerate(self._sheet.rows(), start=1), self._header_row, None):
                limits.check_rows(line - self._header_row)
                if any(cell is not None and cell_text(cell).strip(BLANKS) for cell in row):
                    lines.append(line)
                    for position, column in columns.items():
                        column.append(row[position] if position < len(row) else None)
        cells = {position: mixed_cells(column) for position, column in columns.items()}
        return DataRows(cells, np.array(lines, dtype=np.int64))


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


def _find_header(sheet: Sheet, needed: RequiredColumns) -> _Header | None:
    """The first row with every needed column, or else the row that comes nearest."""
    candidates = []
    for number, row in enumerate(islice(sheet.rows(), HEAD_ROWS), start=1):
        if any(titles := list(map(cell_text, row))):
            candidates.append(_Header(needed.count_in(titles), sheet, number, titles))
            if candidates[-1].met == len(needed.required):
                break
    return max(candidates, key=lambda c: (c.met, sum(map(bool, c.titles))), default=None)


def _choose(headers: list[_Header | None], needed: RequiredColumns) -> _Header:
    """Pick the sheet whose header has the most required columns. Refuse if several have all."""
    found = [header for header in headers if header]
    if not found:
        raise StudyError("is empty.")
    fitting = [header.sheet.name for header in found if header.met == len(needed.required)]
    if len(fitting) > 1:
        raise StudyError(
            f"the sheets {listing(fitting)} all have these columns. Choose with sheet."
        )
    return max(found, key=lambda header: header.met)
