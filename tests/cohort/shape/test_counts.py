import pytest

from survlib.config import limits
from tests.helpers import cohort_from, refusal_from

CENSUS = {"event": None, "event_count": "dead", "censor_count": "lost"}
WIDE = {"event": None, "group_columns": ["Placebo", "Drug"]}


def outcomes_of(cohort):
    return list(zip(cohort.time.tolist(), cohort.event.tolist(), strict=True))


def test_a_count_repeats_its_row_and_0_removes_it(tmp_path):
    cohort = cohort_from(tmp_path, "t,e,g,n 1,1,A,2 2,0,A,1.0 3,1,B,0", count="n", group="g")
    assert (outcomes_of(cohort), cohort.groups) == ([(1, True), (1, True), (2, False)], ["A"])


def test_rows_left_out_are_counted_as_subjects_and_told_as_lines(tmp_path):
    assert cohort_from(tmp_path, "t,e,n 1,1,2 2,0,1 ,1,5", count="n").account.rows.excluded == 5
    assert '"-1" (line 3).' in refusal_from(tmp_path, "t,e,n 1,1,2 -1,0,9", count="n")


@pytest.mark.parametrize("count", ["-1", "1.5", "", "NA", "few", "inf"])
def test_a_count_must_be_whole(tmp_path, count):
    assert "(line 3). A count must" in refusal_from(tmp_path, f"t,e,n 1,1,2 2,1,{count}", count="n")


@pytest.mark.parametrize("count", [limits.MOST_ROWS, "1e300"])
def test_the_limit_on_rows_counts_expanded_ones(tmp_path, count):
    assert "limit on rows" in refusal_from(tmp_path, f"t,e,n 1,1,1 2,1,{count}", count="n")


def test_a_census_has_both_counts_and_a_blank_is_none(tmp_path):
    cohort = cohort_from(tmp_path, "t,dead,lost 1,2,1 2,0,0 3,,1", **CENSUS)
    assert outcomes_of(cohort) == [(1, True), (1, True), (1, False), (3, False)]


def test_a_column_for_each_group(tmp_path):
    cohort = cohort_from(tmp_path, "t,Drug,Placebo 1,1, 2,,0 3,0,1 4,,", **WIDE)
    assert (cohort.groups, cohort.group.tolist()) == (["Placebo", "Drug"], [1, 0, 0, 1])
    assert outcomes_of(cohort) == [(1, True), (2, False), (3, True), (3, False)]
    assert cohort.account.rows.excluded == 1


def test_the_groups_columns_share_one_coding(tmp_path):
    data = "t,Drug,Placebo 1,1, 2,,2 3,,1"
    assert "event_values" in refusal_from(tmp_path, data, **WIDE)
    labels = {"Drug": "New", "Placebo": "Old"}
    cohort = cohort_from(tmp_path, data, **WIDE, event_values="2", labels=labels)
    assert (cohort.event.tolist(), cohort.groups) == ([False, True, False], ["New", "Old"])
