"""What part a column could play, by its values and its name."""

import numpy as np

from survlib.cohort.interpret.status import is_understood, plain_events
from survlib.cohort.read import column_titles
from survlib.cohort.read.cells import is_code
from survlib.cohort.read.required_columns import SUBJECT_COLUMNS
from survlib.drafting import column_names
from survlib.drafting.column_profile import ColumnProfile, TableProfile

MOST_STATUSES, MOST_ARMS, MOST_ROWS_A_SUBJECT = 8, 12, 12
FEW_COLUMNS = 4  # in such a table, a column that alone could play a part is taken to play it
_UNKNOWN = ("unknown", "not reported", "not available", "not known", "missing", "unk")


def subject_of(table: TableProfile) -> ColumnProfile | None:
    """The column most likely to identify the subjects, or None.

    A column such as study_id may name the studies, and then it has few values.
    """
    named = [e for e in table.columns if column_names.is_subject(e.name) and e.distinct_count > 1]
    own = [each for each in named if column_names.is_subjects_own_id(each.name)]
    likely = [each for each in named if each.distinct_count >= len(table) / MOST_ROWS_A_SUBJECT]
    usual = table.named(*SUBJECT_COLUMNS)
    if usual and not (own and usual is table.named("id")):
        return usual
    # Of two that are alike, the one that people can read.
    return max(
        own or likely, key=lambda e: (e.distinct_count, "submitter" in e.name.lower()), default=None
    )


def is_measurement(column: ColumnProfile) -> bool:
    """Whether a column holds numbers that are not a flag, dates or a subject's number."""
    if column.numbers is None or column.is_dated or column_names.identifies(column.name):
        return False
    return not (column.counts and column.counts.keys() <= {"0", "1"})


def could_be_time(column: ColumnProfile) -> bool:
    """Whether a measurement is named like a follow-up time.

    It is not one if it holds calendar years, or is T for the tumour's stage.
    """
    if column.numbers is None or not (
        is_measurement(column) and column_names.mentions_time(column.name)
    ):
        return False
    low, high = np.nanmin(column.numbers), np.nanmax(column.numbers)
    if column_titles.words(column.name) == ["t"]:
        return bool(high > 4)
    return not (column_names.unit_in(column.name) == "years" and low >= 1900)


def is_late_entry(column: ColumnProfile) -> bool:
    if column.numbers is None or column.is_dated or not column_names.is_entry(column.name):
        return False
    return bool(np.nanmax(np.abs(column.numbers)) > 0)


def is_follow_up_date(column: ColumnProfile) -> bool:
    return (
        column.is_dated
        and not column_names.is_birth(column.name)
        and not column_names.identifies(column.name)
    )


def could_be_status(column: ColumnProfile) -> bool:
    named_otherwise = column_names.is_group(column.name) or column_names.identifies(column.name)
    return (
        0 < column.distinct_count <= MOST_STATUSES and not column.is_dated and not named_otherwise
    )


def known_values(column: ColumnProfile) -> list[str]:
    """A column's categories, less those that say that the value is not known."""
    return [text for text in column.counts if column.column.label(text).casefold() not in _UNKNOWN]


def is_status(column: ColumnProfile) -> bool:
    """Whether a column is plainly a status: by its name, or by values such as Dead and Alive."""
    worded = len(known_values(column)) > 1 and plain_events(column.column, known_values(column))
    named = column_names.is_status(column.name) and not (
        column.distinct_count > 3 and could_be_time(column)
    )
    return could_be_status(column) and bool(named or worded)


def endpoint_of(status: ColumnProfile) -> str:
    """The endpoint that a status's name gives, or else a value such as Dead. It may be empty."""
    events = plain_events(status.column, known_values(status))
    said = column_names.endpoint_in(" ".join(map(status.column.label, events)))
    return column_names.endpoint_in(status.name) or said


def looks_like_status(column: ColumnProfile) -> bool:
    """Whether anything about a possible status speaks for it, unlike a column of strains."""
    labels = [column.column.label(text) for text in column.counts]
    said = any(is_code(label) or len(label) == 1 or is_understood(label) for label in labels)
    named = column_names.mentions_status(column.name) or column_names.mentions_outcome(column.name)
    return named or (said and column_titles.words(column.name) not in (["sex"], ["gender"]))


def could_be_group(column: ColumnProfile) -> bool:
    labelled = not (column.is_dated or column.is_unique or column_names.identifies(column.name))
    return 1 < column.distinct_count <= MOST_ARMS and labelled


def is_group(column: ColumnProfile) -> bool:
    return (
        1 < column.distinct_count <= MOST_ARMS
        and not column.is_dated
        and column_names.is_group(column.name)
    )
