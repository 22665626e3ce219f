"""Columns of numbers, with a file's decimal mark decided once for them all."""

from collections.abc import Iterator, Sequence

import numpy as np
import pyarrow as pa

from survlib.cohort.read.cells import MissingValues
from survlib.cohort.read.column import Column, ParsedColumn
from survlib.cohort.read.formats.reader import FileStyle
from survlib.cohort.read.number_text import COMMA, OTHER, POINT, NumberReadings
from survlib.text.errors import StudyError


def read_numbers(
    columns: Sequence[Column], style: FileStyle, decimal: str | None, missing: MissingValues
) -> Iterator[ParsedColumn]:
    """Parse one file's columns of numbers, all under one decimal mark.

    They are parsed lazily, so that those given only for their decimal mark need not be taken.
    """
    readings = [column.cells.numbers for column in columns]
    mark = decimal or _infer_decimal_mark(columns, style)
    if mark == COMMA and any(reading.written_with[COMMA].any() for reading in readings):
        style.notes.append("decimal comma")
    if any((r.written_with[OTHER[mark]] & ~np.isnan(r.under[mark])).any() for r in readings):
        style.notes.append(f"{'commas' if mark == POINT else 'points'} in thousands")
    return (_parsed(column, mark, missing) for column in columns)


def has_numbers(column: Column, missing: MissingValues) -> bool:
    """Whether any cell that is not missing is a number, under either decimal mark."""
    return any(np.isfinite(_parsed(column, mark, missing).value).any() for mark in OTHER)


def _parsed(column: Column, mark: str, missing: MissingValues) -> ParsedColumn:
    codes, numbers = column.cells.codes, column.cells.numbers.under[mark]
    absent = column.values_in(missing.in_numbers.words) | np.isin(numbers, missing.numbers)
    return ParsedColumn(column, np.where(absent, np.nan, numbers)[codes], ~absent[codes])


def _infer_decimal_mark(columns: Sequence[Column], style: FileStyle) -> str:
    """Infer a file's decimal mark, or refuse if it is unclear and would matter.

    Only a number such as 1,983 or 1.983 can be misread. Others show the mark, or have none.
    """
    readings = [column.cells.numbers for column in columns]
    showing = {mark: sum(reading.showing[mark] for reading in readings) for mark in OTHER}
    shown = {mark for mark, count in showing.items() if count}
    unclear = {m for m in OTHER for r in readings if (r.unclear & r.written_with[m]).any()}
    if not unclear:
        return max(showing, key=showing.__getitem__)
    if len(shown) == 1 and not (style.separator == COMMA and COMMA in shown and POINT in unclear):
        return shown.pop()
    some_whole = any(reading.whole.any() for reading in readings)
    if (
        not shown
        and len(unclear) == 1
        and (mark := _mark_by_convention(unclear.pop(), some_whole, style))
    ):
        return mark
    column = next(column for column in columns if column.cells.numbers.unclear.any())
    rows = column.cells.numbers.unclear[column.cells.codes]
    raise StudyError(
        f"{column.describe(rows, most=3)}, in which the mark may be a decimal one or may part "
        'thousands. Say which is the decimal mark with decimal: "." or decimal: ",".'
    )


def _mark_by_convention(written: str, some_whole: bool, style: FileStyle) -> str | None:
    """Infer the mark from the separator and other columns, when the numbers do not show it."""
    showing = NumberReadings(pa.array(sorted(style.sample), pa.string())).showing
    point, comma = showing[POINT] > 0, showing[COMMA] > 0
    if style.separator == COMMA:
        return None if comma and (written == COMMA or some_whole) else POINT
    if style.separator == ";":  # a point in another column may be in a code, such as 153.4
        return COMMA if comma else None
    if point == comma and (comma or written == COMMA):  # they show both, or nothing to go by
        return None
    mark = COMMA if comma else POINT
    # 1.983 beside 456 looks like thousands, and one odd cell elsewhere should not overrule that.
    return None if mark == written and some_whole else mark
