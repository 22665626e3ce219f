"""An analysis's file and settings to its Cohort."""

from pathlib import Path

import numpy as np

from survlib.cohort.groups import choose_reference, name_values
from survlib.cohort.model import Cohort, RowCounts
from survlib.cohort.selection import refuse_repeats, select_rows
from survlib.cohort.source import Column, Source, place_of, read_source
from survlib.cohort.values import read_events, read_recruitment, read_times
from survlib.config import Analysis
from survlib.errors import StudyError
from survlib.stats.arrays import Flags, Floats, Ints
from survlib.stats.roundoff import merge_near_ties
from survlib.units import DAYS

ONLY_GROUP = "All"


def load_cohort(folder: Path, name: str, settings: Analysis) -> Cohort:
    try:
        return _clean(read_source(folder, settings), settings)
    except StudyError as error:
        raise error.within(place_of(name, settings)) from error


def _clean(source: Source, settings: Analysis) -> Cohort:
    rows = select_rows(source, settings.where)
    selected = {name: column.take(rows) for name, column in source.columns.items()}
    if settings.id:
        refuse_repeats(selected[settings.id])
    time = read_times(selected[settings.time])
    # Judged on the whole column: a filter could leave only the 1s of a 1/2 coding.
    event = read_events(source.columns[settings.event])[rows]
    _refuse_untimed_censorings(selected[settings.time], time, event)
    names, group = [ONLY_GROUP], np.zeros(len(rows), dtype=np.int64)
    if settings.group:
        names, group = _code_groups(selected[settings.group], settings.labels)
    recruited = np.full(len(rows), np.nan)
    if settings.recruited:
        recruited = read_recruitment(selected[settings.recruited])

    kept, missing = _complete_rows(time=np.isnan(time), status=np.isnan(event), group=group < 0)
    left_out = np.bincount(group[~kept & (group >= 0)], minlength=len(names)).tolist()
    present, group = np.unique(group[kept], return_inverse=True)
    groups = [names[code] for code in present]
    if settings.unit and settings.report_unit not in (None, settings.unit):
        time = time * DAYS[settings.unit] / DAYS[settings.report_unit]
    return Cohort(
        time=merge_near_ties(time[kept]),
        event=event[kept] == 1,
        group=group,
        recruited=recruited[kept],
        groups=groups,
        reference=choose_reference(settings, groups),
        rows=RowCounts(source.rows, len(rows), missing, dict(zip(names, left_out, strict=True))),
        sha256=source.sha256,
    )


def _code_groups(column: Column, labels: dict[str, str]) -> tuple[list[str], Ints]:
    """The groups' names, and each row's place among them; -1 where it is missing."""
    named = name_values(column, labels)
    names = list(dict.fromkeys(named.values()))
    code = {value: names.index(name) for value, name in named.items()}
    return names, np.array([code.get(cell, -1) for cell in column.cells], dtype=np.int64)


def _refuse_untimed_censorings(column: Column, time: Floats, event: Floats) -> None:
    untimed = np.isnan(time[event == 0])
    if len(untimed) and untimed.all():
        raise StudyError(
            f'column "{column.name}" has no time for any censored subject. Leaving them all out '
            "would bias every result, so give each their time of last follow-up."
        )


def _complete_rows(**lacks: Flags) -> tuple[Flags, dict[str, int]]:
    kept = np.ones(len(lacks["time"]), dtype=bool)
    missing = {}
    for what, lacking in lacks.items():
        missing[what] = int(np.sum(kept & lacking))
        kept &= ~lacking
    if not kept.any():
        raise StudyError("every selected row lacks a time, a status or a group.")
    return kept, missing
