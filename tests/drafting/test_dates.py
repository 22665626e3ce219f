"""Files of dates, and codes for no value among dates and times."""

import pytest

from survlib.config import read_study
from tests.cohort.writers import subjects_of
from tests.drafting.drafts import answer, cohorts, draft, only_cohort, questions, subjects

ROWS = (
    "|2020-01-01,2020-01-11,2020-01-21,2020-01-21"
    "|2020-01-01,,,2020-01-31|2020-01-01,,2020-01-06,|2020-01-01,2020-01-08,,2020-01-16"
)
OS = [(20, True), (30, False), (5, True), (15, False)]
PFS = [(10, True), (30, False), (5, True), (7, True)]


def outcomes(study):
    return [[row[:2] for row in subjects_of(own)] for own in cohorts(study).values()]


def with_column(name, cells):
    """The usual dates, with one more column."""
    lines = f"randomised,progression,death,last_seen{ROWS}".split("|")
    return "|".join(f"{line},{cell}" for line, cell in zip(lines, [name, *cells], strict=True))


@pytest.mark.parametrize(
    "header",
    [
        "randomised,progression,death,last_seen",
        "Date of surgery,Date of recurrence,Date of death,Date of last follow-up",
        "RANDDT,PD_DATE,DTHDT,LSTALVDT",
        "dx_date,relapse_date,dod,last_known_alive",
    ],
)
def test_dates_give_survival_and_the_first_of_two_events(study, header):
    draft(study, header + ROWS)
    assert outcomes(study) == [OS, PFS]


def test_times_to_each_event_do_the_same(study):
    draft(study, "days_to_relapse,days_to_death,days_to_last_contact|10,20,20|,,30|,5,|7,,15")
    assert outcomes(study) == [OS, PFS]


def test_a_status_that_agrees_with_the_dates_changes_nothing(study):
    draft(study, with_column("vital_status", ["Dead", "Alive", "Dead", "Alive"]))
    assert outcomes(study) == [OS, PFS]


def test_a_death_with_no_date_is_not_taken_for_a_censoring(study):
    draft(study, with_column("vital_status", ["Dead", "Dead", "Dead", "Alive"]))
    assert only_cohort(study).event.tolist() == [True, True, True, False]


def test_two_starts_make_one_question_for_all_the_endpoints(study, capsys):
    draft(study, with_column("diagnosis", ["2019-12-01"] * 4))
    assert "1 question open" in capsys.readouterr().err
    answer(study, "start", "randomised")
    assert outcomes(study) == [OS, PFS]


def test_an_unknown_date_may_be_the_start_unless_there_is_a_randomisation(study):
    draft(study, text := with_column("transplant", ["2020-01-02"] * 4))
    assert outcomes(study) == [OS, PFS]
    draft(other := study.with_name("other"), text.replace("randomised", "diagnosis"))
    assert questions(other) == ["start"]


def test_which_contact_ends_the_watch_for_progression_is_asked(study):
    draft(study, with_column("last_scan", ["2020-01-11", "2020-01-20", "", "2020-01-08"]))
    answer(study, "censor_times", "[last_seen]")
    assert outcomes(study) == [OS, PFS]


def test_survivors_with_no_last_contact_are_asked_about(study):
    draft(study, "entered,death,closed|2020-01-01,2020-01-05,|2020-01-01,,2020-03-01")
    answer(study, "censor_times", "[closed]")
    assert outcomes(study) == [[(4, True), (60, False)]]


def test_an_events_date_that_everyone_has_is_not_taken_for_an_event(study):
    rows = "|2020-01-01,2020-01-05,2020-02-01,1|2020-01-01,2020-03-01,2020-03-01,0"
    draft(study, f"entered,relapse_date,last_seen,rel{rows}")
    assert "end" in questions(study)


@pytest.mark.parametrize(
    ("ends", "unit", "times"),
    [
        (("2020-01-01 09:30", "2020-01-02 06:00"), "hours", [1.5, 22]),
        (("2020-01-01 09:30", "2020-01-01 11:00"), "hours", [1.5, 3]),
        (("2020-03-01 09:30", "2020-04-01 06:00"), "days", [60, 91]),
    ],
)
def test_short_follow_up_with_clock_times_is_in_hours(study, ends, unit, times):
    draft(study, "admitted,ended,died|2020-01-01 08:00,{},1|2020-01-01 08:00,{},0".format(*ends))
    assert only_cohort(study).unit == unit
    assert only_cohort(study).time == pytest.approx(times)


@pytest.mark.parametrize("name", ["hr", "HR", "h", "min", "min_days", "hr_max"])
def test_a_heart_rate_or_a_minimum_is_no_time(study, name):
    draft(study, f"{name},days,died|61,3,1|90,4,0|75,5,1")
    assert only_cohort(study).time.tolist() == [3, 4, 5]


def test_a_heart_rate_is_no_time_even_if_nothing_else_is(study):
    draft(study, "hr,died|61,1|90,0|75,1")
    assert questions(study) == ["time"]


@pytest.mark.parametrize(
    ("name", "unit"), [("hours", "hours"), ("time_h", "hours"), ("Time (min)", "minutes")]
)
def test_hours_and_minutes_are_units_where_a_name_is_plain(study, name, unit):
    draft(study, f"{name},died|3,1|4,0|5,1")
    assert read_study(study).analyses["survival"].unit == unit


@pytest.mark.parametrize("code", ["9999", "-99"])
def test_a_code_among_times_is_asked_about(study, code):
    rows = "|".join(f"{time},{time % 2}" for time in range(3, 33))
    draft(study, f"days,died|{rows}|{code},1|{code},0")
    answer(study, "also_missing", f"[{code}]")
    assert len(subjects(study)) == 30


@pytest.mark.parametrize("code", ["1900-01-01", "9999-12-31", "0000-00-00"])
def test_a_placeholder_for_a_date_is_asked_about(study, code):
    rows = ROWS.replace(",,,", f",{code},{code},").replace(",,", f",{code},")
    draft(study, f"randomised,progression,death,last_seen{rows}")
    answer(study, "also_missing", f'["{code}"]')
    assert outcomes(study) == [OS, PFS]
