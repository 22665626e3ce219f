"""How SAS, SPSS and Stata store dates and times: as numbers, with a display format."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from survlib.cohort.read.clock_text import SECONDS_IN_A_DAY
from survlib.cohort.read.column import Cells
from survlib.cohort.read.formats.as_text import TEXT, array_cells, cell_text

_MOST_DAYS = 3_000_000  # from any program's day zero to beyond the year 9999


@dataclass(frozen=True)
class Program:
    """How SAS, SPSS or Stata stores dates and times.

    A date is a count from `day_zero`, and only its display format shows that it is one.

    `date_formats` gives the count's steps in a day; the first pattern that fits applies.
    `other_formats` are counts that are neither dates nor plain numbers, and what they count.
    """

    day_zero: str
    date_formats: Mapping[str, int]
    other_formats: Mapping[str, str]

    def cells(self, column: Sequence[Any], shown_as: str, *, clock: bool) -> Cells | None:
        """Convert numbers in a format for dates or times to Cells. For other formats, None."""
        for pattern, what in self.other_formats.items():
            if re.match(pattern, shown_as, re.IGNORECASE):  # so that it cannot pass for days
                texts = [None if n is None else f"{cell_text(n)} {what}" for n in column]
                return array_cells(pa.array(texts, TEXT))
        for pattern, steps in self.date_formats.items():
            if re.match(pattern, shown_as, re.IGNORECASE):
                counts = np.array(column, dtype=np.float64)
                counts = np.clip(counts, -_MOST_DAYS * steps, _MOST_DAYS * steps)
                if clock and (steps > 1 or np.any(counts % 1 > 0)):
                    since = np.round(counts * (1000 * SECONDS_IN_A_DAY / steps)).astype(
                        "timedelta64[ms]"
                    )
                else:
                    since = np.floor(counts / steps).astype("timedelta64[D]")
                moments = pa.array(np.datetime64(self.day_zero) + since, from_pandas=True)
                return array_cells(moments, clock=clock)
        return None


SAS = Program(
    "1960-01-01",
    {
        r"DATETIME|DATEAMPM|MDYAMPM|DT|NLDATM|EURDFDT|(E|B|IS)8601D[TNZX]": SECONDS_IN_A_DAY,
        r"(DATE|DDMMYY[BCDNPS]?|MMDDYY[BCDNPS]?|YYMMDD[BCDNPS]?|(E|B|IS)8601DA|W(ORD|EEK)DAT[EX]"
        r"|MONYY|YYMON|JULIAN|NLDATE[LMSW]?|EURDFD[DE])[\d.]*$": 1,
    },
    {r"(TIME|HHMM|MMSS|HOUR|TOD)[\d.]*$": "seconds"},
)
SPSS = Program(
    "1582-10-14",
    {r"([AEJS]?DATE|DATETIME|YMDHMS|MOYR)[\d.]*$": SECONDS_IN_A_DAY},
    {r"[DM]?TIME[\d.]*$": "seconds"},
)
STATA = Program(
    "1960-01-01",
    {r"%-?t?d": 1, r"%-?t[cC]": 1000 * SECONDS_IN_A_DAY},
    {r"%-?t[wmqh]": "periods from 1960"},
)
