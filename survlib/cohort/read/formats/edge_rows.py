"""Passing over the rows at a table's edges that are no subjects: units, and totals."""

from collections import deque
from collections.abc import Mapping, Sequence

from survlib.cohort.read.cells import tidy
from survlib.cohort.read.formats.as_text import cell_text
from survlib.cohort.read.formats.reader import DataRows, FileStyle
from survlib.cohort.read.formats.totals_rows import find_totals, may_be_below_the_subjects
from survlib.cohort.read.formats.units_row import is_units_row, unit_of_time
from survlib.config import Analysis
from survlib.text.errors import StudyError, listing, quoted

FIRST_ROWS, LAST_ROWS = 50, 20
_MOST_UNITS_ROWS = 2  # there may be descriptions as well


class EdgeRows:
    """The first and last rows of a table, with all their cells. A reader adds rows in order.

    `positions` are those of the columns that the settings name.
    """

    def __init__(self, settings: Analysis, positions: Mapping[str, int]) -> None:
        self._settings, self._positions = settings, positions
        self._first: list[tuple[int, Sequence[object]]] = []
        self._last: deque[tuple[int, Sequence[object]]] = deque(maxlen=LAST_ROWS)

    def add(self, line: int, cells: Sequence[object]) -> None:
        (self._first if len(self._first) < FIRST_ROWS else self._last).append((line, cells))

    def pass_over(self, body: DataRows, style: FileStyle) -> tuple[DataRows, list[int]]:
        """Return the body without units and totals, and their lines. `style` is told of them."""
        if self._has_subjects_at_both_ends():
            return body, []
        rows = self._telling_cells()

        def shown(line: int) -> str:
            return f"{style.place([line])} ({listing(dict.fromkeys(filter(None, rows[line])))})"

        units = self._units(rows, style)
        style.warnings += [f"{shown(line)} holds units, and was passed over." for line in units]
        body = body.without(units)
        totals, doubtful = find_totals(
            {line: cells for line, cells in rows.items() if line not in units},
            body,
            # A file that is joined, or that has no settings yet, is judged by all its columns.
            self._read(self._settings.ends, body) or list(body.columns),
            next(iter(self._read([self._settings.status], body)), None),
        )
        style.warnings += [
            f"{shown(line)} sums up the rows above it, and was passed over." for line in totals
        ]
        style.warnings += [
            f"{shown(line)} is labelled as a summary, but its figures do not sum up the rows "
            "above, so it was kept. Delete it if it is no subject."
            for line in doubtful
        ]
        for what, lines in (("units", units), ("totals", totals)):
            style.notes += [f"{what} in {style.place(lines)} passed over"] if lines else []
        return body.without(totals), [*units, *totals]

    def _has_subjects_at_both_ends(self) -> bool:
        """A quick test that most files pass, which saves judging each cell of a wide one."""
        if not self._first:
            return True
        (_, first), (_, last) = self._first[0], (self._last or self._first)[-1]
        has_a_number = any(cell_text(cell).isdecimal() for cell in first)
        return has_a_number and not may_be_below_the_subjects(list(map(cell_text, last)))

    def _telling_cells(self) -> dict[int, list[str]]:
        """The rows' text by line. A stamp on every row, such as the study's name, is emptied."""
        rows = {
            line: [tidy(cell_text(cell)) for cell in cells]
            for line, cells in (*self._first, *self._last)
        }
        for k, column in enumerate(list(zip(*rows.values(), strict=False))):
            if len(set(column)) == 1 and k not in self._positions.values():
                for cells in rows.values():
                    cells[k] = ""
        return rows

    def _read(self, names: Sequence[str], body: DataRows) -> list[int]:
        return [k for name in names if (k := self._positions.get(name, -1)) in body.columns]

    def _units(self, rows: dict[int, list[str]], style: FileStyle) -> list[int]:
        lines, cells = list(rows), list(rows.values())
        found: list[int] = []
        for k, line in enumerate(lines[:_MOST_UNITS_ROWS]):
            if not is_units_row(cells[k], cells[k + 1 :]):
                break
            self._check_unit(cells[k], style.place([line]))
            found.append(line)
        return found

    def _check_unit(self, cells: list[str], place: str) -> None:
        wanted = self._settings.unit
        for name in self._settings.ends if wanted and not self._settings.start else ():
            position = self._positions.get(name, len(cells))
            stated = unit_of_time(cells[position]) if position < len(cells) else None
            if stated not in (None, wanted):
                raise StudyError(
                    f"{place} says that column {quoted(name)} is in {stated}, but unit is "
                    f"{wanted}. Correct one of them."
                )
