"""Answers from R's survival 3.5-3 and cmprsk 2.2-11, which tests/reference/generate.R writes."""

import pandas as pd
import pytest

from survlib.config import Analysis
from tests.answers import REFERENCE, answers, assert_agrees
from tests.helpers import ROOT, example, section_of

PUBLIC, RANDOM = answers("public-answers.csv"), answers("random-answers.csv.gz")
SETTINGS = pd.read_csv(REFERENCE / "random-settings.csv", index_col="cohort")
COHORTS = pd.read_csv(REFERENCE / "random-cohorts.csv.gz", dtype=str).groupby("cohort")


@pytest.mark.parametrize("name", [name for name in PUBLIC if name != "mgus-by-age"])
def test_example(name):
    assert_agrees(example(name), PUBLIC[name])


def test_age_as_the_clock():
    columns = {"file": "data/mgus.csv", "entry": "age_in", "time": "age_out", "event": "death"}
    settings = Analysis(
        **columns,
        unit="months",
        report_unit="years",
        from_time=60,
        group="sex",
        covariates="hgb",
        landmarks=[70, 80],
        tests=["gehan", "late"],
        permutations=0,
    )
    assert_agrees(section_of(ROOT, settings), PUBLIC["mgus-by-age"])


@pytest.mark.parametrize("name", RANDOM)
def test_random_cohort(tmp_path, name):
    COHORTS.get_group(name).to_csv(tmp_path / "d.csv", index=False)
    own = SETTINGS.loc[int(name)].dropna().to_dict()
    settings = Analysis(
        entry="entry" if own.pop("entry") else None,
        competing_values="2" if own.pop("competing") else None,
        **own,
        **{"file": "d.csv", "time": "time", "event": "status", "recruited": "year"},
        **{"group": "group", "strata": "s", "covariates": ["x", "c"], "subgroups": "b"},
        landmarks=[0.5, 2, 4.5, 9],
        tests=["gehan", "tarone_ware", "early", "late", "trend"],
        permutations=20,
    )
    assert_agrees(section_of(tmp_path, settings), RANDOM[name])
