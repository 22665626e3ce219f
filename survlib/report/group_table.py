"""A table with a column for each group, in several parts if they cannot all stand side by side."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from survlib.report.cells import Cell
from survlib.report.table import Block, Table

MOST_ABREAST = 4


class Line(NamedTuple):
    """A row's title, and its cell under each column that has one."""

    title: str
    cells: Mapping[str, Cell]


def group_tables(
    columns: Mapping[str, str], blocks: Sequence[tuple[str, list[Line]]]
) -> list[Table]:
    """`columns` gives each one's heading by its key. A line with no cell in a part is left out."""
    keys = list(columns)
    size = math.ceil(len(keys) / math.ceil(len(keys) / MOST_ABREAST))

    def part(own: list[str]) -> Table:
        def block(title: str, lines: list[Line]) -> Block:
            shown = (line for line in lines if line.cells.keys() & own)
            return Block(title, [[name, *(cells.get(k, "") for k in own)] for name, cells in shown])

        filled = [each for each in (block(*pair) for pair in blocks) if each.rows]
        return Table(["", *(columns[key] for key in own)], filled)

    return [part(keys[first : first + size]) for first in range(0, len(keys), size)]
