"""The protocol's statistics and the band, against tests/reference/generate-protocol.R."""

import numpy as np
import pandas as pd
import pytest

from survlib.config import Analysis
from tests.answers import REFERENCE, answers, assert_agrees
from tests.helpers import section_from, section_of

ANSWERS = answers("protocol-answers.csv.gz")
SETTINGS = pd.read_csv(
    REFERENCE / "protocol-settings.csv", index_col="cohort", dtype={"earlier_events": str}
)
COHORTS = pd.read_csv(REFERENCE / "protocol-cohorts.csv.gz", dtype=str).groupby("cohort")
BANDS = pd.read_csv(REFERENCE / "protocol-bands.csv.gz", dtype={"analysis": str})
THRESHOLD = 2.5  # at which R found the band's limits and spans
PAIR = ["group", "versus"]
# R gives every row of these that an analysis should have.
COMPLETE = (
    *("verdict", "noninferiority", "boundary", "logrank_holm", "maxcombo", "maxcombo_z"),
    *("period_events", "period_hazard_ratio", "hazard_ratio", "hazard_ratio_adjusted"),
)


def analysed(folder, name):
    COHORTS.get_group(name).to_csv(folder / "d.csv", index=False)
    own = SETTINGS.loc[int(name)].dropna().to_dict()
    plan = {key: own.pop(key, None) for key in ("planned_events", "spending", "final")}
    plan["earlier_events"] = own.pop("earlier_events", "").split()
    settings = Analysis(
        entry="entry" if own.pop("entry") else None,
        competing_values="2" if own.pop("competing") else None,
        variables={"x": {"per": own.pop("per")}},
        interim=plan if plan["planned_events"] else None,
        **own,
        **{"file": "d.csv", "time": "time", "event": "status", "group": "group"},
        **{"covariates": ["x", "c"], "subgroups": "b", "landmarks": [4.5], "rmst_horizon": 5},
        tests=["peto", "maxcombo"],
        fleming_harrington=[[1, 1], [0.5, 2]],
        periods=[2, 5.5],
        permutations=0,
    )
    return section_of(folder, settings)


def rows_of(frame, statistic):
    return frame[frame["statistic"] == statistic]


def assert_same_table(ours, expected, numbers):
    ours, expected = (frame.sort_values(PAIR, kind="stable") for frame in (ours, expected))
    assert ours[PAIR].to_numpy().tolist() == expected[PAIR].to_numpy().tolist()
    np.testing.assert_allclose(ours[numbers].astype(float), expected[numbers], rtol=0, atol=1e-9)


@pytest.mark.parametrize("name", ANSWERS)
def test_random_cohort(tmp_path, monkeypatch, name):
    monkeypatch.setattr("survlib.stats.band._threshold", lambda *_: THRESHOLD)
    section, expected = analysed(tmp_path, name), ANSWERS[name]
    ours, statistic = section.tables.frames["statistics"], expected["statistic"]

    of_maxcombo = (
        ["maxcombo", "verdict"] if section.settings.primary == "maxcombo" else ["maxcombo"]
    )
    rough = statistic.isin(of_maxcombo)
    exact = expected.assign(unchecked=expected["unchecked"].mask(rough, "p"))
    assert_agrees(section, exact[~statistic.isin(["band_threshold", "span_simultaneous"])])
    assert_agrees(section, expected[rough], rtol=0.01, atol=0)
    assert all(len(rows_of(ours, each)) == len(rows_of(expected, each)) for each in COMPLETE)

    spans = (rows_of(frame, "span_simultaneous") for frame in (ours, expected))
    assert_same_table(*spans, ["estimate", "lower", "upper"])
    bands = section.tables.frames["difference"], BANDS[BANDS["analysis"] == name]
    assert_same_table(*bands, ["time", "difference", "lower", "upper"])


@pytest.mark.parametrize("name", BANDS["analysis"].unique())
def test_the_bands_threshold_is_within_simulation_error(tmp_path, name):
    frames = analysed(tmp_path, name).tables.frames["statistics"], ANSWERS[name]
    ours, expected = (rows_of(f, "band_threshold").set_index(PAIR).sort_index() for f in frames)
    inside = ours["estimate"].between(expected["lower"], expected["upper"])
    assert inside.tolist() == expected["estimate"].notna().tolist()
    assert ours["estimate"][~inside].isna().all()


def test_maxcombos_verdict_follows_the_largest_z_and_not_the_log_rank_tests(tmp_path):
    # Group b has 30 − 15 more events than expected at time 1, and 60 × 70/170 − 10 fewer at time 2.
    # The late weights see only the second, with z = −4.8.
    counts = "t,e,g,n 2,1,a,50 3,0,a,50 1,1,b,30 2,1,b,10 3,0,b,60"
    section = section_from(tmp_path, counts, group="g", count="n", primary="maxcombo")
    ours = section.tables.frames["statistics"]
    assert np.sign(rows_of(ours, "maxcombo_z")["estimate"]).tolist() == [1, -1, 1, -1]
    assert rows_of(ours, "verdict")["estimate"].tolist() == [-1]
