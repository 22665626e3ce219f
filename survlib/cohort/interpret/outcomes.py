"""Who had the event and who was censored, in each of the ways that a file can tell it."""

from dataclasses import dataclass, replace

import numpy as np

from survlib.cohort.account.model import StatusValue
from survlib.cohort.interpret.categories import natural_order
from survlib.cohort.interpret.status import Status, read_status
from survlib.cohort.interpret.timing import Timing
from survlib.cohort.read.column import Column
from survlib.cohort.shape.rows import Rows
from survlib.config import Analysis
from survlib.stats.arrays import Flags, Ints
from survlib.text.errors import listing

_FEW_CENSORED = 3
_KNOWN = (Status.EVENT, Status.COMPETING, Status.CENSORED)


@dataclass(frozen=True)
class Outcomes:
    """Which rows are events, competing events and censorings, before any cut-off."""

    event: Flags
    competing: Flags
    censored: Flags
    values: list[StatusValue]

    @property
    def known(self) -> Flags:
        return self.event | self.competing | self.censored


def read_outcomes(rows: Rows, timing: Timing, settings: Analysis) -> Outcomes:
    if settings.status:
        whole = rows.source.whole(settings.status)
        return _from_statuses(whole, rows.column(settings.status), settings)
    if settings.group_columns:
        return _from_statuses(*_group_columns_as_one(rows, settings), settings)
    if settings.outcome_times:
        lists = (settings.event_times, settings.competing_times, settings.censor_times)
        kinds = [(name, status) for own, status in zip(lists, _KNOWN, strict=True) for name in own]
        return _from_kinds(kinds, timing.ended_by)
    if settings.event_count and settings.censor_count:
        assert rows.spread_from is not None
        kinds = [(settings.event_count, Status.EVENT), (settings.censor_count, Status.CENSORED)]
        return _from_kinds(kinds, rows.spread_from)
    if settings.censor_mark:
        marks = [rows.marked(name) & (timing.ended_by == k) for k, name in enumerate(settings.time)]
        kinds = [("", Status.EVENT), (settings.censor_mark, Status.CENSORED)]
        return _from_kinds(kinds, np.where(timing.ended_by < 0, -1, np.any(marks, axis=0)))
    return _from_kinds([("", Status.EVENT)], np.zeros(len(rows), dtype=np.int64))


def _from_statuses(whole: Column, column: Column, settings: Analysis) -> Outcomes:
    meanings, counts = read_status(whole, settings), column.counts()
    values = [
        StatusValue(text, column.cells.labels.get(text, ""), status.value, counts[text])
        for status in Status
        for text in natural_order(counts)
        if meanings[text] is status
    ]
    event, competing, censored = (
        column.holds([text for text in counts if meanings[text] is status]) for status in _KNOWN
    )
    return Outcomes(event, competing, censored, values)


def _from_kinds(kinds: list[tuple[str, Status]], kind: Ints) -> Outcomes:
    """Each row is of one of the `kinds`, or -1. A kind is named for its column or its mark."""
    sizes = np.bincount(kind + 1, minlength=len(kinds) + 1)[1:].tolist()
    values = [StatusValue(name, "", s.value, n) for (name, s), n in zip(kinds, sizes, strict=True)]
    event, competing, censored = (
        np.array([*(own is status for _, own in kinds), False])[kind] for status in _KNOWN
    )
    return Outcomes(event, competing, censored, values)


def _group_columns_as_one(rows: Rows, settings: Analysis) -> tuple[Column, Column]:
    """All the groups' statuses as one column, so that they share a coding, and the rows' own."""
    assert rows.spread_from is not None
    names = settings.group_columns
    parts = [rows.source.whole(name) for name in names]
    whole = replace(Column.stack(parts), name=" or ".join(names))
    own, before = rows.positions(names[0]), 0  # a row in no group is blank in any of them
    for k, name in enumerate(names):
        own = np.where(rows.spread_from == k, before + rows.positions(name), own)
        before += len(parts[k])
    return whole, whole.take(own)


def untimed_censorings(
    rows: Rows, timing: Timing, outcomes: Outcomes, settings: Analysis
) -> list[str]:
    """Return a problem if only the events have times: in all the files, or in one of some size."""
    timed, censored = ~np.isnan(timing.time), outcomes.censored
    if settings.censor_times:  # then a row with no time at all had no event
        censored = censored | (timing.ended_by < 0)
    # A row that cannot be read has its own message.
    censored = censored & ~timing.late & ~(timing.invalid & (settings.invalid_rows == "refuse"))

    def untimed(part: Flags | slice, least: int) -> bool:
        some = censored[part]
        return bool(some.sum() >= least and timed[part].any() and not timed[part][some].any())

    tables = rows.source.stacked
    files = np.repeat(np.arange(len(tables)), list(map(len, tables)))[rows.stacked]
    places = [t.name for k, t in enumerate(tables) if untimed(files == k, _FEW_CENSORED)]
    if untimed(slice(None), 1):
        places = [settings.files_title]
    key, columns = ("time", settings.time) if settings.time else ("end", settings.end)
    if settings.censor_times:
        key, columns = "censor_times", settings.censor_times
    return [
        f"{place}: {key}: there is no time for any censored subject in {listing(columns)}. Leaving "
        "them all out would bias every result. If another column has their last follow-up, list "
        f"both, as in {key}: [{columns[0]}, last_seen]"
        for place in places
    ]
