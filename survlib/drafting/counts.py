"""Drafting `count`, for a table in which a row stands for several subjects."""

import numpy as np

from survlib.cohort.read import column_titles
from survlib.drafting import roles
from survlib.drafting.column_profile import ColumnProfile, TableProfile, tell_rows_apart
from survlib.drafting.common_settings import choices
from survlib.drafting.draft import Draft, as_yaml

_MOST_COLUMNS = 8  # in a table whose N may be a count


def count_columns(table: TableProfile) -> list[ColumnProfile]:
    """The columns that may say how many subjects each row stands for."""
    return [each for each in table.columns if _may_be_count(each, table)]


def _may_be_count(column: ColumnProfile, table: TableProfile) -> bool:
    numbers = column.numbers if column_titles.may_name_a_count(column.name) else None
    if numbers is None or np.all(numbers == 1):
        return False
    if column_titles.is_count(column.name):
        return True
    numbers_rows = len(table) > 2 and np.all(np.diff(numbers) == 1)
    is_narrow = len(table.columns) <= _MOST_COLUMNS and not roles.subject_of(table)
    return is_narrow and column.holds_counts and not numbers_rows


def draft_count(
    draft: Draft, counts: list[ColumnProfile], times: list[ColumnProfile], table: TableProfile
) -> None:
    """Set the count if its name is plain and the table is a tally. Otherwise ask."""
    first, others = counts[0], [each for each in table.columns if each not in counts]
    of_categories = all(
        each in times or (each.distinct_count <= roles.MOST_ARMS and not each.is_unique)
        for each in others
    )
    is_tally = others and of_categories and tell_rows_apart(others) and not roles.subject_of(table)
    # Beside a dose or a sex, a frequency may be that of the doses.
    is_plain = column_titles.is_count(first.name) and (
        len(others) < roles.FEW_COLUMNS or _times_repeat(times)
    )
    if counts == [table.named("N")] and table.named("M"):
        draft.set("count", False, "a row is one subject: beside M, N is taken for a stage")
    elif len(counts) == 1 and is_plain and is_tally and first.holds_counts:
        draft.set("count", first.name, f"each row stands for so many subjects: {total(first)}")
    else:
        draft.ask(
            "count",
            "Does each row stand for several subjects? "
            f"{choices(counts, ColumnProfile.describe_measurements)} Write the column that says "
            f"how many, such as {as_yaml(first.name)}, or false if a row is one subject.",
        )


def total(count: ColumnProfile) -> str:
    assert count.numbers is not None
    return f"{np.nansum(count.numbers):,.0f} in all"


def _times_repeat(times: list[ColumnProfile]) -> bool:
    return any(2 * each.distinct_count <= len(each.column) for each in times)
