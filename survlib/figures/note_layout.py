"""Setting a note's text in columns, within a width."""

from dataclasses import dataclass, replace
from functools import cached_property

from survlib.figures.note import Note, NoteRow
from survlib.figures.scene import Scene
from survlib.figures.sheet import SAMPLE_WIDTH, Key, Sheet, text_width, wrap
from survlib.figures.style import GREY, LINE_HEIGHT
from survlib.text import fonts

COLUMN_GAP = 3.0
LEAST_LABELS = 28.0  # mm to which long labels may be wrapped before a table is split
WIDEST_HEADING = 34.0  # mm, beyond which it takes a third line
_SLACK = 0.01  # so that text is not wrapped at its own width by round-off


@dataclass(frozen=True)
class SetNote:
    """A note that is at most `room` mm wide. Its cells are flush right, under their headings."""

    note: Note
    room: float

    @cached_property
    def column_widths(self) -> list[float]:
        return [_column_width(self.note, k) for k in range(len(self.note.columns))]

    @cached_property
    def label_width(self) -> float:
        return min(_natural_label_width(self.note), self.room - sum(self.column_widths))

    @property
    def width(self) -> float:
        footer = min(text_width(self.note.footer) + _SLACK, self.room)
        return max(self.label_width + sum(self.column_widths), footer)

    @cached_property
    def height(self) -> float:
        rows = sum(len(self._label_lines(row)) for row in self.note.rows)
        return LINE_HEIGHT * (max(map(len, self._headings)) + rows + len(self._footer))

    def write(self, scene: Scene, sheet: Sheet, left: float, top: float) -> None:
        edges = [left + self.label_width]
        for width in self.column_widths:
            edges.append(edges[-1] + width)
        top += LINE_HEIGHT * max(map(len, self._headings))
        for x, lines in zip([left, *edges[1:]], self._headings, strict=True):
            side = "left" if x == left else "right"
            for above, line in enumerate(reversed(lines), start=1):
                sheet.text(x, top - above * LINE_HEIGHT, line, ha=side, weight=fonts.BOLD)
        for row in self.note.rows:
            for x, cell in zip(edges[1:], row.cells, strict=True):
                sheet.text(x, top, cell, ha="right")
            if row.group:
                top += sheet.key(left, top, Key(row.label, scene.pen(row.group)), self.label_width)
            else:
                top = _write_lines(sheet, left, top, self._label_lines(row))
        _write_lines(sheet, left, top, self._footer, color=GREY)

    @cached_property
    def _headings(self) -> list[list[str]]:
        """The lines of the title, and of each column's heading."""
        title = wrap(self.note.title, self.label_width, fonts.BOLD) if self.note.title else []
        columns = zip(self.note.columns, self.column_widths, strict=True)
        return [title, *(wrap(text, width - COLUMN_GAP, fonts.BOLD) for text, width in columns)]

    @property
    def _footer(self) -> list[str]:
        return wrap(self.note.footer, self.width) if self.note.footer else []

    def _label_lines(self, row: NoteRow) -> list[str]:
        return wrap(row.label, self.label_width - SAMPLE_WIDTH * bool(row.group))


def fits(note: Note, room: float) -> bool:
    """Whether all its columns fit side by side, and leave room for the labels."""
    return SetNote(note, room).label_width >= min(_natural_label_width(note), LEAST_LABELS)


def in_parts(note: Note, room: float) -> list[SetNote]:
    """The note, split into as many tables as its columns need. Each repeats the labels."""
    count = len(note.columns)
    most = next((n for n in range(count, 1, -1) if fits(_columns(note, 0, n), room)), 1)
    if most >= count:
        return [SetNote(note, room)]
    first = replace(_columns(note, 0, most), footer="")
    return [SetNote(first, room), *in_parts(_columns(note, most, count), room)]


def _columns(note: Note, start: int, stop: int) -> Note:
    rows = [row._replace(cells=row.cells[start:stop]) for row in note.rows]
    return replace(note, columns=note.columns[start:stop], rows=rows)


def _natural_label_width(note: Note) -> float:
    labels = (text_width(row.label) + SAMPLE_WIDTH * bool(row.group) for row in note.rows)
    return max(text_width(note.title, fonts.BOLD), *labels) + _SLACK


def _column_width(note: Note, place: int) -> float:
    """With the gap before it: the least that holds its cells, and its heading in a few lines."""
    heading = note.columns[place]
    words = (text_width(word, fonts.BOLD) for word in heading.split(" "))
    width = max(*(text_width(row.cells[place]) for row in note.rows), *words) + _SLACK
    while len(wrap(heading, width, fonts.BOLD)) > (2 if width < WIDEST_HEADING else 3):
        width += 1
    return width + COLUMN_GAP + _SLACK


def _write_lines(sheet: Sheet, left: float, top: float, lines: list[str], **style: str) -> float:
    for number, line in enumerate(lines):
        sheet.text(left, top + number * LINE_HEIGHT, line, **style)
    return top + len(lines) * LINE_HEIGHT
