"""What the text of one cell means."""

import math
import re

_MISSING = frozenset(("", "na", "n/a", "nan", "null", ".", "#n/a"))
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


def is_missing(cell: str) -> bool:
    return cell.casefold() in _MISSING


def as_number(cell: str) -> float | None:
    """A finite decimal number. Python's own `float` would also take "inf" and "1_0"."""
    if _NUMBER.fullmatch(cell) and math.isfinite(number := float(cell)):
        return number + 0.0  # -0 becomes 0
    return None


def likeness(cell: str) -> str | float:
    """Equal for two cells that may be one value spelt two ways: Yes and yes, or 1 and 1.0."""
    number = as_number(cell)
    return cell.casefold() if number is None else number
