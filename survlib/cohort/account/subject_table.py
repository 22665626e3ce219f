"""The subject table: a row for each selected subject, as it was understood.

Editions keep it, to compare refreshes.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from survlib.cohort.interpret.groups import Grouping
from survlib.cohort.interpret.outcomes import Outcomes
from survlib.cohort.interpret.timing import Timing
from survlib.cohort.interpret.variables import Variables
from survlib.cohort.read.cells import strip_zero_decimals
from survlib.cohort.read.source import Source
from survlib.cohort.shape.repeated_subjects import subject_column
from survlib.config import Analysis
from survlib.config.units import Unit
from survlib.stats.arrays import Flags, Ints

_STATUSES = ["event", "competing", "censored"]


@dataclass(frozen=True)
class SelectedRows:
    """The rows that an analysis selected, and how each was interpreted.

    `rows` marks them in `source`. The other fields are about those rows, in the data's unit.
    """

    source: Source
    rows: Flags
    kept: Flags
    timing: Timing
    unit: Unit | None
    outcomes: Outcomes
    grouping: Grouping
    variables: Variables


def subject_table(selection: SelectedRows, settings: Analysis) -> Any:
    """Build the Arrow table that docs/archive-format.md fixes, less recruits after the cut-off."""
    timing, outcomes = selection.timing, selection.outcomes
    censored = outcomes.censored | (outcomes.known & timing.cut)
    status = np.select([censored, outcomes.event, outcomes.competing], [2, 0, 1], -1)
    columns = {
        "analysed": selection.kept,
        "group": _texts(selection.grouping.names, selection.grouping.codes),
        "time": timing.time,
        "status": _texts(_STATUSES, status),
    }
    facts: dict[str, str] = {"unit": selection.unit or ""}
    if settings.entry:
        columns["entry"] = timing.entry
    if settings.recruited:
        columns["recruited"] = timing.recruited
    if settings.group:
        column = selection.source.column(settings.group).take(selection.rows)
        places = {text: place for place, text in enumerate(column.counts())}
        columns["group_value"] = _texts(
            list(map(strip_zero_decimals, places)), column.map(places, -1)
        )
    for name, factor in selection.variables.factors.items():
        columns[f"variable:{name}"] = _texts(factor.levels, factor.codes)
    columns |= {f"variable:{name}": own for name, own in selection.variables.measures.items()}
    if found := subject_column(selection.source, settings):
        column, filled = found
        codes = pa.array(column.cells.codes[selection.rows], mask=~filled[selection.rows])
        columns = {"id": pc.cast(column.cells.values.take(codes), pa.large_string())} | columns
        facts["id"] = column.name
    return pa.table(columns, metadata=facts).filter(pa.array(~timing.late))


def _texts(names: list[str], codes: Ints) -> Any:
    places = pa.array(codes, pa.int32(), mask=codes < 0)
    return pa.DictionaryArray.from_arrays(places, pa.array(names, pa.string()))
