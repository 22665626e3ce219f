"""Refusing what a spreadsheet leaves where a formula failed, which would pass for a category."""

import numpy as np
import pyarrow.compute as pc

from survlib.cohort.shape.rows import Rows
from survlib.config import Analysis
from survlib.stats.arrays import Flags
from survlib.text.errors import Problems

# Such as #REF! and #DIV/0! in any language, #N/A in some, a cell too narrow, and LibreOffice's own.
_ERROR = (
    r"(?i)^(#[¡¿]?\pL[\pL/0._ ]*[!?]|#{3,}|(Err|Fehler) ?: ?5\d\d"
    r"|#(N/[ADBV]|NV|I/T|\x{41D}/\x{414}|SAKNAS|PUUTTUU|YOK|HIÁNYZIK|GETTING_DATA))$"
)


def refuse_errors_in_used_columns(rows: Rows, settings: Analysis) -> None:
    """Times and dates are passed over: an error among them is unreadable, like any other word."""
    problems = Problems()
    for name in dict.fromkeys((*settings.used_columns, settings.id or "")):
        if rows.source.has(name) and not rows.values.is_timing(name):
            problems.attempt("", refuse_errors, rows, name)
    problems.raise_any()


def refuse_errors(rows: Rows, name: str, among: Flags | None = None) -> None:
    """Refuse an error in any of a column's rows, or in any `among` them."""
    errors = spreadsheet_errors(rows, name)
    if errors.any():
        rows.column(name).refuse_rows(
            errors if among is None else errors & among,
            "That is a spreadsheet's error, and no value. Mend the formula, or list it in "
            "also_missing.",
        )


def spreadsheet_errors(rows: Rows, name: str) -> Flags:
    """A mask of the rows that hold an error, unless the settings say what it means."""
    whole, values = rows.source.whole(name), rows.values
    errors = np.asarray(pc.match_substring_regex(whole.cells.values, _ERROR))
    if not errors.any():
        return np.zeros(len(rows), dtype=bool)
    errors = errors & ~whole.values_in(values.missing.words | values.named_values(name))
    return np.asarray(errors[whole.cells.codes[rows.at(name)]])
