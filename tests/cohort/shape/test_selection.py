import pytest

from tests.helpers import cohort_from, refusal_from

DATA = (
    "t,e,age,site,day 1,1,17,A,2020-01-01 2,1,18,X,2020-06-30 3,1,40.5,,2020-07-01 "
    "4,1,65,A, 5,1,,B,2021-01-01 6,1,--,X,2021-01-02"
)


@pytest.mark.parametrize(
    ("where", "times"),
    [
        ({"age": {"from": 18}}, [2, 3, 4]),
        ({"age": {"above": 18}}, [3, 4]),
        ({"age": {"to": 65}}, [1, 2, 3, 4]),
        ({"age": {"from": 18, "below": 65}}, [2, 3]),
        ({"age": {"from": 0, "not": ["18"]}}, [1, 3, 4]),
        ({"site": {"not": ["X"]}}, [1, 3, 4, 5]),
        ({"site": {"not": ["X", ""]}}, [1, 4, 5]),
        ({"day": {"above": "2020-06-30", "to": "2021-01-01"}}, [3, 5]),
        ({"age": {"below": 65}, "site": {"not": "X"}}, [1, 3]),
    ],
)
def test_ranges_and_exclusions(tmp_path, where, times):
    assert cohort_from(tmp_path, DATA, where=where).time.tolist() == times


def test_a_word_in_a_range_is_refused_unless_its_row_is_left_out_anyway(tmp_path):
    data, age = "t,e,age,k 1,1,50,a 2,1,>89,b", {"age": {"from": 18}}
    assert '">89" (line 3)' in refusal_from(tmp_path, data, where=age)
    assert cohort_from(tmp_path, data, where=age | {"k": "a"}).time.tolist() == [1]


def test_a_misspelt_exclusion_does_not_pass_in_silence(tmp_path):
    [caution] = cohort_from(tmp_path, DATA, where={"site": {"not": "Z"}}).account.cautions
    assert "No row has “Z” in “site”" in caution
    assert 'has no "x"' in refusal_from(tmp_path, DATA, where={"site": {"not": "x"}})


@pytest.mark.parametrize(
    "error", ["#REF!", "#DIV/0!", "#NAME?", "#WERT!", "#NV", "####", "Err:502"]
)
@pytest.mark.parametrize(
    "use",
    [{"group": "x"}, {"strata": "x"}, {"covariates": "x"}, {"where": {"x": "a"}}, {"id": "x"}],
)
def test_a_spreadsheets_error_is_refused_unless_listed(tmp_path, error, use):
    data = f"t,e,x 1,1,a 2,1,{error}"
    assert f'column "x" has "{error}" (line 3)' in refusal_from(tmp_path, data, **use)
    assert cohort_from(tmp_path, data, **use, also_missing=[error]).time[0] == 1


def test_labels_that_only_start_with_a_hash_are_values(tmp_path):
    assert cohort_from(tmp_path, "t,e,g 1,1,#1 2,1,#two", group="g").groups == ["#1", "#two"]


def test_a_registrys_dashes(tmp_path):
    data = "t,e,g,x 1,1,++,5 2,0,--,-- 3,1,'--,7 --,1,++,8 '--,1,++,9 4,--,++,6"
    cohort = cohort_from(tmp_path, data, group="g", covariates="x")
    assert cohort.account.rows.missing == {"time": 2, "entry": 0, "status": 1, "group": 1}
    assert (cohort.groups, cohort.variables.known("x").tolist()) == (["++", "--"], [True, False])
    [caution] = cohort.account.cautions
    assert "“g” has “--” in 1 row (line 3), taken for a category" in caution
    for cure in ({"also_missing": "--"}, {"labels": {"++": "High", "--": "None"}}):
        assert not cohort_from(tmp_path, data, group="g", **cure).account.cautions


def test_also_missing_adds_to_the_usual_list(tmp_path):
    cohort = cohort_from(tmp_path, "t,e 1,1 2,0 NA,1 -9,1 -9.0,1 unk,1", also_missing=["-9", "UNK"])
    assert (cohort.time.tolist(), cohort.account.rows.missing["time"]) == ([1, 2], 4)
