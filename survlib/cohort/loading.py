"""Loading an analysis's files as a Cohort, or raising every problem that stands in the way."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from survlib.cohort.account.entry_cautions import entry_cautions
from survlib.cohort.account.model import Account, FileAccount, RowCounts
from survlib.cohort.account.sentences import reasons
from survlib.cohort.account.subject_table import SelectedRows
from survlib.cohort.interpret.file_units import read_unit
from survlib.cohort.interpret.groups import Grouping, one_group, read_groups
from survlib.cohort.interpret.outcomes import (
    Outcomes,
    read_outcomes,
    status_cautions,
    untimed_censorings,
)
from survlib.cohort.interpret.timing import Timing, merge_with_entry, read_timing
from survlib.cohort.interpret.variables import coding_cautions, read_variables
from survlib.cohort.model import Cohort
from survlib.cohort.read.files import Files, find_files
from survlib.cohort.read.source import Source, read_source
from survlib.cohort.shape.repeated_subjects import check_subjects
from survlib.cohort.shape.selection import refuse_mixed_endpoints, select_rows
from survlib.config import Analysis
from survlib.config.units import DAYS, Unit
from survlib.stats.arrays import Flags
from survlib.stats.roundoff import merge_near_ties
from survlib.text.errors import Problems, StudyError, in_analysis


def load_cohort(folder: Path, name: str, settings: Analysis) -> Cohort:
    with in_analysis(name):
        return read_cohort(find_files(folder, settings), settings)[0]


def read_cohort(files: Files, settings: Analysis) -> tuple[Cohort, SelectedRows]:
    problems, place = Problems(), settings.files_title
    source = read_source(files, settings, problems)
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
    variables = read_variables(source, rows, settings, problems)
    if outcomes:
        problems.add(*untimed_censorings(source, rows, timing, outcomes, settings))
    problems.raise_any()
    assert outcomes and grouping  # noqa: PT018

    as_read = timing
    timing, start = _on_report_scale(timing, unit, settings)
    with problems.gather(place):
        kept, counts = _apply_exclusions(len(source), timing, start, outcomes, grouping, settings)
        groups = grouping.present(kept)
        reference = grouping.reference(settings.reference, groups)
    problems.raise_any()

    accounts = [
        FileAccount(t.name, t.sha256, len(t), t.style.notes, t.style.warnings)
        for t in source.tables
    ]
    cautions += [*status_cautions(outcomes, settings), *coding_cautions(source, variables)]
    cohort = Cohort(
        time=merge_near_ties(timing.time[kept]),
        event=(outcomes.event & ~timing.cut)[kept],
        competing=(outcomes.competing & ~timing.cut)[kept],
        entry=None if start is None else np.maximum(timing.entry[kept], start),
        start=None if settings.from_time is None else start,
        variables=variables.take(kept),
        group=np.unique(grouping.codes[kept], return_inverse=True)[1],
        recruited=timing.recruited[kept],
        groups=groups,
        reference=reference,
        unit=settings.report_unit or unit,
        account=Account(accounts, counts, outcomes.values, unit, cautions),
    )
    cautions = [*cautions, *entry_cautions(cohort, settings)]
    cohort = replace(cohort, account=replace(cohort.account, cautions=cautions))
    return cohort, SelectedRows(source, rows, kept, as_read, unit, outcomes, grouping, variables)


def _on_report_scale(
    timing: Timing, unit: Unit | None, settings: Analysis
) -> tuple[Timing, float | None]:
    """Convert times to the report's unit, and merge near ties if entry is delayed.

    It also returns the time before which nobody is at risk, or None without delayed entry.
    """
    time, entry, start = timing.time, timing.entry, None
    if unit and settings.report_unit not in (None, unit):
        time, entry = (own * DAYS[unit] / DAYS[settings.report_unit] for own in (time, entry))
    if settings.delayed:
        time, entry, start = merge_with_entry(time, entry, settings.from_time or 0)
    return replace(timing, time=time, entry=entry), start


def _grouping(source: Source, rows: Flags, settings: Analysis) -> Grouping:
    if not settings.group:
        return one_group(int(rows.sum()))
    grouping = read_groups(source.column(settings.group).take(rows), settings)
    if present := grouping.present():
        grouping.reference(settings.reference, present)
    return grouping


def _apply_exclusions(
    read: int,
    timing: Timing,
    start: float | None,
    outcomes: Outcomes,
    grouping: Grouping,
    settings: Analysis,
) -> tuple[Flags, RowCounts]:
    """Return a mask of the rows to analyse, and the counts of those left out for each reason."""
    kept, missing = ~timing.invalid & ~timing.late, {}
    for what, lacking in (
        ("time", np.isnan(timing.time)),
        ("entry", np.isnan(timing.entry)),
        ("status", ~outcomes.known),
        ("group", grouping.codes < 0),
    ):
        missing[what] = int(np.sum(kept & lacking))
        kept &= ~lacking
    unexposed = early = np.zeros(len(kept), dtype=bool)
    if start is not None:
        unexposed = kept & (timing.time <= timing.entry) & bool(settings.entry)
        early = kept & (timing.time <= start) & ~unexposed
        kept &= ~early & ~unexposed
    lost = np.bincount(grouping.codes[~kept & (grouping.codes >= 0)], minlength=len(grouping.names))
    counts = RowCounts(
        read=read,
        selected=len(kept),
        missing=missing,
        excluded_in=dict(zip(grouping.names, lost.tolist(), strict=True)),
        invalid=int(timing.invalid.sum()),
        late=int(timing.late.sum()),
        cut_events=int(np.sum(kept & timing.cut & ~outcomes.censored)),
        unexposed=int(unexposed.sum()),
        early=int(early.sum()),
    )
    if not kept.any():
        raise StudyError(f"every selected row would be left out: {reasons(counts)}.")
    return kept, counts
