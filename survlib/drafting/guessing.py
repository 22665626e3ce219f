"""Drafts for a table with a time and a status, guessed from its columns' names and values."""

from collections.abc import Iterator

from survlib.cohort.read.cells import is_code
from survlib.drafting import column_names, common_settings, counts, follow_up, roles
from survlib.drafting.column_profile import ColumnProfile, TableProfile
from survlib.drafting.common_settings import choices
from survlib.drafting.completing import complete
from survlib.drafting.draft import Draft
from survlib.drafting.occasions import Occasions, event_value
from survlib.drafting.outcome import Outcome
from survlib.text.errors import quoted

# The columns of each endpoint's time, of which a second is the last contact, and its status.
_Endpoints = dict[str, tuple[list[ColumnProfile], ColumnProfile]]


def draft_any_table(table: TableProfile) -> Iterator[Draft]:
    """Draft one analysis, or several if the names pair several times with a status each."""
    statuses = list(filter(roles.is_status, table.columns))
    times = [e for e in table.columns if roles.could_be_time(e) and e not in statuses]
    plain = [each for each in times if column_names.is_time(each.name)]
    occasions = Occasions.among(times)
    split = _split_times(occasions, statuses)
    if pairs := _pairs(plain, statuses, split):
        for endpoint, (own, status) in pairs.items():
            yield _draft(endpoint or "survival", table, own, [status], paired=True)
    else:
        likely = [e for e in times if e in plain or (occasions.events and e in occasions.ends)]
        yield _draft("survival", table, likely if occasions.contacts else plain, statuses)


def could_hold_a_cohort(table: TableProfile) -> bool:
    timed = any(roles.could_be_time(each) or each.is_dated for each in table.columns)
    return timed and any(map(roles.could_be_status, table.columns))


def _split_times(times: Occasions, statuses: list[ColumnProfile]) -> _Endpoints:
    """The endpoints whose events have their time in one column, and the rest in another.

    A registry has days_to_death and days_to_last_follow_up beside vital_status.
    """
    endpoints = [roles.endpoint_of(each) for each in statuses]
    return {
        endpoint: (ends, status)
        for endpoint, status in zip(endpoints, statuses, strict=True)
        if endpoints.count(endpoint) == 1 and (ends := times.ends_for(status))
    }


def _pairs(
    times: list[ColumnProfile], statuses: list[ColumnProfile], split: _Endpoints
) -> _Endpoints:
    """The time and status columns of each endpoint, with those that are `split`.

    Only those are given if a column is left over that may belong to one of the others.
    """
    taken = [each for own, status in split.values() for each in (*own, status)]
    found: dict[str, tuple[list[ColumnProfile], list[ColumnProfile]]] = {}
    for side, own in enumerate((times, statuses)):
        for each in own:
            if each not in taken:
                found.setdefault(column_names.endpoint_in(each.name), ([], []))[side].append(each)
    pairs = {name: (t, s[0]) for name, (t, s) in found.items() if len(t) == len(s) == 1}
    left_over = {name: sides for name, sides in found.items() if name not in pairs}
    doubtful = "" in left_over or any(map(all, left_over.values())) or ("" in pairs and left_over)
    if split:  # a time with gaps is an event's alone, as the split ones are
        pairs = {n: (t, s) for n, (t, s) in pairs.items() if n and t[0].filled[s.filled].all()}
    return split if doubtful else split | {n: own for n, own in pairs.items() if n not in split}


def _draft(
    name: str,
    table: TableProfile,
    times: list[ColumnProfile],
    statuses: list[ColumnProfile],
    *,
    paired: bool = False,
) -> Draft:
    tallies = counts.count_columns(table)
    draft, few = Draft(name), len(table.columns) - len(tallies) <= roles.FEW_COLUMNS
    rest = [each for each in table.columns if each not in (*times, *statuses, *tallies)]
    rest = [each for each in rest if not roles.is_late_entry(each)]
    ends = times if paired and len(times) == 2 else []
    if ends:
        told = "; or else ".join(each.describe_measurements() for each in times)
        draft.set("time", [each.name for each in times], told)
        common_settings.set_unit(draft, times[0].name)
    elif times:
        own, *others = (column_names.endpoint_in(each.name) for each in (*times, *statuses))
        follow_up.set_time(draft, times, sure=not own or set(others) <= {"", own})
    elif len(dates := list(filter(roles.is_follow_up_date, rest))) > 1:
        ends = Occasions.among(dates).ends_for(statuses[0]) if len(statuses) == 1 else []
        times = follow_up.draft_dates(draft, dates, ends)
    else:
        times = follow_up.draft_time(draft, rest, few=few)
    statuses = _draft_status(draft, statuses, [each for each in rest if each not in times], few=few)
    if ends and (value := event_value(statuses[0], ends[0])) and is_code(value):
        _set_event_by_time(draft, statuses[0], value, ends[0])
    few = few and bool(draft.values.keys() & {"event", "censor"})
    return complete(draft, table, Outcome(times, statuses), few=few)


def _set_event_by_time(
    draft: Draft, status: ColumnProfile, value: str, event: ColumnProfile
) -> None:
    """A code such as 2 is the event if just its rows have the event's time."""
    draft.discard("censor")
    draft.set("event", status.name, status.describe_categories())
    draft.set("event_values", [value], f"just these rows have a {quoted(event.name)}")
    draft.set("censor_values", [text for text in status.counts if text != value])


def _draft_status(
    draft: Draft, plain: list[ColumnProfile], rest: list[ColumnProfile], *, few: bool
) -> list[ColumnProfile]:
    """Set or ask for the status, and return the columns that are, or may well be, the status."""
    possible = [each for each in rest if roles.could_be_status(each) and not each.is_unique]
    possible.sort(
        key=lambda each: (not column_names.mentions_status(each.name), each.distinct_count)
    )
    found = choices(plain or possible, ColumnProfile.describe_categories)
    if not plain and not any(map(roles.looks_like_status, possible)):
        draft.ask(
            "no_censoring",
            "No column seems to tell events from censorings. Did every subject have the event, at "
            "their time? Then write true. If not, the file needs such a column: write event: and "
            f"its name in place of this line. {found}",
        )
        return []
    likely = plain or [each for each in possible if each.numbers is not None] or possible
    if len(likely) != 1 or not (plain or few):
        draft.ask(
            "event",
            f"Which column tells events from censorings? {found} Unless 1, true or yes is the "
            "event, also add event_values, with the values that are."
            + ("" if plain else " If everyone had the event, write no_censoring: true instead."),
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
