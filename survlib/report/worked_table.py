"""A table that shows a method's working. A long one is shortened, since a CSV file has it whole."""

from collections.abc import Callable
from functools import partial
from typing import Any

from survlib.analysis import numbers
from survlib.analysis.tables import MOST_ROWS_SHOWN
from survlib.report.cells import Time
from survlib.report.section import Section
from survlib.report.table import LEFT_OUT, Block, Table, TableRow

FIRST_ROWS, LAST_ROWS = 5, 3


def worked_table(
    section: Section, csv: str, header: list[str], cells: Callable[[Any], TableRow]
) -> Table:
    """A block for each group. `cells` is given each row of the CSV file, as a named tuple."""
    blocks = []
    for group in section.groups:
        lines = list(section.tables.of(csv, group).itertuples())
        if len(lines) > MOST_ROWS_SHOWN:
            rows = [*map(cells, lines[:FIRST_ROWS]), LEFT_OUT, *map(cells, lines[-LAST_ROWS:])]
        else:
            rows = [*map(cells, lines)]
        if rows:
            blocks.append(Block(section.heading(group), rows))
    return Table(header, blocks, text_columns=0)


def step_time(time: float) -> Time:
    """The time of a curve's step, with decimals enough to tell neighbouring days apart in years."""
    return Time(time, partial(numbers.duration, decimals=3))
