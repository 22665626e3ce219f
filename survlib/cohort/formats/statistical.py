"""SAS, SPSS and Stata files, through pyreadstat. pandas reads a 0 in an XPT file as 5.4e-79."""

import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa
import pyreadstat

from survlib import decoding, limits
from survlib.cohort.cells import tidy
from survlib.cohort.column import Cells
from survlib.cohort.formats.as_text import TEXT, array_cells, cell_text
from survlib.cohort.formats.reader import Body, Manner, Reader, damage
from survlib.cohort.formats.xport import check_whole
from survlib.config import Analysis
from survlib.errors import StudyError

_DAY = 86_400
_MOST_DAYS = 3_000_000  # from any program's day zero to beyond the year 9999


@dataclass(frozen=True)
class Program:
    """A date is a count from `day_zero`, and only its display format shows that it is one.

    `date_formats` gives the count's steps in a day; the first pattern that fits applies.
    """

    day_zero: str
    date_formats: Mapping[str, int]


_SAS = Program(
    "1960-01-01",
    {
        r"DATETIME|DATEAMPM|MDYAMPM|DT|NLDATM|EURDFDT|(E|B|IS)8601D[TNZX]": _DAY,
        r"(DATE|DDMMYY[BCDNPS]?|MMDDYY[BCDNPS]?|YYMMDD[BCDNPS]?|(E|B|IS)8601DA|W(ORD|EEK)DAT[EX]"
        r"|MONYY|YYMON|JULIAN|NLDATE[LMSW]?|EURDFD[DE])[\d.]*$": 1,
    },
)
_SPSS = Program("1582-10-14", {r"([AEJS]?DATE|DATETIME|YMDHMS|MOYR)[\d.]*$": _DAY})
_STATA = Program("1960-01-01", {r"%-?t?d": 1, r"%-?t[cC]": 1000 * _DAY})
_KINDS: dict[str, tuple[str, Program, Callable[..., Any]]] = {
    "xpt": ("SAS transport", _SAS, pyreadstat.read_xport),
    "sas7bdat": ("SAS", _SAS, pyreadstat.read_sas7bdat),
    "sav": ("SPSS", _SPSS, pyreadstat.read_sav),
    "por": ("SPSS portable", _SPSS, pyreadstat.read_por),
    "dta": ("Stata", _STATA, pyreadstat.read_dta),
}


class StatisticalReader(Reader):
    """pyreadstat itself empties the cells that hold a declared missing code."""

    def __init__(self, stream: BinaryIO, settings: Analysis, kind: str) -> None:
        self._stream, self._kind = stream, kind
        self._title, self._program, self._read = _KINDS[kind]
        self._encoding = None if kind == "por" else settings.encoding
        # SPSS counts seconds, so a bare count of days there comes from another program.
        day_zero = None if self._program is _SPSS else self._program.day_zero
        self.manner = Manner([f"{self._title} data"], day_zero=day_zero)
        _, self._facts = self._fetch(metadataonly=True)
        self.header = [name or "" for name in self._facts.column_names]
        limits.check_rows(self._facts.number_rows or 0)
        if kind == "xpt":
            check_whole(stream, sum(self._facts.variable_storage_width.values()))

    def read(self, positions: Sequence[int]) -> Body:
        names = [self.header[position] for position in positions]
        columns, facts = self._fetch(usecols=names, row_limit=limits.MOST_ROWS + 1)
        rows = len(columns[names[0]])
        limits.check_rows(rows)
        if rows < (self._facts.number_rows or 0):
            raise StudyError(
                f"should have {self._facts.number_rows:,} rows, but only {rows:,} can be read. "
                "It is cut short or damaged; export it again."
            )
        with damage(f"{self._title} data"):
            cells = [self._cells(name, columns.pop(name), facts) for name in names]
        return Body(dict(zip(positions, cells, strict=True)), np.arange(1, rows + 1))

    def _fetch(self, **options: Any) -> tuple[Any, Any]:
        def attempt() -> Any:
            self._stream.seek(0)
            encoding = {"encoding": self._encoding} if self._encoding else {}
            # pyreadstat knows fewer date formats than people use, so dates are converted here.
            return self._read(
                self._stream,
                output_format="dict",
                disable_datetime_conversion=True,
                **encoding | options,
            )

        with damage(f"{self._title} data"), warnings.catch_warnings(action="ignore"):
            try:
                data, facts = attempt()
            except UnicodeDecodeError:  # an XPT file, for one, does not name its encoding
                self._encoding, self.manner.assumed_western = decoding.WESTERN, "its text"
                data, facts = attempt()
        return data, facts

    def _cells(self, name: str, column: list[Any], facts: Any) -> Cells:
        labels = {
            tidy(cell_text(code)): tidy(label)
            for code, label in facts.variable_value_labels.get(name, {}).items()
            if tidy(label)
        }
        held_as = facts.readstat_variable_types[name]
        if held_as == "string":
            return array_cells(pa.array(column, TEXT), labels)
        numbers = np.array(column, dtype=np.float32 if held_as == "float" else np.float64)
        for pattern, steps in self._program.date_formats.items():
            if re.match(pattern, facts.original_variable_types[name] or "", re.IGNORECASE):
                days = np.clip(np.floor(numbers.astype(float) / steps), -_MOST_DAYS, _MOST_DAYS)
                dates = np.datetime64(self._program.day_zero) + days.astype("timedelta64[D]")
                return array_cells(pa.array(dates, from_pandas=True))
        return array_cells(pa.array(numbers), labels)
