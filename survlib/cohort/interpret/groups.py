"""Each subject's group: from one column, from several, from cuts, or from `group_columns`."""

from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa

from survlib.cohort.interpret.categories import CategoryRules, Grouping, read_categories
from survlib.cohort.interpret.cuts import cut, numbers_to_cut
from survlib.cohort.interpret.variables import read_levels
from survlib.cohort.read.cells import MissingValues
from survlib.cohort.read.column import Cells, Column
from survlib.cohort.read.formats.as_text import TEXT
from survlib.cohort.shape.rows import Rows
from survlib.config import Analysis
from survlib.config.limits import MOST_GROUPS
from survlib.stats.arrays import Flags
from survlib.text.errors import StudyError, listing, quoted

ONLY_GROUP = "All"


@dataclass(frozen=True)
class Groups:
    """The rows' groups. `values` has what they were named from, and `cuts` are by column."""

    grouping: Grouping
    values: Column | None = None
    cuts: dict[str, list[float]] = field(default_factory=dict)


def read_groups(rows: Rows, analysable: Flags, settings: Analysis) -> Groups:
    """`analysable` marks the rows that will be analysed if they have a group."""
    if not settings.grouped:
        return Groups(Grouping([ONLY_GROUP], np.zeros(len(rows), dtype=np.int64), {}))
    rules = CategoryRules(settings.labels)
    cuts: dict[str, list[float]] = {}
    if isinstance(settings.group, str) and not settings.variable(settings.group).cuts:
        values = rows.column(settings.group)
        grouping = read_categories(values, rules, rows.values.missing)
    else:
        if settings.group_columns:
            assert rows.spread_from is not None
            grouping = Grouping(settings.group_columns, rows.spread_from, {})
        else:
            grouping, cuts = _from_columns(rows, analysable, settings)
        values = _as_column(grouping, rows, [*settings.group_by, *settings.group_columns])
        if settings.labels:
            grouping = read_categories(values, rules, MissingValues([]))
    if present := grouping.present():
        grouping.reference(settings.reference, present)
    return Groups(grouping, values, cuts)


def _from_columns(
    rows: Rows, analysable: Flags, settings: Analysis
) -> tuple[Grouping, dict[str, list[float]]]:
    names, cuts = settings.group_by, {}
    numbers = {name: numbers_to_cut(rows, name) for name in names if settings.variable(name).cuts}
    parts = {n: read_levels(rows, n, settings, MOST_GROUPS) for n in names if n not in numbers}
    known = [~np.isnan(own) for own in numbers.values()] + [p.codes >= 0 for p in parts.values()]
    complete = np.all(known, axis=0)
    for name, values in numbers.items():
        parts[name], cuts[name] = cut(values, settings.variable(name), analysable & complete)
    if len(names) == 1:
        return parts[names[0]], cuts
    return _combined([parts[name] for name in names], names), cuts


def _combined(parts: list[Grouping], columns: list[str]) -> Grouping:
    """A group for each combination that occurs, in the order of the first column and so on."""
    complete = np.all([part.codes >= 0 for part in parts], axis=0)
    names, codes = [""], np.zeros(np.count_nonzero(complete), dtype=np.int64)
    for part in parts:
        size = len(part.names)
        pairs, codes = np.unique(codes * size + part.codes[complete], return_inverse=True)
        if len(pairs) > MOST_GROUPS:
            raise StudyError(
                f"group: the columns {listing(columns)} have more than {MOST_GROUPS} combinations, "
                "which is the most groups that can be compared. Use fewer columns."
            )
        names = [f"{names[k // size]}, {part.names[k % size]}".removeprefix(", ") for k in pairs]
    if twice := [name for name in names if names.count(name) > 1]:
        raise StudyError(
            f"group: two combinations would both be named {quoted(twice[0])}. Give the values "
            "names without commas, with labels under variables."
        )
    everyone = np.full(len(complete), -1)
    everyone[complete] = codes
    return Grouping(names, everyone, {})


def _as_column(grouping: Grouping, rows: Rows, made_from: list[str]) -> Column:
    """The groups' names as if a column of the file held them."""
    texts = pa.array(["", *grouping.names], TEXT)
    cells = Cells(texts, grouping.codes + 1, np.zeros(len(texts), dtype=bool))
    return replace(rows.column(made_from[0]), name=", ".join(made_from), cells=cells)
