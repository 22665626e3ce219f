"""The rows that are being shaped. They only point into the files, so no step copies any text."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from survlib.cohort.read.column import ALL, Column, ParsedColumn
from survlib.cohort.read.source import Source
from survlib.cohort.read.values import Values
from survlib.stats.arrays import Flags, Ints


@dataclass(frozen=True)
class Rows:
    """Some rows, each with a cell in every column.

    A row's cells are in row `stacked` of the stacked files, and in row `joined` of the joined one.
    `picked` overrules those for a column whose cells were gathered from several rows, and counts
    in the whole column. Where a row was spread over several columns, of counts or of groups,
    `spread_from` has the place among them of the one that it came from, or -1.
    """

    values: Values
    stacked: Ints | slice = field(default_factory=lambda: ALL)
    joined: Ints | None = None
    picked: dict[str, Ints] = field(default_factory=dict)
    spread_from: Ints | None = None

    @property
    def source(self) -> Source:
        return self.values.source

    def __len__(self) -> int:
        return len(self.source if isinstance(self.stacked, slice) else self.stacked)

    def take(self, rows: Flags | Ints) -> "Rows":
        """These rows, given as a mask or by their numbers, which may repeat."""
        if rows.dtype == bool and rows.all():
            return self
        return replace(
            self,
            stacked=np.arange(len(self.source))[self.stacked][rows],
            joined=None if self.joined is None else self.joined[rows],
            picked={name: places[rows] for name, places in self.picked.items()},
            spread_from=None if self.spread_from is None else self.spread_from[rows],
        )

    def at(self, name: str) -> Ints | slice:
        """Where these rows' cells are in a whole column, to index with."""
        if name in self.picked:
            return self.picked[name]
        if self.joined is not None and not self.source.is_stacked(name):
            return self.joined
        return self.stacked

    def positions(self, name: str) -> Ints:
        """The same, always as numbers."""
        places = self.at(name)
        return np.arange(len(self)) if isinstance(places, slice) else places

    def column(self, name: str) -> Column:
        return self.source.whole(name).take(self.at(name))

    def first_of(self, *names: str | None) -> str | None:
        """The first of these columns that a file has."""
        return next((name for name in names if name and self.source.has(name)), None)

    def empty(self, name: str) -> Flags:
        return self.values.empty(name)[self.at(name)]

    def numbers(self, name: str) -> ParsedColumn:
        return self.values.numbers(name).take(self.at(name))

    def timing(self, name: str) -> ParsedColumn:
        return self.values.timing(name).take(self.at(name))

    def dated(self, name: str) -> Flags:
        return self.values.dated(name)[self.at(name)]

    def marked(self, name: str) -> Flags:
        return self.values.marked(name)[self.at(name)]

    def unused(self, wanted: Callable[[str], bool] = bool) -> Iterator[Column]:
        """The few unused columns that were read, or those with a `wanted` title, for these rows."""
        for tables, at in ((self.source.stacked, self.stacked), (self.source.joined, self.joined)):
            if at is not None:
                yield from (own.take(at) for own in self.source.unused(tables) if wanted(own.name))
