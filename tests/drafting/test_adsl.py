"""An ADTTE with an ADSL beside it."""

import pytest

from tests.cohort.writers import write_xlsx
from tests.drafting.drafts import answer, draft, only_cohort, subjects, write

ADTTE = "USUBJID,PARAMCD,AVAL,CNSR|a,OS,3,0|b,OS,4,1|c,OS,5,0"
WITH_ARM = "USUBJID,PARAMCD,AVAL,CNSR,TRTP|a,OS,3,0,Drug|b,OS,4,1,Placebo|c,OS,5,0,Drug"
ADSL = "USUBJID,TRT01P,ITTFL|c,Drug,Y|b,Placebo,Y|a,Drug,Y"
SUBJECTS = [(3, True, "Drug"), (4, False, "Placebo"), (5, True, "Drug")]


@pytest.mark.parametrize(
    ("adtte", "adsl"),
    [("adtte.csv", "adsl.csv"), ("ADTTE.csv", "ADSL.txt"), ("t1_adtte.csv", "t1_adsl.csv")],
)
def test_the_arm_is_joined_from_the_adsl(study, adtte, adsl):
    write(study, ADSL, adsl)
    write(study, "USUBJID,TRT01P|a,X|b,X|c,Y", "old_adsl.csv")
    draft(study, ADTTE, adtte)
    assert (subjects(study), only_cohort(study).reference) == (SUBJECTS, "Placebo")


def test_the_adsl_may_be_another_sheet(study):
    adsl, adtte = ([line.split(",") for line in text.split("|")] for text in (ADSL, ADTTE))
    write_xlsx(study.parent / "d.xlsx", ADSL=adsl, ADTTE=adtte)
    draft(study, None, "d.xlsx")
    assert subjects(study) == SUBJECTS


@pytest.mark.parametrize("adtte", [ADTTE, WITH_ARM])
def test_a_population_that_only_the_adsl_has_is_asked_about(study, adtte):
    write(study, ADSL.replace("c,Drug,Y", "c,Drug,N"), "adsl.csv")
    draft(study, adtte, "adtte.csv")
    answer(study, "where", "{ITTFL: Y}")
    assert subjects(study) == SUBJECTS[:2]


def test_an_adsl_that_is_not_needed_is_only_offered(study):
    write(study, ADSL, "adsl.csv")
    assert "# join: {file: " in draft(study, WITH_ARM, "adtte.csv")
    assert subjects(study) == SUBJECTS


@pytest.mark.parametrize(
    ("adsl", "fault"), [(ADSL + "|a,Drug,Y", "repeats"), (ADSL.replace("|a,", "|z,"), "no row")]
)
def test_an_adsl_that_does_not_fit_is_warned_of(study, adsl, fault, capsys):
    write(study, adsl, "adsl.csv")
    assert "# join: " in draft(study, ADTTE, "adtte.csv")
    assert fault in capsys.readouterr().err


@pytest.mark.parametrize("adsl", ["USUBJID,TRT01P|x,A|y,B", "not a table"])
def test_another_studys_adsl_is_passed_over(study, adsl):
    write(study, adsl, "adsl.csv")
    assert "join" not in draft(study, ADTTE, "adtte.csv").partition("analyses:")[2]


def test_beside_a_file_of_another_name_with_its_own_arm_it_is_only_offered(study):
    write(study, ADSL.replace("c,Drug,Y", "c,Drug,N"), "adsl.csv")
    assert '"ITTFL"' in draft(study, WITH_ARM)
    assert subjects(study) == SUBJECTS
