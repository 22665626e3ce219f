"""What must never pass in silence, and the ordinary files that must."""

import random

import numpy as np
import pandas as pd
import pytest

from survlib.cohort.interpret.placeholders import codes_among, placeholder_days
from survlib.cohort.loading import load_cohort
from survlib.config import read_study
from tests.helpers import ROOT, cohort_from

PEOPLE = [(f"{17 * k % 101 + 3},{k % 2}", k) for k in range(1, 21)]
REGISTRY = {"time": ["days_to_death", "last_seen"], "event": "v", "event_values": "Dead"}


def cautions_from(folder, text, **settings):
    return cohort_from(folder, text, **settings).account.cautions


@pytest.mark.parametrize(
    ("title", "form"),
    [
        ("cases.submitter_id", "TCGA-{}"),
        ("bcr_patient_barcode", "{}"),
        ("PatientNo", "{}"),
        ("Kennung", "K-{}"),
        ("sample_id", "{}"),
    ],
)
@pytest.mark.parametrize("first", [True, False])
def test_repeated_subjects_whatever_their_column_is_called(tmp_path, title, form, first):
    def file(people):
        rows = [(title, "t,e"), *((form.format(k), cells) for cells, k in people)]
        return " ".join(",".join(row if first else row[::-1]) for row in rows)

    assert not cautions_from(tmp_path, file(PEOPLE))
    [caution] = cautions_from(tmp_path, file(PEOPLE + PEOPLE[:2]))
    assert f"“{title}” repeats a value in 2 rows (lines 22, 23)" in caution
    assert "repeats: merge" in caution
    assert not cautions_from(tmp_path, file(PEOPLE + PEOPLE[:2]), id=title, repeats="merge")


def test_matched_subjects_may_share_a_case(tmp_path):
    assert not cautions_from(tmp_path, "id,case_id,t,e 1,1,5,1 2,1,7,0 3,3,2,1 4,3,9,0")


@pytest.mark.parametrize("seed", range(10))
def test_columns_that_repeat_in_any_ordinary_file_are_no_subjects(tmp_path, seed):
    rng, rows = random.Random(seed), []
    for _ in range(rng.choice([20, 200])):
        t, day = min(rng.randint(1, 40), 30), rng.randint(10, 28)
        cells = (7 * t, f"S{rng.randint(1, 9)}", f"{day}JAN2020", rng.randint(40, 80), f"{t}wk")
        rows.append(",".join(map(str, (*cells, t, int(t < 30)))))
    assert not cautions_from(tmp_path, "days,site_id,entered,age,visit,t,e " + " ".join(rows))


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("Alive,9,", "“v” is “Alive” in 1 row (line 4) with a value in “days_to_death”"),
        ("Dead,,9", "“v” is “Dead” in 1 row (line 4) with no value in “days_to_death”"),
    ],
)
def test_a_status_that_disagrees_with_its_times_column(tmp_path, row, words):
    data = "v,days_to_death,last_seen Dead,5,3 Alive,,7"
    assert not cautions_from(tmp_path, data, **REGISTRY)
    [caution] = cautions_from(tmp_path, f"{data} {row}", **REGISTRY)
    assert words in caution


def test_a_death_timed_by_the_last_visit_because_that_is_listed_first(tmp_path):
    data = "v,days_to_death,last_seen Dead,5,3 Dead,6,6 Alive,,7"
    [caution] = cautions_from(tmp_path, data, **REGISTRY | {"time": REGISTRY["time"][::-1]})
    assert "in 1 row (line 2) whose time came from “last_seen”" in caution


def test_the_events_column_is_known_by_its_rows_in_any_language(tmp_path):
    data = "e,tod,zuletzt " + "1,5, 0,,7 " * 6
    assert not cautions_from(tmp_path, data, time=["tod", "zuletzt"])
    assert "“tod”" in cautions_from(tmp_path, f"{data}0,4,", time=["tod", "zuletzt"])[0]


def test_a_death_of_another_cause_may_be_censored_on_its_day(tmp_path):
    data = "v,days_to_death,last_seen Dead,5, Died~otherwise,6, Alive,,7"
    assert not cautions_from(tmp_path, data, **REGISTRY, censor_values=["Died otherwise", "Alive"])


@pytest.mark.parametrize(
    ("others", "added", "codes"),
    [
        (range(1, 1300, 30), [9999], [9999]),
        (range(1, 60), [99, 999.9], [99, 999.9]),
        (range(1, 3000, 70), [999] * 3, [999]),
        (range(1, 3000, 70), [999, 99], []),
        (range(1, 900, 7), [8888, 8888, 9998, 9998, 7777], [8888, 9998]),
        ([*range(1, 3000, 2), 950, 950, 950], [999] * 4, []),
        ([*range(1, 3000)] * 3, [999] * 4, []),
    ],
)
def test_codes_among_times(others, added, codes):
    assert codes_among(np.array([*others, *added, np.nan])) == codes


def test_the_veterans_999_is_real():
    assert codes_among(pd.read_csv(ROOT / "data" / "veteran.csv")["time"].to_numpy(float)) == []


def test_a_code_is_told_with_its_cure(tmp_path):
    data = "t,e,k 5,1,a 9999,0,b 30,0,a"
    [caution] = cautions_from(tmp_path, data)
    assert "“t” has 9999 in 1 row (line 3)" in caution
    assert "also_missing: [9999]" in caution
    assert not cautions_from(tmp_path, data, also_missing=["9999"])
    assert not cautions_from(tmp_path, data, where={"k": "a"})


@pytest.mark.parametrize(
    ("first", "added", "doubted"),
    [
        ("2019-03-01", "1900-01-01", True),
        ("2019-03-01", "1899-12-30", True),
        ("2019-03-01", "1970-01-01", True),
        ("2019-03-01", "2099-12-31", True),
        ("2019-03-01", "2015-01-01", False),
        ("1969-11-01", "1970-01-01", False),
    ],
)
def test_placeholder_dates(first, added, doubted):
    days = np.array([first, added], "datetime64[D]").astype(float)
    found = placeholder_days(np.append(days[0] + np.arange(0, 500, 7), days[1]))
    assert found == [days[1]] * doubted


def test_a_placeholder_date_is_cured_in_whatever_style_the_file_has_it(tmp_path):
    data = "s,z,e 25.01.2020,01.02.2020,0 01.01.1900,01.02.2020,1"
    keys = {"time": None, "start": "s", "end": "z"}
    assert "also_missing: [1900-01-01]" in cautions_from(tmp_path, data, **keys)[0]
    assert cohort_from(tmp_path, data, **keys, also_missing="1900-01-01").time.tolist() == [7]


@pytest.mark.parametrize("title", ["count", "Freq", "n", "number_of_patients", "Anzahl"])
def test_an_unused_count(tmp_path, title):
    data = f"t,e,{title} 1,1,4 1,0,12 2,1,1"
    [caution] = cautions_from(tmp_path, data)
    assert f"(12 on line 3), but each row was taken for one. Set count: {title} " in caution
    assert not cautions_from(tmp_path, data, count=title)
    assert not cautions_from(tmp_path, data, count=False)


@pytest.mark.parametrize(
    "data",
    [
        "t,e,platelet_count 1,1,200 2,0,310",
        "t,e,count 1,1,1 2,0,1",
        "No,t,e 1,5,1 2,6,0 3,7,1",
        "id,t,e,N a,1,1,2 b,2,0,0",
    ],
)
def test_what_only_sounds_like_a_count(tmp_path, data):
    assert not cautions_from(tmp_path, data)


@pytest.mark.parametrize("flag", ["ITTFL", "FASFL", "ITTPFL", "COMPLFL", "saffl"])
def test_an_unused_population_flag(tmp_path, flag):
    data = f"t,e,{flag},DTHFL 1,1,Y,Y 2,0,N,N 3,0,Y,N"
    [caution] = cautions_from(tmp_path, data)
    assert f"“{flag}” is N in 1 row (line 3)" in caution
    for wanted in ("Y", ["Y", "N"]):
        assert not cautions_from(tmp_path, data, where={flag: wanted})
    assert not cautions_from(tmp_path, data.replace("0,N,N", "0,Y,N"))


def test_the_example_study_is_ordinary():
    for name, settings in read_study(ROOT).analyses.items():
        warnings = load_cohort(ROOT, name, settings).account.warnings
        assert [text for text in warnings if "from_time" not in text] == []
