"""Which column is the group, and which group is the reference."""

import pytest

from survlib.drafting.groups import control_among
from tests.drafting.drafts import answer, draft, only_cohort, questions

DIED = [1, 0, 0, 1, 1, 0] * 4


def table(name, cells):
    rows = (f"{k + 3},{died},{cells(k, died)}" for k, died in enumerate(DIED))
    return "|".join([f"days,died,{name}", *rows])


@pytest.mark.parametrize(
    ("labels", "control"),
    [
        (["Drug + Chemo", "Placebo + Chemo"], "Placebo + Chemo"),
        (["Drug", "Chemo/PBO"], "Chemo/PBO"),
        (["Arm A: drug", "Arm B: control"], "Arm B: control"),
        (["Control (saline)", "Drug"], "Control (saline)"),
        (["Drug + standard of care", "Standard of care"], "Standard of care"),
        (["Drug + placebo", "Placebo"], "Placebo"),
        (["A + placebo B", "B + placebo A"], None),
        (["Tight control", "Conventional"], None),
        (["Drug + standard care", "Nothing"], None),
        (["No placebo", "Other"], None),
        (["Placebo then drug", "Drug"], None),
        (["Uncontrolled", "Controlled"], None),
    ],
)
def test_a_control_is_found_only_if_one_arm_qualifies(labels, control):
    assert control_among(labels) == control


def test_a_control_inside_a_longer_name_is_the_reference(study):
    draft(study, "days,died,arm|3,1,Drug + Chemo|4,0,Placebo + Chemo")
    assert only_cohort(study).reference == "Placebo + Chemo"


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("cause_of_death", lambda k, died: "ab"[k % 2]),
        ("EVNTDESC", lambda k, died: "ab"[k % 2]),
        ("why", lambda k, died: ["heart", "cancer"][k % 2] if died else ""),
        ("why", lambda k, died: ["heart", "cancer"][k % 2] if died else "none"),
        ("code", lambda k, died: died + 1),
        ("band", lambda k, died: "early" if k < 12 else "late"),
        ("group", lambda k, died: "Non-survivor" if died else "Survivor"),
    ],
)
def test_a_column_that_restates_the_outcome_is_neither_used_nor_suggested(study, name, cells):
    assert "group:" not in draft(study, table(name, cells))


def test_an_arm_that_lines_up_with_the_status_is_asked_about(study):
    draft(study, table("group", lambda k, died: "AB"[died]))
    assert questions(study) == ["group"]


def test_a_drug_that_saves_everyone_is_still_compared_with_its_control(study):
    draft(study, table("group", lambda k, died: "Vehicle" if died else "Drug"))
    assert only_cohort(study).groups == ["Drug", "Vehicle"]


def test_a_population_flag_is_asked_about_and_is_no_group(study):
    text = draft(study, table("ITTPFL", lambda k, died: "N" if k < 3 else "Y"))
    assert "group:" not in text
    answer(study, "where", "{ITTPFL: [N, Y]}")
    assert only_cohort(study).account.cautions == []
