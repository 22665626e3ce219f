"""Parsing texts as numbers, both under a decimal point and under a decimal comma."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from survlib.stats.arrays import Flags, Floats

POINT, COMMA = ".", ","
OTHER = {POINT: COMMA, COMMA: POINT}
_THOUSANDS = " '’\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}"


class NumberReadings:
    """An Arrow array of text, read as numbers under each decimal mark.

    Values that their file `stored` as numbers have a point, whatever the mark.

    Three attributes are keyed by mark: `under` has the numbers, `written_with` flags those typed
    with the mark, and `showing` counts those that only this mark can read. `unclear` flags the
    values that the two marks read differently, and `whole` those that they read alike. Stored
    ones count as whole only if they all are.
    """

    def __init__(self, texts: Any, stored: Flags | np.bool_ = np.False_) -> None:
        with_point = _parse(texts, POINT)
        with_comma = np.where(stored, with_point, _parse(texts, COMMA))
        self.under = {POINT: with_point, COMMA: with_comma}
        self.unclear = np.abs(with_point - with_comma) > 0
        stored_fractions = np.any(stored) and np.any(stored & (with_point % 1 > 0))
        self.whole = (with_point == with_comma) & ~(stored & stored_fractions)
        readable = {mark: ~np.isnan(numbers) for mark, numbers in self.under.items()}
        self.showing = {m: int(np.sum(readable[m] & ~readable[OTHER[m]])) for m in OTHER}
        typed = (readable[POINT] | readable[COMMA]) & ~stored
        self.written_with: dict[str, Flags] = {
            mark: typed & pc.match_substring(texts, mark).to_numpy(zero_copy_only=False)
            for mark in OTHER
        }


def _parse(texts: Any, mark: str) -> Floats:
    """Parse texts under one decimal mark, with NaN for what is not a finite number."""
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
