"""Converting a column of any type to text, so that one set of rules interprets every format."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from survlib.cohort.read.cells import BLANKS
from survlib.cohort.read.column import Cells

TEXT = pa.large_string()
_LARGEST_WHOLE = 2.0**53
_PROBE = 50_000


def array_cells(
    array: Any, labels: Mapping[str, str] | None = None, *, clock: bool = False
) -> Cells:
    """Convert an Arrow array, in chunks or not, to Cells. Null and NaN become empty.

    A timestamp keeps its time of day only with `clock`.
    """
    # Looking for repeats among millions of times or identifiers would cost more than it saves.
    if not pa.types.is_dictionary(array.type) and len(pc.unique(array[:_PROBE])) < _PROBE / 2:
        array = pc.dictionary_encode(array)
    if isinstance(array, pa.ChunkedArray):
        array = array.combine_chunks()
    if pa.types.is_dictionary(array.type):
        values = array.dictionary
        codes = array.indices.cast(pa.int32()).fill_null(len(values)).to_numpy()
    else:
        values, codes = array, np.arange(len(array), dtype=np.int32)
    texts = pa.concat_arrays([array_texts(values, clock=clock), pa.array([""], TEXT)])
    is_text = values.type in (pa.string(), TEXT, pa.binary(), pa.large_binary())
    return Cells(texts, codes, np.full(len(texts), not is_text), labels or {})


def array_texts(values: Any, *, clock: bool = False) -> Any:
    """Convert an Arrow array of any type to tidied text."""
    kind = values.type
    if pa.types.is_floating(kind):
        # Arrow writes the shortest text that gives the number back, so a 32-bit 0.1 is 0.1.
        numbers = values.cast(pa.float64())
        is_whole = pc.and_(
            pc.equal(numbers, pc.floor(numbers)), pc.less(pc.abs(numbers), _LARGEST_WHOLE)
        )
        wholes = pc.if_else(is_whole, numbers, 0).cast(pa.int64()).cast(TEXT)
        texts = pc.if_else(is_whole, wholes, values.cast(TEXT))
        return pc.if_else(pc.is_nan(numbers), "", texts).fill_null("")
    if pa.types.is_decimal(kind):
        return without_zero_decimals(values.cast(TEXT).fill_null(""))
    if pa.types.is_timestamp(kind) and clock:
        return _clock_texts(values)
    if pa.types.is_timestamp(kind) or pa.types.is_date(kind):
        values = values.cast(pa.date32(), safe=False)
    texts = pc.utf8_trim(values.cast(TEXT).fill_null(""), BLANKS)
    return texts if pc.all(pc.string_is_ascii(texts)).as_py() else pc.utf8_normalize(texts, "NFC")


def without_zero_decimals(texts: Any) -> Any:
    """Write the whole numbers in an Arrow array of text plainly: 2.00 as 2, 0E-10 as 0."""
    return pc.replace_substring_regex(texts, r"^(?:(-?\d+)\.0*|(0)[eE][+-]?\d+)$", r"\1\2")


def _clock_texts(timestamps: Any) -> Any:
    """Write timestamps as 2021-03-25 14:30:05[.123], or in UTC with a Z if they have a zone."""
    in_utc = timestamps.cast(pa.timestamp(timestamps.type.unit))
    if in_utc.type.unit in ("us", "ns"):
        in_utc = pc.round_temporal(in_utc, unit="millisecond")
    texts = in_utc.cast(pa.timestamp("ms")).cast(TEXT)
    zone = "Z" if timestamps.type.tz else ""
    return pc.replace_substring_regex(
        texts, r"^(.*:\d\d)(?:\.000|(\.\d+))$", rf"\1\2{zone}"
    ).fill_null("")


def mixed_cells(column: Sequence[object], *, clock: bool = False) -> Cells:
    """Convert a spreadsheet's column, whose cells need not be of one type, to Cells."""
    places: dict[tuple[str, bool], int] = {}
    keys = ((cell_text(cell, clock=clock), not isinstance(cell, str)) for cell in column)
    codes = np.fromiter((places.setdefault(key, len(places)) for key in keys), np.int64)
    texts = array_texts(pa.array([text for text, _ in places], TEXT))
    return Cells(texts, codes, np.array([stored for _, stored in places], dtype=bool))


def cell_text(cell: object, *, clock: bool = False) -> str:
    match cell:
        case None:
            return ""
        case bool():
            return str(cell).upper()
        case float() if cell.is_integer() and abs(cell) < _LARGEST_WHOLE:
            return str(int(cell))
        case datetime() if clock:
            return _clock_text(cell)
        case date():
            return cell.isoformat()[:10]
    return str(cell).replace("\r\n", "\n").replace("\r", "\n")


def _clock_text(moment: datetime) -> str:
    """Write one date and time in the same way as `_clock_texts`."""
    zone = "Z" if moment.tzinfo else ""
    with suppress(OverflowError):  # a stand-in at the very start or end of the calendar
        moment = (moment.astimezone(UTC) if zone else moment) + timedelta(microseconds=500)
    return moment.replace(tzinfo=None).isoformat(" ", "milliseconds").removesuffix(".000") + zone
