"""`cuts`: making categories of a column of numbers."""

from itertools import pairwise

import numpy as np

from survlib.cohort.interpret.categories import Grouping
from survlib.cohort.shape.rows import Rows
from survlib.config.parts import Variable
from survlib.stats.arrays import Flags, Floats

LARGEST = 1e100  # its square must be a number too


def read_measures(rows: Rows, name: str, else_do: str) -> Floats:
    """A column's numbers, with NaN for missing. `else_do` is a remedy if it holds words too."""
    parsed = rows.numbers(name)
    parsed.column.refuse_rows(
        parsed.unreadable | (np.abs(parsed.value) > LARGEST),
        f"That is not a usable number. Correct it, list it in also_missing, or {else_do}.",
    )
    return parsed.value


def numbers_to_cut(rows: Rows, name: str) -> Floats:
    return read_measures(rows, name, "remove the column's cuts")


def cut(values: Floats, variable: Variable, analysed: Flags) -> tuple[Grouping, list[float]]:
    """The categories, lowest first, and the points between them. A value on a point goes up."""
    known = ~np.isnan(values)
    if variable.cuts != "median":
        points = variable.cuts
    elif (analysed & known).any():
        # As it is printed, so that the report states the very cut that was made.
        points = [float(as_written(np.median(values[analysed & known])))]
    else:
        return Grouping([], np.full(len(values), -1), {}), []
    codes = np.where(known, np.searchsorted(points, values, side="right"), -1)
    return Grouping(variable.names or _range_names(points), codes, {}), points


def _range_names(points: list[float]) -> list[str]:
    ends = list(map(as_written, points))
    return [f"<{ends[0]}", *(f"{a} to <{b}" for a, b in pairwise(ends)), f"≥{ends[-1]}"]


def as_written(point: float) -> str:
    return f"{point:.15g}"
