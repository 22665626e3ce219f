"""All the files of an analysis: those that are stacked, and the one that is joined to them."""

from dataclasses import dataclass
from functools import cached_property

from survlib.cohort.read.column import Column
from survlib.cohort.read.files import Files, split_joined
from survlib.cohort.read.required_columns import RequiredColumns
from survlib.cohort.read.table import Table, read_tables, sound_headers, AlreadyReportedError
from survlib.config import Analysis
from survlib.text.errors import Problems, StudyError
import numpy as np


@dataclass(frozen=True)
class Source:
    tables: list[Table]

    def __len__(self) -> int:
        return sum(map(len, self.tables))

    def column(self, name: str) -> Column:
        if (column := self.optional(name)) is None:
            raise AlreadyReportedError
        return column

    def optional(self, name: str) -> Column | None:
        """A column stacked from all the files, or None if no file has it."""
        if not any(name in table.columns for table in self.tables):
            return None
        return Column.stack(
            {t.name: t.columns[name] if name in t.columns else t.blanks(name) for t in self.tables}
        )

    def by_file(self, rows):
        return np.split(rows, np.cumsum([len(table) for table in self.tables])[:-1])

    def first_of(self, *names: str) -> Column | None:
        return next((c for c in map(self.optional, names) if c is not None), None)


def read_source(files: Files, settings: Analysis, problems: Problems) -> Source:
    return Source(
        read_tables(files, settings.files_title, settings, RequiredColumns(settings), problems)
    )


def headers_are_sound(files: Files, settings: Analysis) -> bool:
    try:
        sound_headers(files, settings, RequiredColumns(settings))
    except StudyError:
        return False
    return True
