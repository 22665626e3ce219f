"""Tables that do not look as the settings for their layout say."""

import random

import pytest

from survlib.cohort.account.sentences import rows_sentences
from survlib.config import Analysis
from tests.cohort.cautions.test_misreads import cautions_from
from tests.helpers import COLUMNS, cohort_from, refusal_from

ENDS = {"time": None, "event": None, "event_times": "death_day", "censor_times": "seen"}
DATED = ENDS | {"start": "s"}
ALL_EVENTS = {"event": None, "no_censoring": True}
WIDE = {"event": None, "group_columns": ["A", "B"]}
CENSUS = {"event": None, "event_count": "dead", "censor_count": "lost"}


@pytest.mark.parametrize(
    ("title", "yes", "no"),
    [("vital_status", "Dead", "Alive"), ("died", "1", "0"), ("DTHFL", "Y", "N")],
)
def test_an_unused_status_that_contradicts_event_times(tmp_path, title, yes, no):
    data = f"death_day,seen,{title} 5,3,{yes} ,7,{no}"
    assert not cautions_from(tmp_path, data, **ENDS)
    undated, dated = cautions_from(tmp_path, f"{data} ,9,{yes} 4,4,{no}", **ENDS)
    assert f"“{title}” is “{yes}” in 1 row (line 4) with no value in “death_day”" in undated
    assert f"“{title}” is “{no}” in 1 row (line 5) with a value in “death_day”" in dated


def test_a_status_says_nothing_of_another_kind_of_event(tmp_path):
    data = "relapse_day,seen,vital_status,status 5,9,Alive,0 ,7,Dead,1"
    assert not cautions_from(tmp_path, data, **ENDS | {"event_times": "relapse_day"})


def test_an_unused_status_beside_no_censoring(tmp_path):
    [caution] = cautions_from(tmp_path, "t,status 5,1 6,0", **ALL_EVENTS)
    assert "set event: status in place of no_censoring" in caution
    assert not cautions_from(tmp_path, "t,status,smoking_status 5,1,0 6,1,1", **ALL_EVENTS)


def test_rows_with_no_time_under_no_censoring(tmp_path):
    [caution] = cautions_from(tmp_path, "t,k 5,a ,b", **ALL_EVENTS)
    assert "no value in “t” for 1 row (line 3)" in caution


def test_event_times_with_no_follow_up_for_the_others_are_refused(tmp_path):
    message = refusal_from(tmp_path, "k,death_day,seen a,5, b,,", **ENDS)
    assert 'censor_times: there is no time for any censored subject in "seen"' in message


def test_an_unreadable_row_is_not_also_said_to_have_no_time(tmp_path):
    assert "no time for any" not in refusal_from(tmp_path, "t,e 5,1 x,0")


def test_0_for_no_event(tmp_path):
    [caution] = cautions_from(tmp_path, "death_day,seen 0,50 20,20 0,70", **ENDS)
    assert "Every subject has a value in “death_day”, so none is censored" in caution


def test_a_placeholder_is_named_even_if_its_rows_are_left_out_as_invalid(tmp_path):
    data = "s,death_day,seen 2020-01-01,2020-03-01, 2020-01-01,1900-01-01,2020-09-01"
    cautions = cautions_from(tmp_path, data, **DATED, invalid_rows="exclude")
    assert any("also_missing: [1900-01-01]" in caution for caution in cautions)


@pytest.mark.parametrize(
    ("rows", "words"),
    [("1,1,0 2,0,1", "each is a subject in every group"), ("1,1, 2,0,", "no such group")],
)
def test_group_columns_that_are_all_filled_or_empty(tmp_path, rows, words):
    assert words in cautions_from(tmp_path, f"t,A,B {rows}", **WIDE)[0]
    assert not cautions_from(tmp_path, "t,A,B 1,1,0 2,,1", **WIDE)


def test_a_line_is_named_once_however_many_of_its_columns_are_wrong(tmp_path):
    assert '"x" (line 2).' in refusal_from(tmp_path, "t,A,B 1,x,x 2,1,", **WIDE)


def test_a_census_that_leaves_out_its_survivors(tmp_path):
    data = "t,at_risk,dead,lost 1,10,2,1 2,7,3,{}"
    assert not cautions_from(tmp_path, data.format(4), **CENSUS)
    [caution] = cautions_from(tmp_path, data.format(0), **CENSUS)
    assert "has 10 on line 2, but that group’s counts add up to 6 subjects" in caution


def test_a_code_is_as_common_as_its_count_says(tmp_path):
    rows = " ".join(f"{t},1,1" for t in range(1, 3000, 70))
    assert "has 999" in cautions_from(tmp_path, f"t,e,n {rows} 999,0,50", count="n")[0]
    assert not cautions_from(tmp_path, f"t,e,n {rows} 999,0,1", count="n")


@pytest.mark.parametrize("title", ["note", "mouse"])
def test_a_mean_under_each_group(tmp_path, title):
    data = f"g,{title},t a,i,5 a,j,8 a,k,14 a,Mean,9 b,l,20 b,m,22 b,n,31 b,Mean,24.3"
    [caution] = cautions_from(tmp_path, data, **ALL_EVENTS, group="g")
    assert f"“{title}” marks 2 rows (lines 5, 9) as a total or a mean" in caution


def test_total_is_also_a_kind_of_gastrectomy(tmp_path):
    data = "t,e,surgery 5,1,Distal 8,0,Distal 3,1,Total 9,1,Subtotal 4,0,Distal 7,1,Total"
    assert not cautions_from(tmp_path, data)


def test_censor_at_in_the_datas_unit(tmp_path):
    data, keys = "t,e 100,1 900,0", {"unit": "days", "report_unit": "years"}
    assert "365 years, which nobody" in cautions_from(tmp_path, data, **keys, censor_at=365)[0]
    assert not cautions_from(tmp_path, data, **keys, censor_at=1)
    assert not cautions_from(tmp_path, data, **keys, censor_at=5)


@pytest.mark.parametrize("status_repeats", [True, False])
def test_a_row_for_each_visit_under_any_title(tmp_path, status_repeats):
    rows = [
        f"P{k},{k + 30 * visit},{k % 2 * (status_repeats or visit == 2)}"
        for k in range(30)
        for visit in (1, 2)
    ]
    [caution] = cautions_from(tmp_path, " ".join(("Kennung,t,e", *rows)))
    assert "“Kennung” repeats a value in 30 rows" in caution


@pytest.mark.parametrize("seed", range(10))
def test_cage_mates_are_no_visits(tmp_path, seed):
    rng = random.Random(seed)
    times = [(k // rng.choice([2, 4]), rng.randint(1, 200)) for k in range(120)]
    rows = [f"C{cage},{min(t, 120)},{int(t < 120)}" for cage, t in times]
    assert not cautions_from(tmp_path, " ".join(("cage,t,e", *rows)))


def test_patients_that_repeat_under_an_id_of_samples(tmp_path):
    data = "sample_id,patient_id,t,e a,1,5,1 b,1,5,1 c,2,7,0"
    assert "“patient_id” repeats a value" in cautions_from(tmp_path, data, id="sample_id")[0]


@pytest.mark.parametrize(
    ("cell", "end", "kind"), [("2021-03-01", 5, "number"), (38, "2021-03-01", "date")]
)
def test_a_range_of_the_wrong_kind(tmp_path, cell, end, kind):
    message = refusal_from(tmp_path, f"t,e,x 1,1,{cell}", where={"x": {"from": end}})
    assert f"not a {kind}, as the range's ends are" in message


def test_rows_that_a_range_finds_blank_are_counted(tmp_path):
    where = {"age": {"from": 50}, "k": "a"}
    cohort = cohort_from(tmp_path, "t,e,age,k 1,1,60,a 2,1,,a 3,1,,b 4,1,40,a", where=where)
    text = rows_sentences(cohort.account, Analysis(**COLUMNS, where=where))
    assert "Another 1 row had no value to compare with a range. No other was left out." in text
