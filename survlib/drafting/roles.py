"""What part a column could play, by its values and its name."""

import numpy as np

from survlib.cohort.interpret.status import plain_events
from survlib.cohort.read.required_columns import SUBJECT_COLUMNS
from survlib.drafting import names
from survlib.drafting.column_profile import Glance, Overview

MOST_STATUSES, MOST_ARMS, MOST_ROWS_A_SUBJECT = 8, 12, 12


def subject_of(table: Overview) -> Glance | None:
    """A column such as study_id may name the studies, and then it has few values."""
    named = (each for each in table.columns if names.is_subject(each.name))
    likely = [each for each in named if 1 < each.variety >= len(table) / MOST_ROWS_A_SUBJECT]
    return table.named(*SUBJECT_COLUMNS) or max(likely, key=lambda e: e.variety, default=None)


def is_measurement(each: Glance) -> bool:
    """Numbers that are not a flag, dates or a subject's number."""
    if each.numbers is None or each.is_dated or names.identifies(each.name):
        return False
    return not (each.counts and each.counts.keys() <= {"0", "1"})


def could_be_time(each: Glance) -> bool:
    """By its name, unless it holds calendar years, or is T for the tumour's stage."""
    if each.numbers is None or not (is_measurement(each) and names.speaks_of_time(each.name)):
        return False
    low, high = np.nanmin(each.numbers), np.nanmax(each.numbers)
    if names.words(each.name) == ["t"]:
        return bool(high > 4)
    return not (names.unit_in(each.name) == "years" and low >= 1900)


def is_late_entry(each: Glance) -> bool:
    if each.numbers is None or each.is_dated or not names.is_entry(each.name):
        return False
    return bool(np.nanmax(np.abs(each.numbers)) > 0)


def is_follow_up_date(each: Glance) -> bool:
    return each.is_dated and not names.is_birth(each.name) and not names.identifies(each.name)


def could_be_status(each: Glance) -> bool:
    named_otherwise = names.is_group(each.name) or names.identifies(each.name)
    return 0 < each.variety <= MOST_STATUSES and not each.is_dated and not named_otherwise


def is_status(each: Glance) -> bool:
    """Plainly: by its name, or by values such as Dead and Alive."""
    worded = each.variety > 1 and plain_events(each.column, each.counts)
    named = names.is_status(each.name) and not (each.variety > 3 and could_be_time(each))
    return could_be_status(each) and bool(named or worded)


def could_be_group(each: Glance) -> bool:
    labelled = not (each.is_dated or each.is_unique or names.identifies(each.name))
    return 1 < each.variety <= MOST_ARMS and labelled


def is_group(each: Glance) -> bool:
    return 1 < each.variety <= MOST_ARMS and not each.is_dated and names.is_group(each.name)
