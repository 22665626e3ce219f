"""A table's cells as HTML prints them, with their numbers lined up on the decimal point."""

from typing import NamedTuple

from survlib.report.cells import Cell
from survlib.report.table import Block, Table
from survlib.text import fonts


class PaddedCell(NamedTuple):
    """A cell's text, and the room to leave on its right, in ems."""

    text: str
    padding: float = 0


def aligned(table: Table) -> list[tuple[str, list[list[PaddedCell]]]]:
    """Each block's title and rows. A row of no cells stands for those that were left out."""

    def tail(cell: Cell) -> float | None:
        """The width of what follows the decimal point, or would."""
        if isinstance(cell, str) or cell.point is None:
            return None
        return fonts.text_width(table.text_of(cell)[cell.point :])

    columns = zip(*filter(None, table.rows), strict=True)
    widest = [max(tail(cell) or 0 for cell in column) for column in columns]

    def padded(column: int, cell: Cell) -> PaddedCell:
        own = tail(cell)
        return PaddedCell(table.text_of(cell), 0 if own is None else round(widest[column] - own, 2))

    def title(block: Block) -> str:
        """With its note and caution, for a study's own macro that knows of neither."""
        note, caution = (
            block.note and f"({block.note})",
            block.caution and f"Caution. {block.caution}",
        )
        return " ".join(filter(None, (table.text_of(block.title), note, caution)))

    return [
        (title(block), [[padded(*each) for each in enumerate(row)] for row in block.rows])
        for block in table.blocks
    ]
