"""Tables as the CSV that people open and script against."""

import pandas as pd

from survlib.cohort.cells import as_number

SIGNIFICANT_DIGITS = 12
_FORMULA_STARTS = (*"=+-@\t\r", *"\uff1d\uff0b\uff0d\uff20")  # the last are the full-width forms


def to_csv(frame: pd.DataFrame) -> bytes:
    """UTF-8, with NaN left empty, and a ' before text that a spreadsheet would run."""
    safe = {
        str(name): column.map({text: _inert(text) for text in column.unique()})
        for name, column in frame.items()
        if not pd.api.types.is_numeric_dtype(column)
    }
    number = f"%.{SIGNIFICANT_DIGITS}g"
    return (
        frame.assign(**safe).to_csv(index=False, float_format=number, lineterminator="\n").encode()
    )


def _inert(text: str) -> str:
    return f"'{text}" if text.startswith(_FORMULA_STARTS) and as_number(text) is None else text
