"""What a method's rows.py hands over: a function for each part of the tables that it adds to."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import pandas as pd

from survlib.analysis.fits import Fits, GroupFit
from survlib.analysis.rows import Row, Statistics

Once = Callable[[Fits], Iterable[Row]]
ForEach = Callable[[Fits, GroupFit], Iterable[Row]]
TablesOf = Callable[[Fits, GroupFit], Mapping[str, pd.DataFrame]]


def _no_rows(*_: object) -> Iterable[Row]:
    return ()


@dataclass(frozen=True)
class MethodRows:
    """The parts are in the order of statistics.csv. Within each, methods follow the registry.

    A function for a group or a pair need not name it: `group` and `versus` are filled in.
    """

    cohort: Once = _no_rows
    group: ForEach = _no_rows
    group_at_times: ForEach = _no_rows
    # These four are called only if there are groups to compare.
    tests: Once = _no_rows
    pair_tests: ForEach = _no_rows
    tests_across_pairs: Once = _no_rows
    pair: ForEach = _no_rows
    # The place for a new method's rows, unless they belong beside others above.
    analysis: Once = _no_rows
    # Rows that draw on all those above. It is called only if there are groups to compare.
    conclusions: Callable[[Fits, Statistics], Iterable[Row]] = _no_rows

    # A group's share of the method's CSV files, and of the curves that its figures draw.
    tables: TablesOf = lambda *_: {}
    # The same for a pair. These tables get a column `versus`.
    pair_tables: TablesOf = lambda *_: {}
    # What takes the place of all the above, given the reason why the method cannot take the data.
    # By default that is one row, named for the method.
    when_left_out: Callable[[str], "MethodRows"] | None = None


def no_trace(_reason: str) -> MethodRows:
    """For `when_left_out`, where statistics.csv is documented to have none of a method's rows."""
    return MethodRows()
