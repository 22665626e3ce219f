"""Columns of dates, with a file's order of day and month decided once for them all."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date

import numpy as np
import pyarrow as pa

from survlib.cohort.read import date_text
from survlib.cohort.read.cells import MissingValues
from survlib.cohort.read.column import Column, ParsedColumn
from survlib.cohort.read.formats.reader import EXCEL_DAY_ZERO, FileStyle
from survlib.config import Analysis
from survlib.text.errors import StudyError

_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_DAY_COUNT = re.compile(r"(\d{4,5})([.,]\d*)?", re.ASCII)
_LAST_COUNTED = date(2069, 12, 31).toordinal()
# Excel's count for 1982. A lower one may as well be SAS's, Stata's or R's for a later year.
_SURELY_EXCELS = 30_000
_FEW_TO_JUDGE = 5

DaysByOrder = Mapping[str, int]


def read_dates(
    columns: Sequence[Column], style: FileStyle, settings: Analysis, missing: MissingValues
) -> list[ParsedColumn]:
    """Parse one file's columns of dates, giving each day as its ordinal."""
    originals, missing = columns, missing.in_numbers
    columns = [c.with_values(date_text.without_times(c.cells.values)) for c in originals]
    texts = {text for column in columns for text in column.counts() if text not in missing}
    written = {text: days for text in texts if (days := date_text.possible_days(text))}
    # A date that stands for no value is listed with the year first, however the file writes it.
    listed = (date_text.possible_days(word) for word in missing.words)
    unused = {days["ymd"] for days in listed if len(days) == 3 and len(set(days.values())) == 1}
    _refuse_swapped(columns, written)
    order = settings.date_order or _infer_order(columns, written, style)
    if settings.date_order:
        _refuse_contradiction(columns, written, order)
    if any(map(_depends_on_order, written.values())):
        style.notes.append(f"dates {_ORDER_NAMES[order]}")
    if any(a.cells.values != b.cells.values for a, b in zip(originals, columns, strict=True)):
        style.notes.append(f"times of day {'kept' if settings.keeps_clock else 'ignored'}")
    days = {
        text: possible_days[order]
        for text, possible_days in written.items()
        if order in possible_days
    }
    days |= _counted_days(columns, texts - set(written), style, bool(written or settings.cutoff))
    texts -= {text for text, day in days.items() if day in unused}
    days = {text: day for text, day in days.items() if text in texts}
    return [
        ParsedColumn(original, column.map(days, np.nan).astype(float), column.holds(texts))
        for original, column in zip(originals, columns, strict=True)
    ]


def _depends_on_order(days: DaysByOrder) -> bool:
    return days.get("dmy") != days.get("mdy") or "dmy" not in days


def _infer_order(
    columns: Sequence[Column], written: Mapping[str, DaysByOrder], style: FileStyle
) -> str:
    """Infer the order of day, month and year from a file's dates, or refuse if it is unclear."""

    def example(fits: Callable[[DaysByOrder], bool]) -> str:
        wanted = {text for text, days in written.items() if fits(days)}
        column = next(column for column in columns if column.holds(wanted).any())
        return column.describe(column.holds(wanted), most=1, places=1)

    shown = _orders_shown(written.values())
    if len(shown) > 1:
        raise StudyError(
            f"{example(lambda days: _only_order(days) == 'dmy')} with the day first, but "
            f"{example(lambda days: _only_order(days) == 'mdy')} with the month first. Correct the "
            "file, or say which is right with date_order: dmy or mdy."
        )
    if not shown and any(map(_is_ambiguous, written.values())):
        others = date_text.without_times(pa.array(list(style.sample), pa.string()))
        shapes = {_shape(text) for text, days in written.items() if _is_ambiguous(days)}
        shown = _orders_shown(
            date_text.possible_days(text) for text in others.to_pylist() if _shape(text) in shapes
        )
        if len(shown) != 1:
            raise StudyError(
                f"{example(_is_ambiguous)}, and the file's dates do not show whether the day or "
                "the month is first. Say which with date_order: dmy or mdy."
            )
    order = shown.pop() if shown else "dmy"
    if _year_may_be_first([d for text, d in written.items() if date_text.is_short(text)], order):
        raise StudyError(
            f"{example(lambda days: days.get('ymd') != days.get(order))}, in which the year may "
            "be first or last. Say which with date_order: ymd, dmy or mdy."
        )
    return order


def _refuse_contradiction(
    columns: Sequence[Column], written: Mapping[str, DaysByOrder], order: str
) -> None:
    """Refuse a `date_order` that the dates contradict.

    To exclude the dates that show `date_order` to be wrong would leave the rest misread.
    """
    if order not in _orders_shown(written.values()):
        against = [
            text for text, days in written.items() if _only_order(days) and order not in days
        ]
        for column in columns:
            column.refuse(against, f"That cannot be {_ORDER_NAMES[order]}. Correct date_order.")


def _shape(text: str) -> str:
    """A key that dates in one style share, unlike 01/02/2020 and a lot number 21-03-07."""
    return re.sub(r"\d\d?", "9", text)


def _only_order(days: DaysByOrder) -> str | None:
    """The order, dmy or mdy, in which a text is a date, if it is one in just one of the two."""
    orders = days.keys() - {"ymd"}
    return orders.pop() if len(orders) == 1 else None


def _is_ambiguous(days: DaysByOrder) -> bool:
    return "dmy" in days and "mdy" in days and days["dmy"] != days["mdy"]


def _orders_shown(dates: Iterable[DaysByOrder]) -> set[str]:
    return {order for days in dates if (order := _only_order(days))}


def _year_may_be_first(short: list[DaysByOrder], order: str) -> bool:
    """Whether dates such as 21-03-07 may well have the year first.

    Days of the month taken for years would scatter the dates over three decades.
    """
    if not short or not all("ymd" in days for days in short):
        return False
    if not all(order in days for days in short):
        return True
    return bool(np.ptp([days["ymd"] for days in short]) < np.ptp([days[order] for days in short]))


def _refuse_swapped(columns: Sequence[Column], written: Mapping[str, DaysByOrder]) -> None:
    """Refuse a column in which a spreadsheet seems to have swapped days and months.

    A spreadsheet that expects the other order converts the dates that it can, wrongly.
    """
    for column in columns:
        cells = column.cells
        stored = set(cells.values.filter(cells.stored).to_pylist()) & written.keys()
        typed = column.counts().keys() & written.keys() - stored
        converted = [
            date.fromordinal(written[text]["dmy"]).day <= 12
            for text in stored
            if "dmy" in written[text]
        ]
        if (
            len(converted) >= _FEW_TO_JUDGE
            and all(converted)
            and all(_only_order(written[t]) for t in typed)
        ):
            column.refuse(
                typed,
                "These are text, and the others are true dates, none after the 12th: the "
                "spreadsheet has probably swapped their days and months. Import the column "
                "again, as text or in the right order.",
            )


def _counted_days(
    columns: Sequence[Column], texts: set[str], style: FileStyle, origin_matters: bool
) -> dict[str, int]:
    """The ordinals of dates that lost their format, and show as the program's count of days."""
    day_zero = date.fromisoformat(style.day_zero or EXCEL_DAY_ZERO)
    least = date_text.YEARS.stop if day_zero.year == 1960 else 10_000  # never a year
    counts = {text: int(found[1]) for text in texts if (found := _DAY_COUNT.fullmatch(text))}
    counts = {
        text: count
        for text, count in counts.items()
        if least <= count <= _LAST_COUNTED - day_zero.toordinal()
    }
    unclear = [text for text in counts if counts[text] < _SURELY_EXCELS and not style.day_zero]
    for column in columns if origin_matters else ():
        column.refuse(
            unclear,
            "That is a count of days, but Excel, SAS and R count from different years. "
            "Save the column as dates, such as 2021-03-31.",
        )
    if counts:
        style.notes.append("numbers as counts of days" + ("" if unclear else f" from {day_zero}"))
    return {text: day_zero.toordinal() + count for text, count in counts.items()}
