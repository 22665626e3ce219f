"""Parquet files."""

from collections.abc import Sequence
from typing import BinaryIO

import numpy as np
import pyarrow as pa
from pyarrow import parquet

from survlib.cohort.read.column import Cells
from survlib.cohort.read.formats.as_text import array_cells
from survlib.cohort.read.formats.reader import DataRows, FileStyle, Reader, refuse_if_damaged
from survlib.config import limits
from survlib.text.errors import StudyError, quoted

KIND = "a Parquet file"


class ParquetReader(Reader):
    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        with refuse_if_damaged(KIND):
            file = parquet.ParquetFile(stream)
            self.header, self._facts = file.schema_arrow.names, file.metadata
            self._types = file.schema_arrow.types
        limits.check_rows(self._facts.num_rows)
        self.style = FileStyle(["Parquet"])

    def readable(self) -> list[int]:
        return [position for position, kind in enumerate(self._types) if _is_readable(kind)]

    def read(self, positions: Sequence[int]) -> DataRows:
        names = [self.header[position] for position in positions]
        with refuse_if_damaged(KIND):
            limits.check_unpacked(self._unpacked_size(names))
            # As dictionaries, a long text that is repeated takes its room only once.
            file = parquet.ParquetFile(
                self._stream, read_dictionary=names, page_checksum_verification=True
            )
            table = file.read(names, use_threads=False)
            columns = {at: _cells(table, name) for at, name in zip(positions, names, strict=True)}
        return DataRows(columns, np.arange(1, table.num_rows + 1))

    def _unpacked_size(self, names: list[str]) -> int:
        groups = map(self._facts.row_group, range(self._facts.num_row_groups))
        chunks = (group.column(k) for group in groups for k in range(group.num_columns))
        return sum(c.total_uncompressed_size for c in chunks if c.path_in_schema in names)


def _is_readable(kind: pa.DataType) -> bool:
    """Whether a column of this type can be read: any but a duration or a nested type.

    A duration would come out as a bare count of, say, microseconds.
    """
    return not (pa.types.is_duration(kind) or pa.types.is_nested(kind))


def _cells(table: pa.Table, name: str) -> Cells:
    if not _is_readable(kind := table[name].type):
        raise StudyError(
            f"column {quoted(name)} is of the type {kind}. Save it as numbers, dates or text."
        )
    return array_cells(table[name])
