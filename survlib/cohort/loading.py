"""An analysis's files and settings to its Cohort, or to every problem that stands in the way."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from survlib.cohort.account import Account, FileAccount, RowCounts, StatusValue
from survlib.cohort.file_units import read_unit
from survlib.cohort.groups import Grouping, natural_order, one_group, read_groups
from survlib.cohort.model import Cohort
from survlib.cohort.selection import check_subjects, select_rows
from survlib.cohort.source import Source, read_source
from survlib.cohort.status import Status, read_status
from survlib.cohort.telling import reasons
from survlib.cohort.timing import Timing, read_timing
from survlib.config import Analysis
from survlib.errors import Problems, StudyError, listing
from survlib.stats.arrays import Flags
from survlib.stats.roundoff import merge_near_ties
from survlib.units import DAYS
from survlib.wording import in_quotes

_SURVIVAL_FLAG = re.compile(r"(is.?)?(alive|living|survived)", re.IGNORECASE)


@dataclass(frozen=True)
class _Outcomes:
    """Of the selected rows, and before any cut-off."""

    event: Flags
    censored: Flags
    values: list[StatusValue]


def load_cohort(folder: Path, name: str, settings: Analysis) -> Cohort:
    try:
        return _load(folder, settings)
    except StudyError as error:
        raise error.within(f'analysis "{name}"') from error


def _load(folder: Path, settings: Analysis) -> Cohort:
    problems, place = Problems(), ", ".join(settings.file)
    source = read_source(folder, settings, problems)
    rows = problems.attempt(place, select_rows, source, settings)
    if rows is None:  # what is wrong with any row is still worth knowing
        rows = np.ones(len(source), dtype=bool)
        problems.attempt("", read_timing, source, rows, settings, place)
        problems.attempt(place, _outcomes, source, rows, settings)
        raise problems.error()

    cautions = problems.attempt(place, check_subjects, source, rows, settings) or []
    unit = problems.attempt(place, read_unit, source, rows, settings)
    timing = problems.attempt("", read_timing, source, rows, settings, place)
    outcomes = problems.attempt(place, _outcomes, source, rows, settings)
    grouping = problems.attempt(place, _grouping, source, rows, settings)
    if timing and outcomes:
        problems.attempt(place, _refuse_untimed_censorings, timing, outcomes, settings)
    problems.raise_any()
    assert timing and outcomes and grouping  # noqa: PT018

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
    cautions += _status_cautions(outcomes, settings)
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


def _outcomes(source: Source, rows: Flags, settings: Analysis) -> _Outcomes:
    whole = source.column(settings.status)
    meanings = read_status(whole, settings)
    column = whole.take(rows)
    counts = column.counts()
    values = [
        StatusValue(text, column.cells.labels.get(text, ""), status.value, counts[text])
        for status in Status
        for text in natural_order(counts)
        if meanings[text] is status
    ]
    event, censored = (
        column.holds([text for text in counts if meanings[text] is status])
        for status in (Status.EVENT, Status.CENSORED)
    )
    return _Outcomes(event, censored, values)


def _grouping(source: Source, rows: Flags, settings: Analysis) -> Grouping:
    if not settings.group:
        return one_group(int(rows.sum()))
    grouping = read_groups(source.column(settings.group).take(rows), settings)
    if present := grouping.present():
        grouping.reference(settings.reference, present)
    return grouping


def _refuse_untimed_censorings(timing: Timing, outcomes: _Outcomes, settings: Analysis) -> None:
    untimed = np.isnan(timing.time[outcomes.censored & ~timing.late])
    if len(untimed) and untimed.all() and not np.isnan(timing.time).all():
        key, columns = ("time", settings.time) if settings.time else ("end", settings.end)
        raise StudyError(
            f"{key}: there is no time for any censored subject in {listing(columns)}. Leaving "
            "them all out would bias every result. If another column has their last follow-up, "
            f"list both, as in {key}: [{columns[0]}, last_seen]"
        )


def _keep(
    read: int, timing: Timing, outcomes: _Outcomes, grouping: Grouping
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


def _status_cautions(outcomes: _Outcomes, settings: Analysis) -> Iterator[str]:
    column = in_quotes(settings.status)
    if settings.event and not settings.event_values and _SURVIVAL_FLAG.fullmatch(settings.event):
        yield (
            f"A 1, true or yes in {column} was taken for the event, though the name suggests "
            "survival. Set event_values to correct or confirm that."
        )
    if not outcomes.censored.any() and not outcomes.event.all():
        yield (
            f"Every status in {column} is an event or missing. If a blank there means censored, "
            "the results are badly biased: list it in censor_values."
        )
