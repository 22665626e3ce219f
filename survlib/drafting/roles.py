"""What part a column could play, by its values and its name."""

import numpy as np

from survlib.cohort.interpret.status import plain_events
from survlib.cohort.read.required_columns import SUBJECT_COLUMNS
from survlib.drafting import column_names
from survlib.drafting.column_profile import ColumnProfile, TableProfile

MOST_STATUSES, MOST_ARMS, MOST_ROWS_A_SUBJECT = 8, 12, 12


def subject_of(table: TableProfile) -> ColumnProfile | None:
    """The column most likely to identify the subjects, or None.

    A column such as study_id may name the studies, and then it has few values.
    """
    named = (column for column in table.columns if column_names.is_subject(column.name))
    likely = [
        column for column in named if 1 < column.distinct_count >= len(table) / MOST_ROWS_A_SUBJECT
    ]
    return table.named(*SUBJECT_COLUMNS) or max(
        likely, key=lambda e: e.distinct_count, default=None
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
    if column_names.words(column.name) == ["t"]:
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


def is_status(column: ColumnProfile) -> bool:
    """Whether a column is plainly a status: by its name, or by values such as Dead and Alive."""
    worded = column.distinct_count > 1 and plain_events(column.column, column.counts)
    named = column_names.is_status(column.name) and not (
        column.distinct_count > 3 and could_be_time(column)
    )
    return could_be_status(column) and bool(named or worded)


def could_be_group(column: ColumnProfile) -> bool:
    labelled = not (column.is_dated or column.is_unique or column_names.identifies(column.name))
    return 1 < column.distinct_count <= MOST_ARMS and labelled


def is_group(column: ColumnProfile) -> bool:
    return (
        1 < column.distinct_count <= MOST_ARMS
        and not column.is_dated
        and column_names.is_group(column.name)
    )
