"""Filling a sheet's merged cells. A workbook keeps their value only in the top left one."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from survlib.cohort.read import column_titles, date_text
from survlib.cohort.read.cells import BLANKS, is_code
from survlib.cohort.read.formats.as_text import cell_text
from survlib.cohort.read.formats.reader import FileStyle
from survlib.cohort.read.required_columns import RequiredColumns
from survlib.config import Analysis

Row = Sequence[object]


class Merge(NamedTuple):
    """Cells that are merged into one. Rows count from 1, and columns from 0."""

    rows: range
    columns: range


def is_empty(cell: object) -> bool:
    return cell is None or not cell_text(cell).strip(BLANKS)


def with_titles_filled(rows: Iterable[Row], merges: Sequence[Merge]) -> Iterator[Row]:
    """Yield a sheet's rows with merged cells filled down, as a header of two rows needs.

    They are not filled across, which would give two columns one name.
    """
    for _, row, covering in _with_merges(rows, merges):
        yield _filled(row, {merge.columns.start: value for merge, value in covering})


@dataclass
class MergedBody:
    """Fills the merged cells under a header, without making two subjects of one.

    A subject may take several rows, as for a list of treatments, with the time and status merged
    down over them. Those further rows are told by having no outcome or identifier of their own.
    """

    header: Sequence[str]
    settings: Analysis
    needed: RequiredColumns
    _has_filled: bool = False
    _continuing: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        positions, settings = self.needed.locate(self.header).positions, self.settings

        def at(*names: str) -> set[int]:
            return {positions[name] for name in names if name in positions}

        self._used, self._ends = at(*self.needed.named), at(*settings.ends)
        self._outcome = self._ends | at(settings.status, *settings.group_columns, *settings.counts)
        self._ids = at(settings.id or "") or {
            k for k, title in enumerate(self.header) if column_titles.names_subjects(title)
        }

    def rows(
        self, rows: Iterable[Row], merges: Sequence[Merge], header_row: int
    ) -> Iterator[tuple[int, Row]]:
        """Yield the number and cells of each row under the header, but for the empty ones."""
        # A title that is merged down makes the header as many rows deep.
        deep = (
            m.rows.stop for m in merges if header_row in m.rows and m.columns.start in self._used
        )
        header_end = max(deep, default=0)
        below = [merge for merge in merges if merge.rows.start > header_row]
        remarks: set[Merge] = set()
        for line, row, covering in _with_merges(rows, below):
            if line <= header_row or all(map(is_empty, row)):
                continue
            if line < header_end and not _has_own(row, self._used):
                continue
            remarks |= {
                m for m, v in covering if m.rows.start == line and self._is_remark(m, v, row)
            }
            inherited = {
                k: value
                for merge, value in covering
                if merge not in remarks
                for k in range(merge.columns.start, min(merge.columns.stop, len(self.header)))
                if not _has_own(row, [k])
            }
            if inherited and self._continues(row, inherited.keys()):
                self._continuing.append(line)
                if _has_own(row, self._used):  # so that it is counted as a row with no time
                    yield line, row
                continue
            self._has_filled |= bool(inherited)
            yield line, _filled(row, inherited)

    def describe(self, style: FileStyle) -> None:
        """Add what was done to the file's notes and warnings."""
        style.notes += ["merged cells filled"] if self._has_filled else []
        if self._continuing:
            style.notes.append("rows merged in time and status taken for one subject")
            style.warnings.append(
                f"the time and status in {style.place(self._continuing)} are merged with those "
                "above, so they were not counted again. If those rows are other subjects, give "
                "each an identifier of its own, and name that column with id."
            )

    def _is_remark(self, merge: Merge, value: object, row: Row) -> bool:
        """Whether a cell that is merged across is a heading or a comment, and not a value."""
        if len(merge.columns) == 1:
            return False
        if sum(not is_empty(cell) for cell in row) == 1:
            return True
        text = cell_text(value).strip(BLANKS)
        is_words = isinstance(value, str) and not (is_code(text) or date_text.possible_days(text))
        return is_words and not self._outcome.isdisjoint(merge.columns)

    def _continues(self, row: Row, inherited: Collection[int]) -> bool:
        """Whether a row is more about the subject above it."""
        if self.settings.repeats or self._ends.isdisjoint(inherited):
            return False
        if _has_own(row, self._outcome | self._ids):
            return False
        return not (self._ids.isdisjoint(inherited) and _has_own(row, self._used))


def _with_merges(
    rows: Iterable[Row], merges: Sequence[Merge]
) -> Iterator[tuple[int, Row, list[tuple[Merge, object]]]]:
    """Yield each row's number, its cells, and the merges that it is in with their values."""
    starting: dict[int, list[Merge]] = {}
    for merge in merges:
        starting.setdefault(merge.rows.start, []).append(merge)
    covering: list[tuple[Merge, object]] = []
    for line, row in enumerate(rows, start=1):
        covering = [(merge, value) for merge, value in covering if line in merge.rows]
        new = (merge for merge in starting.get(line, ()) if _has_own(row, [merge.columns.start]))
        covering += [(merge, row[merge.columns.start]) for merge in new]
        yield line, row, covering


def _has_own(row: Row, positions: Iterable[int]) -> bool:
    return any(k < len(row) and not is_empty(row[k]) for k in positions)


def _filled(row: Row, values: dict[int, object]) -> Row:
    """A row with these values in its empty cells. Some programs keep a value under a merge."""
    if not values:
        return row
    cells = [*row, *[None] * (max(values) + 1 - len(row))]
    return [values.get(k, cell) if is_empty(cell) else cell for k, cell in enumerate(cells)]
