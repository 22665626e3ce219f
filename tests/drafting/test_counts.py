"""Count tables and census tables."""

import pytest

from tests.drafting.drafts import answer, draft, only_cohort, questions, subjects

TALLY = "|X,3,1,2|X,5,0,1|Y,3,1,0|Y,5,1,3"
EXPANDED = [*[(3, True, "X")] * 2, (5, False, "X"), *[(5, True, "Y")] * 3]


@pytest.mark.parametrize("name", ["count", "Freq", "n_patients", "Number of animals"])
def test_a_count_table_runs_unedited(study, name):
    draft(study, f"strain,days,died,{name}{TALLY}")
    assert subjects(study) == EXPANDED


@pytest.mark.parametrize("name", ["n", "number"])
def test_a_name_that_may_be_a_counts_is_asked_about(study, name):
    draft(study, f"arm,days,died,{name}{TALLY}")
    answer(study, "count", name)
    assert subjects(study) == EXPANDED


@pytest.mark.parametrize(
    "text",
    [
        "id,days,died,count|a,3,1,20|b,4,0,7|c,5,1,9",
        "age,days,died,count|61,3,1,20|72,4,0,7|55,5,1,9",
        "days,died,frequency|3,1,2|3,1,1|5,0,2",
    ],
)
def test_a_count_in_a_table_of_subjects_is_asked_about(study, text):
    draft(study, text)
    answer(study, "count", "false")
    assert len(subjects(study)) == 3


@pytest.mark.parametrize(
    "text",
    [
        "n,days,died|1,3,1|2,4,0|3,5,1",
        "days,died,platelet_count|3,1,200|4,0,170|5,1,310",
        "days,died,N,M,age|3,1,2,0,50|4,0,0,0,61|5,1,3,1,70",
    ],
)
def test_other_numbers_are_no_counts(study, text):
    draft(study, text)
    assert (len(subjects(study)), only_cohort(study).account.cautions) == (3, [])


@pytest.mark.parametrize("names", ["dead,lost", "Deaths,Censored", "n.event,n.censor", "d,w"])
def test_a_census_runs_unedited(study, names):
    draft(study, f"diet,day,{names}|X,3,3,0|X,5,0,2|Y,3,1,1")
    assert subjects(study) == [
        *[(3, False, "Y"), *[(3, True, "X")] * 3, (3, True, "Y")],
        *[(5, False, "X")] * 2,
    ]


def test_a_census_may_have_the_numbers_at_risk(study):
    draft(study, "week,at_risk,deaths,withdrawn|1,9,3,1|2,5,1,0|3,4,2,2")
    assert (len(subjects(study)), only_cohort(study).groups) == (9, ["All"])


@pytest.mark.parametrize(
    "text",
    [
        "week,at_risk,deaths,withdrawn|1,90,3,1|2,86,1,0|3,85,2,2",  # survivors are not counted
        "day,dead,lost|1,1,0|2,3,2|3,4,0|4,7,0|5,9,3",  # a running total
        "day,dead,lost,withdrawn|1,3,0,1|2,1,2,0|3,4,0,0",
        "days,event,censored|3,1,0|4,2,0|5,0,1|6,3,0",  # codes for causes
    ],
)
def test_counts_that_may_mislead_are_asked_about(study, text):
    draft(study, text)
    assert questions(study) == ["censor_count"]


def test_flags_for_dead_and_lost_are_no_census(study):
    draft(study, "days,dead,lost,age,sex|3,1,0,50,f|4,0,1,60,m|5,0,0,70,f")
    assert len(subjects(study)) == 3


def test_a_census_of_deaths_alone_asks_about_censoring(study):
    draft(study, "day,deaths|2,1|4,5|6,2")
    answer(study, "no_censoring", "true")
    assert only_cohort(study).event.tolist() == [True] * 8
