import math

import numpy as np
import pandas as pd
import pytest

from survlib.analysis.counts import counts_at
from survlib.analysis.csv_text import to_csv
from survlib.analysis.tables import Tables
from survlib.text.errors import StudyError
from tests.helpers import example, random_follow_up, section_from

SETTINGS = {"group": "g", "recruited": "y", "landmarks": [2, 7], "actuarial_interval": 3}
SETTINGS |= {"strata": "s", "covariates": "x", "subgroups": "s", "permutations": 100}
HEADER = "t,e,g,y,s,x"


def random_rows(seed):
    time, event = random_follow_up(seed)
    rows = enumerate(zip(time, event, strict=True))
    return [
        f"{t},{int(e)},{'abc'[k % 3]},{2000 + k % 7},{k % 2},{k * k % 11 / 7}" for k, (t, e) in rows
    ]


@pytest.mark.parametrize("seed", range(12))
def test_row_order_changes_nothing(tmp_path, seed):
    rows = random_rows(seed)
    one, other = (
        section_from(tmp_path, " ".join([HEADER, *order]), **SETTINGS).tables.frames
        for order in (rows, np.random.default_rng(seed).permutation(rows))
    )
    assert {k: [*to_csv(v)] for k, v in one.items()} == {k: [*to_csv(v)] for k, v in other.items()}


@pytest.mark.parametrize("seed", range(12))
def test_unit_of_time_changes_nothing_but_times(tmp_path, seed):
    data = " ".join([HEADER, *random_rows(seed)])
    days = section_from(tmp_path, data, **SETTINGS).tables.frames["statistics"]
    in_years = {"unit": "days", "report_unit": "years", "landmarks": [2 / 365.25, 7 / 365.25]}
    years = section_from(tmp_path, data, **SETTINGS | in_years).tables.frames["statistics"]

    assert years["statistic"].tolist() == days["statistic"].tolist()
    times = ["patient_time", "last_follow_up", "thin_after", "q25", "median", "q75"]
    times += ["median_follow_up", "subgroup_median", "rmst", "rmst_difference"]
    scaled = dict.fromkeys([*times, "first_significant_time"], 365.25) | {
        "piece_hazard": 1 / 365.25
    }
    scale = days["statistic"].map(scaled).fillna(1)
    np.testing.assert_allclose(years["estimate"] * scale, days["estimate"], rtol=1e-8, atol=1e-10)
    np.testing.assert_allclose(years["p"], days["p"], rtol=1e-7)


@pytest.mark.parametrize("seed", range(6))
def test_swapping_the_reference_only_turns_the_comparison_round(tmp_path, seed):
    data = " ".join([HEADER, *random_rows(seed)])
    one, other = (
        section_from(tmp_path, data, **SETTINGS, reference=reference) for reference in "ab"
    )
    for statistic in ("logrank_stratified", "max_z", "max_z_threshold", "hazard_ratio_adjusted"):
        forth, back = one.pair(statistic, "b"), other.pair(statistic, "a")
        turned = 1 / back.estimate if "ratio" in statistic else back.estimate
        assert (forth.estimate, forth.p) == pytest.approx((turned, back.p), nan_ok=True)


def test_counts_under_the_axis_add_up_to_everyone():
    tables = example("colon-death").tables
    counts = (counts_at(tables.frames, place, np.arange(10.0)) for place in range(3))
    totals = (np.unique(sum(own.values())).tolist() for own in counts)
    assert dict(zip(tables.groups, totals, strict=True)) == {
        "Observation": [315],
        "Levamisole": [310],
        "Levamisole + 5-FU": [304],
    }


def test_difference_in_survival_adds_the_variances(tmp_path):
    data = "t,e,g 1,1,a 3,0,a 3,0,a 3,0,a 1,1,b 3,0,b"
    (row,) = section_from(tmp_path, data, group="g", landmarks=[2]).pairs(
        "survival_difference", "b"
    )
    # With no earlier censoring, Greenwood's variance is the binomial one.
    se = math.sqrt(0.5 * 0.5 / 2 + 0.75 * 0.25 / 4)
    assert (row.estimate, row.se, row.upper) == pytest.approx((-0.25, se, -0.25 + 1.959964 * se))


def test_bands_are_one_and_two_errors_within_bounds():
    tables = example("simple").tables
    km = tables.curve("km", "All").set_index("x").loc[1.2]
    se = 8 / 9 * math.sqrt(1 / 72)
    assert km[["lower2", "lower1", "upper1", "upper2"]].tolist() == pytest.approx(
        [8 / 9 - 2 * se, 8 / 9 - se, 8 / 9 + se, 1]
    )
    failures = tables.curve("failures", "All").iloc[-1]
    assert failures[["x", "lower2", "lower1", "upper2"]].tolist() == pytest.approx(
        [42.5, 0, 4 - math.sqrt(5), 4 + 2 * math.sqrt(5)]
    )


@pytest.mark.parametrize(
    "data",
    ["1,0,a 2,0,b", "0,1,a 0,0,b", "0,1,a 5,1,b 6,0,b", "1,0,a 2,1,b", "1,1,a 1,1,b", "3,1,a"],
)
def test_what_cannot_be_estimated_keeps_its_row_with_a_reason(tmp_path, data):
    rows = section_from(tmp_path, f"t,e,g {data}", group="g", landmarks=[1, 9]).tables.frames
    unknown = rows["statistics"][rows["statistics"]["estimate"].isna()]
    assert len(unknown) > 0
    assert (unknown["note"] != "").all()


def test_recruits_of_one_date_cannot_be_compared(tmp_path):
    section = section_from(tmp_path, "t,e,y 1,1,2020-01-05 2,1,2020-01-05 3,1,", recruited="y")
    assert section.statistics.one("logrank_recruitment").note.startswith("no group has both")
    assert [row.estimate for row in section.statistics.all("recruits")] == [2, 0, 1]


@pytest.mark.parametrize(("sizes", "halves"), [((9, 10, 1), [9, 11]), ((1, 10, 9), [11, 9])])
def test_recruits_are_split_as_evenly_as_their_dates_allow(tmp_path, sizes, halves):
    lines = [f"1,1,{2018 + k}" for k, size in enumerate(sizes) for _ in range(size)]
    section = section_from(tmp_path, " ".join(["t,e,y", *lines]), recruited="y")
    assert [row.estimate for row in section.statistics.all("recruits")] == [*halves, 0]


def test_an_absurdly_fine_life_table_is_refused(tmp_path):
    with pytest.raises(StudyError, match="Give a wider one"):
        section_from(tmp_path, "t,e 1000,1", actuarial_interval=1e-9)


def test_tables_survive_being_saved(tmp_path):
    tables = example("glioma").tables
    tables.save(tmp_path / "t.npz")
    loaded = Tables.load(tmp_path / "t.npz")
    assert (loaded.groups, loaded.reference) == (["Astrocytoma", "Glioblastoma"], "Astrocytoma")
    for name, frame in tables.frames.items():
        pd.testing.assert_frame_equal(loaded.frames[name], frame, check_exact=True)
