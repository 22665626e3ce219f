"""What a preset's file says of the event, the origin and the population."""

import json

import pytest

from survlib.cohort.interpret import vocabulary
from tests.cohort.writers import dataset_json, load, load_text

ADTTE = (
    "PARAMCD,PARAM,AVAL,CNSR,TRTP,ITTFL,SAFFL,ANL01FL,T|OS,Overall Survival,1,0,A,Y,Y,Y,3|"
    "OS,Overall Survival,2,1,B,Y,N,Y,4|OS,Overall Survival,3,0,B,N,Y,Y,5|"
    "TTR,Time to Rash,1,0,A,Y,Y,Y,3"
)
PORTAL = (
    "OS_MONTHS,OS_STATUS,DSS_MONTHS,DSS_STATUS,PFS_MONTHS,PFS_STATUS,T|"
    "1,1:DECEASED,1,1:DEAD WITH TUMOR,1,1:PROGRESSION,1|"
    "2,0:LIVING,2,0:ALIVE OR DEAD TUMOR FREE,2,0:CENSORED,2"
)
DEATH = {"event_name": "death"}


@pytest.mark.parametrize(
    ("code", "title", "event"),
    [
        ("OS", "", "death"),
        ("PFS", "", "progression or death"),
        ("PFS2", "", ""),
        ("DFS", "Disease-Free Survival", ""),
        ("X", "Overall Survival (Months)", "death"),
        ("X", "Overall survival from randomization", "death"),
        ("X", "Progression-Free Survival by Investigator (days)", "progression or death"),
        ("PFS", "Progression-Free Survival 2", ""),
        ("PFS", "Progression-Free Survival (second line)", ""),
        ("OS", "Overall Survival or Transplant", ""),
        ("OS", "Time to Onset of Symptoms", "onset of symptoms"),
        ("X", "Time to First Serious AE (days)", "first serious AE"),
        ("X", "TIME TO FIRST AE OR DEATH", "first AE or death"),
        ("X", "Time to Death, MI or Stroke", "death, MI or stroke"),
        ("X", "Time to Death from Any Cause", "death from any cause"),
        ("X", "Time from Surgery to Crohn's Relapse", "Crohn's relapse"),
        ("X", "Time to\nHepatitis B", "hepatitis B"),
        ("X", "Time to Event", ""),
        ("X", "Death (Cardiovascular)", ""),
        ("X", "Death, MI, Stroke", ""),
        ("X", "Time to Relapse (Weeks) by Investigator", "relapse by investigator"),
        ("X", "Time to Death or Last Contact", ""),
        ("X", "Time to \u202eRash", ""),
        ("X", "Time to " + "very " * 20 + "late rash", ""),
        ("DOR", "Duration of Response", ""),
    ],
)
def test_a_parameters_event(code, title, event):
    assert vocabulary.event_of_parameter(code, title) == event


@pytest.mark.parametrize(
    ("code", "title", "label", "origin"),
    [
        ("OS", "Overall Survival", "Date of Randomization", "randomisation"),
        ("OS", "Overall Survival", "Date of First Dose", "first dose"),
        ("OS", "Overall Survival", "Time to Event Origin Date for Subject", ""),
        ("OS", "Overall Survival", "Date of Randomization or First Dose", ""),
        ("X", "Time to Death from Any Cause", "Randomization Date", "randomisation"),
        ("X", "Time from Surgery to Death (days)", "Date of Randomization", "surgery"),
        ("X", "Survival after Progression", "Date of Randomization", ""),
        ("X", "Duration of Response", "Date of Randomization", ""),
        ("DOR", "", "Date of Randomization", ""),
    ],
)
def test_a_parameters_origin(code, title, label, origin):
    assert vocabulary.origin_of_parameter(code, title, label) == origin


@pytest.mark.parametrize(
    ("keys", "stated"),
    [
        ({}, DEATH),
        ({"endpoint": "TTR"}, {"event_name": "rash"}),
        ({"endpoint": None, "where": {"PARAMCD": "TTR"}}, {"event_name": "rash"}),
        ({"endpoint": None, "group": "PARAMCD"}, {}),
        ({"time": "T"}, {}),
        ({"event": "CNSR", "event_values": ["1"]}, {}),
        ({"no_censoring": True}, {}),
        ({"where": {"ITTFL": "Y"}}, DEATH | {"population": "Intention to treat"}),
        ({"where": {"saffl": "Y", "ANL01FL": "Y"}}, DEATH | {"population": "Safety population"}),
        ({"where": {"ITTFL": "N"}}, DEATH),
        ({"where": {"ITTFL": ["N", "Y"]}}, DEATH),
        ({"where": {"ITTFL": "Y", "SAFFL": "Y"}}, DEATH),
        ({"where": {"ITTFL": "Y", "TRTP": "A"}}, DEATH),
        ({"where": {"ITTFL": {"not": "Y"}}}, DEATH),
    ],
)
def test_adtte_states_only_what_the_settings_leave_true(tmp_path, keys, stated):
    keys = {"preset": "adtte", "endpoint": "OS"} | keys
    assert load_text(tmp_path, ADTTE, **keys).account.stated == stated


def test_the_label_of_startdt_is_the_origin_if_the_files_agree(tmp_path):
    for name, label in (("a", "Date of Randomization"), ("b", "Date of Surgery")):
        start = {"dataType": "date", "label": label}
        columns = {"AVAL": "integer", "CNSR": "integer", "TRTP": "string", "STARTDT": start}
        document = dataset_json(columns, [[1, 0, name, "2020-01-31"]])
        (tmp_path / f"{name}.json").write_text(json.dumps(document))
    path = tmp_path / "a.json"
    assert load(path, preset="adtte").account.stated == {"time_origin": "randomisation"}
    assert load(path, preset="adtte", file="*.json").account.stated == {}
    assert load(path, preset="adtte", time="CNSR").account.stated == {}


@pytest.mark.parametrize(
    ("keys", "stated"),
    [
        ({}, DEATH),
        ({"endpoint": "dss"}, {"event_name": "disease-specific death"}),
        ({"endpoint": "PFS"}, {}),
        ({"time": "T"}, {}),
        ({"event_values": ["0"], "censor_values": ["1"]}, {}),
        ({"time": "PFS_MONTHS", "event": "PFS_STATUS"}, {}),
    ],
)
def test_cbioportal_states_the_event_of_its_own_coding(tmp_path, keys, stated):
    assert load_text(tmp_path, PORTAL, preset="cbioportal", **keys).account.stated == stated


def test_nothing_is_stated_without_a_preset(tmp_path):
    where = {"PARAMCD": "OS", "ITTFL": "Y"}
    assert load_text(tmp_path, ADTTE, time="AVAL", censor="CNSR", where=where).account.stated == {}
