"""Parquet files."""

from collections.abc import Mapping, Sequence
from typing import BinaryIO

import numpy as np
import pyarrow as pa
from pyarrow import parquet

from survlib.cohort.read.column import Cells
from survlib.cohort.read.formats.as_text import TEXT, array_cells, array_texts
from survlib.cohort.read.formats.reader import DataRows, FileStyle, Reader, refuse_if_damaged
from survlib.config import Analysis, limits
from survlib.config.value_types import plain_name
from survlib.text.errors import StudyError, quoted

KIND = "a Parquet file"


class ParquetReader(Reader):
    """The reader of a Parquet file.

    `constants` are the columns that its folder's name stands for, if the file does not hold them.
    """

    def __init__(self, stream: BinaryIO, settings: Analysis, constants: Mapping[str, str]) -> None:
        self._stream, self._clock = stream, settings.keeps_clock
        with refuse_if_damaged(KIND):
            file = parquet.ParquetFile(stream)
            held, self._facts = file.schema_arrow.names, file.metadata
            self._types = file.schema_arrow.types
        limits.check_rows(self._facts.num_rows)
        known = set(map(plain_name, held))
        added = {name: value for name, value in constants.items() if plain_name(name) not in known}
        self.header, self._types = [*held, *added], [*self._types, *[TEXT] * len(added)]
        self._constants = dict(enumerate(added.values(), start=len(held)))
        self.style = FileStyle(["Parquet"])

    def readable(self) -> list[int]:
        return [position for position, kind in enumerate(self._types) if _is_readable(kind)]

    def read(self, positions: Sequence[int]) -> DataRows:
        held = {k: self.header[k] for k in positions if k not in self._constants}
        names = list(held.values())
        with refuse_if_damaged(KIND):
            limits.check_unpacked(self._unpacked_size(names))
            # As dictionaries, a long text that is repeated takes its room only once.
            file = parquet.ParquetFile(
                self._stream, read_dictionary=names, page_checksum_verification=True
            )
            table = file.read(names, use_threads=False)
            columns = {at: _cells(table, name, clock=self._clock) for at, name in held.items()}
        rows = table.num_rows if names else self._facts.num_rows
        columns |= {k: _constant(self._constants[k], rows) for k in positions if k not in held}
        return DataRows(columns, np.arange(1, rows + 1))

    def _unpacked_size(self, names: list[str]) -> int:
        groups = map(self._facts.row_group, range(self._facts.num_row_groups))
        chunks = (group.column(k) for group in groups for k in range(group.num_columns))
        return sum(c.total_uncompressed_size for c in chunks if c.path_in_schema in names)


def _is_readable(kind: pa.DataType) -> bool:
    """Whether a column of this type can be read: any but a duration or a nested type.

    A duration would come out as a bare count of, say, microseconds.
    """
    return not (pa.types.is_duration(kind) or pa.types.is_nested(kind))


def _cells(table: pa.Table, name: str, *, clock: bool) -> Cells:
    if not _is_readable(kind := table[name].type):
        raise StudyError(
            f"column {quoted(name)} is of the type {kind}. Save it as numbers, dates or text."
        )
    return array_cells(table[name], clock=clock)


def _constant(value: str, rows: int) -> Cells:
    """A column with one value. A program wrote it, so any decimal mark in it is a point."""
    return Cells(array_texts(pa.array([value], TEXT)), np.zeros(rows, np.int32), np.array([True]))
