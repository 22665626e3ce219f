"""Splitting lines of text into cells."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from survlib.cohort.read.cells import BLANKS

LONGEST_LINE = 1 << 24  # characters
csv.field_size_limit(max(csv.field_size_limit(), LONGEST_LINE))

SPACE_IN_TIMESTAMP = re.compile(r"(?<=\d{4}-\d\d-\d\d) (?=\d\d:\d\d)")


@dataclass(frozen=True)
class Dialect:
    """How a text file separates and quotes its cells.

    The last three fields are for what R's write.table does.

    Any run of spaces is one separator unless `single_spaces`, when two enclose an empty cell.
    `timestamps` are not in quotes, though they hold a space. With `backslashes`, every \\" is a
    quote inside a cell.
    """

    separator: str
    single_spaces: bool = False
    timestamps: bool = False
    backslashes: bool = False

    def records(self, lines: Iterable[str]) -> Iterator[tuple[list[str] | None, list[str]]]:
        """Yield each row's cells, or None if its quotes are wrong, and the lines that it took."""
        taken: list[str] = []

        def feed() -> Iterator[str]:
            for line in lines:
                taken.append(line)
                yield self._as_standard_csv(line)

        reader = self._reader(feed(), strict=True)
        while True:
            try:
                cells: list[str] | None = next(reader)
            except StopIteration:
                return
            except csv.Error:
                cells = self._split_leniently(taken[0]) if len(taken) == 1 else None
            yield cells, taken.copy()
            taken.clear()

    def despite_quotes(self, line: str) -> list[str]:
        """The cells of one line, in which the first or the last quote may be a stray."""
        attempts = (line, "'".join(line.rsplit('"', 1)), line.replace('"', "'", 1))
        return max((self._split_leniently(text) or [] for text in attempts), key=len)

    def _reader(self, lines: Iterable[str], *, strict: bool) -> Iterator[list[str]]:
        skip = not self.single_spaces
        return csv.reader(lines, delimiter=self.separator, skipinitialspace=skip, strict=strict)

    def _as_standard_csv(self, line: str) -> str:
        if self.separator == " " and not self.single_spaces:
            line = line.replace("\t", " ").strip() + "\n"
        if self.timestamps:
            line = SPACE_IN_TIMESTAMP.sub("T", line)
        if '\\"' in line and (self.backslashes or self._escapes_a_quote(line)):
            line = line.replace('\\"', '""')
        return line

    def _escapes_a_quote(self, line: str) -> bool:
        """Whether a backslash escapes a quote in this line, rather than just ending a cell."""
        end = f"{re.escape(self.separator)}|\n|$"
        return bool(re.search(rf'\\"(?!"|{end})|\\""({end})', line))

    def _split_leniently(self, line: str) -> list[str] | None:
        """Split one line into cells, or return None if that cannot be done.

        Text after a closing quote is harmless, as long as the line leaves no quote open.
        """
        try:
            first, *rest = self._reader([self._as_standard_csv(line), "\n"], strict=False)
        except csv.Error:
            return None
        return first if rest else None


def is_blank(cells: Sequence[str]) -> bool:
    return not "".join(cells).strip(BLANKS)
