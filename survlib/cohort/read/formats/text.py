"""Text files: CSV, TSV and the like.

The rows are read in blocks. A block with nothing odd in it goes through Arrow's parser, which is
fast and skips unused columns. Any other goes through Python's, which can say where a fault is.
"""

import io
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain
from typing import Any, BinaryIO, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from survlib.cohort.read.cells import BLANKS
from survlib.cohort.read.formats.as_text import TEXT, array_cells
from survlib.cohort.read.formats.dialect import LONGEST_LINE, is_blank
from survlib.cohort.read.formats.edge_rows import FIRST_ROWS, LAST_ROWS, EdgeRows
from survlib.cohort.read.formats.layout import find_layout
from survlib.cohort.read.formats.reader import (
    DataRows,
    FileStyle,
    Reader,
    check_rows_above,
    sample_of,
)
from survlib.cohort.read.formats.text_scan import scan_text
from survlib.cohort.read.required_columns import RequiredColumns
from survlib.config import Analysis, limits
from survlib.config.value_types import SEPARATORS
from survlib.stats.arrays import Ints
from survlib.text.errors import StudyError
from survlib.text.wording import counted, in_quotes

BLOCK = 1 << 22  # characters
MOST_BAD_ROWS = 20


class _ParsedBlock(NamedTuple):
    columns: list[Any]
    lines: Ints


class TextReader(Reader):
    def __init__(self, stream: BinaryIO, settings: Analysis, needed: RequiredColumns) -> None:
        self._needed = needed
        found = scan_text(stream, settings.encoding)
        self._text = found.open(stream)
        head = list(io.StringIO(self._block(), newline="\n")) or [""]
        self._layout = layout = find_layout(head, settings, self._needed)
        limits.check_rows(found.lines - layout.lines.stop)
        self.header = layout.header
        self._positions = self._needed.locate(self.header).positions
        self._rest_of_head = "".join(head[layout.lines.stop :])
        self._lines_read = layout.lines.stop
        self._edges = EdgeRows(settings, self._positions)
        self._problems: dict[int, str] = {}  # by line
        self._bad_rows = 0
        self.style = FileStyle(
            [f"text in {found.title}", *self._layout_notes()],
            row_name="line",
            separator=layout.dialect.separator,
            warnings=check_rows_above(layout.rows_above(head), self.header, self._needed),
            sample=sample_of(layout.first_rows(head)),
            assumed_western=found.assumed_western,
        )

    def read(self, positions: Sequence[int]) -> DataRows:
        parts = []
        for block in chain([self._rest_of_head], iter(self._block, "")):
            parts.append(
                self._parse_with_arrow(block, positions)
                or self._parse_with_python(block, positions)
            )
        columns = {
            position: array_cells(pa.chunked_array([part.columns[k] for part in parts], TEXT))
            for k, position in enumerate(positions)
        }
        body = DataRows(columns, np.concatenate([part.lines for part in parts]))
        body, passed_over = self._edges.pass_over(body, self.style)
        problems = [text for line, text in self._problems.items() if line not in passed_over]
        if (unlisted := self._bad_rows - MOST_BAD_ROWS) > 0:
            problems.append(f"{unlisted:,} more rows cannot be split into their cells.")
        return replace(body, problems=problems)

    def _layout_notes(self) -> list[str]:
        layout, mark = self._layout, self._layout.dialect.separator
        names = {mark: f"{name}s" for name, mark in SEPARATORS.items()}
        return [
            f"{names.get(mark, in_quotes(mark))} between cells",
            *([f"header on line {layout.lines.start + 1}"] if layout.lines.start else []),
            *(["row names in the first column"] if layout.row_names else []),
        ]

    def _block(self) -> str:
        """Read the next block of whole lines."""
        block, rest_of_line = self._text.read(BLOCK), self._text.readline(LONGEST_LINE)
        if len(rest_of_line) == LONGEST_LINE:
            raise StudyError("has a line of millions of characters, so it is not a table.")
        return block + rest_of_line

    def _parse_with_arrow(self, block: str, positions: Sequence[int]) -> _ParsedBlock | None:
        """Parse a block quickly, or return None unless each line is one full, non-blank row."""
        layout, separator = self._layout, self._layout.dialect.separator
        if separator == " " or not separator.isascii() or ' "' in block or '\\"' in block:
            return None
        block = block.removesuffix("\n")
        count = block.count("\n") + 1
        # A last, empty row shows whether the line before it left a quote open.
        content = f"{block}\n{separator * (layout.width - 1)}\n".encode()
        names = list(map(str, positions))
        try:
            table = csv.read_csv(
                pa.BufferReader(content),
                csv.ReadOptions(
                    use_threads=False,
                    block_size=len(content) + 1,
                    column_names=list(map(str, range(layout.width))),
                ),
                csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
                csv.ConvertOptions(include_columns=names, column_types=dict.fromkeys(names, TEXT)),
            )
        except pa.ArrowInvalid:
            return None
        columns = [column.combine_chunks()[:count] for column in table.columns]
        if table.num_rows != count + 1 or _has_blank_row(columns):
            return None
        self._keep_edges(block, count)
        self._lines_read += count
        return _ParsedBlock(columns, np.arange(self._lines_read - count, self._lines_read) + 1)

    def _keep_edges(self, block: str, count: int) -> None:
        """Split the first and last of a block's lines, each of which is a row, into all cells."""
        lines = dict(enumerate(block.split("\n", FIRST_ROWS)[:FIRST_ROWS]))
        last = block.rsplit("\n", LAST_ROWS)[-LAST_ROWS:]
        for k, line in (lines | dict(enumerate(last, start=count - len(last)))).items():
            cells, _ = next(self._layout.dialect.records([line]))
            self._edges.add(self._lines_read + k + 1, cells or [])

    def _parse_with_python(self, block: str, positions: Sequence[int]) -> _ParsedBlock:
        """Parse a block row by row, noting each row that is faulty.

        A cell in quotes may run on past the block's end.
        """
        own = list(io.StringIO(block, newline="\n"))
        last = self._lines_read + len(own)
        records = self._layout.dialect.records(chain(own, iter(self._text.readline, "")))
        fits = cache(self._layout.fits)
        columns: list[list[str]] = [[] for _ in positions]
        lines = []
        while self._lines_read < last:
            cells, taken = next(records)
            line = self._lines_read + 1
            self._lines_read += len(taken)
            if cells is None or (len(taken) > 1 and self._are_rows(taken)):
                self._bad_row(
                    line, f"line {line} has a quote that is not closed. Mend or remove it."
                )
            elif is_blank(cells):
                continue
            elif not fits(len(cells)) or not is_blank(cells[len(self.header) :]):
                self._bad_row(line, self._wrong_width(line, len(cells)))
                if len(cells) < self._layout.width:  # units or totals may stop at their last cell
                    self._edges.add(line, cells)
            else:
                lines.append(line)
                self._edges.add(line, cells)
                for column, position in zip(columns, positions, strict=True):
                    column.append(cells[position])
        return _ParsedBlock([pa.array(c, TEXT) for c in columns], np.array(lines, dtype=np.int64))

    def _are_rows(self, lines: Iterable[str]) -> bool:
        """Whether the lines of what was parsed as one row look like several subjects.

        Two stray quotes make valid CSV in which one cell has swallowed whole subjects.
        """
        rows = map(self._layout.dialect.despite_quotes, lines)
        full = [row for row in rows if len(row) == self._layout.width]
        return sum(self._needed.looks_like_data(row, self._positions) for row in full) > 1

    def _wrong_width(self, line: int, cells: int) -> str:
        width = len(self.header) if cells == self._layout.width else self._layout.width
        found = f"line {line} has {counted(cells, 'cell')} instead of {width}"
        if cells < width:
            return f"{found}, so it is cut short. Complete it, or delete it if it is no subject."
        return f"{found}. Text or a number that holds the separator needs quotes around it."

    def _bad_row(self, line: int, problem: str) -> None:
        self._bad_rows += 1
        if self._bad_rows <= MOST_BAD_ROWS:
            self._problems[line] = problem


def _has_blank_row(columns: list[Any]) -> bool:
    blank = True
    for column in columns:
        blank = pc.and_(blank, pc.equal(pc.utf8_trim(column, BLANKS), ""))
        if not pc.any(blank).as_py():
            return False
    return True
