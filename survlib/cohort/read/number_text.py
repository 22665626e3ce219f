"""What texts would be as numbers, under a decimal point and under a decimal comma."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from survlib.stats.arrays import Flags, Floats

POINT, COMMA = ".", ","
OTHER = {POINT: COMMA, COMMA: POINT}
_THOUSANDS = " '’\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}"


class NumberReadings:
    """Of an Arrow array. Those `stored` as numbers by their file have a point, whatever the mark.

    `under`, `written_with` and `showing` are by mark. A value shows one if only that can read it.
    """

    def __init__(self, texts: Any, stored: Flags | np.bool_ = np.False_) -> None:
        with_point = _parse(texts, POINT)
        with_comma = np.where(stored, with_point, _parse(texts, COMMA))
        self.under = {POINT: with_point, COMMA: with_comma}
        self.unclear = np.abs(with_point - with_comma) > 0
        self.whole = (with_point == with_comma) & ~stored
        readable = {mark: ~np.isnan(numbers) for mark, numbers in self.under.items()}
        self.showing = {m: int(np.sum(readable[m] & ~readable[OTHER[m]])) for m in OTHER}
        typed = (readable[POINT] | readable[COMMA]) & ~stored
        self.written_with: dict[str, Flags] = {
            mark: typed & pc.match_substring(texts, mark).to_numpy(zero_copy_only=False)
            for mark in OTHER
        }


def _parse(texts: Any, mark: str) -> Floats:
    """NaN for what is not a finite number under this mark."""
    thousands = f"[{_THOUSANDS}{OTHER[mark]}]"
    plain = pc.match_substring_regex(texts, rf"^[+-]?(\d+[{mark}]?\d*|[{mark}]\d+)([eE][+-]?\d+)?$")
    grouped = pc.match_substring_regex(
        texts, rf"^[+-]?[1-9]\d{{0,2}}({thousands}\d{{3}})+([{mark}]\d*)?$"
    )
    digits = pc.if_else(pc.or_(plain, grouped), texts, None)
    if pc.any(grouped).as_py():
        digits = pc.replace_substring_regex(digits, thousands, "")
    if mark == COMMA:
        digits = pc.replace_substring(digits, COMMA, POINT)
    numbers = digits.cast(pa.float64()).to_numpy(zero_copy_only=False)
    return np.where(np.isfinite(numbers), numbers + 0.0, np.nan)  # -0 becomes 0
