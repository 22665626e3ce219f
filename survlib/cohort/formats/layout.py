"""How a text file is laid out: its separator, its header, and how wide its rows are."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from survlib.cohort.cells import BLANKS
from survlib.cohort.formats.reader import HEAD_ROWS, refuse_data_above
from survlib.cohort.needs import Needs
from survlib.config.kinds import SEPARATORS
from survlib.errors import StudyError

_EXCELS_HINT = re.compile(r'"?sep=([^\w\n"])', re.IGNORECASE)
_MOST_HEADER_LINES = 50  # a title in quotes may hold line breaks


@dataclass(frozen=True)
class Layout:
    """The header takes the `lines` of the file, counting from 0.

    A row should have `width` cells. With `row_names`, `header` has been given a blank first title.
    """

    separator: str
    header: Sequence[str] = ()
    lines: range = range(0)
    width: int = 0
    row_names: bool = False
    backslash_quotes: bool = False

    def fits(self, cells: int) -> bool:
        """Empty columns on the right may be missing from a row. Named ones may not."""
        named = max(k for k, title in enumerate(self.header, start=1) if title.strip(BLANKS))
        return cells == self.width or named <= cells <= len(self.header)

    def standard(self, text: str) -> str:
        return text.replace('\\"', '""') if self.backslash_quotes else text

    def records(self, lines: Iterable[str]) -> Iterator[tuple[list[str] | None, list[str]]]:
        """Each row's cells, or None if its quotes are wrong, and the lines that it took."""
        taken: list[str] = []

        def feed() -> Iterator[str]:
            for line in lines:
                taken.append(line)
                yield self._ready(line)

        reader = csv.reader(feed(), delimiter=self.separator, skipinitialspace=True, strict=True)
        while True:
            try:
                cells: list[str] | None = next(reader)
            except StopIteration:
                return
            except csv.Error:
                cells = self._leniently(taken[0]) if len(taken) == 1 else None
            yield cells, taken.copy()
            taken.clear()

    def _ready(self, line: str) -> str:
        if self.separator == " ":
            line = line.replace("\t", " ").strip() + "\n"
        return self.standard(line)

    def _leniently(self, line: str) -> list[str] | None:
        """Text after a closing quote is harmless, as long as the line leaves no quote open."""
        lines = [self._ready(line), "\n"]
        try:
            first, *rest = csv.reader(lines, delimiter=self.separator, skipinitialspace=True)
        except csv.Error:
            return None
        return first if rest else None


def is_blank(cells: Sequence[str]) -> bool:
    return not "".join(cells).strip(BLANKS)


def first_rows(layout: Layout, lines: Sequence[str]) -> list[list[str]]:
    records = islice(layout.records(lines[layout.lines.stop :]), HEAD_ROWS)
    return [cells for cells, _ in records if cells and not is_blank(cells)]


def find_layout(lines: Sequence[str], separator: str | None, needs: Needs) -> Layout:
    """The header is the first line with every needed column, or else the one that comes nearest."""
    if not separator and (hint := _EXCELS_HINT.match(lines[0])):
        separator = hint[1]
    best, best_rank = None, (-1, False, 0)
    for layout in _candidates(lines, [separator] if separator else list(SEPARATORS.values())):
        met = needs.met_by(layout.header)
        rank = (met, layout.separator != " " and len(layout.header) > 1, len(layout.header))
        if rank > best_rank:
            best, best_rank = layout, rank
        if met == len(needs.required):
            break
    if best is None:
        raise StudyError("is empty, or has no header that can be read.")
    layout = _with_rows(best, lines)
    above = (line for line in lines[: layout.lines.start] if not _is_comment(line))
    rows = (cells or [] for line in above for cells, _ in layout.records([line]))
    refuse_data_above(rows, layout.header, needs)
    return layout


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith("#")


def _candidates(lines: Sequence[str], separators: list[str]) -> Iterator[Layout]:
    """Comments come last: one may list the columns, but some programs write the header as one."""
    for commented in (False, True):
        for separator in separators:
            for number, line in enumerate(lines[:HEAD_ROWS]):
                if _is_comment(line) != commented:
                    continue
                spellings = [] if commented and separator == " " else [line]
                for first in spellings + ([line.lstrip().lstrip("#")] if commented else []):
                    following = lines[number + 1 : number + _MOST_HEADER_LINES]
                    cells, taken = next(Layout(separator).records([first, *following]))
                    if cells and not is_blank(cells):
                        yield Layout(separator, cells, range(number, number + len(taken)))


def _with_rows(layout: Layout, lines: Sequence[str]) -> Layout:
    """Rows may all be wider than the header in two ways: by R's row names, or by empty cells."""
    all_quoted = lines[layout.lines.start].startswith('"')
    as_r = replace(layout, backslash_quotes=all_quoted)
    if layout.separator in " \t":
        layout = as_r
    rows, titles = first_rows(as_r, lines), len(layout.header)
    [(usual, _)] = Counter(map(len, rows)).most_common(1) or [(titles, 0)]
    rows = [row for row in rows if len(row) == usual]
    if usual > titles and all(is_blank(row[titles:]) for row in rows):
        return replace(layout, width=usual)
    names = [row[0] for row in rows]
    # Elsewhere an extra cell is more likely a decimal comma without quotes, so more is asked.
    numbered = names == [str(k + 1) for k in range(len(rows))] and len(rows) > 2
    quoted = all_quoted and all(line.startswith('"') for line in lines[layout.lines.stop :][:1])
    like_r = layout.separator in " \t" or numbered or quoted
    if usual == titles + 1 and len(set(names)) == len(names) and like_r:
        return replace(as_r, header=["", *layout.header], width=usual, row_names=True)
    return replace(layout, width=usual if layout.fits(usual) else titles)
