"""What the text of one cell means."""

import math
import re
import unicodedata

_MISSING = frozenset(("", "na", "n/a", "nan", "null", ".", "#n/a"))
_ANSWERS = frozenset(("yes", "no", "y", "n", "true", "false"))
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


def is_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING


def as_number(cell: str) -> float | None:
    """A finite decimal number. Python's own `float` would also take "inf" and "1_0"."""
    if _NUMBER.fullmatch(cell) and math.isfinite(number := float(cell)):
        return number + 0.0  # -0 becomes 0
    return None


def is_code(cell: str) -> bool:
    """Does it mean nothing without its column's name?"""
    return as_number(cell) is not None or cell.casefold() in _ANSWERS


def likeness(cell: str) -> str | float:
    """Equal for two cells that may be one value spelt two ways.

    Such are 1 and 1.0, and words that differ in case, spacing, a last full stop, or what the eye
    cannot see.
    """
    if (number := as_number(cell)) is not None:
        return number
    folded = unicodedata.normalize("NFKC", cell).casefold()
    return "".join(c for c in folded if c.isprintable() and not c.isspace()).rstrip(".")
