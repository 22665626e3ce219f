"""A table of the report, as data that any output format can print."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from survlib.report.cells import NOT_ESTIMABLE, Cell, NotEstimable, Phrase

TableRow = Sequence[Cell]
LEFT_OUT: TableRow = ()  # stands for the rows that a shortened table omits


@dataclass(frozen=True)
class Block:
    """Rows that belong together, under a title that may be empty.

    A `note` follows the title, and a `caution` stands under the rows.
    """

    title: Cell
    rows: Sequence[TableRow]
    note: str = ""
    caution: str = ""


@dataclass(frozen=True)
class Table:
    """Blocks of rows under one header. The first `text_columns` hold words, the rest numbers."""

    header: Sequence[str]
    blocks: Sequence[Block]
    text_columns: int = 1

    @property
    def rows(self) -> list[TableRow]:
        return [row for block in self.blocks for row in block.rows]

    @property
    def length(self) -> int:
        return len(self.rows)

    @property
    def shortened(self) -> bool:
        return LEFT_OUT in self.rows

    @property
    def footnote(self) -> str:
        """Why cells are not estimable, or nothing if all are."""
        reasons = "; ".join(f"({number}) {reason}" for reason, number in self._reasons.items())
        return reasons and f"{NOT_ESTIMABLE}, not estimable: {reasons}."

    def text_of(self, cell: Cell) -> str:
        """A cell or a block's title as it is printed, with the number of any footnote."""
        match cell:
            case str():
                return cell
            case Phrase():
                return "".join(map(self.text_of, cell.parts))
            case NotEstimable(reason) if reason:
                return f"{cell.text} ({self._reasons[reason]})"
        return cell.text

    @cached_property
    def _reasons(self) -> dict[str, int]:
        cells = (cell for b in self.blocks for row in ([b.title], *b.rows) for cell in row)
        return {reason: k for k, reason in enumerate(dict.fromkeys(_reasons_in(cells)), start=1)}


def plain_table(header: Sequence[str], rows: Iterable[TableRow]) -> Table:
    return Table(header, [Block("", list(rows))])


def _reasons_in(cells: Iterable[Cell]) -> Iterator[str]:
    for cell in cells:
        if isinstance(cell, Phrase):
            yield from _reasons_in(cell.parts)
        elif isinstance(cell, NotEstimable) and cell.reason:
            yield cell.reason
