"""Drafts for a table with a column for each thing that may befall a subject, and no status.

The columns hold dates, or times such as days_to_death. Each is empty for those whom it spared.
"""

from collections.abc import Iterator

import numpy as np

from survlib.drafting import column_names, common_settings, follow_up, roles
from survlib.drafting.column_profile import ColumnProfile, TableProfile
from survlib.drafting.common_settings import choices
from survlib.drafting.completing import complete
from survlib.drafting.draft import Draft, as_yaml
from survlib.drafting.missing_codes import has_a_time
from survlib.drafting.occasions import DEATH, Occasions, event_value, in_one_unit
from survlib.drafting.outcome import Outcome
from survlib.stats.arrays import Flags

_NEARLY_ALL = 0.9
_A_FEW = 0.2  # of those with no event, who may lack a last contact
_WITH_DEATH = {"progression": ("pfs", "Progression"), "relapse": ("rfs", "Relapse")}


def draft_event_times(table: TableProfile) -> Iterator[Draft]:
    dates = Occasions.among(list(filter(roles.is_follow_up_date, table.columns)))
    times = Occasions.among(list(filter(roles.could_be_time, table.columns)))
    statuses = [e for e in table.columns if roles.is_status(e) and e not in times.events]
    if dates.events and dates.others:
        own = dates
        # Beside a status, dates are used only if they give more endpoints than it does.
        timed = any(column_names.is_time(each.name) for each in times.columns)
        if statuses and (timed or len(dates.events) == 1 or not dates.contacts):
            return
    elif times.events and times.contacts and not statuses and in_one_unit(times.ends):
        own = times
    else:
        return
    if any(_may_be_any_end(event, own, table) for event in own.events):
        return
    if all(any(event_value(each, event) for event in own.events) for each in statuses):
        for name, title, events in _endpoints(own):
            yield _draft(Draft(name), title, table, own, events)


def _may_be_any_end(event: ColumnProfile, own: Occasions, table: TableProfile) -> bool:
    """Whether a column may have the time of the event or of censoring, whatever its name."""
    share = np.mean(has_a_time(event))
    if share < _NEARLY_ALL:
        return False
    others = (each for each in table.columns if each not in own.columns)
    if any(roles.could_be_status(each) and roles.looks_like_status(each) for each in others):
        return True
    dates_deaths = event.is_dated and event in own.of(DEATH) and own.contacts
    return bool(share == 1 and not dates_deaths)


def _endpoints(own: Occasions) -> Iterator[tuple[str, str, list[ColumnProfile]]]:
    """The id, title and events of each endpoint. Death ends all the others."""
    deaths = own.of(DEATH)
    if deaths:
        yield DEATH, "Overall survival", deaths
    for endpoint in dict.fromkeys(column_names.event_in(each.name) for each in own.events):
        if endpoint == DEATH:
            continue
        if deaths:
            name, title = _WITH_DEATH.get(endpoint, ("efs", "Event"))
            yield name, f"{title} or death, whichever is first", [*own.of(endpoint), *deaths]
        else:
            yield "survival" if endpoint == "event" else endpoint, "", own.of(endpoint)


def _draft(
    draft: Draft, title: str, table: TableProfile, own: Occasions, events: list[ColumnProfile]
) -> Draft:
    if title:
        draft.set("title", title)
    ends, starts = [*events, *own.contacts], []
    if events[0].is_dated:
        starts = follow_up.draft_start(draft, own.others, ends)
        follow_up.set_hours(draft, starts, ends)
    else:
        common_settings.set_unit(draft, events[0].name)
    told = "; ".join(f"{has_a_time(each).sum():,} have {as_yaml(each.name)}" for each in events)
    if len(events) > 1:
        told += ". The earliest counts. To have one compete, move it to competing_times"
    draft.set("event_times", [each.name for each in events], told)
    spared = ~np.any([has_a_time(each) for each in events], axis=0)
    unused = [each for each in (*own.others, *own.events) if each not in (*starts, *events)]
    _draft_censor_times(draft, own.contacts, unused, events, spared)
    implied = [has_a_time(each).astype(np.int64) for each in own.events]
    # With the other endpoints' columns too, they all come to the same questions.
    outcome = Outcome([*starts, *own.ends], implied=[*implied, spared.astype(np.int64)])
    return complete(draft, table, outcome, few=False)


def _draft_censor_times(
    draft: Draft,
    contacts: list[ColumnProfile],
    unused: list[ColumnProfile],
    events: list[ColumnProfile],
    spared: Flags,
) -> None:
    """Set or ask for the columns that say until when the `spared` were followed."""
    unseen = spared & ~np.any([each.filled for each in contacts], axis=0)
    rivals = [each for each in unused if (each.filled & unseen).any()]
    # Any contact shows that a subject was alive, but only some that they had not progressed.
    of_death = all(column_names.event_in(each.name) == DEATH for each in events)
    seen = [each for each in contacts if not column_names.is_loss(each.name)]
    mostly_seen = unseen.sum() <= _A_FEW * spared.sum()
    if contacts and not rivals and mostly_seen and (of_death or len(seen) <= 1):
        told = "those with no event are censored " + ("at the latest" if contacts[1:] else "then")
        draft.set("censor_times", [each.name for each in contacts], told)
        return
    found = choices([*contacts, *rivals], ColumnProfile.describe_measurements)
    lacking = f"{unseen.sum():,} of them have no last contact, and would be left out. "
    draft.ask(
        "censor_times",
        f"Until when were the {spared.sum():,} with no event followed? "
        f"{lacking if contacts and unseen.any() else ''}"
        f"{found or 'No column seems to say, so add one to the file.'} List the columns in "
        "brackets; the latest counts.",
    )
