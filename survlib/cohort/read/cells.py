"""The text of one cell: tidying it, and telling whether it is missing, a number or a code."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import cached_property

from survlib.config import Analysis

# Trimmed from every cell: white space, and the padding and marks that exports leave behind.
BLANKS = "".join(filter(str.isspace, map(chr, range(0x3001)))) + "\x00\x1a\u200b\u200e\u200f\ufeff"

_CBIOPORTAL_MISSING = (
    *("[Not Available]", "[Not Applicable]", "[Not Evaluated]", "[Not Reported]"),
    *("[Unknown]", "[Discrepancy]", "[Pending]", "[Completed]"),
)
_MISSING = ("NA", "N/A", "NaN", "NULL", ".", "#N/A", "'--", *_CBIOPORTAL_MISSING)
DASHES = "--"  # no value where a number is expected, but it may be a category, as beside ++
_ANSWERS = frozenset(("yes", "no", "y", "n", "true", "false"))
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
# 1,000 is left alone, since it may be a thousand.
_WHOLE = re.compile(r"([+-]?\d+)(\.0*|,00?)", re.ASCII)


class MissingValues:
    """The cells that stand for no value: `cell in missing`. An empty one always does."""

    def __init__(self, words: Iterable[str] | None, also: Iterable[str] = ()) -> None:
        self._is_usual = words is None
        listed = (*(_MISSING if words is None else words), *also)
        self.words = {"", *(tidy(word).lower() for word in listed)}
        self.numbers = [number for word in self.words if (number := as_number(word)) is not None]

    @classmethod
    def of(cls, settings: Analysis) -> "MissingValues":
        return cls(settings.missing, settings.also_missing)

    @cached_property
    def in_numbers(self) -> "MissingValues":
        """The same for a column of numbers, dates, statuses or identifiers."""
        return MissingValues([*self.words, DASHES]) if self._is_usual else self

    def __contains__(self, cell: str) -> bool:
        return cell.lower() in self.words or as_number(strip_zero_decimals(cell)) in self.numbers


def tidy(text: str) -> str:
    """Trim text and put each accent in one form (NFC), as is done to every cell that is read."""
    return unicodedata.normalize("NFC", text.strip(BLANKS))


def strip_zero_decimals(cell: str) -> str:
    """Return 2 for 2.0, which is how a program that holds a code as a decimal writes it."""
    return found[1] if (found := _WHOLE.fullmatch(cell)) else cell


def as_number(cell: str) -> float | None:
    """Parse a finite decimal number, or return None.

    Python's own `float` would also take "inf" and "1_0".
    """
    if _NUMBER.fullmatch(cell) and math.isfinite(number := float(cell)):
        return number + 0.0  # -0 becomes 0
    return None


def is_code(cell: str) -> bool:
    """Whether a cell is a number or a yes or no, which means nothing without its column's name."""
    return as_number(cell) is not None or cell.casefold() in _ANSWERS


def spelling_key(cell: str) -> str | float:
    """A key that is equal for two cells that may be one value spelt two ways.

    Such are 1 and 1.0, and words that differ in case, spacing, a last full stop, or what the eye
    cannot see.
    """
    if (number := as_number(strip_zero_decimals(cell))) is not None:
        return number
    folded = unicodedata.normalize("NFKC", cell).casefold()
    return "".join(c for c in folded if c.isprintable() and not c.isspace()).rstrip(".")
