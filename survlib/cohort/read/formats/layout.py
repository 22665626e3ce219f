"""How a text file is laid out: its separator, its header, and how its rows line up with that."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise

from survlib.cohort.read.cells import BLANKS
from survlib.cohort.read.formats.dialect import SPACE_IN_TIMESTAMP, Dialect, is_blank
from survlib.cohort.read.formats.not_tables import refuse_json, refuse_markup_or_prose
from survlib.cohort.read.formats.reader import HEAD_ROWS
from survlib.cohort.read.required_columns import RequiredColumns, is_subject_column
from survlib.config import Analysis
from survlib.config.value_types import SEPARATORS
from survlib.text.errors import StudyError

_EXCELS_HINT = re.compile(r'"?sep=([^\w\n"])', re.IGNORECASE)
_MOST_HEADER_LINES = 50  # a title in quotes may hold line breaks
_FEW_LINES = 10


@dataclass(frozen=True)
class Layout:
    """A text file's dialect and header, and the width of its rows.

    The header takes the `lines` of the file, counting from 0.

    A row should have `width` cells. With `row_names`, `header` has been given a blank first title.
    """

    dialect: Dialect
    header: Sequence[str]
    lines: range
    width: int = 0
    row_names: bool = False

    def fits(self, cells: int) -> bool:
        """Whether a row with this many cells fits the header.

        Empty columns on the right may be missing from a row. Named ones may not.
        """
        named = max(k for k, title in enumerate(self.header, start=1) if title.strip(BLANKS))
        return cells == self.width or named <= cells <= len(self.header)

    def first_rows(self, lines: Sequence[str], most: int = HEAD_ROWS) -> list[list[str]]:
        records = self.dialect.records(lines[self.lines.stop : self.lines.stop + most])
        return [cells for cells, _ in records if cells and not is_blank(cells)]

    def rows_above(self, lines: Sequence[str]) -> list[list[str]]:
        above = (line for line in lines[: self.lines.start] if not is_comment(line))
        return list(map(self.dialect.despite_quotes, above))


def find_layout(lines: Sequence[str], settings: Analysis, needed: RequiredColumns) -> Layout:
    """Find the dialect and the header from a file's first lines.

    The header is the first line with every needed column and rows to match, or the nearest.
    """
    refuse_json("".join(lines))
    hint = _EXCELS_HINT.match(lines[0])
    separator = settings.delimiter or (hint and hint[1])
    best, best_rank = None, (-1, False, False, 0)
    for layout in _candidates(lines, [separator] if separator else list(SEPARATORS.values())):
        met, titles = needed.count_in(layout.header), len(layout.header)
        heads_rows = met == len(needed.required) and _heads_rows(layout, lines, needed)
        rank = (met, heads_rows, layout.dialect.separator != " " and titles > 1, titles)
        if rank > best_rank:
            best, best_rank = layout, rank
        if heads_rows:
            break
    if best is None:
        raise StudyError("is empty, or has no header that can be read.")
    if not _is_of_a_table(best, lines, needed):
        refuse_markup_or_prose(lines[:HEAD_ROWS])
    if best.dialect.separator == " ":
        best = _with_spaces_as_r(best, lines, settings.row_names)
    return _lined_up(best, lines, settings.row_names)


def is_comment(line: str) -> bool:
    return line.lstrip().startswith("#")


def _candidates(lines: Sequence[str], separators: list[str]) -> Iterator[Layout]:
    """Yield a layout for each line that could be the header, under each separator.

    Comments come last: one may list the columns, but some programs write the header as one.
    """
    for commented in (False, True):
        for dialect in map(Dialect, separators):
            for number, line in enumerate(lines[:HEAD_ROWS]):
                if is_comment(line) != commented:
                    continue
                spellings = [] if commented and dialect.separator == " " else [line]
                for first in spellings + ([line.lstrip().lstrip("#")] if commented else []):
                    following = lines[number + 1 : number + _MOST_HEADER_LINES]
                    cells, taken = next(dialect.records([first, *following]))
                    if cells and not is_blank(cells):
                        yield Layout(dialect, cells, range(number, number + len(taken)))


def _heads_rows(layout: Layout, lines: Sequence[str], needed: RequiredColumns) -> bool:
    """Whether a line is a header with rows under it, not a title that mentions the columns."""
    rows = layout.first_rows(lines, _MOST_HEADER_LINES)
    if any(needed.count_in(row) == len(needed.required) for row in islice(rows, 2)):
        return False
    return not rows or any(layout.fits(len(row)) or len(row) > len(layout.header) for row in rows)


def _is_of_a_table(layout: Layout, lines: Sequence[str], needed: RequiredColumns) -> bool:
    """Whether a header shows that the text is a table. A sentence may have the columns' names."""
    met, rows = needed.count_in(layout.header), layout.first_rows(lines, _FEW_LINES)
    if layout.dialect.separator != " ":
        fitting = sum(
            0 <= len(row) - len(layout.header) <= 1 or layout.fits(len(row)) for row in rows
        )
        return met > 0 and 2 * fitting >= len(rows)
    positions = needed.locate(layout.header).positions
    rows = [row for row in rows if len(row) >= len(layout.header) - 1]
    # Row names would move each cell one place to the right.
    timed = (needed.looks_like_data(row[k:], positions) for row in rows for k in (0, 1))
    return met == len(needed.required) and (len(lines) == layout.lines.stop or any(timed))


def _with_spaces_as_r(layout: Layout, lines: Sequence[str], row_names: bool | None) -> Layout:
    """Adapt a space-separated layout to R's unquoted timestamps and empty cells, if it has them."""
    titles, rows = len(layout.header), layout.first_rows(lines)
    body = lines[layout.lines.stop :][:HEAD_ROWS]
    widest = max(map(len, rows), default=0)
    if widest > titles + bool(row_names) and any(map(SPACE_IN_TIMESTAMP.search, body)):
        # Or the date and the time are two columns, and the extra cell is a row name.
        numbered = _quotes_names(layout, lines) and _are_numbered([row[0] for row in rows])
        if widest == titles + 1 and numbered and row_names is None:
            raise _extra_cell(layout)
        layout = replace(layout, dialect=replace(layout.dialect, timestamps=True))
    exact = replace(layout, dialect=replace(layout.dialect, single_spaces=True))
    rows = exact.first_rows(lines)
    widths, names = set(map(len, rows)), [row[0] for row in rows]
    named = widths == {titles + 1} and (_quotes_names(layout, lines) or _are_numbered(names))
    unnamed = widths == {titles} and lines[layout.lines.start].startswith('"') and all(names)
    return exact if named or unnamed else layout


def _lined_up(layout: Layout, lines: Sequence[str], row_names: bool | None) -> Layout:
    """Settle the width of the rows, and whether they start with row names.

    Rows may all be wider than the header in two ways: by R's row names, or by empty cells.
    """
    as_r = replace(layout, dialect=replace(layout.dialect, backslashes=True))
    rows, titles = layout.first_rows(lines), len(layout.header)
    [(usual, _)] = Counter(map(len, rows)).most_common(1) or [(titles, 0)]
    rows = [row for row in rows if len(row) == usual]
    trailing = usual > titles and all(is_blank(row[titles:]) for row in rows)
    if usual == titles + 1:
        if row_names is None:
            row_names = _has_row_names(layout, lines, rows, trailing=trailing)
        if row_names is None:
            raise _extra_cell(layout)
        if row_names:
            return replace(as_r, header=["", *layout.header], width=usual, row_names=True)
    return replace(layout, width=usual if trailing or layout.fits(usual) else titles)


def _extra_cell(layout: Layout) -> StudyError:
    return StudyError(
        f"the rows under line {layout.lines.stop} have one cell more than that header. If the "
        "first is R's row name, set row_names: true. If not, set it to false, and give every "
        "column a name, and quotes to any cell that holds the separator."
    )


def _has_row_names(
    layout: Layout, lines: Sequence[str], rows: list[list[str]], *, trailing: bool
) -> bool | None:
    """Whether the rows' extra cell is R's row name, or None if that is unclear.

    A wrong answer would shift every column by one.
    """
    names, next_cells = ([row[k] for row in rows] for k in (0, 1))
    if len(set(names)) < len(names):
        return False
    if lines[layout.lines.start].startswith('"'):
        if not _quotes_names(layout, lines):
            return False
        return not trailing or (_are_numbered(names) or None)
    # Elsewhere, decimal commas without quotes would look the same.
    like_r = layout.dialect.separator in " \t"
    if is_subject_column(layout.header[0]):  # then one of the two columns holds the subjects
        like_r = like_r and _are_numbered(names) and len(set(next_cells)) == len(next_cells)
    if trailing:
        return None if like_r and _are_numbered(names) else False
    return like_r or None


def _quotes_names(layout: Layout, lines: Sequence[str]) -> bool:
    header_and_row = (lines[layout.lines.start], *lines[layout.lines.stop :][:1])
    return all(line.startswith('"') for line in header_and_row)


def _are_numbered(names: list[str]) -> bool:
    """Whether names are rising whole numbers, like R's for a data frame or a subset of one."""
    numbers = [int(name) for name in names if re.fullmatch(r"[1-9]\d{0,8}", name, re.ASCII)]
    return len(numbers) == len(names) and all(a < b for a, b in pairwise(numbers))
