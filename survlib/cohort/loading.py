"""An analysis's files and settings to its Cohort, or to every problem that stands in the way."""

from pathlib import Path

import numpy as np

from survlib.cohort.account import Account, FileAccount, RowCounts
from survlib.cohort.file_units import read_unit
from survlib.cohort.groups import Grouping, one_group, read_groups
from survlib.cohort.model import Cohort
from survlib.cohort.outcomes import Outcomes, read_outcomes, status_cautions, untimed_censorings
from survlib.cohort.selection import refuse_mixed_endpoints, select_rows
from survlib.cohort.source import Source, read_source
from survlib.cohort.subjects import check_subjects
from survlib.cohort.telling import reasons
from survlib.cohort.timing import Timing, read_timing
from survlib.config import Analysis
from survlib.errors import Problems, StudyError
from survlib.stats.arrays import Flags
from survlib.stats.roundoff import merge_near_ties
from survlib.units import DAYS


def load_cohort(folder: Path, name: str, settings: Analysis) -> Cohort:
    try:
        return _load(folder, settings)
    except StudyError as error:
        raise error.within(f'analysis "{name}"') from error


def _load(folder: Path, settings: Analysis) -> Cohort:
    problems, place = Problems(), settings.files_title
    source = read_source(folder, settings, problems)
    rows = problems.attempt(place, select_rows, source, settings)
    if rows is None:  # what is wrong with any row is still worth knowing
        rows = np.ones(len(source), dtype=bool)
        read_timing(source, rows, settings, problems)
        problems.attempt(place, read_outcomes, source, rows, settings)
        raise problems.error()

    cautions: list[str] = []
    with problems.gather(place):  # mixed endpoints would also show as repeated subjects
        refuse_mixed_endpoints(source, rows, settings)
        cautions += check_subjects(source, rows, settings)
    unit = problems.attempt(place, read_unit, source, rows, settings)
    timing = read_timing(source, rows, settings, problems)
    outcomes = problems.attempt(place, read_outcomes, source, rows, settings)
    grouping = problems.attempt(place, _grouping, source, rows, settings)
    if outcomes:
        problems.add(*untimed_censorings(source, rows, timing, outcomes, settings))
    problems.raise_any()
    assert outcomes and grouping  # noqa: PT018

    with problems.gather(place):
        kept, counts = _keep(len(source), timing, outcomes, grouping)
        groups = grouping.present(kept)
        reference = grouping.reference(settings.reference, groups)
    problems.raise_any()

    time = timing.time[kept]
    if unit and settings.report_unit not in (None, unit):
        time = time * DAYS[unit] / DAYS[settings.report_unit]
    files = [
        FileAccount(t.name, t.sha256, len(t), t.manner.notes, t.manner.warnings)
        for t in source.tables
    ]
    cautions += status_cautions(outcomes, settings)
    return Cohort(
        time=merge_near_ties(time),
        event=(outcomes.event & ~timing.cut)[kept],
        group=np.unique(grouping.codes[kept], return_inverse=True)[1],
        recruited=timing.recruited[kept],
        groups=groups,
        reference=reference,
        unit=settings.report_unit or unit,
        account=Account(files, counts, outcomes.values, unit, cautions),
    )


def _grouping(source: Source, rows: Flags, settings: Analysis) -> Grouping:
    if not settings.group:
        return one_group(int(rows.sum()))
    grouping = read_groups(source.column(settings.group).take(rows), settings)
    if present := grouping.present():
        grouping.reference(settings.reference, present)
    return grouping


def _keep(
    read: int, timing: Timing, outcomes: Outcomes, grouping: Grouping
) -> tuple[Flags, RowCounts]:
    kept, missing = ~timing.invalid & ~timing.late, {}
    for what, lacking in (
        ("time", np.isnan(timing.time)),
        ("status", ~outcomes.event & ~outcomes.censored),
        ("group", grouping.codes < 0),
    ):
        missing[what] = int(np.sum(kept & lacking))
        kept &= ~lacking
    lost = np.bincount(grouping.codes[~kept & (grouping.codes >= 0)], minlength=len(grouping.names))
    counts = RowCounts(
        read=read,
        selected=len(kept),
        missing=missing,
        excluded_in=dict(zip(grouping.names, lost.tolist(), strict=True)),
        invalid=int(timing.invalid.sum()),
        late=int(timing.late.sum()),
        cut_events=int(np.sum(kept & timing.cut & outcomes.event)),
    )
    if not kept.any():
        raise StudyError(f"every selected row would be left out: {reasons(counts)}.")
    return kept, counts
