"""Drafts for a census table, in which a row has the numbers of events and censorings at a time."""

from collections.abc import Iterator

import numpy as np

from survlib.drafting import column_names, follow_up, roles
from survlib.drafting.column_profile import ColumnProfile, TableProfile, combined, tell_rows_apart
from survlib.drafting.common_settings import choices
from survlib.drafting.completing import complete
from survlib.drafting.counts import total
from survlib.drafting.draft import Draft, as_yaml
from survlib.drafting.outcome import Outcome
from survlib.text.errors import quoted

_HIGHEST_USUAL_CODE = 2
_FEWEST_TO_SEEM_CUMULATIVE = 4


def draft_census(table: TableProfile) -> Iterator[Draft]:
    events, losses, left = (
        [each for each in table.columns if is_named(each.name) and each.holds_counts]
        for is_named in (
            column_names.may_count_events,
            column_names.may_count_censorings,
            column_names.counts_those_left,
        )
    )
    counts = [*events, *losses, *left]
    rest = [each for each in table.columns if each not in counts]
    if not (events and rest) or roles.subject_of(table) or not _are_counts(events, losses, rest):
        return
    draft = Draft("survival")
    times = follow_up.draft_time(draft, rest, few=len(rest) < roles.FEW_COLUMNS)
    keys = [each for each in rest if each not in times and roles.could_be_group(each)]
    if not losses:
        _ask_about_censoring(draft, events, left)
    elif doubt := _doubt(events, losses, left, times, keys):
        _ask_about_counts(draft, events, losses, doubt)
    else:
        draft.set("event_count", events[0].name, f"events at each time: {total(events[0])}")
        draft.set("censor_count", losses[0].name, f"censorings at each time: {total(losses[0])}")
    yield complete(draft, table, Outcome(times, counts=counts), few=len(rest) <= 2)


def _highest(column: ColumnProfile) -> float:
    assert column.numbers is not None
    return float(np.nanmax(column.numbers))


def _are_counts(
    events: list[ColumnProfile], losses: list[ColumnProfile], rest: list[ColumnProfile]
) -> bool:
    """Whether columns such as dead and lost hold numbers of subjects, rather than codes."""
    if any(roles.is_status(each) and not roles.could_be_time(each) for each in rest):
        return False
    if not losses:
        many = [each for each in events if _highest(each) > _HIGHEST_USUAL_CODE]
        return len(many) == len(events) and any(
            column_names.says_how_many(each.name) or each.distinct_count > 4 for each in many
        )
    return any(_highest(each) > 1 for each in (*events, *losses))


def _doubt(
    events: list[ColumnProfile],
    losses: list[ColumnProfile],
    left: list[ColumnProfile],
    times: list[ColumnProfile],
    keys: list[ColumnProfile],
) -> str:
    """A sentence on why the counts cannot be taken as they stand. It is empty if they can."""
    if len(events) > 1 or len(losses) > 1:
        return "There may be one column of each, so add up any that belong together."
    event, loss = events[0], losses[0]
    assert event.numbers is not None and loss.numbers is not None  # noqa: PT018
    groups = combined((each.codes for each in keys), len(event.column))
    named = column_names.says_how_many(event.name)
    several = min(map(_highest, (event, loss))) > 1 and max(map(_highest, (event, loss))) > 2
    # A flag for each subject would be 0 wherever the other is not.
    both = np.any((event.numbers > 0) & (loss.numbers > 0)) and _highest(event) > 2
    if not (named or several or both) or not tell_rows_apart([*times, *keys, *left] or events):
        return "They may instead be codes, with a row for each subject."
    steps = np.diff(event.numbers[np.argsort(groups, kind="stable")])[np.diff(np.sort(groups)) == 0]
    if np.all(steps >= 0) and np.sum(steps > 0) >= _FEWEST_TO_SEEM_CUMULATIVE:
        return f"{quoted(event.name)} never falls. It must not be a running total."
    ended = np.bincount(groups, np.nan_to_num(event.numbers) + np.nan_to_num(loss.numbers))
    for each in left:
        assert each.numbers is not None
        most = np.zeros(len(ended))
        np.fmax.at(most, groups, each.numbers)
        last = np.unique(groups[::-1], return_index=True)[1]
        none_left = np.all(each.numbers[::-1][last] == 0)
        if not (np.array_equal(most, ended) or none_left):
            return (
                f"They do not add up to {quoted(each.name)}. Those who were left at the end must "
                "be among the censorings."
            )
    return ""


def _ask_about_counts(
    draft: Draft, events: list[ColumnProfile], losses: list[ColumnProfile], doubt: str
) -> None:
    draft.set("event_count", events[0].name, f"events at each time: {total(events[0])}")
    draft.ask(
        "censor_count",
        "Does a row count the events and the censorings at its time? Then write the column of "
        f"censorings, such as {as_yaml(losses[0].name)}. If a row is one subject, write event: and "
        "its column in place of event_count and this line. "
        f"{choices([*events, *losses], ColumnProfile.describe_measurements)} {doubt}",
    )


def _ask_about_censoring(
    draft: Draft, events: list[ColumnProfile], left: list[ColumnProfile]
) -> None:
    draft.set("count", events[0].name, f"events at each time: {total(events[0])}")
    draft.ask(
        "no_censoring",
        f"{quoted(events[0].name)} seems to count events, and no column counts censorings. Did "
        "every subject have the event? Then write true. If some were lost or left at the end, "
        "count them in a column, and write event_count and censor_count in place of count and "
        "this line. If a row is one subject, write event: and its column in their place. "
        f"{choices([*events, *left], ColumnProfile.describe_measurements)}",
    )
