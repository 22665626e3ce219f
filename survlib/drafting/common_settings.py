"""Drafting the settings that every kind of file needs, once its columns have been picked."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from survlib.cohort.interpret.status import (
    is_in_cbioportals_style,
    is_understood,
    plain_events,
    read_status,
)
from survlib.config import Analysis
from survlib.drafting import column_names, roles
from survlib.drafting.column_profile import MOST_SHOWN, ColumnProfile
from survlib.drafting.draft import Choose, Draft
from survlib.text.errors import StudyError, quoted, shortened

FEW_OTHERS = 4


def choices(columns: Sequence[ColumnProfile], show: Callable[[ColumnProfile], str]) -> str:
    """Sentences that say what each candidate column holds, for a question to the user."""
    told = [f"{quoted(each.name)} has {show(each)}" for each in columns[:MOST_SHOWN]]
    return f"{shortened(['. '.join(told)], 1 + len(columns) - len(told))}." if told else ""


def is_readable(status: ColumnProfile, **keys: object) -> bool:
    """Whether a column can be read as a status with these settings and no others."""
    with suppress(StudyError):
        read_status(status.column, Analysis.model_construct(file=[], **keys))  # type: ignore[arg-type]
        return True
    return False


def set_event(draft: Draft, status: ColumnProfile) -> None:
    """Draft the settings that read this column as the status.

    It asks what the event is, unless the values say so, or the name does for a flag.
    """
    shown, labels = status.describe_categories(), status.column.cells.labels
    said = {status.column.label(text).casefold() for text in status.counts}
    is_flag = (
        column_names.means_event(status.name, by_yes=not said <= {"0", "1"})
        and not column_names.casts_doubt(status.caption)
        and all(is_understood(labels[text]) for text in status.counts if text in labels)
    )
    draft.set("event", status.name, shown)
    if events := plain_events(status.column, status.counts):
        draft.set("event_values", [status.column.label(events[0])], "any other is censored")
    elif is_flag and is_readable(status, event=status.name):
        draft.set(
            "event", status.name, shown if labels else f"{shown}; 1, true or yes is the event"
        )
    elif is_flag and said == {"y", "n"}:
        draft.set("event_values", ["Y"])
    elif is_from_cbioportal(status) and is_readable(status, event=status.name, preset="cbioportal"):
        draft.set("preset", "cbioportal", "it reads such values")
    else:
        draft.set("event", status.name)
        draft.ask(
            "event_values",
            f"Which values of {quoted(status.name)} are the event? It has {shown}. List them in "
            "brackets, with commas between. Unless just one other value remains, and it is a "
            "number or a word such as alive, add censor_values likewise, and competing_values for "
            "any that rule the event out.",
        )


def is_from_cbioportal(status: ColumnProfile) -> bool:
    return bool(status.counts) and all(map(is_in_cbioportals_style, status.counts))


def set_group(draft: Draft, group: ColumnProfile) -> None:
    draft.set("group", group.name, group.describe_categories())
    labels = [group.column.label(text) for text in group.counts]
    if len(controls := list(filter(column_names.is_control, labels))) == 1:
        draft.set("reference", controls[0], "each other group is compared with this one")
    elif labels:
        draft.suggest("reference", labels[0], "the others are compared with it; the first if unset")


def suggest_group(draft: Draft, columns: Sequence[ColumnProfile]) -> None:
    """Suggest grouping by the likely column whose smallest group is largest."""
    if likely := [each for each in columns if roles.could_be_group(each)]:
        first, *rest = sorted(likely, key=lambda each: -min(each.counts.values()))
        others = shortened([quoted(each.name) for each in rest[:FEW_OTHERS]], len(rest))
        told = (
            f"to compare groups: {first.describe_categories()}{f'. Or by {others}' if rest else ''}"
        )
        draft.suggest("group", first.name, told)


def set_unit(draft: Draft, name: str) -> None:
    if unit := column_names.unit_in(name):
        draft.set("unit", unit, f"from the name {quoted(name)}")
    else:
        draft.suggest(
            "unit", "days", 'or weeks, months or years; until then the report says "time"'
        )


def ask_about_repeats(
    draft: Draft, subject: ColumnProfile, columns: Sequence[ColumnProfile]
) -> None:
    """Ask for a `where` if a subject has several rows, naming any column that tells them apart."""
    ids = subject.take(subject.filled)
    if ids.distinct_count == len(ids.column):
        return
    found = (
        f"{quoted(subject.name)} has {ids.distinct_count:,} subjects in {len(ids.column):,} rows"
    )
    for each in sorted(filter(roles.could_be_group, columns), key=lambda each: each.distinct_count):
        pairs = (
            ids.column.codes * each.column.distinct_count + each.take(subject.filled).column.codes
        )
        if len(np.unique(pairs)) == len(pairs):
            question = (
                f"{found}, and an analysis needs one each. Which value of {quoted(each.name)}"
            )
            draft.set(
                "where", {each.name: Choose()}, f"{question}? It has {each.describe_categories()}."
            )
            return
    draft.ask(
        "where",
        f"{found}, and an analysis needs one each. Which rows? Write it as {{column: value}}. If "
        "that column does not name the subjects, delete this line and id.",
    )
