"""Columns that each say when one thing happened: an event, or the last contact."""

from dataclasses import dataclass

from survlib.drafting import column_names, roles
from survlib.drafting.column_profile import ColumnProfile
from survlib.drafting.missing_codes import has_a_time

DEATH = "os"  # the endpoint, as column_names gives it


@dataclass(frozen=True)
class Occasions:
    """Columns of dates, or of times, sorted by what they are the time of."""

    events: list[ColumnProfile]
    contacts: list[ColumnProfile]
    others: list[ColumnProfile]

    @classmethod
    def among(cls, columns: list[ColumnProfile]) -> "Occasions":
        events = [each for each in columns if column_names.event_in(each.name)]
        contacts = [each for each in columns if column_names.is_last_contact(each.name)]
        return cls(events, contacts, [e for e in columns if e not in (*events, *contacts)])

    @property
    def ends(self) -> list[ColumnProfile]:
        return [*self.events, *self.contacts]

    @property
    def columns(self) -> list[ColumnProfile]:
        return [*self.ends, *self.others]

    def of(self, endpoint: str) -> list[ColumnProfile]:
        return [each for each in self.events if column_names.event_in(each.name) == endpoint]

    def ends_for(self, status: ColumnProfile) -> list[ColumnProfile]:
        """The time of a status's event, and that of the last contact. It is empty if in doubt."""
        if endpoint := roles.endpoint_of(status):
            events = self.of(endpoint)
        else:
            events = [each for each in self.events if event_value(status, each)]
        contacts = [e for e in self.contacts if not column_names.is_loss(e.name)] or self.contacts
        if len(events) != 1 or len(contacts) != 1 or has_a_time(events[0]).all():
            return []
        ends = [*events, *contacts]
        return ends if in_one_unit(ends) else []


def in_one_unit(columns: list[ColumnProfile]) -> bool:
    return len({column_names.unit_in(each.name) for each in columns if not each.is_dated}) <= 1


def event_value(status: ColumnProfile, event: ColumnProfile) -> str | None:
    """The one of a status's two values that just those rows have in which an event has its time."""
    timed = has_a_time(event)
    having, lacking = (list(status.take(rows).counts) for rows in (timed, ~timed))
    is_exact = len(having) == len(lacking) == 1 and having != lacking and status.filled.all()
    return having[0] if is_exact else None
