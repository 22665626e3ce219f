"""Files with no status column: Prism's layout, marked times, and no censoring."""

import pytest

from tests.drafting.drafts import answer, draft, only_cohort, questions, subjects


@pytest.mark.parametrize("time", ["Days", "Days elapsed", "X"])
def test_prisms_layout_runs_unedited(study, time):
    draft(study, f"{time},Treated,Vehicle|3,1,|4,,1|5,0,|6,,1")
    assert subjects(study) == [
        *((3, True, "Treated"), (4, True, "Vehicle")),
        *((5, False, "Treated"), (6, True, "Vehicle")),
    ]
    assert only_cohort(study).reference == "Vehicle"


def test_groups_named_by_letters_are_no_statuses(study):
    draft(study, "days,C,D,E|3,1,,|4,,1,|5,,,0|6,,0,")
    assert only_cohort(study).groups == ["C", "D", "E"]


@pytest.mark.parametrize(
    "text",
    [
        "days,A,B|3,1,1|4,,1|5,0,|6,,0",
        "days,male,female|3,1,|4,,1|5,1,",
        "days,Primary,Relapsed|3,1,|4,,1|5,0,|6,,0",
    ],
)
def test_what_only_resembles_prisms_layout_is_asked_about(study, text):
    draft(study, text)
    assert questions(study) == ["group_columns"]


def test_flags_with_gaps_beside_a_status_are_no_groups(study):
    draft(study, "days,died,smoker,diabetic,age|3,1,1,,50|4,0,,0,60|5,1,0,,70")
    assert only_cohort(study).groups == ["All"]


def test_marked_times_run_unedited(study):
    draft(study, "weeks,drug|6,X|6.5+,X|9 +,Y|11+,Y")
    assert subjects(study) == [(6, True, "X"), (6.5, False, "X"), (9, False, "Y"), (11, False, "Y")]


def test_a_mark_that_may_point_to_a_note_is_asked_about(study):
    draft(study, "weeks,arm|6,X|7*,X|9,Y")
    answer(study, "censor_mark", '"*"')
    assert only_cohort(study).event.tolist() == [True, False, True]


def test_another_groups_times_are_not_the_groups(study):
    draft(study, "Placebo,Drug|1,6|1,6+|2,7|3,9+|4,10|5,11+|8,13")
    answer(study, "censor_mark", "+")
    assert only_cohort(study).groups == ["All"]


def test_marks_are_used_beside_a_status_only_if_they_agree(study):
    draft(study, "weeks,died|6,1|7+,0|9,1|12+,0")
    assert only_cohort(study).event.tolist() == [True, False, True, False]
    draft(other := study.with_name("other"), "weeks,died|6,1|7+,0|9,0|12+,0")
    assert questions(other) == ["censor_mark"]


def test_an_age_of_90_or_more_is_no_marked_time(study):
    draft(study, "age,days,died|61,3,1|90+,4,0|75,5,1")
    assert only_cohort(study).time.tolist() == [3, 4, 5]


@pytest.mark.parametrize("name", ["arm", "strain"])
def test_a_file_with_no_status_asks_whether_nobody_was_censored(study, name):
    draft(study, f"{name},days|wild,3|mutant,4|wild,5")
    answer(study, "no_censoring", "true")
    assert only_cohort(study).event.all()


def test_a_marked_time_in_the_first_row_is_not_taken_for_a_title(study):
    draft(study, "arm,weeks|X,12+|X,3|Y,14+|Y,5")
    assert only_cohort(study).event.tolist() == [False, True, False, True]
