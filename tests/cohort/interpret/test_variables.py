import math

import pandas as pd
import pyreadstat
import pytest
from pydantic import ValidationError

from survlib.cohort.loading import load_cohort
from survlib.cohort.model import Cohort
from survlib.config import Analysis
from survlib.text.errors import StudyError
from tests.helpers import COLUMNS, cohort_from


def read(folder, cells, **settings):
    data = " ".join(["t;e;x", *(f"1;1;{cell}" for cell in cells.split())])
    return cohort_from(folder, data, **{"covariates": "x"} | settings).variables


def test_numbers_enter_as_numbers_with_their_decimal_mark_and_missing_codes(tmp_path):
    found = read(tmp_path, "1,5 -2 NA 999 3", missing=["NA", "999"])
    assert found.measures["x"] == pytest.approx([1.5, -2, math.nan, math.nan, 3], nan_ok=True)
    assert not found.factors


@pytest.mark.parametrize(
    ("cells", "settings", "levels", "codes"),
    [
        ("b NA a10 a9", {}, ["a9", "a10", "b"], [2, -1, 1, 0]),
        ("10 2.0 2 3", {"categorical": "X"}, ["2", "3", "10"], [2, 0, 0, 1]),
        (
            "1 2 3",
            {"variables": {"x": {"labels": {"3": "hi", "1": "lo", "2": "lo"}}}},
            ["hi", "lo"],
            [1, 1, 0],
        ),
        ("AA Aa", {"variables": {"X": {"labels": {"AA": "AA", "Aa": "Aa"}}}}, ["AA", "Aa"], [0, 1]),
    ],
)
def test_categories(tmp_path, cells, settings, levels, codes):
    found = read(tmp_path, cells, **settings)
    assert (found.factors["x"].levels, found.factors["x"].codes.tolist()) == (levels, codes)
    assert not found.measures


def test_a_column_can_be_a_number_in_the_model_and_categories_in_the_subgroups(tmp_path):
    found = read(tmp_path, "1 2 4", subgroups="X")
    assert (found.measures["x"].tolist(), found.factors["x"].levels) == ([1, 2, 4], ["1", "2", "4"])


@pytest.mark.parametrize(
    ("cells", "settings", "words"),
    [
        ("61 >89 70", {}, '">89" .line 3.* list the column in categorical'),
        ("1 2 1e200", {}, "not a usable number"),
        ("M m F", {}, "Say which with variables: x: labels"),
        ("1 2", {"variables": {"x": {"labels": {"1": "a"}}}}, "labels must name every value"),
        (" ".join(map(str, range(51))), {"subgroups": "x"}, "has 51 values"),
        ("1", {"strata": "y"}, 'strata: there is no column "y"'),
        ("1", {"variables": {"y": {}}}, 'variables: there is no column "y"'),
    ],
)
def test_refusals(tmp_path, cells, settings, words):
    with pytest.raises(StudyError, match=words):
        read(tmp_path, cells, **settings)


def test_strata_may_be_many(tmp_path):
    found = read(tmp_path, " ".join(map(str, range(500))), covariates=None, strata="x")
    assert len(found.factors["x"].levels) == 500


def test_labelled_codes_that_enter_as_a_number_get_a_caution(tmp_path):
    frame = pd.DataFrame({"t": [1, 2, 3], "e": [1, 0, 1], "x": [1, 2, 3]})
    labels = {"x": {1: "North", 2: "East", 3: "West"}}
    pyreadstat.write_sav(frame, tmp_path / "d.sav", variable_value_labels=labels)
    keys = COLUMNS | {"file": "d.sav", "covariates": "x"}
    assert (
        "list it in categorical" in load_cohort(tmp_path, "a", Analysis(**keys)).account.cautions[0]
    )
    cohort = load_cohort(tmp_path, "a", Analysis(**keys, categorical="x"))
    assert cohort.variables.factors["x"].levels == ["North", "East", "West"]
    assert not cohort.account.cautions


def test_a_cohort_survives_being_saved(tmp_path):
    keys = {"entry": "in", "from_time": 1, "strata": "../s", "covariates": "time"}
    data = "t,e,in,../s,time 5,1,0,u,1 6,2,2,,2 7,0,0,v,3"
    cohort_from(tmp_path, data, competing_values="2", **keys).save(tmp_path / "c.npz")
    loaded = Cohort.load(tmp_path / "c.npz")
    assert (loaded.start, loaded.entry.tolist()) == (1, [1, 2, 1])
    assert loaded.competing.tolist() == [False, True, False]
    assert loaded.variables.factors["../s"].codes.tolist() == [0, -1, 1]
    assert loaded.variables.measures["time"].tolist() == [1, 2, 3]


def test_a_status_cannot_be_of_two_kinds(tmp_path):
    with pytest.raises(StudyError, match="in both event_values and competing_values"):
        cohort_from(tmp_path, "t,e 1,1 2,0", event_values="1", competing_values="1")


def test_competing_values_that_match_nothing_get_a_caution(tmp_path):
    cohort = cohort_from(tmp_path, "t,e 1,1 2,0", competing_values="2")
    assert "is one of competing_values" in cohort.account.cautions[0]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"confidence": 95}, "For 95%, write 0.95"),
        ({"confidence": 0.05}, "at least 0.5"),
        ({"categorical": "x"}, "Add that to covariates"),
        ({"from_time": 5, "axis_limit": 5}, "must come after from_time"),
        ({"permutations": -1}, "greater than or equal to 0"),
    ],
)
def test_settings_that_cannot_be_meant(settings, words):
    with pytest.raises(ValidationError, match=words):
        Analysis(**COLUMNS | settings)
