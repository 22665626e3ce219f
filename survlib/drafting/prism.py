"""Drafts for Prism's layout: a time, and for each group a column with its subjects' statuses."""

from collections.abc import Iterator

import numpy as np

from survlib.cohort.read.cells import strip_zero_decimals
from survlib.drafting import column_names, follow_up, groups, roles
from survlib.drafting.column_profile import ColumnProfile, TableProfile
from survlib.drafting.common_settings import choices
from survlib.drafting.completing import complete
from survlib.drafting.draft import Draft, as_yaml
from survlib.drafting.outcome import Outcome

_MOSTLY = 0.8


def draft_group_columns(table: TableProfile) -> Iterator[Draft]:
    columns = list(filter(_could_be_a_groups_statuses, table.columns))
    rest = [each for each in table.columns if each not in columns]
    named = [e for e in columns if column_names.is_status(e.name) and len(e.name) > 1]
    if len(columns) < 2 or named == columns or any(map(roles.is_status, rest)):
        return
    filled = np.sum([each.filled for each in columns], axis=0)
    # Unlike groups, measurements that each lack a few values are mostly filled together.
    overlap = np.mean(filled > 1)
    if (named and overlap) or (len(rest) > 2 and overlap > 0.5) or overlap > _MOSTLY:
        return
    draft, names = Draft("survival"), [each.name for each in columns]
    times = follow_up.draft_time(draft, rest, few=len(rest) <= 2)
    if not (overlap or named) and any(np.any(each.numbers == 0) for each in columns):
        told = ", ".join(f"{each.filled.sum():,}" for each in columns)
        draft.set("group_columns", names, f"{told} subjects; 1 is the event, and 0 a censoring")
        groups.set_reference(draft, names)
    else:
        draft.ask(
            "group_columns",
            "Is there a column for each group, with 1 for an event and 0 for a censoring? "
            f"{choices(columns, ColumnProfile.describe_categories)} Then write {as_yaml(names)}: "
            "each filled cell is a subject. If not, write event: and its column in place of this "
            "line.",
        )
    yield complete(draft, table, Outcome(times, columns), few=False, grouped=True)


def _could_be_a_groups_statuses(column: ColumnProfile) -> bool:
    flags = bool(column.counts) and {strip_zero_decimals(t) for t in column.counts} <= {"0", "1"}
    return flags and not column.filled.all()
