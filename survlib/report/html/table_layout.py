"""A table's cells as HTML prints them, with their numbers lined up on the decimal point."""

from collections.abc import Iterable
from typing import NamedTuple

from survlib.report.cells import Cell
from survlib.report.table import Block, Table
from survlib.text import fonts


class PaddedCell(NamedTuple):
    """A cell's text, and the room to leave on its right, in ems."""

    text: str
    padding: float = 0


class _Column:
    """Where a column's numbers lie, in ems, when they are lined up and set flush right."""

    def __init__(self, table: Table, cells: Iterable[Cell]) -> None:
        self._table = table
        parts = [each for each in map(self._head_and_tail, cells) if each]
        heads, tails = zip(*parts, strict=True) if parts else ((0,), (0,))
        self._tail, self._width = max(tails), max(heads) + max(tails)
        # As with a count among estimates that are followed by their limits.
        self._ragged = max(heads) + min(tails) < self._width / 2

    def padded(self, cell: Cell, weight: int = fonts.REGULAR) -> PaddedCell:
        """A number goes by its decimal point. Words stand over all the numbers, short or long."""
        text = self._table.text_of(cell)
        if parts := self._head_and_tail(cell):
            return PaddedCell(text, round(self._tail - parts[1], 2))
        spare = max(self._width - fonts.text_width(text, weight), 0) if text else 0
        return PaddedCell(text, round(spare if self._ragged else spare / 2, 2))

    def _head_and_tail(self, cell: Cell) -> tuple[float, float] | None:
        """The widths of what comes before a number's decimal point, and of the rest."""
        if isinstance(cell, str) or cell.point is None:
            return None
        text = self._table.text_of(cell)
        return fonts.text_width(text[: cell.point]), fonts.text_width(text[cell.point :])


def _columns(table: Table) -> list[_Column]:
    rows = list(filter(None, table.rows))
    return [_Column(table, (row[k] for row in rows)) for k in range(len(table.header))]


def aligned_header(table: Table) -> list[PaddedCell]:
    columns = zip(_columns(table), table.header, strict=True)
    return [column.padded(title, fonts.BOLD) for column, title in columns]


def aligned(table: Table) -> list[tuple[str, list[list[PaddedCell]]]]:
    """Each block's title and rows. A row of no cells stands for those that were left out."""
    columns = _columns(table)

    def title(block: Block) -> str:
        """With its note and caution, for a study's own macro that knows of neither."""
        note, caution = (
            block.note and f"({block.note})",
            block.caution and f"Caution. {block.caution}",
        )
        return " ".join(filter(None, (table.text_of(block.title), note, caution)))

    return [
        (
            title(block),
            [[columns[k].padded(cell) for k, cell in enumerate(row)] for row in block.rows],
        )
        for block in table.blocks
    ]
