"""A table of the report, with its numbers lined up on the decimal point."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from survlib.analysis.rows import Row
from survlib.text import fonts

NOT_ESTIMABLE = "NE"

# What follows the whole part of a cell's first number, or of a word that stands for one.
_TAIL = re.compile(r"[<>−]?[\d,]+(.*)|\w+( to .*)")


class Cell(NamedTuple):
    """`padding` is the room to leave on its right, in ems."""

    text: str
    padding: float = 0


@dataclass(frozen=True)
class Block:
    """Rows that belong together. A row of no cells stands for rows that were left out."""

    title: str
    rows: Sequence[Sequence[str]]


class Footnotes:
    """Why a table's cells are not estimable, with a number for each reason."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def cell(self, row: Row, text: str) -> str:
        if row.known:
            return text
        return f"{NOT_ESTIMABLE} ({self._numbers.setdefault(row.note, len(self._numbers) + 1)})"

    @property
    def text(self) -> str:
        reasons = "; ".join(f"({number}) {reason}" for reason, number in self._numbers.items())
        return reasons and f"{NOT_ESTIMABLE}, not estimable: {reasons}."


@dataclass(frozen=True)
class Table:
    """The first `text_columns` hold words, and the rest numbers."""

    header: Sequence[str]
    blocks: Sequence[Block]
    text_columns: int = 1
    notes: Footnotes = field(default_factory=Footnotes)

    @property
    def shortened(self) -> bool:
        return not all(self._rows)

    @property
    def length(self) -> int:
        return len(self._rows)

    def aligned(self) -> list[tuple[str, list[list[Cell]]]]:
        widest = [max(map(_tail, column)) for column in zip(*filter(None, self._rows), strict=True)]

        def cell(text: str, column: int) -> Cell:
            aligns = column >= self.text_columns and _TAIL.fullmatch(text)
            return Cell(text, round(widest[column] - _tail(text), 2) if aligns else 0)

        return [
            (block.title, [[cell(text, k) for k, text in enumerate(row)] for row in block.rows])
            for block in self.blocks
        ]

    @property
    def _rows(self) -> list[Sequence[str]]:
        return [row for block in self.blocks for row in block.rows]


def plain_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    return Table(header, [Block("", list(rows))])


def _tail(text: str) -> float:
    found = _TAIL.fullmatch(text)
    return fonts.text_width(found[1] or found[2] or "") if found else 0
