"""How wide a Word table's columns are, and where each number stands in its own.

Word's decimal tab follows the reader's regional settings, and programs differ over a cell such as
"12 (4.5)". So each number has an indent that lines up its decimal point. It is on the left, where
it depends on the widths of a few digits only, and so holds in most fonts.
"""

from dataclasses import dataclass

from survlib.report.cells import Cell
from survlib.report.table import Table
from survlib.report.word.styles import CELL_MARGIN, INDENT, TABLE_POINTS, TWIPS_A_POINT
from survlib.text import fonts

# Text is measured in the report's typeface. Times is as wide, and this leaves room for Arial.
_SLACK = 1.16
_LONGEST_WORD = 1500  # twips. A longer one may be broken


@dataclass(frozen=True)
class Column:
    """In twips: its width, and the most that its numbers take before and after their points."""

    width: int
    before: float
    after: float

    def indent(self, table: Table, cell: Cell) -> int | None:
        """What lines a number up, under the header. None for words, or if there is no room."""
        spare = self.width - 2 * CELL_MARGIN - self.before - self.after
        if (parts := _around_point(table, cell)) is None or spare < 0:
            return None
        # Half the room on the left centres it, but a wider font needs its share on the right.
        growth = (_SLACK - 1) * (self.before + self.after)
        return round(max(0, min(spare / 2, spare - growth)) + self.before - parts[0])


def columns_of(table: Table, width: int) -> list[Column]:
    """Columns that fill this width. Words are wrapped before numbers are."""
    least, wanted, extents = [], [], []
    for place, title in enumerate(table.header):
        cells = [row[place] for row in table.rows if row]
        is_text = place < table.text_columns
        split = [] if is_text else [p for cell in cells if (p := _around_point(table, cell))]
        before, after = (max((each[side] for each in split), default=0) for side in (0, 1))
        texts = [table.text_of(cell) for cell in cells]
        words = [_width(word) for text in texts for word in text.split(" ")]
        words += [_width(word, fonts.BOLD) for word in title.split(" ")]
        margins = 2 * CELL_MARGIN + (INDENT if is_text and not place else 0)
        narrowest = max(before + after, min(max(words), _LONGEST_WORD))
        unwrapped = max(narrowest, _width(title, fonts.BOLD), *map(_width, texts))
        least.append(_SLACK * narrowest + margins)
        wanted.append(_SLACK * unwrapped + margins)
        extents.append((before, after))
    widths = _shared(width, least, wanted)
    return [Column(int(own), *extent) for own, extent in zip(widths, extents, strict=True)]


def _shared(width: int, least: list[float], wanted: list[float]) -> list[float]:
    if sum(wanted) <= width:
        return [own + (width - sum(wanted)) / len(wanted) for own in wanted]
    if sum(least) >= width:
        return [own * width / sum(least) for own in least]
    share = (width - sum(least)) / (sum(wanted) - sum(least))
    return [low + share * (high - low) for low, high in zip(least, wanted, strict=True)]


def _around_point(table: Table, cell: Cell) -> tuple[float, float] | None:
    if isinstance(cell, str) or cell.point is None:
        return None
    text = table.text_of(cell)
    return _width(text[: cell.point]), _width(text[cell.point :])


def _width(text: str, weight: int = fonts.REGULAR) -> float:
    return fonts.text_width(text, weight) * TABLE_POINTS * TWIPS_A_POINT
