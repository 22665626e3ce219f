"""Signs that a file which was taken for Western is in another code page."""

from collections.abc import Iterable, Iterator
from itertools import islice

import pyarrow.compute as pc

from survlib.cohort.read import date_text
from survlib.cohort.read.column import Column
from survlib.cohort.read.formats.reader import FileStyle
from survlib.text import encodings
from survlib.text.errors import StudyError, quoted
from survlib.text.wording import series

_MOST_EXAMPLES = 3


def refuse_other_scripts(columns: Iterable[Column], style: FileStyle) -> None:
    for column in columns:
        for text in _accented(column):
            if not encodings.looks_western(text):
                raise StudyError(
                    unknown_encoding(style, f"{quoted(text)} in column {quoted(column.name)}")
                )


def unknown_encoding(style: FileStyle, garbled: str) -> str:
    return (
        f"{style.assumed_western} is not UTF-8, and read as {encodings.WESTERN}, {garbled} looks "
        f"garbled. Save the file as UTF-8, or set encoding: {encodings.COMMON}."
    )


def doubtful_labels(columns: Iterable[Column]) -> Iterator[str]:
    """Yield a warning for each column with labels that a related code page reads differently."""
    for column in columns:
        doubtful = (
            _with_readings(text, readings)
            for text in dict.fromkeys(_accented(column))
            if (readings := encodings.other_readings(text)) and not date_text.starts_with_date(text)
        )
        if examples := list(islice(doubtful, _MOST_EXAMPLES)):
            yield (
                f"{encodings.WESTERN} was assumed, in which column {quoted(column.name)} has "
                f"{series(examples)}. If those are spelt right, set encoding: cp1252. If not, set "
                "it to cp1250 (Central European) or cp1254 (Turkish)."
            )


def _with_readings(text: str, readings: dict[str, str]) -> str:
    others = (f"{quoted(reading)} in {encoding}" for encoding, reading in readings.items())
    return f"{quoted(text)} ({', '.join(others)})"


def _accented(column: Column) -> list[str]:
    values = column.cells.values
    accented = values.filter(pc.invert(pc.string_is_ascii(values))).to_pylist()
    return [*accented, *column.cells.labels.values()]
