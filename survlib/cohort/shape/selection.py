"""`where`: selecting the rows that an analysis is about, which must be of one endpoint."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from survlib.cohort.read.cells import spelling_key, strip_zero_decimals, tidy
from survlib.cohort.read.column import Column
from survlib.cohort.shape.repeats import subjects_of
from survlib.cohort.shape.rows import Rows
from survlib.cohort.shape.spreadsheet_errors import refuse_errors, spreadsheet_errors
from survlib.config import Analysis
from survlib.config.parts import Condition
from survlib.config.presets import ENDPOINT_COLUMN, ENDPOINT_TITLE_COLUMN
from survlib.stats.arrays import Flags, Ints
from survlib.text.errors import Problems, StudyError, listing, quoted, suggestion
from survlib.text.wording import in_quotes, some_of

_WITHIN = {"from": np.greater_equal, "above": np.greater, "to": np.less_equal, "below": np.less}


@dataclass(frozen=True)
class Selected:
    """Which rows are `passing`, and how many others only lacked a value for a range."""

    passing: Flags
    unranged: int
    cautions: list[str]


def select_rows(rows: Rows, settings: Analysis) -> Selected:
    """The rows that meet `where` and are of the chosen ADTTE endpoint."""
    selection, problems = _Selection(rows, settings), Problems()
    for name, wanted in settings.where.items():
        problems.attempt("where", selection.apply, name, wanted)
    if settings.preset == "adtte" and settings.endpoint:
        problems.attempt("endpoint", selection.apply_endpoint, settings.endpoint)
    problems.raise_any()
    problems.attempt("where", selection.refuse_undecided)
    problems.raise_any()
    if not selection.passing.any():
        raise StudyError("where: no row meets all the conditions at once.")
    unranged = int(np.sum(selection.might_pass & ~selection.passing))
    return Selected(selection.passing, unranged, selection.cautions)


class _Selection:
    """The rows that pass the conditions so far.

    A row whose cell cannot be judged passes for now. It is refused unless another condition
    leaves it out. A row `might_pass` if it fails no condition but by a blank in a range.
    """

    def __init__(self, rows: Rows, settings: Analysis) -> None:
        self._rows, self._settings = rows, settings
        self._undecided: dict[str, Flags] = {}
        self.passing = np.ones(len(rows), dtype=bool)
        self.might_pass = self.passing.copy()
        self.cautions: list[str] = []

    def apply(self, name: str, wanted: list[str] | Condition) -> None:
        column, empty = self._rows.column(name), None
        # Labels can say that two spellings are two groups.
        is_group = [name.casefold()] == [own.casefold() for own in self._settings.group_by]
        distinct = list(self._settings.labels) if is_group else []
        undecided = spreadsheet_errors(self._rows, name)
        if isinstance(wanted, list):
            passes = column.holds(_texts_of(column, wanted, distinct, "leave it out"))
            undecided &= ~passes
        else:
            listed = self._excluded(column, wanted.excluded, distinct)
            passes = ~listed
            if wanted.bounds:
                inside, empty, unreadable = self._in_range(name, wanted)
                passes &= inside
                undecided |= unreadable
            undecided &= ~listed
        self._undecided[name] = undecided
        self._narrow(name, passes | undecided, empty)

    def apply_endpoint(self, wanted: str) -> None:
        column = self._rows.column(ENDPOINT_COLUMN)
        present = column.counts()
        if not (kept := [text for text in present if spelling_key(text) == spelling_key(wanted)]):
            nearest = suggestion(wanted, present)
            raise StudyError(f"column {quoted(column.name)} has no {quoted(wanted)}. {nearest}")
        self._narrow(ENDPOINT_COLUMN, column.holds(kept))

    def refuse_undecided(self) -> None:
        for name, undecided in self._undecided.items():
            if (undecided := undecided & self.passing).any():
                refuse_errors(self._rows, name, undecided)
                wanted = self._settings.where[name]
                dated = isinstance(wanted, Condition) and _is_dated(wanted)
                self._rows.column(name).refuse_rows(
                    undecided,
                    f"That is not a {'date' if dated else 'number'}, as the range's ends are. "
                    "Correct it or them, or list it in also_missing, or under not.",
                )

    def _narrow(self, name: str, passes: Flags, empty: Flags | None = None) -> None:
        """With `repeats: merge`, an empty cell goes the way of its subject's filled ones.

        `empty` is given for a range.
        """
        unknown = np.zeros(len(passes), dtype=bool) if empty is None else empty
        if self._settings.repeats == "merge" and name != self._settings.id:
            empty = self._rows.empty(name) if empty is None else empty
            if empty.any():
                told, passed = self._anyone(~empty), self._anyone(~empty & passes)
                passes, unknown = np.where(empty & told, passed, passes), unknown & ~told
        self.passing &= passes
        self.might_pass &= passes | unknown

    def _anyone(self, flags: Flags) -> Flags:
        """For each row, whether any row of its subject has the flag."""
        return np.asarray(np.bincount(self._subjects, flags)[self._subjects] > 0)

    @cached_property
    def _subjects(self) -> Ints:
        return subjects_of(self._rows, self._settings.id or "")

    def _in_range(self, name: str, condition: Condition) -> tuple[Flags, Flags, Flags]:
        """Which rows are inside the range, which are empty, and which are unreadable."""
        values, bounds = self._rows.values, condition.bounds
        parse = values.dates if _is_dated(condition) else values.numbers
        parsed = parse(name).take(self._rows.at(name))
        inside = [
            _WITHIN[key](parsed.value, bound.toordinal() if isinstance(bound, date) else bound)
            for key, bound in bounds.items()
        ]
        return np.all(inside, axis=0), ~parsed.filled, parsed.unreadable

    def _excluded(self, column: Column, values: list[str], distinct: list[str]) -> Flags:
        """The rows that hold a value under `not`. Unlike one to keep, it need not be there."""
        if not values:
            return np.zeros(len(column), dtype=bool)
        spellings = {spelling_key(name) for t in column.counts() for name in (t, column.label(t))}
        present = [value for value in values if spelling_key(tidy(value)) in spellings]
        if absent := [value for value in values if value and value not in present]:
            self.cautions.append(
                f"No row has {some_of(absent, 'or')} in {in_quotes(column.name)}, so where left "
                "none out for that. Check the spelling under not, or remove it."
            )
        return column.holds(_texts_of(column, present, distinct, "keep it"))


def _is_dated(condition: Condition) -> bool:
    return any(isinstance(bound, date) for bound in condition.bounds.values())


def _texts_of(column: Column, wanted: list[str], distinct: list[str], else_would: str) -> set[str]:
    """A column's texts that are the `wanted` values, given as in the file or by its labels."""
    present, kept, problems = column.counts(), set(), Problems()
    by_name: dict[str, set[str]] = {}
    for text in present:
        for name in (strip_zero_decimals(text), column.label(text)):
            by_name.setdefault(name, set()).add(text)
    for value in map(tidy, wanted):
        found = by_name.get(value, set()) | by_name.get(strip_zero_decimals(value), set())
        if not found:
            nearest = suggestion(value, map(column.label, present))
            problems.add(f"column {quoted(column.name)} has no {quoted(value)}. {nearest}")
        elif len({spelling_key(column.label(text)) for text in found}) > 1:
            problems.add(
                f"in column {quoted(column.name)}, {quoted(value)} is one value and the label of "
                "another. Give the other's value, or this one's label."
            )
        kept |= found
    problems.raise_any()
    alike = {spelling_key(column.label(text)) for text in kept}
    others = present.keys() - kept - set(distinct)
    column.refuse(
        [text for text in others if spelling_key(column.label(text)) in alike],
        f"That looks like another spelling of a value in where, which would {else_would}. "
        "List both there, or make the file tell them apart.",
    )
    return kept


def refuse_mixed_endpoints(rows: Rows, settings: Analysis) -> None:
    names = (ENDPOINT_COLUMN, ENDPOINT_TITLE_COLUMN)
    name = rows.first_of(*names)
    if name is None or any(own.upper() in names for own in settings.group_by):
        return
    column = rows.column(name)
    endpoints = sorted(filter(None, column.counts()))
    if len(set(map(spelling_key, endpoints))) > 1:
        by_preset = settings.preset == "adtte" and column.name.upper() == ENDPOINT_COLUMN
        key = "endpoint: {1}" if by_preset else "where: {{{0}: {1}}}"
        raise StudyError(
            f"column {quoted(column.name)} has the endpoints {listing(endpoints)}, and an analysis "
            f"is of one. Choose it, as in {key.format(column.name, endpoints[0])}"
        )
