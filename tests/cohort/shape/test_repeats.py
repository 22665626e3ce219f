import pytest

from tests.helpers import cohort_from, refusal_from

MERGE = {"id": "id", "repeats": "merge"}


def test_rows_that_agree_or_are_empty_make_one_subject(tmp_path):
    data = "id,t,e,g,drug a,5,1,A,x b,,,B,x a,5.0,1,,y b,7,0,'--,z a,NA,,A,z"
    cohort = cohort_from(tmp_path, data, **MERGE, group="g")
    assert (cohort.time.tolist(), cohort.event.tolist()) == ([5, 7], [True, False])
    assert (cohort.group.tolist(), cohort.account.rows.excluded) == ([0, 1], 0)
    assert (cohort.account.shaping.selected, cohort.account.shaping.distinct) == (5, 2)


def test_rows_that_disagree_are_refused_with_the_subject_and_both_cells(tmp_path):
    refusal = refusal_from(tmp_path, "id,t,e a,5,1 b,6,0 a,77,1", **MERGE)
    assert 'column "t" has both "5" (line 2) and "77" (line 4) for "a"' in refusal


@pytest.mark.parametrize(("repeats", "times"), [("first", [1, 2]), ("last", [3, 4])])
def test_first_and_last_come_after_where(tmp_path, repeats, times):
    data = "id,t,e,k a,9,1,n a,1,1,y b,2,0,y a,3,0,y b,4,1,y b,8,1,n"
    cohort = cohort_from(tmp_path, data, id="id", repeats=repeats, where={"k": "y"})
    assert cohort.time.tolist() == times


@pytest.mark.parametrize("wanted", ["F", {"not": "M"}])
def test_an_empty_cell_of_where_goes_with_its_subjects_others(tmp_path, wanted):
    data = "id,sex,t,e a,F,, a,,5,1 b,M,, b,,6,1 c,,7,0 c,F,,"
    assert cohort_from(tmp_path, data, **MERGE, where={"sex": wanted}).time.tolist() == [5, 7]


def test_a_row_with_no_id_is_never_merged(tmp_path):
    assert "every row must say whose" in refusal_from(tmp_path, "id,t,e ,1,1 ,1,1", **MERGE)
