"""The sheets of either kind of Excel workbook, as rows of Python values."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, BinaryIO

from survlib.cohort.read.formats.merged_cells import Merge
from survlib.cohort.read.formats.reader import EXCEL_DAY_ZERO, PROTECTED, refuse_if_damaged
from survlib.cohort.read.formats.strict_workbook import as_transitional, is_strict, whole_tags
from survlib.config import limits
from survlib.text.errors import StudyError

_LAST_ROW, _LAST_COLUMN = 1 << 20, 1 << 14  # where a merge of whole columns or rows ends
MAC_DAY_ZERO = "1904-01-01"
_MERGE = re.compile(rb"""mergeCell(?<=[<:]mergeCell)\s[^<>]*?\bref\s*=\s*["']([$\w]+:[$\w]+)""")


@dataclass(frozen=True)
class Sheet:
    """One sheet of a workbook.

    `rows()` starts from row 1. A formula gives its saved result, and an error its text.
    `merges()` gives the merged cells, or None if they cannot be read.
    """

    name: str
    visible: bool
    day_zero: str
    rows: Callable[[], Iterator[Sequence[object]]]
    merges: Callable[[], list[Merge] | None]


@contextmanager
def reading_workbook() -> Iterator[None]:
    # openpyxl warns of styles and extensions that it drops, none of which hold data.
    with refuse_if_damaged("an Excel workbook"), warnings.catch_warnings(action="ignore"):
        yield


def open_sheets(stream: BinaryIO, kind: str) -> list[Sheet]:
    return _xlsx_sheets(stream) if kind == "xlsx" else _xls_sheets(stream)


def visible(sheets: list[Sheet]) -> list[Sheet]:
    """The visible sheets, or all of them if none is visible."""
    return [sheet for sheet in sheets if sheet.visible] or sheets


def _xlsx_sheets(stream: BinaryIO) -> list[Sheet]:
    import openpyxl

    with zipfile.ZipFile(stream) as archive:
        # zipfile never unpacks more than the size that an entry states.
        limits.check_unpacked(sum(entry.file_size for entry in archive.infolist()))
        names = archive.namelist()
        if "[Content_Types].xml" not in names or "xl/workbook.bin" in names:
            raise StudyError(
                "is a zip archive, but no .xlsx workbook. Unpack it, or save it as .xlsx or CSV."
            )
        if is_strict(archive):
            stream = as_transitional(archive)
    book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)

    def rows(sheet: Any) -> Iterator[Sequence[object]]:
        sheet.reset_dimensions()  # some programs state too small a size, which would hide rows
        yield from sheet.iter_rows(values_only=True)

    day_zero = book.epoch.date().isoformat()
    return [
        Sheet(
            sheet.title,
            sheet.sheet_state == "visible",
            day_zero,
            partial(rows, sheet),
            cache(partial(_xlsx_merges, sheet)),
        )
        for sheet in book.worksheets
    ]


def _xlsx_merges(sheet: Any) -> list[Merge]:
    """Search a sheet's XML for its merged cells.

    They are listed after the rows, and openpyxl gives them only if it holds every cell in memory.
    """
    from openpyxl.utils.cell import range_boundaries

    with sheet._get_source() as xml:
        found = [ref.decode() for piece in whole_tags(xml) for ref in _MERGE.findall(piece)]
    return [
        Merge(
            range(top or 1, (bottom or _LAST_ROW) + 1),
            range((left or 1) - 1, right or _LAST_COLUMN),
        )
        for left, top, right, bottom in map(range_boundaries, found)
    ]


def _xls_sheets(stream: BinaryIO) -> list[Sheet]:
    import xlrd

    content = stream.read()
    if "EncryptedPackage".encode("utf-16-le") in content:  # an .xlsx in the older format's wrapping
        raise StudyError(PROTECTED)
    load = partial(
        xlrd.open_workbook, file_contents=content, ragged_rows=True, logfile=io.StringIO()
    )
    try:
        book = load(formatting_info=True)  # to which merged cells belong
    except Exception:  # xlrd is stricter about formats than about cells
        book = load()

    def value(cell: Any) -> object:
        match cell.ctype:
            case xlrd.XL_CELL_BOOLEAN:
                return bool(cell.value)
            case xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code[cell.value]
            case xlrd.XL_CELL_DATE if abs(cell.value) < 2_900_000:  # the year 9999
                return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return cell.value

    def rows(sheet: Any) -> Iterator[Sequence[object]]:
        return ([value(cell) for cell in row] for row in sheet.get_rows())

    def merges(sheet: Any) -> list[Merge] | None:
        found = [Merge(range(a + 1, b + 1), range(c, d)) for a, b, c, d in sheet.merged_cells]
        return found if book.formatting_info else None

    day_zero = MAC_DAY_ZERO if book.datemode else EXCEL_DAY_ZERO
    return [
        Sheet(
            sheet.name,
            sheet.visibility == 0,
            day_zero,
            partial(rows, sheet),
            partial(merges, sheet),
        )
        for sheet in book.sheets()
    ]
