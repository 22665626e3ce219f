"""Finding a file's header with no column's name to go by."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import BinaryIO, NamedTuple

from survlib.cohort.read import date_text
from survlib.cohort.read.cells import MissingValues, tidy
from survlib.cohort.read.formats.as_text import cell_text
from survlib.cohort.read.formats.dialect import LONGEST_LINE, Dialect
from survlib.cohort.read.formats.layout import is_comment
from survlib.cohort.read.formats.merged_cells import with_titles_filled
from survlib.cohort.read.formats.not_tables import refuse_json, refuse_markup_or_prose
from survlib.cohort.read.formats.opening import identify
from survlib.cohort.read.formats.sheets import Sheet, open_sheets, reading_workbook, visible
from survlib.cohort.read.formats.text_scan import scan_text
from survlib.cohort.read.formats.units_row import is_mostly_units
from survlib.config.value_types import SEPARATORS

_ROWS = 200
_DIGITS = re.compile(r"[+-]?[.,]?\d[\d.,/: -]*([eE][+-]?\d+|[+*†])?")
MISSING = MissingValues(None)  # no settings have said otherwise yet


class Header(NamedTuple):
    """The titles of a table's likely header row.

    `sheet` is given if the workbook has several. Formats that name their columns need none.
    """

    titles: list[str]
    sheet: str | None = None


def likely_headers(stream: BinaryIO) -> Iterator[Header]:
    """Yield the likely header of each table that the file may hold."""
    stream, kind, _ = identify(stream)
    if kind == "text":
        text = scan_text(stream, None).open(stream)
        lines = [text.readline(LONGEST_LINE) for _ in range(_ROWS)]
        text.detach()
        refuse_json("".join(lines))
        if titles := _of_text(lines):
            yield Header(titles)
        else:
            refuse_markup_or_prose(lines)
    elif kind in ("xlsx", "xls"):
        with reading_workbook():
            sheets = visible(open_sheets(stream, kind))
            heads = list(map(_first_rows, sheets))
        for sheet, rows in zip(sheets, heads, strict=True):
            if titles := _of_rows(rows):
                yield Header(titles, sheet.name if len(sheets) > 1 else None)
    else:
        yield Header([])


def _first_rows(sheet: Sheet) -> list[list[str]]:
    rows = with_titles_filled(islice(sheet.rows(), _ROWS), sheet.merges() or [])
    return [list(map(cell_text, row)) for row in rows]


def _of_text(lines: list[str]) -> list[str]:
    """The titles of a text file's likely header.

    Any line splits at spaces, so they come last. Some programs write the header as a comment.
    """
    marks = [mark for mark in SEPARATORS.values() if mark != " "]
    for kept in ([n for n in lines if not is_comment(n)], [n.lstrip("# ") for n in lines]):
        for separators in (marks, [" "]):
            splits = ([cells or [] for cells, _ in Dialect(s).records(kept)] for s in separators)
            if titles := max(map(_of_rows, splits), key=len):
                return titles
    return []


def _of_rows(rows: Sequence[Sequence[str]]) -> list[str]:
    """The fullest row of words that has a row with a number somewhere below it.

    Of two such rows together, as with labels over names, the lower is the header, unless it
    holds units.
    """
    filled = [[c for c in dict.fromkeys(map(tidy, row)) if c not in MISSING] for row in rows]
    numbers = [sum(map(_is_number_or_date, row)) for row in filled]
    last = max((k for k, row in enumerate(filled) if numbers[k] and len(row) > 1), default=0)
    best, most = -2, 1
    for place, row in enumerate(filled[:last]):
        words = len(row) if not numbers[place] else 0
        if place == 0 and numbers[0] < len(row) / 4:  # a title such as 2021 makes no row of data
            words = len(row) if numbers[0] < min(numbers[1:last] or [0]) else words
        if best >= 0 and place == best + 1 and is_mostly_units(row):
            continue
        if words > most or (words == most and place == best + 1):
            best, most = place, words
    return filled[best] if best >= 0 else []


def _is_number_or_date(cell: str) -> bool:
    return bool(_DIGITS.fullmatch(cell)) or date_text.starts_with_date(cell)
