"""Drafting the follow-up: a column of times, or the dates that it runs between."""

from collections.abc import Sequence

import numpy as np

from survlib.cohort.read.clock_text import read_clock_times
from survlib.drafting import column_names, common_settings, roles
from survlib.drafting.column_profile import ColumnProfile, read_days
from survlib.drafting.common_settings import choices
from survlib.drafting.draft import Draft
from survlib.drafting.missing_codes import placeholders_among

_SHORT_FOLLOW_UP = 7  # a median below so many days is too short to count in whole ones
_A_FEW = 0.1  # of the subjects, whose dates may be in the wrong order by mistake


def draft_time(draft: Draft, columns: list[ColumnProfile], *, few: bool) -> list[ColumnProfile]:
    """Set or ask for the time, and return the columns that are, or may well be, the time."""
    named = list(filter(roles.could_be_time, columns))
    if plain := [each for each in named if column_names.is_time(each.name)]:
        set_time(draft, plain, sure=True)
        return plain
    measured = [each for each in columns if roles.is_measurement(each) and each.distinct_count > 2]
    times = named or measured
    doubtful = any(column_names.is_doubtful_unit(each.name) for each in times)
    set_time(draft, times, sure=few and not doubtful and all(each in times for each in measured))
    return times


def set_time(draft: Draft, times: list[ColumnProfile], *, sure: bool) -> None:
    if len(times) == 1 and sure:
        draft.set("time", times[0].name, times[0].describe_measurements())
        common_settings.set_unit(draft, times[0].name)
        return
    draft.ask(
        "time",
        "Which column has the time to the event or to censoring? "
        f"{choices(times, ColumnProfile.describe_measurements) or 'None looks like one.'} "
        "If events have their time in one and the rest in another, list both in brackets, the "
        "event's first.",
    )
    common_settings.set_unit(draft, "")


def draft_dates(
    draft: Draft, dates: list[ColumnProfile], known_ends: Sequence[ColumnProfile] = ()
) -> list[ColumnProfile]:
    """Set or ask for `start` and `end`, and return the columns that are, or may be, those."""
    ends = list(known_ends)
    if not ends and len(dates) == 2:
        ends = [each for each in dates if column_names.is_end(each.name)]
        ends = ends if len(ends) == 1 else []
    others = [each for each in dates if each not in ends]
    starts = draft_start(draft, others, ends)
    if ends:
        told = "; or else ".join(each.describe_measurements() for each in ends)
        told += f"; follow-up is the {'hours' if _is_short(starts, ends) else 'days'} between"
        draft.set("end", [each.name for each in ends] if ends[1:] else ends[0].name, told)
    else:
        ends = [each for each in others if each not in starts or draft.question("start")]
        listed = (
            "" if draft.question("start") else choices(ends, ColumnProfile.describe_measurements)
        )
        draft.ask(
            "end",
            f"Which column has the date of the event or of censoring? {listed} If those are two, "
            "list both in brackets, the event's first.",
        )
    set_hours(draft, starts, ends)
    return list(dict.fromkeys((*starts, *ends)))


def draft_start(
    draft: Draft, dates: list[ColumnProfile], ends: list[ColumnProfile]
) -> list[ColumnProfile]:
    """Set or ask for `start` among these dates, and return those that are, or may be, the start."""
    starts = [each for each in dates if column_names.is_start(each.name)]
    later = ends or [each for each in dates if each not in starts]
    # A date of which nothing is known, such as that of a transplant, may be the start too.
    unknown = [each for each in dates if each not in starts and _may_be_start(each)]
    alone = len(unknown) <= (0 if ends else 1) or any(
        column_names.is_randomisation(each.name) for each in starts
    )
    if len(starts) == 1 and alone and all(_comes_first(starts[0], each) for each in later):
        draft.set("start", starts[0].name, starts[0].describe_measurements())
        return starts
    draft.ask(
        "start",
        f"Which column has the date on which follow-up starts? "
        f"{choices(dates, ColumnProfile.describe_measurements)} If a column has the follow-up "
        "itself, write time: and its name in place of the dates.",
    )
    return dates


def _may_be_start(dates: ColumnProfile) -> bool:
    is_later = column_names.event_in(dates.name) or column_names.is_end(dates.name)
    return not is_later and bool(np.mean(dates.filled) > 0.5)


def _comes_first(start: ColumnProfile, end: ColumnProfile) -> bool:
    days = read_days([start, end])
    if days is None:
        return True
    real = ~np.isin(days[1], placeholders_among(days[1]))
    between = (days[1] - days[0])[real]
    return bool(np.sum(between < 0) <= _A_FEW * np.sum(between >= 0))


def set_hours(draft: Draft, starts: list[ColumnProfile], ends: list[ColumnProfile]) -> None:
    """Report in hours if the dates have times of day, and whole days would be too coarse."""
    if _is_short(starts, ends):
        draft.set("report_unit", "hours", "follow-up is short, so times of day count")


def _is_short(starts: list[ColumnProfile], ends: list[ColumnProfile]) -> bool:
    if not (starts and ends and all(map(_has_clock, (*starts, *ends)))):
        return False
    for order in (None, "dmy", "mdy"):  # the wrong order makes a short follow-up look long
        if days := read_days([starts[0], *ends], order):
            between = np.fmax.reduce(days[1:]) - days[0]
            between = between[np.isfinite(between)]
            if len(between) and np.median(between) < _SHORT_FOLLOW_UP:
                return True
    return False


def _has_clock(dates: ColumnProfile) -> bool:
    return bool(np.any(read_clock_times(dates.take(dates.filled).column).fraction > 0))
