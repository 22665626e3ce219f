"""The words that init drafts for the report."""

import re

import pandas as pd
import pyreadstat
import pytest

from survlib.config import read_study
from tests.drafting.drafts import draft, questions, write


def set_to(key, text):
    """The values of a key, on the lines that are not commented out."""
    return re.findall(rf'^ *{key}: "?(.*?)"?(?: #.*)?$', text, re.MULTILINE)


@pytest.mark.parametrize(
    ("header", "event", "censored", "name"),
    [
        ("days,died", "1", "0", "death"),
        ("days,relapsed", "yes", "no", "relapse"),
        ("days,recurrence", "Y", "N", "recurrence"),
        ("days,status", "Dead", "Alive", "death"),
        ("days,vital_status", "DECEASED", "LIVING", "death"),
        ("os_months,status", "1", "0", "death"),
        ("os_time,os_cnsr", "0", "1", "death"),
        ("pfs_time,pfs_event", "1", "0", "progression or death"),
        ("days_from_entry_to_death,status", "1", "0", "death"),
        ("days,status", "1", "0", None),
        ("survival_time,event", "1", "0", None),
        ("days,alive", "0", "1", None),
        ("os_months,alive", "0", "1", None),
        ("days,death", "2", "1", None),
        ("days,relapse_free", "0", "1", None),
        ("days,cardiac_death", "Dead", "Alive", None),
        ("days,death_from_cancer", "Dead", "Alive", None),
        ("days,graft_status", "Dead", "Alive", None),
        ("dfs_time,dfs_event", "1", "0", None),
        ("pfs_months,status", "Dead", "Alive", None),
        ("days,dss_status", "Dead", "Alive", None),
    ],
)
def test_the_event_is_named_only_if_the_file_is_plain(study, header, event, censored, name):
    text = draft(study, f"{header}|5,{event}|8,{censored}|12,{event}|20,{censored}")
    assert set_to("event_name", text) == ([name] if name else [])
    assert ("# event_name: " in text) == (name is None)


@pytest.mark.parametrize(
    ("caption", "label", "names"),
    [
        ("Patient died", "Yes", ["death"]),
        ("Death from melanoma", "Yes", []),
        ("Death or transplant", "Yes", []),
        ("", "Died of cancer", []),
    ],
)
def test_a_label_that_qualifies_the_event_leaves_it_unnamed(study, caption, label, names):
    pyreadstat.write_sav(
        pd.DataFrame({"days": [5, 8, 12], "died": [1, 0, 1]}),
        study.parent / "d.sav",
        column_labels=["Days since diagnosis", caption],
        variable_value_labels={"died": {0: "No", 1: label}},
    )
    text = draft(study, None, "d.sav")
    assert (set_to("event_name", text), set_to("time_origin", text)) == (names, ["diagnosis"])


def test_dates_name_the_origin_and_each_endpoints_events(study):
    text = draft(
        study,
        "rand_date,relapse_date,death_date,last_seen|2020-01-13,2020-03-14,2020-05-15,2020-05-15|"
        "2020-01-14,,,2021-01-15|2020-01-15,2020-06-16,,2021-02-17",
    )
    words = [(a.event_name, a.time_origin, a.role) for a in read_study(study).analyses.values()]
    assert words == [("death", "randomisation", None), ("relapse or death", "randomisation", None)]
    assert 'time_origin: randomisation # from the name "rand_date"' in text
    assert text.count("# role: primary") == 1


def test_what_the_file_does_not_say_is_offered_and_stops_no_run(study):
    text = draft(study, "start,end,event|2020-01-13,2020-03-14,1|2020-01-14,2021-01-15,0")
    assert "role" not in text
    keys = ("event_name", "time_origin", "population", "data_cutoff")
    assert [set_to(key, text) for key in keys] == [[]] * 4
    (study / "config.yaml").write_text(re.sub(rf"# ({'|'.join(keys)}):", r"\1:", text))
    settings = read_study(study)
    assert (settings.data_cutoff, settings.analyses["survival"].event_name) == (
        "30 June 2024",
        "death",
    )


def test_adtte_is_named_by_param_and_its_population_waits_for_where(study):
    text = draft(
        study,
        "PARAMCD,PARAM,AVAL,CNSR,SAFFL|OS,Overall Survival,5,0,Y|OS,Overall Survival,8,1,N|"
        "TTR,Time from First Dose to Rash,2,0,Y|TTR,Time from First Dose to Rash,3,1,N",
    )
    assert set_to("event_name", text) == ["death", "rash"]
    assert set_to("time_origin", text) == ["first dose"]
    assert "# population: Safety population # if where selects by SAFFL" in text
    assert questions(study) == ["where"]


def test_cbioportals_dfs_is_left_unnamed(study):
    text = draft(
        study,
        "PATIENT_ID,OS_MONTHS,OS_STATUS,DFS_MONTHS,DFS_STATUS|"
        "a,5,1:DECEASED,2,1:Recurred/Progressed|b,8,0:LIVING,8,0:DiseaseFree",
    )
    assert set_to("event_name", text) == ["death"]
    assert "# event_name: recurrence or death" in text


@pytest.mark.parametrize(
    ("name", "first", "second", "cutoff"),
    [
        ("DCUTDT", "30JUN2023", "30JUN2023", "2023-06-30"),
        ("Data cut-off date", "2023-06-30", "", "2023-06-30"),
        ("DCUTDT", "2023-06-30", "2023-07-31", None),
        ("DCUTDT", "1900-01-01", "1900-01-01", None),
        ("DCUTDT", "03/04/2023", "03/04/2023", None),
        ("cutoff", "2.5", "2.5", None),
        ("visit_date", "2023-06-30", "2023-06-30", None),
    ],
)
def test_the_cutoff_is_the_one_date_in_a_column_named_for_it(study, name, first, second, cutoff):
    draft(study, f"AVAL,CNSR,{name}|5,0,{first}|8,1,{second}")
    assert read_study(study).data_cutoff == cutoff


def test_the_cutoff_may_be_in_the_joined_adsl(study):
    write(study, "USUBJID,TRT01P,DCUTDT|a,Drug,2023-06-30|b,Placebo,2023-06-30", "adsl.csv")
    draft(study, "USUBJID,AVAL,CNSR|a,5,0|b,8,1", "adtte.csv")
    assert read_study(study).data_cutoff == "2023-06-30"
