"""Telling rows of totals, means and the like at the end of a table from subjects.

A label is never enough. Total is also a kind of gastrectomy, SD a response and Max a dog.
"""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from survlib.cohort.read.cells import strip_zero_decimals, tidy
from survlib.cohort.read.formats.as_text import TEXT
from survlib.cohort.read.formats.reader import DataRows
from survlib.cohort.read.formats.units_row import is_filler, shape
from survlib.cohort.read.month_names import plain
from survlib.cohort.read.number_text import NumberReadings
from survlib.stats.arrays import Floats

Rows = Mapping[int, Sequence[str]]  # by line


class _Summary(NamedTuple):
    """A kind of row: its labels, what its numbers may be, and whether a subject may be so named."""

    labels: str
    statistics: Sequence[Callable[[Floats], Any]]
    may_be_a_name: bool = False


_TOTAL = _Summary(
    "totals?|totale|totaux|totales|totaal|totalt|sum|summe|somme|suma|somma|soma|summa|gesamt"
    "|gesamtsumme|gesamtergebnis|insgesamt|razem|celkem|yhteensa|i alt|toplam|overall",
    (np.sum, len),
)
_SUMMARIES = (
    _TOTAL,
    _Summary(
        "means?|averages?|avg|mittelwert|durchschnitt|moyenne|media|promedio|gemiddelde", [np.mean]
    ),
    _Summary("median[ae]?", [np.median]),
    _Summary("n|count|anzahl|all", (len, np.sum), may_be_a_name=True),
    _Summary("min|minimum", [np.min], may_be_a_name=True),
    _Summary("max|maximum", [np.max], may_be_a_name=True),
    _Summary(
        r"s\.?d|st(an)?d(ard)?\.? ?(dev(iation)?)?|stdev",
        (np.std, lambda values: np.std(values, ddof=1)),
        may_be_a_name=True,
    ),
    _Summary(r"sem?", [lambda v: np.std(v, ddof=1) / np.sqrt(len(v))], may_be_a_name=True),
)
_UNLABELLED = _Summary("", [np.sum])
_LABEL = r"(grand )?({})( (general|events|deaths|patients|subjects))?( ?\(.*\)| n ?= ?\d+)?[ .:=]*"
_SURE = "|".join(kind.labels for kind in _SUMMARIES if not kind.may_be_a_name)
SUMMARY_LABEL = f"^(sub-?)?{_LABEL.format(_SURE)}$"  # of any row that may sum up others
_FIGURE = re.compile(r"\(?(n ?= ?)?[+-]?[.,]?\d|#", re.IGNORECASE)  # or a formula's error
_SHARE = re.compile(r"[.,]\d*[1-9]\d*$|%|\d/\d")
_FEW = 5  # among fewer subjects, one time may well be the sum of the others


class Totals(NamedTuple):
    """The lines of the rows that are no subjects, and of those that are only labelled so."""

    certain: list[int]
    doubtful: list[int]


class _Row(NamedTuple):
    """A row that may be a summary. It `is_plain` if it has a label first, then only figures."""

    line: int
    kind: _Summary
    figures: dict[int, str]  # by position
    is_plain: bool


def find_totals(rows: Rows, body: DataRows, times: Collection[int], status: int | None) -> Totals:
    """Find the summaries among a table's last rows.

    `rows` are its first and last rows in full. `times` and `status` are positions in `body`.
    """
    last = _last_summaries(rows, body)
    for first, row in enumerate(last):
        subjects = _Subjects(body, row.line, times, status)
        if subjects.are_summed_up_by(row, last[first + 1 :]):
            rest = [each.line for each in last[first:] if each.is_plain]
            return Totals(sorted({row.line, *rest}), _labelled_plainly(last[:first]))
    return Totals([], _labelled_plainly(last))


def may_be_below_the_subjects(cells: Sequence[str]) -> bool:
    """Whether a last row could be a summary or a footnote. If not, the table has no totals."""
    words = {tidy(cell) for cell in cells if not _FIGURE.match(cell)}
    return len(words) == len(set(cells)) or "" in words or any(map(_kind, words))


def sums_up(label: str, figure: float, values: Floats) -> bool:
    """Whether a figure is what a label says of several values. It may be rounded."""
    kind = _kind(re.sub("(?i)^sub-?", "", label))
    if not kind or len(values) < 2:
        return False
    return _is_near(figure, len(f"{figure:.15g}".partition(".")[2]), kind.statistics[0](values))


def _is_near(figure: float, places: int, exact: float) -> bool:
    return bool(abs(figure - exact) <= 0.5 * 10.0**-places + 1e-9 * abs(figure))


def _labelled_plainly(rows: list[_Row]) -> list[int]:
    return [row.line for row in rows if row.is_plain and not row.kind.may_be_a_name]


def _last_summaries(rows: Rows, body: DataRows) -> list[_Row]:
    """The rows at the end that have the form of a summary, whatever their numbers."""
    found: list[_Row] = []
    for line in sorted(rows, reverse=True):
        filled = {k: cell for k, cell in enumerate(rows[line]) if not is_filler(cell)}
        figures = {k: cell for k, cell in filled.items() if _FIGURE.match(cell)}
        words = {k: cell for k, cell in filled.items() if k not in figures}
        labels = {k: kind for k, cell in words.items() if (kind := _kind(cell))}
        others = [cells for other, cells in rows.items() if other != line]
        if labels and not any(_recurs(cell, k, others, body) for k, cell in words.items()):
            is_plain = min(filled) in labels and len(labels) == len(words)
            found.append(_Row(line, labels[min(labels)], figures, is_plain))
        elif figures or len(set(words.values())) > 1:  # else it is a footnote
            above = [cells for other, cells in rows.items() if other < line]
            if not words and _lacks_what_all_have(rows[line], above):
                found.append(_Row(line, _UNLABELLED, figures, is_plain=False))
            break
    return found[::-1]


def _lacks_what_all_have(row: Sequence[str], others: list[Sequence[str]]) -> bool:
    empty = (k for k, cell in enumerate(row) if not cell)
    return any(all(k < len(other) and other[k] for other in others) for k in empty)


def _kind(label: str) -> _Summary | None:
    text = plain(label)
    return next(
        (kind for kind in _SUMMARIES if re.fullmatch(_LABEL.format(kind.labels), text)), None
    )


def _recurs(label: str, position: int, others: list[Sequence[str]], body: DataRows) -> bool:
    """Whether another row has this text in the same column, or the same with another number."""
    if cells := body.columns.get(position):
        same = pc.equal(pc.utf8_lower(cells.values), label.lower()).to_numpy(zero_copy_only=False)
        if same[cells.codes].sum() > 1:
            return True
    return any(shape(row[position]) == shape(label) for row in others if position < len(row))


@dataclass(frozen=True)
class _Subjects:
    """The rows of a table that are above the line `end`."""

    body: DataRows
    end: int
    times: Collection[int]
    status: int | None

    def are_summed_up_by(self, row: _Row, following: list[_Row]) -> bool:
        if self._count < 2:
            return False
        times = [k for k in self.times if k in row.figures]
        status = self.status if self.status in row.figures else None
        agrees, enough = self._agrees(row, times), self._count >= _FEW
        if status is not None:
            cell, status_agrees = row.figures[status], self._agrees(row, [status])
            if not self._is_a_status(cell) and (status_agrees or _SHARE.search(cell)):
                return agrees or row.is_plain
            if not status_agrees:  # a total may be out of date, but is still too large
                is_code = self._is_a_status(cell)
                return row.is_plain and not is_code and any(self._exceeds(row, k) for k in times)
        if row.kind.may_be_a_name and not (
            self._is_set_apart or any(self._agrees(each, self.times) for each in following)
        ):
            return False
        if not row.is_plain:
            return agrees and enough
        outsized = status is None and enough and any(self._exceeds(row, k) for k in times)
        return agrees or not times or outsized

    @property
    def _count(self) -> int:
        return int(np.searchsorted(self.body.lines, self.end))

    @property
    def _is_set_apart(self) -> bool:
        """Whether there are empty rows before the end, as there are not between subjects."""
        before, last = self.body.lines[self._count - 2 : self._count]
        return bool(self.end - last > last - before)

    def _is_a_status(self, cell: str) -> bool:
        assert self.status is not None
        cells = self.body.columns[self.status]
        held = cells.values.take(np.unique(cells.codes[: self._count])).to_pylist()
        return cell in held or strip_zero_decimals(cell) in ("0", "1")

    def _readings(self, row: _Row, position: int) -> list[tuple[float, int, Floats]]:
        """Under each decimal mark: a row's number, its decimal places, and those above it."""
        text, cells, found = row.figures[position], self.body.columns[position], []
        for mark, (own,) in NumberReadings(pa.array([text], TEXT)).under.items():
            values = cells.numbers.under[mark][cells.codes[: self._count]]
            if len(values := values[~np.isnan(values)]) > 1 and not np.isnan(own):
                found.append((own, len(text.partition(mark)[2]), values))
        return found

    def _agrees(self, row: _Row, positions: Collection[int]) -> bool:
        """Whether the row has, in one of these columns, what its label says. It may be rounded."""
        return any(
            _is_near(own, places, statistic(values))
            for position in row.figures.keys() & set(positions)
            for own, places, values in self._readings(row, position)
            for statistic in row.kind.statistics
        )

    def _exceeds(self, row: _Row, position: int) -> bool:
        """Whether a total is far beyond any subject's number, as it is even when out of date."""
        readings = self._readings(row, position) if row.kind is _TOTAL else []
        return bool(readings) and all(own > 2 * values.max() for own, _, values in readings)
