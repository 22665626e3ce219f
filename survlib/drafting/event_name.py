"""Drafting `event_name`, once the settings that say which rows are events have been drafted."""

import re

from survlib.cohort.interpret import vocabulary
from survlib.cohort.read.cells import as_number
from survlib.cohort.read.column_titles import words
from survlib.config.presets import ENDPOINT_COLUMN, ENDPOINT_TITLE_COLUMN, STATUS_KEYS
from survlib.drafting import column_names
from survlib.drafting.column_profile import ColumnProfile, TableProfile
from survlib.drafting.draft import Draft
from survlib.text.errors import listing, quoted

_NOT_SAID = ("", "")
_OF_STATUS = {key for keys in STATUS_KEYS.values() for key in keys} - {"censor_times"}
# What these endpoints most often count. It is only ever offered as an example.
_USUAL = {"pfs": "progression or death", "efs": "relapse or death"}
_USUAL |= dict.fromkeys(("dfs", "rfs"), "recurrence or death")
_ENDS_IN_A_CLAUSE = re.compile(r"\b(from|since|after)\b(?!.* to )")
# In a label, these may narrow or widen the event that the column's name gives.
_QUALIFIED = re.compile(
    r"\b(or|due|related|specific|cancer|disease|tumou?r|from(?! any)|(died|dead) (of|with))\b", re.I
)


def draft_event_name(draft: Draft, table: TableProfile) -> None:
    """Set the event's name if the file plainly gives it. Otherwise offer an example."""
    event, source = _NOT_SAID if any(map(draft.question, _OF_STATUS)) else _said(draft, table)
    if event:
        draft.set("event_name", event, f"from {source}")
    else:
        example = _USUAL.get(column_names.endpoint_in(draft.name), vocabulary.DEATH)
        draft.suggest("event_name", example, 'or whatever the event is, as it follows "time to"')


def parameter_of(draft: Draft, table: TableProfile) -> tuple[str, str] | None:
    """The code and title of an ADTTE draft's parameter, or None if its rows have several titles."""
    code, title = ("".join(draft.texts(key)) for key in ("endpoint", "title"))
    titles = table.named(ENDPOINT_TITLE_COLUMN)
    return None if titles and titles.distinct_count and not title else (code, title)


def _said(draft: Draft, table: TableProfile) -> tuple[str, str]:
    """The event, and where the file says so."""
    if draft.texts("preset") == ["adtte"]:
        code, title = parameter_of(draft, table) or _NOT_SAID
        source = ENDPOINT_TITLE_COLUMN if title else ENDPOINT_COLUMN
        return vocabulary.event_of_parameter(code, title), source
    if endpoint := "".join(draft.texts("endpoint")):
        return vocabulary.event_of_portal(endpoint), f"the endpoint {endpoint}"
    if names := draft.texts("event_times"):
        event = vocabulary.any_of(list(map(_event_of_column, names)))
        return event, f"the name{'s' * (len(names) > 1)} {listing(names)}"
    return _said_by_status(draft, table)


def _said_by_status(draft: Draft, table: TableProfile) -> tuple[str, str]:
    """The event by the status's values, its name or the time's name, unless those disagree."""
    names, values = draft.texts("time", "end")[:1], []
    if status := table.named(*draft.texts("event", "censor", "event_count")):
        values = _event_labels(draft, status)
        if _is_qualified(status, values):
            return _NOT_SAID
        # A code is chosen by the rows that have the event's time, whatever the status is called.
        if not any(map(_is_number, draft.texts("event_values"))):
            names.insert(0, status.name)
    if len({column_names.endpoint_in(text) for text in (*values, *names)} - {""}) > 1:
        return _NOT_SAID
    found = [(vocabulary.event_named(value), f"the value {quoted(value)}") for value in values]
    found += [(_event_of_column(name), f"the name {quoted(name)}") for name in names]
    return next((each for each in found if each[0]), _NOT_SAID)


def _is_qualified(status: ColumnProfile, values: list[str]) -> bool:
    """Whether a status says more of its event than is understood, as cardiac_death does."""
    event = _event_of_column(status.name)
    is_plain = event or column_names.is_status(status.name) or "vital" in words(status.name)
    if not is_plain and column_names.mentions_status(status.name):
        return True
    labels = filter(_QUALIFIED.search, (status.caption, *values))
    return any(not event or vocabulary.event_named(label) != event for label in labels)


def _event_labels(draft: Draft, status: ColumnProfile) -> list[str]:
    """The words, other than yes, that the file has for the values that are the event."""
    flagged = [text for text in status.counts if re.match(r"1\b", text)]
    values = draft.texts("event_values") or (flagged if draft.texts("event") else [])
    labels = (status.column.label(value).removeprefix("1:") for value in values)
    return [label for label in labels if not (_is_number(label) or vocabulary.is_flagged(label))]


def _is_number(text: str) -> bool:
    return as_number(text) is not None


def _event_of_column(name: str) -> str:
    """The event that a column is named for. In death_from_cancer, what follows is no origin."""
    if _ENDS_IN_A_CLAUSE.search(" ".join(words(name))) and not vocabulary.origin_within(name):
        return ""
    return vocabulary.event_named(column_names.spelt_out(name))
