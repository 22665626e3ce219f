"""Columns of numbers, with a file's decimal mark decided once for them all."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from survlib.cohort.cells import Missing
from survlib.cohort.column import Column, Parsed
from survlib.cohort.formats.reader import Manner
from survlib.errors import StudyError
from survlib.stats.arrays import Flags, Floats

POINT, COMMA = ".", ","
_OTHER = {POINT: COMMA, COMMA: POINT}
_THOUSANDS = " '’\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}"


def read_numbers(
    columns: Sequence[Column], manner: Manner, decimal: str | None, missing: Missing
) -> list[Parsed]:
    readings = [_Readings(column) for column in columns]
    mark = decimal or _decide(readings, manner)
    if mark == COMMA and any(reading.written_with(COMMA).any() for reading in readings):
        manner.notes.append("decimal comma")
    if any((r.written_with(_OTHER[mark]) & ~np.isnan(r.under[mark])).any() for r in readings):
        manner.notes.append(f"{'commas' if mark == POINT else 'points'} in thousands")
    return [reading.parsed(mark, missing) for reading in readings]


def has_numbers(column: Column, missing: Missing) -> bool:
    """Is any cell that is not missing a number, under either decimal mark?"""
    readings = _Readings(column)
    return any(np.isfinite(readings.parsed(mark, missing).value).any() for mark in _OTHER)


class _Readings:
    """What each of a column's values would be under each decimal mark."""

    def __init__(self, column: Column) -> None:
        self.column, cells = column, column.cells
        with_point = _parse(cells.values, POINT)
        with_comma = np.where(cells.stored, with_point, _parse(cells.values, COMMA))
        self.under = {POINT: with_point, COMMA: with_comma}
        self.unclear = np.abs(with_point - with_comma) > 0
        self.whole = (with_point == with_comma) & ~cells.stored

    def showing(self, mark: str) -> int:
        return int(np.sum(_shows(self.under[mark], self.under[_OTHER[mark]])))

    def written_with(self, mark: str) -> Flags:
        cells = self.column.cells
        found: Flags = pc.match_substring(cells.values, mark).to_numpy(zero_copy_only=False)
        readable: Flags = ~np.isnan(self.under[POINT]) | ~np.isnan(self.under[COMMA])
        return found & readable & ~cells.stored

    def parsed(self, mark: str, missing: Missing) -> Parsed:
        cells, numbers = self.column.cells, self.under[mark]
        absent = self.column.values_in(missing.words) | np.isin(numbers, missing.numbers)
        return Parsed(
            self.column, np.where(absent, np.nan, numbers)[cells.codes], ~absent[cells.codes]
        )


def _decide(readings: list[_Readings], manner: Manner) -> str:
    """Only a number such as 1,983 or 1.983 can be misread. Others show the mark, or have none."""
    showing = {mark: sum(reading.showing(mark) for reading in readings) for mark in _OTHER}
    shown = {mark for mark, count in showing.items() if count}
    unclear = {m for m in _OTHER for r in readings if (r.unclear & r.written_with(m)).any()}
    if not unclear:
        return max(showing, key=showing.__getitem__)
    if len(shown) == 1 and not (manner.separator == COMMA and COMMA in shown and POINT in unclear):
        return shown.pop()
    some_whole = any(reading.whole.any() for reading in readings)
    if not shown and len(unclear) == 1 and (mark := _by_custom(unclear.pop(), some_whole, manner)):
        return mark
    column, rows = next(
        (r.column, r.unclear[r.column.cells.codes]) for r in readings if r.unclear.any()
    )
    raise StudyError(
        f"{column.describe(rows, most=3)}, in which the mark may be a decimal one or may part "
        'thousands. Say which is the decimal mark with decimal: "." or decimal: ",".'
    )


def _by_custom(written: str, some_whole: bool, manner: Manner) -> str | None:
    """When the columns themselves do not show the mark: from the separator and other columns."""
    sample = pa.array(sorted(manner.sample), pa.string())
    with_point, with_comma = _parse(sample, POINT), _parse(sample, COMMA)
    point, comma = _shows(with_point, with_comma).any(), _shows(with_comma, with_point).any()
    if manner.separator == COMMA:
        return None if comma and (written == COMMA or some_whole) else POINT
    if manner.separator == ";":  # a point in another column may be in a code, such as 153.4
        return COMMA if comma else None
    if point == comma and (comma or written == COMMA):  # they show both, or nothing to go by
        return None
    mark = COMMA if comma else POINT
    # 1.983 beside 456 looks like thousands, and one odd cell elsewhere should not overrule that.
    return None if mark == written and some_whole else mark


def _shows(under_one: Floats, under_other: Floats) -> Flags:
    return ~np.isnan(under_one) & np.isnan(under_other)


def _parse(texts: Any, mark: str) -> Floats:
    """NaN for what is not a finite number under this mark."""
    thousands = f"[{_THOUSANDS}{_OTHER[mark]}]"
    plain = pc.match_substring_regex(texts, rf"^[+-]?(\d+[{mark}]?\d*|[{mark}]\d+)([eE][+-]?\d+)?$")
    grouped = pc.match_substring_regex(
        texts, rf"^[+-]?[1-9]\d{{0,2}}({thousands}\d{{3}})+([{mark}]\d*)?$"
    )
    digits = pc.if_else(pc.or_(plain, grouped), texts, None)
    if pc.any(grouped).as_py():
        digits = pc.replace_substring_regex(digits, thousands, "")
    if mark == COMMA:
        digits = pc.replace_substring(digits, COMMA, POINT)
    numbers = digits.cast(pa.float64()).to_numpy(zero_copy_only=False)
    return np.where(np.isfinite(numbers), numbers + 0.0, np.nan)  # -0 becomes 0
