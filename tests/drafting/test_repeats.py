"""Registry exports, and other files with several rows for a subject."""

import pytest

from survlib.config import read_study
from tests.drafting.drafts import answer, cohorts, draft, only_cohort, questions, subjects

REGISTRY = (
    "{id},{status},{death},{seen},arm,treatment"
    "|a,Dead,9,{no},X,Radiation|a,Dead,9,{no},X,Drugs"
    "|b,Alive,{no},7,Y,Radiation|b,Alive,{no},7,Y,Drugs"
    "|c,Dead,30,12,Y,Radiation|c,Dead,30,12,Y,Drugs|d,Alive,{no},40,X,Drugs"
)
SUBJECTS = [(7, False, "Y"), (9, True, "X"), (30, True, "Y"), (40, False, "X")]
USUAL = {
    "id": "cases.submitter_id",
    "status": "vital_status",
    "death": "days_to_death",
    "seen": "days_to_last_follow_up",
    "no": "'--",
}


@pytest.mark.parametrize(
    "spelling",
    [
        {},
        {"no": "--", "id": "case_submitter_id", "seen": "days_to_last_followup"},
        {"no": "", "id": "CASE_ID", "death": "DAYS_TO_DEATH", "seen": "DAYS_TO_LAST_CONTACT"},
        {"id": "bcr_patient_barcode", "death": "death_days_to", "seen": "last_contact_days_to"},
        {
            "status": "demographic.vital_status",
            "death": "demographic.days_to_death",
            "seen": "diagnoses.days_to_last_follow_up",
        },
    ],
)
def test_a_registrys_export_runs_unedited(study, spelling):
    draft(study, REGISTRY.format(**USUAL | spelling))
    assert subjects(study) == SUBJECTS
    assert (only_cohort(study).unit, only_cohort(study).account.cautions) == ("days", [])


def test_a_column_that_differs_between_a_subjects_rows_is_no_group(study):
    text = draft(study, REGISTRY.format(**USUAL).replace("arm", "site"))
    assert "treatment" not in text
    assert only_cohort(study).groups == ["All"]


def test_a_rows_own_id_does_not_hide_the_subjects(study):
    draft(study, "id,bcr_patient_barcode,days,died|1,a,3,1|2,a,3,1|3,b,5,0|4,c,6,1")
    assert len(subjects(study)) == 3


def test_the_day_of_death_shows_which_code_is_the_event(study):
    draft(study, "status,days_to_death,days_to_last_contact|0,9,|1,,7|0,3,2|1,,20")
    assert [event for _, event, _ in subjects(study)] == [True, False, True, False]


def test_times_in_two_units_are_not_put_together(study):
    draft(study, "vital_status,months_to_death,days_to_last_contact|Dead,9,|Alive,,70|Dead,3,20")
    assert questions(study) == ["time"]


def test_a_status_that_is_not_reported_is_asked_about(study):
    draft(study, REGISTRY.format(**USUAL) + "|e,Not Reported,'--,5,X,Drugs")
    answer(study, "also_missing", "[Not Reported]")
    assert subjects(study) == SUBJECTS


def test_dashes_for_an_arm_are_missing_as_they_are_for_a_time(study):
    draft(study, REGISTRY.format(**USUAL | {"no": "--"}) + "|e,Alive,--,5,--,Drugs")
    assert subjects(study) == SUBJECTS


def test_visits_that_fill_each_others_gaps_are_merged(study):
    draft(study, "id,arm,visit,days,died|a,X,in,,|a,,out,3,1|b,Y,in,,|b,,out,5,0")
    assert subjects(study) == [(3, True, "X"), (5, False, "Y")]


def test_visits_that_disagree_are_asked_about(study):
    text = draft(study, "id,visit,days,died|a,1,3,0|a,2,8,1|b,1,4,0|b,2,9,0")
    assert "are in order of time" in " ".join(text.replace("#", "").split())
    answer(study, "repeats", "last")
    assert subjects(study) == [(8, True, "All"), (9, False, "All")]


def test_a_subject_in_two_arms_is_asked_about(study):
    rows = "|".join(f"s{k},{k + 2},{k % 2},{'XY'[k % 3 % 2]}" for k in range(20))
    draft(study, f"id,days,died,arm|{rows}|s0,2,0,Y")
    assert questions(study) == ["repeats"]


def test_a_registrys_other_endpoints_are_drafted_too(study):
    draft(
        study,
        "vital_status,days_to_death,days_to_last_contact,pfs_days,pfs_event"
        "|Dead,9,,4,1|Alive,,7,7,0|Alive,,20,11,1",
    )
    assert list(read_study(study).analyses) == ["os", "pfs"]
    assert cohorts(study)["pfs"].time.tolist() == [4, 7, 11]


def test_subjects_that_repeat_under_any_name_are_asked_about(study):
    rows = "|".join(f"K-{k},{k + 2},{k % 2}" for k in [*range(20), 3, 4, 4])
    draft(study, f"kennung,days,died|{rows}")
    answer(study, "repeats", "merge")
    assert len(subjects(study)) == 20


def test_a_site_that_repeats_is_not_taken_for_the_subjects(study):
    rows = "|".join(f"K-{k % 15},{k + 2},{k % 2}" for k in range(30))
    draft(study, f"site,days,died|{rows}")
    assert len(subjects(study)) == 30
