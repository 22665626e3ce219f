"""SAS, SPSS and Stata files, through pyreadstat. pandas reads a 0 in an XPT file as 5.4e-79."""

import codecs
import os
import re
import warnings
from collections.abc import Callable, Sequence
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa
import pyreadstat

from survlib.cohort.read.cells import tidy
from survlib.cohort.read.column import Cells
from survlib.cohort.read.formats.as_text import TEXT, array_cells, cell_text
from survlib.cohort.read.formats.isolation import isolated
from survlib.cohort.read.formats.reader import DataRows, FileStyle, Reader, refuse_if_damaged
from survlib.cohort.read.formats.stored_dates import SAS, SPSS, STATA, Program
from survlib.cohort.read.formats.xport import check_whole
from survlib.config import Analysis, limits
from survlib.text import encodings
from survlib.text.errors import StudyError

_KINDS: dict[str, tuple[str, Program, Callable[..., Any]]] = {
    "xpt": ("SAS transport", SAS, pyreadstat.read_xport),
    "sas7bdat": ("SAS", SAS, pyreadstat.read_sas7bdat),
    "sav": ("SPSS", SPSS, pyreadstat.read_sav),
    "por": ("SPSS portable", SPSS, pyreadstat.read_por),
    "dta": ("Stata", STATA, pyreadstat.read_dta),
}


class StatisticalReader(Reader):
    """The reader of SAS, SPSS and Stata files.

    pyreadstat itself empties the cells that hold a declared missing code.
    """

    def __init__(self, stream: BinaryIO, settings: Analysis, kind: str) -> None:
        self._stream, self._clock = stream, settings.keeps_clock
        self._title, self._program, self._read = _KINDS[kind]
        # Unicode beats a named code page, as it does in text. An XPT file names no encoding.
        self._encoding: str | None = None
        self._named = settings.encoding and kind != "por" and _for_iconv(settings.encoding)
        # SPSS counts seconds, so a bare count of days there comes from another program.
        day_zero = None if self._program is SPSS else self._program.day_zero
        self.style = FileStyle([f"{self._title} data"], day_zero=day_zero)
        _, self._facts = self._fetch(metadataonly=True)
        is_unicode = self._facts.file_encoding == "UTF-8" or kind == "xpt"
        if kind == "dta":
            is_unicode = _stata_release(stream) >= 118
            self.style.western_by_default = not (is_unicode or self._named)
        if self._named and not is_unicode:
            self._encoding = self._named
            _, self._facts = self._fetch(metadataonly=True)
        self.header = [name or "" for name in self._facts.column_names]
        limits.check_rows(self._facts.number_rows or 0)
        if kind == "xpt":
            check_whole(stream, sum(self._facts.variable_storage_width.values()))

    def caption(self, position: int) -> str:
        return self._facts.column_names_to_labels.get(self.header[position]) or ""

    def read(self, positions: Sequence[int]) -> DataRows:
        names = [self.header[position] for position in positions]
        columns, facts = self._fetch(usecols=names, row_limit=limits.MOST_ROWS + 1)
        rows = len(columns[names[0]])
        limits.check_rows(rows)
        if rows < (self._facts.number_rows or 0):
            raise StudyError(
                f"should have {self._facts.number_rows:,} rows, but only {rows:,} can be read. "
                "It is cut short or damaged; export it again."
            )
        with refuse_if_damaged(f"{self._title} data"):
            cells = [self._cells(name, columns.pop(name), facts) for name in names]
        return DataRows(dict(zip(positions, cells, strict=True)), np.arange(1, rows + 1))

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

        with refuse_if_damaged(f"{self._title} data"), warnings.catch_warnings(action="ignore"):
            try:
                data, facts = isolated(attempt, self._stream)
            except UnicodeDecodeError:
                self._encoding = self._named or encodings.WESTERN
                self.style.assumed_western = "" if self._named else "its text"
                data, facts = isolated(attempt, self._stream)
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
        shown_as = facts.original_variable_types[name] or ""
        if dates := self._program.cells(column, shown_as, clock=self._clock):
            return dates
        numbers = np.array(column, dtype=np.float32 if held_as == "float" else np.float64)
        return array_cells(pa.array(numbers), labels)


def _for_iconv(encoding: str) -> str:
    """An encoding's name as iconv, which pyreadstat uses, spells it."""
    name = codecs.lookup(encoding).name
    return (
        name.replace("mac-roman", "macintosh")
        .replace("iso8859", "iso-8859")
        .replace("euc_", "euc-")
    )


def _stata_release(stream: BinaryIO) -> int:
    """The release of a Stata file's format, or 0 for an older file with no such tag.

    It refuses a newer file that is cut short, which would read well but for its value labels.
    """
    stream.seek(0)
    if not (found := re.search(rb"<release>(\d+)", stream.read(50))):
        return 0
    stream.seek(-40, os.SEEK_END)
    if b"</stata_dta>" not in stream.read():
        raise StudyError("lacks its last bytes, so it is cut short. Save or copy it again.")
    return int(found[1])
