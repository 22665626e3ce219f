"""Several lead figures as the lettered panels of one."""

from collections.abc import Sequence
from string import ascii_uppercase

from matplotlib.figure import Figure

from survlib.figures.lead import Lead
from survlib.figures.sheet import Sheet, wrap
from survlib.figures.style import FULL_WIDTH, HALF_WIDTH, LINE_HEIGHT
from survlib.text import fonts

PAGE_HEIGHT = 225.0  # mm that a journal's page has for a figure
LETTER_SIZE = 11  # points
LETTER_WIDTH, ROW_GAP = 5.0, 5.0


def lettered(panels: Sequence[tuple[str, Lead]]) -> Figure:
    """The titled panels one under another, or in two columns if a page is too short for that."""
    sheet = _in_columns(panels, [0], FULL_WIDTH)
    if sheet.y > PAGE_HEIGHT and len(panels) > 1:
        in_two = _in_columns(panels, [0, FULL_WIDTH - HALF_WIDTH], HALF_WIDTH)
        sheet = min(sheet, in_two, key=lambda each: each.y)
    return sheet.finish()


def _in_columns(panels: Sequence[tuple[str, Lead]], lefts: list[float], width: float) -> Sheet:
    sheet, margin = Sheet(FULL_WIDTH), max(lead.margin(width) for _, lead in panels)
    sheet.y += 1
    for first in range(0, len(panels), len(lefts)):
        row = panels[first : first + len(lefts)]
        titles = [wrap(title, width - LETTER_WIDTH, fonts.BOLD) for title, _ in row]
        columns = [sheet.column(left, width) for left in lefts[: len(row)]]
        for k, column in enumerate(columns):
            letter = ascii_uppercase[first + k]
            column.text(0, sheet.y, letter, weight=fonts.BOLD, size=LETTER_SIZE)
            for number, line in enumerate(titles[k]):
                column.text(LETTER_WIDTH, sheet.y + number * LINE_HEIGHT, line, weight=fonts.BOLD)
            column.y += max(map(len, titles)) * LINE_HEIGHT + 1.5
            row[k][1].draw(column, margin)
        sheet.y = max(column.y for column in columns) + ROW_GAP
    sheet.y -= ROW_GAP
    return sheet
