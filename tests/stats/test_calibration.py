from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from survlib.config import Analysis
from survlib.stats import calibration
from survlib.stats.calibration import PooledGroups, calibrate, exchangeable, permuted_max_z
from survlib.stats.hazard_difference import HazardDifference
from survlib.stats.piecewise_fit import fit_piecewise_hazard
from survlib.stats.risk import FollowUp, risk_tables
from tests.helpers import ROOT, example, late_entrants, random_follow_up, section_from, section_of

TINY = FollowUp(np.array([1.0, 2, 2, 3, 5, 8, 9, 9]), np.array([1, 1, 1, 0, 1, 1, 0, 1]) == 1)


def one_at_a_time(subjects, member, origin=0):
    fits = [fit_piecewise_hazard(risk, 0) for risk in risk_tables(subjects, member * 1)]
    models = [model and model.since(origin) for model in fits]
    if not all(models):
        return 0
    return HazardDifference(*models).max_z(subjects.time[subjects.event])


@pytest.mark.parametrize("delayed", [False, True])
def test_draws_side_by_side_equal_separate_fits(delayed):
    for seed in range(40):
        most = 400 if seed % 8 == 1 else 40
        subjects = late_entrants(seed, most) if delayed else FollowUp(*random_follow_up(seed, most))
        subjects, origin = subjects.take(np.argsort(subjects.time)), 3.5 * delayed
        rng = np.random.default_rng(seed)
        marks = np.arange(len(subjects.time)) < rng.integers(1, len(subjects.time))
        members = rng.permuted(np.tile(marks, (8, 1)), axis=1)
        expected = [one_at_a_time(subjects, member, origin) for member in members]
        assert PooledGroups(subjects, origin).max_z(members) == pytest.approx(
            expected, abs=1e-10
        ), seed


@pytest.mark.parametrize("stratum", [np.zeros(8, dtype=int), np.arange(8) % 2])
def test_draws_are_spread_evenly_over_the_splits_that_keep_the_strata(stratum):
    member = np.arange(8) < 3
    splits = (np.isin(np.arange(8), chosen) for chosen in combinations(range(8), 3))
    allowed = [split for split in splits if stratum[split].sum() == stratum[member].sum()]
    exact = np.round([one_at_a_time(TINY, split) for split in allowed], 8)
    draws = permuted_max_z(TINY, member, stratum, 0, draws=20_000, seed=3).round(8)
    assert set(draws) == set(exact)
    for value in exact:
        assert np.mean(draws >= value) == pytest.approx(np.mean(exact >= value), abs=0.015)


def test_draws_follow_the_seed_alone(monkeypatch):
    def draws(seed):
        return permuted_max_z(TINY, TINY.time < 3, np.zeros(8, dtype=int), 0, draws=50, seed=seed)

    first = draws(1)
    monkeypatch.setattr(calibration, "BATCH", 20)
    assert draws(1).tolist() == first.tolist() != draws(2).tolist()


def test_bands_of_entry_keep_ties_together_and_strata_apart():
    entry = np.concatenate([np.zeros(30), np.arange(1.0, 21), np.arange(12.0)])
    subjects = FollowUp(entry + 50, entry < 0, entry)
    bands = exchangeable(subjects, np.repeat([0, 1], [50, 12]))
    assert bands.tolist() == np.repeat(range(5), [30, 10, 10, 10, 2]).tolist()


def test_entering_later_is_not_taken_for_a_difference(tmp_path):
    """Both have Λ = √t. Shuffles that ignore entry give p < 0.05 in 7 of these 12 trials."""
    alarms = 0
    for seed in range(12):
        rng, group = np.random.default_rng(seed), np.repeat(["a", "b"], 100)
        entry = np.concatenate([np.zeros(102), rng.uniform(0, 1, 98)])
        time = (entry**0.5 + rng.exponential(size=200)) ** 2
        lines = map("{},{},{},{}".format, np.minimum(time, 3), time < 3, group, entry)
        data = " ".join(["t,e,g,in", *lines])
        section = section_from(tmp_path, data, group="g", entry="in", permutations=100)
        alarms += section.pair("max_z", "b").p < 0.05
    assert alarms <= 3  # more has a chance of 0.002, at 5% each


def test_no_events_is_never_a_difference():
    subjects = replace(TINY, event=TINY.time < 0)
    draws = permuted_max_z(subjects, TINY.time < 3, np.zeros(8, dtype=int), 0, draws=30, seed=1)
    assert calibrate(0, draws).p == 1


@pytest.mark.parametrize("count", [20, 199, 999, 2000])
def test_the_threshold_is_passed_exactly_when_p_is_small(count):
    draws = np.arange(float(count))
    threshold = calibrate(0, draws).threshold
    assert calibrate(threshold, draws).p >= 0.05 > calibrate(threshold + 0.5, draws).p
    assert abs(threshold - np.quantile(draws, 0.95)) < 2.5


def test_glioma_and_colon():
    """An independent implementation found these; its p and threshold have draws of their own."""
    columns = {"time": "time", "event": "status", "group": "rx", "reference": "Obs"}
    colon = section_of(ROOT, Analysis(file="data/colon.csv", where={"etype": "2"}, **columns))
    for section, group, z, p, threshold in (
        (example("glioma"), "Glioblastoma", 2.72, 0.004, 2.09),
        (colon, "Lev+5FU", 3.34, 0.04, 3.3),
    ):
        row = section.pair("max_z", group)
        assert row.estimate == pytest.approx(z, abs=0.005)
        assert row.p == pytest.approx(p, abs=3 * (2 * p / 2000) ** 0.5)
        assert section.pair("max_z_threshold", group).estimate == pytest.approx(threshold, rel=0.06)
    assert [span.estimate for span in colon.pairs("span_pointwise", "Lev+5FU")] == [1, -1]
    assert [span.estimate for span in colon.pairs("span_calibrated", "Lev+5FU")] == [-1]


@pytest.mark.parametrize(
    ("size", "draws", "note"),
    [(20_001, None, "only when permutations is set"), (20_001, 20, ""), (9, 19, "too few")],
)
def test_when_there_is_no_threshold(tmp_path, size, draws, note):
    data = " ".join(["t,e,g", *(f"{1 + k % 9},1,{'ab'[k % 2]}" for k in range(size))])
    section = section_from(tmp_path, data, group="g", permutations=draws)
    threshold = section.pair("max_z_threshold", "b")
    assert section.pair("max_z", "b").known
    assert (threshold.known, note in threshold.note) == (not note, True)
