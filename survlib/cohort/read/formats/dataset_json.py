"""CDISC's Dataset-JSON: versions 1.0 and 1.1, and the NDJSON form with a row on each line."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import datetime
from typing import Any, BinaryIO, NamedTuple, TextIO

import numpy as np
import pyarrow as pa

from survlib.cohort.read.column import Cells
from survlib.cohort.read.formats.as_text import (
    TEXT,
    array_cells,
    cell_text,
    mixed_cells,
    without_zero_decimals,
)
from survlib.cohort.read.formats.not_tables import OTHER_JSON, NotATableError
from survlib.cohort.read.formats.reader import DataRows, FileStyle, Reader, refuse_if_damaged
from survlib.cohort.read.formats.stored_dates import SAS
from survlib.cohort.read.formats.text_scan import scan_text
from survlib.config import Analysis, limits
from survlib.text.errors import StudyError, listing, quoted
from survlib.text.wording import counted

KIND = "Dataset-JSON"
_NUMERIC = ("integer", "decimal", "float", "double")
# The SAS format of a number that has one of these types and no format of its own.
_FORMATS = {"date": "DATE", "datetime": "DATETIME", "time": "TIME"}
_DATE_AND_TIME = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d")


class _Variable(NamedTuple):
    name: str
    label: str
    kind: str
    shown_as: str


class DatasetJsonReader(Reader):
    def __init__(self, stream: BinaryIO, settings: Analysis) -> None:
        found = scan_text(stream, settings.encoding)
        self._text, self._clock = found.open(stream), settings.keeps_clock
        with refuse_if_damaged(KIND):
            document = _document(self._text)
            data_set = _data_set(document)
            self._variables = list(map(_variable, data_set["columns"]))
        self._rows, self._stated = data_set.get("rows"), data_set.get("records")
        self.header = [variable.name for variable in self._variables]
        self.style = FileStyle([KIND], assumed_western=found.assumed_western)

    def caption(self, position: int) -> str:
        return self._variables[position].label

    def read(self, positions: Sequence[int]) -> DataRows:
        columns: dict[int, list[Any]] = {position: [] for position in positions}
        count = 0
        with refuse_if_damaged(KIND):
            for count, row in enumerate(self._each_row(), start=1):
                limits.check_rows(count)
                if not isinstance(row, list) or len(row) != len(self.header):
                    raise StudyError(
                        f"row {count} is not a list of {counted(len(self.header), 'value')}, one "
                        "for each column. Export the file again."
                    )
                for position, column in columns.items():
                    column.append(row[position])
            self._check_count(count)
            cells = {k: self._cells(self._variables[k], own) for k, own in columns.items()}
        return DataRows(cells, np.arange(1, count + 1))

    def _each_row(self) -> Iterator[Any]:
        yield from self._rows or []
        for number, line in enumerate(filter(str.strip, self._text), start=1):
            if self._rows:
                raise StudyError("has more text after its data set. Export that by itself.")
            try:
                yield json.loads(line)
            except json.JSONDecodeError as error:
                raise StudyError(
                    f"row {number} is not valid JSON. The file may be cut short; export it again."
                ) from error

    def _check_count(self, count: int) -> None:
        if self._stated is None:
            self.style.warnings.append("does not state its records, so lost rows would not show.")
        elif cell_text(self._stated) != str(count):
            raise StudyError(
                f"states {cell_text(self._stated):.20} records, but has {counted(count, 'row')}. "
                "It is cut short or was edited; export it again."
            )

    def _cells(self, variable: _Variable, column: list[Any]) -> Cells:
        held = set(map(type, column)) - {type(None)}
        if held & {list, dict}:
            raise StudyError(
                f"column {quoted(variable.name)} has lists or objects. A cell holds one value."
            )
        if (
            variable.shown_as
            and held & {int, float}
            and all(isinstance(c, int | float) for c in column if c)
        ):
            numbers = [None if cell == "" else cell for cell in column]
            if dates := SAS.cells(numbers, variable.shown_as, clock=self._clock):
                return dates
        if variable.kind in ("date", "datetime"):
            return mixed_cells(list(map(_moment, column)), clock=self._clock)
        cells = _plain_cells(column, held)
        if variable.kind in _NUMERIC:  # a decimal is a string, whose mark is always a point
            values = without_zero_decimals(cells.values)
            return Cells(values, cells.codes, np.ones(len(values), dtype=bool))
        return cells


def _plain_cells(column: list[Any], held: set[type]) -> Cells:
    """Convert a column whose values are of the `held` types. Arrow is faster, if they are alike."""
    if held <= {int, float}:
        with suppress(pa.ArrowInvalid, OverflowError):  # an identifier too long for a float
            return array_cells(pa.array(column, pa.float64()))
    return array_cells(pa.array(column, TEXT)) if held <= {str} else mixed_cells(column)


def _document(text: TextIO) -> Any:
    """Parse the first line if that is whole JSON, as it is in NDJSON, or else all the text."""
    start = text.readline(limits.MOST_UNPACKED_BYTES + 1)
    limits.check_unpacked(len(start))
    with suppress(json.JSONDecodeError):
        return json.loads(start)
    whole = start + text.read(limits.MOST_UNPACKED_BYTES + 1)
    limits.check_unpacked(len(whole))
    return json.loads(whole)


def _data_set(document: dict[str, Any]) -> dict[str, Any]:
    """The document's one data set, with the keys that version 1.1 gives it."""
    columns = document.get("columns")
    if columns and all(isinstance(c, dict) and c.keys() & {"itemOID", "dataType"} for c in columns):
        return document
    holders = [document[key] for key in ("clinicalData", "referenceData") if document.get(key)]
    found = [each for holder in holders for each in holder.get("itemGroupData", {}).values()]
    if not found:
        raise NotATableError(OTHER_JSON)
    if len(found) > 1:
        names = listing(str(each.get("name")) for each in found)
        raise StudyError(f"holds the data sets {names}. Export the one that is needed by itself.")
    [own] = found
    return {"columns": own["items"], "rows": own.get("itemData"), "records": own.get("records")}


def _variable(column: dict[str, Any]) -> _Variable:
    kind = str(column.get("dataType") or column.get("type")).lower()
    shown_as = str(column.get("displayFormat") or _FORMATS.get(kind, ""))
    return _Variable(str(column["name"]), str(column.get("label") or ""), kind, shown_as)


def _moment(cell: object) -> object:
    """Parse an ISO date with a time of day. Anything else, such as a partial date, stays text."""
    if isinstance(cell, str) and _DATE_AND_TIME.match(cell):
        with suppress(ValueError):
            return datetime.fromisoformat(cell)
    return cell
