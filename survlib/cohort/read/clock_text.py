"""The times of day in a column of dates, for follow-up in hours or minutes."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from survlib.cohort.read import date_text
from survlib.cohort.read.column import Column
from survlib.stats.arrays import Flags, Floats

SECONDS_IN_A_DAY = 86_400
OFFSET = "an offset from UTC"  # stands for every zone that says how far it is from UTC

_CLOCK = re.compile(
    r"[:t, ]+(?P<hour>\d\d?):(?P<minute>\d\d)(?P<fraction>[.,]\d+)?"
    r"(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r"\s*(?:(?P<half>[ap])\.?m\.?)?\s*(?P<zone>[a-z]*)\s*(?P<offset>[+-]\d\d(?::?\d\d)?)?"
)
_COUNTED = re.compile(r"\d{4,5}([.,]\d+)")  # a spreadsheet's count of days, with their fraction
_UTC = ("z", "utc", "gmt")


@dataclass(frozen=True)
class ClockTimes:
    """Each row's time of day in days, which is NaN if impossible, and whether it is `given`.

    A time with an offset is in UTC. `zones` are those of the times, with "" for none.
    """

    fraction: Floats
    given: Flags
    zones: set[str]


def read_clock_times(column: Column) -> ClockTimes:
    texts = column.cells.values
    lengths = pc.utf8_length(date_text.without_times(texts)).to_pylist()
    # Far fewer times of day than moments are distinct, so each is parsed once.
    tails = pa.array([text[n:] or text for text, n in zip(texts.to_pylist(), lengths, strict=True)])
    encoded = pc.dictionary_encode(tails)
    clocks = [_clock(tail) for tail in encoded.dictionary.to_pylist()]
    codes = encoded.indices.to_numpy()[column.cells.codes]
    seconds = np.array([clock[0] if clock else 0.0 for clock in clocks])
    given = np.array([clock is not None for clock in clocks])
    zones = {clock[1] for k in np.unique(codes) if (clock := clocks[k])}
    return ClockTimes(seconds[codes] / SECONDS_IN_A_DAY, given[codes], zones)


def _clock(text: str) -> tuple[float, str] | None:
    """The seconds since midnight and the zone of what follows a date, if that is a time."""
    if counted := _COUNTED.fullmatch(text):
        return round(_number("0" + counted[1]) * SECONDS_IN_A_DAY), ""
    if not (found := _CLOCK.fullmatch(text.lower())):
        return None
    hour = float(found["hour"])
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"] == "p") if 1 <= hour <= 12 else np.nan
    minutes = 60 * hour + _number(found["minute"] + (found["fraction"] or ""))
    seconds = 60 * minutes + _number(found["second"] or "0")
    if seconds > SECONDS_IN_A_DAY:
        seconds = np.nan
    if offset := found["offset"]:
        east = 3600 * int(offset[1:3]) + 60 * int(offset[3:].removeprefix(":") or 0)
        return seconds - (east if offset[0] == "+" else -east), OFFSET
    return seconds, OFFSET if found["zone"] in _UTC else found["zone"].upper()


def _number(text: str) -> float:
    return float(text.replace(",", "."))
