"""Drafts for a table that follows no standard, guessed from its columns' names and values."""

from collections.abc import Iterator

import numpy as np

from survlib.drafting import column_names, common_settings, roles
from survlib.drafting.column_profile import ColumnProfile, TableProfile, days_between
from survlib.drafting.common_settings import choices
from survlib.drafting.draft import Draft
from survlib.text.errors import quoted

FEW_COLUMNS = 4  # in such a table, a column that alone could play a part is taken to play it


def draft_any_table(table: TableProfile) -> Iterator[Draft]:
    """Draft one analysis, or several if the names pair several times with a status each."""
    statuses = list(filter(roles.is_status, table.columns))
    times = [e for e in table.columns if roles.could_be_time(e) and e not in statuses]
    plain = [each for each in times if column_names.is_time(each.name)]
    if pairs := _pairs(plain, statuses):
        for endpoint, (time, status) in pairs.items():
            yield _draft(endpoint or "survival", table, [time], [status])
    else:
        yield _draft("survival", table, plain, statuses)


def could_hold_a_cohort(table: TableProfile) -> bool:
    timed = any(roles.could_be_time(each) or each.is_dated for each in table.columns)
    return timed and any(map(roles.could_be_status, table.columns))


def _pairs(
    times: list[ColumnProfile], statuses: list[ColumnProfile]
) -> dict[str, tuple[ColumnProfile, ColumnProfile]]:
    """The time and status columns of each endpoint.

    The result is empty if a column is left over that may belong to one of them.

    Beside days_to_death and vital_status, say, days_to_last_contact has the rest of the times.
    """
    found: dict[str, tuple[list[ColumnProfile], list[ColumnProfile]]] = {}
    for side, own in enumerate((times, statuses)):
        for each in own:
            found.setdefault(column_names.endpoint_in(each.name), ([], []))[side].append(each)
    pairs = {name: (t[0], s[0]) for name, (t, s) in found.items() if len(t) == len(s) == 1}
    left_over = {name: sides for name, sides in found.items() if name not in pairs}
    doubtful = "" in left_over or any(map(all, left_over.values())) or ("" in pairs and left_over)
    return {} if doubtful else pairs


def _draft(
    name: str, table: TableProfile, times: list[ColumnProfile], statuses: list[ColumnProfile]
) -> Draft:
    draft, few = Draft(name), len(table.columns) <= FEW_COLUMNS
    rest = [each for each in table.columns if each not in times and each not in statuses]
    entries = list(filter(roles.is_late_entry, rest))
    rest = [each for each in rest if each not in entries]
    if times:
        own, *others = (column_names.endpoint_in(each.name) for each in (*times, *statuses))
        _draft_time(draft, times, sure=not own or set(others) <= {"", own})
    elif len(dates := list(filter(roles.is_follow_up_date, rest))) > 1:
        _draft_dates(draft, dates)
    else:
        measured = [each for each in rest if roles.is_measurement(each) and each.distinct_count > 2]
        times = list(filter(roles.could_be_time, rest)) or measured
        _draft_time(draft, times, sure=few and all(each in times for each in measured))
        rest = [each for each in rest if each not in times]
    if entries:
        draft.ask(
            "entry",
            "Do subjects come under observation only after time 0? Then name the column that "
            "says when, or else write null. "
            f"{choices(entries, ColumnProfile.describe_measurements)}",
        )
    statuses = _draft_status(draft, statuses, rest, few=few)
    rest = [each for each in rest if each not in statuses]
    _draft_group(draft, rest, few=few)
    if subject := roles.subject_of(table):
        draft.set("id", subject.name, subject.describe_identifiers())
        common_settings.ask_about_repeats(draft, subject, rest)
    return draft


def _draft_time(draft: Draft, times: list[ColumnProfile], *, sure: bool) -> None:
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


def _draft_dates(draft: Draft, dates: list[ColumnProfile]) -> None:
    starts, ends = (
        [e for e in dates if test(e.name)] for test in (column_names.is_start, column_names.is_end)
    )
    if len(dates) == 2 and len(starts) == len(ends) == 1:
        days = days_between(starts[0], ends[0])
        if days is None or np.sum(days < 0) < 0.1 * np.sum(days > 0):
            draft.set("start", starts[0].name, starts[0].describe_measurements())
            told = f"{ends[0].describe_measurements()}; follow-up is the days between"
            draft.set("end", ends[0].name, told)
            return
    draft.ask(
        "start",
        f"Which column has the date on which follow-up starts? "
        f"{choices(dates, ColumnProfile.describe_measurements)} If a column has the follow-up "
        "itself, write time: and its name in place of start and end.",
    )
    draft.ask(
        "end",
        "Which has the date of the event or of censoring? If those are two, list both in "
        "brackets, the event's first.",
    )


def _draft_status(
    draft: Draft, plain: list[ColumnProfile], rest: list[ColumnProfile], *, few: bool
) -> list[ColumnProfile]:
    """Set or ask for the status, and return the columns that are, or may well be, the status."""
    possible = [each for each in rest if roles.could_be_status(each) and not each.is_unique]
    possible.sort(
        key=lambda each: (not column_names.mentions_status(each.name), each.distinct_count)
    )
    likely = plain or [each for each in possible if each.numbers is not None] or possible
    if len(likely) != 1 or not (plain or few):
        found = (
            choices(plain or possible, ColumnProfile.describe_categories) or "None looks like one."
        )
        draft.ask(
            "event",
            f"Which column tells events from censorings? {found} Unless 1, true or yes is the "
            "event, also add event_values, with the values that are.",
        )
        return plain
    status = likely[0]
    if column_names.is_adam_censoring(status.name) and common_settings.is_readable(
        status, censor=status.name
    ):
        draft.set("censor", status.name, f"{status.describe_categories()}; 0 is the event")
    else:
        common_settings.set_event(draft, status)
    return likely


def _draft_group(draft: Draft, rest: list[ColumnProfile], *, few: bool) -> None:
    named, possible = (list(filter(test, rest)) for test in (roles.is_group, roles.could_be_group))
    likely = named or (possible if few and draft.values.keys() & {"event", "censor"} else [])
    if len(likely) == 1 and not column_names.is_count(likely[0].name):
        common_settings.set_group(draft, likely[0])
    elif len(named) > 1:
        draft.ask(
            "group",
            "Which column has the groups to compare? "
            f"{choices(named, ColumnProfile.describe_categories)} "
            f"Write, say, {quoted(named[0].name)}, or null for one curve.",
        )
    else:
        common_settings.suggest_group(draft, rest)
