"""Reading every column of the tables in a file, before any settings say which are wanted."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePath

from survlib.cohort.read.cells import tidy
from survlib.cohort.read.column import Column, RowPlaces
from survlib.cohort.read.files import Files, find_files
from survlib.cohort.read.formats.opening import open_reader
from survlib.cohort.read.required_columns import RequiredColumns
from survlib.cohort.read.table import opened
from survlib.config import Analysis
from survlib.config.value_types import plain_name
from survlib.drafting.column_profile import ColumnProfile, TableProfile
from survlib.drafting.headers import Header, likely_headers
from survlib.text.errors import StudyError

_FOLDER = "folder"  # any name will do, so long as its parts are named under it


class _Unsettled(Analysis):
    """Settings under which a reader leaves out nothing that a draft may turn on."""

    @property
    def keeps_clock(self) -> bool:
        return True


def files_of(path: Path, name: str) -> Files:
    """A file, or the parts in a folder, as settings that give it this name would find them."""
    if not path.is_dir():
        return {name: path}
    folder = path.resolve()
    try:
        parts = find_files(folder.parent, Analysis.model_construct(file=[folder.name]))
    except StudyError as error:
        raise StudyError(*(p.removeprefix(f"{folder.name}: ") for p in error.problems)) from error
    return {PurePath(name, part.relative_to(folder)).as_posix(): part for part in parts.values()}


def profile_tables(path: Path) -> list[TableProfile]:
    """Profile each table that a file holds."""
    with opened(next(iter(files_of(path, path.name).values()))) as stream:
        headers = list(likely_headers(stream))
    found = [_profile_table(path, header) for header in headers]
    if tables := [table for table in found if table.columns and len(table)]:
        return tables
    raise StudyError(
        "has no table that can be made out. It needs a row of column names, and under that a row "
        "for each subject, with a time and a status."
    )


def profile_table_with(path: Path, title: str, sheet: str | None) -> TableProfile | None:
    """Profile the table that has a column of this title, if there is one. It may be all words."""
    with suppress(StudyError):
        table = _profile_table(path, Header([title], sheet))
        return table if table.named(title) and len(table) else None
    return None


def _profile_table(path: Path, header: Header) -> TableProfile:
    try:
        return TableProfile(_columns(path, header, None), header.sheet)
    except StudyError as error:
        if "row_names" not in str(error):
            raise
    return TableProfile(_columns(path, header, True), header.sheet, unsure_of_row_names=True)


def _columns(path: Path, header: Header, row_names: bool | None) -> list[ColumnProfile]:
    """Profile a file's columns, or those that all the parts in a folder have."""
    wanted = _Unsettled.model_construct(
        file=[_FOLDER], covariates=header.titles, sheet=header.sheet, row_names=row_names
    )
    parts = [
        {plain_name(each.name): each for each in _columns_of_file(file, name, wanted)}
        for name, file in files_of(path, _FOLDER if path.is_dir() else path.name).items()
    ]
    return [
        replace(first, column=Column.stack([own[key].column for own in parts]))
        for key, first in parts[0].items()
        if all(key in own for own in parts)
    ]


def _columns_of_file(path: Path, name: str, wanted: Analysis) -> list[ColumnProfile]:
    """Profile the columns that settings can name: not those with a blank or repeated title."""
    with opened(path) as stream:
        reader = open_reader(name, stream, wanted, RequiredColumns(wanted))
        titles = list(map(tidy, reader.header))
        uses = Counter(map(plain_name, titles))
        positions = [k for k in reader.readable() if titles[k] and uses[plain_name(titles[k])] == 1]
        if not positions:
            return []
        body = reader.read(positions)
    if body.problems and not len(body.lines):
        raise StudyError(*body.problems)
    places = RowPlaces.in_one_file(body.lines, reader.style.row_name)
    return [
        ColumnProfile(Column(titles[k], body.columns[k], places), reader.style, reader.caption(k))
        for k in positions
    ]
