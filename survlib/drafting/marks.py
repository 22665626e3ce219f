"""Drafts for a table whose censored times have a mark, as in 12+."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from survlib.drafting import column_names, common_settings, roles
from survlib.drafting.column_profile import ColumnProfile, TableProfile, combined
from survlib.drafting.completing import complete
from survlib.drafting.draft import Draft, as_yaml
from survlib.drafting.outcome import Outcome
from survlib.stats.arrays import Flags
from survlib.text.errors import quoted

_USUAL_MARK = "+"
_MARKS = (_USUAL_MARK, "*", "†")  # the others may as well point to a note, or mean a death


def draft_marked_times(table: TableProfile) -> Iterator[Draft]:
    """Draft an analysis for each column of marked times."""
    statuses = list(filter(roles.is_status, table.columns))
    timed = any(roles.could_be_time(each) for each in table.columns)
    few = len(table.columns) < roles.FEW_COLUMNS
    for column in table.columns:
        # A column such as age has 90+ too, so only a table with no other time may have any name.
        named = column_names.is_time(column.name) and not column_names.is_group(column.name)
        if not (named or (few and not timed and not statuses)):
            continue
        for mark in _MARKS:
            time, marked = _without(mark, column)
            if marked.any() and roles.is_measurement(time) and _are_times(time, marked, statuses):
                yield _draft(table, column, time, mark, marked, statuses)
                break


def _without(mark: str, column: ColumnProfile) -> tuple[ColumnProfile, Flags]:
    """The column without the mark after its numbers, and which rows had it."""
    cells, pattern = column.column.cells, rf"^([\d.,]+)\s*[{mark}]$"
    marked = np.asarray(pc.match_substring_regex(cells.values, pattern))[cells.codes]
    if not marked.any():
        return column, marked
    bare = pc.replace_substring_regex(cells.values, pattern, r"\1")
    return replace(column, column=column.column.with_values(bare)), marked


def _are_times(time: ColumnProfile, marked: Flags, statuses: list[ColumnProfile]) -> bool:
    """Beside a status, a column with 5+ alone is more likely bands of years than follow-up."""
    return not statuses or time.take(marked).distinct_count > 1 or not time.counts


def _draft(
    table: TableProfile,
    column: ColumnProfile,
    time: ColumnProfile,
    mark: str,
    marked: Flags,
    statuses: list[ColumnProfile],
) -> Draft:
    draft = Draft(column_names.endpoint_in(time.name) or "survival")
    draft.set("time", time.name, time.describe_measurements())
    common_settings.set_unit(draft, time.name)
    implied, found = marked.astype(np.int64), f"{marked.sum():,} of {time.filled.sum():,} times"
    agreeing = all(
        combined([each.codes, implied], len(table)).max() + 1 == each.distinct_count
        for each in statuses
    )
    if mark == _USUAL_MARK and agreeing and column_names.mentions_time(time.name):
        draft.set("censor_mark", mark, f"{found} end in it, and are censored; the rest are events")
    else:
        beside = common_settings.choices(statuses, ColumnProfile.describe_categories)
        draft.ask(
            "censor_mark",
            f"In {quoted(time.name)}, {found} end in {mark}. Are just those censored? Then write "
            f"{as_yaml(mark)}. If not, take the marks out of the file, and write event: and its "
            f"column in place of this line. {beside}",
        )
    table = replace(table, columns=[time if each is column else each for each in table.columns])
    outcome = Outcome([time], statuses, implied=[implied])
    # Beside times that are named for a group, a column of numbers may be another group's times.
    others = [each for each in table.columns if each is not time and each.numbers is not None]
    clear = column_names.mentions_time(time.name) or not others
    return complete(draft, table, outcome, few=clear and len(table.columns) < roles.FEW_COLUMNS)
