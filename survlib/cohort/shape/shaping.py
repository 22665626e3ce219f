"""The steps from the files' rows to one row for each subject, in their order."""

from dataclasses import dataclass

from survlib.cohort.account.model import Shaping
from survlib.cohort.shape.counts import expand_counts, spread_over_groups
from survlib.cohort.shape.joining import join_rows, unmatched_rows
from survlib.cohort.shape.repeats import one_row_each
from survlib.cohort.shape.rows import Rows
from survlib.cohort.shape.selection import refuse_mixed_endpoints, select_rows
from survlib.cohort.shape.spreadsheet_errors import refuse_errors_in_used_columns
from survlib.config import Analysis
from survlib.text.errors import Problems, within


@dataclass(frozen=True)
class Shaped:
    """The rows after `where`, after `repeats`, and at the end, with what each step did."""

    selected: Rows
    distinct: Rows
    subjects: Rows
    account: Shaping
    cautions: list[str]


def shape_rows(rows: Rows, settings: Analysis, problems: Problems) -> Shaped:
    """Apply `join`, `where`, `repeats` and counts.

    A problem that leaves no rows to go on with is raised. Any other is added to `problems`.
    """
    if settings.join:
        with within("join"):
            rows = join_rows(rows, settings.join, settings)
    chosen = select_rows(rows, settings)
    selected = distinct = rows.take(chosen.passing)
    refuse_errors_in_used_columns(selected, settings)
    with problems.gather(settings.files_title):  # mixed endpoints would also show as repeats
        refuse_mixed_endpoints(selected, settings)
        distinct = one_row_each(selected, settings)
    subjects = expand_counts(spread_over_groups(distinct, settings), settings)
    account = Shaping(unmatched_rows(rows), len(selected), len(distinct), chosen.unranged)
    return Shaped(selected, distinct, subjects, account, chosen.cautions)
