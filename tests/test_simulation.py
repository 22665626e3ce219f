import math
import subprocess
import sys

import numpy as np
import pytest

from benchmarks.simulation import Arm
from survlib.stats.kaplan_meier import kaplan_meier
from survlib.stats.risk import risk_table
from tests.helpers import ROOT


def printed(*options):
    command = [sys.executable, "-m", "benchmarks.simulation", "--trials", "3", *options]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout


def test_an_arm_has_the_hazard_and_the_censoring_that_it_claims():
    sample = Arm(200_000, shape=2, drop_out=1).sample(np.random.default_rng(0))
    assert np.mean(sample.time > 0.8) == pytest.approx(2 ** -(0.8**2) * math.exp(-0.8), abs=0.005)


def test_late_entrants_meet_the_same_hazard():
    sample = Arm(200_000, shape=2, entry=(-0.4, 1)).sample(np.random.default_rng(0))
    assert kaplan_meier(risk_table(sample)).curve.at(1).estimate == pytest.approx(0.5, abs=0.005)


def test_the_truth_is_that_of_those_who_reach_the_start():
    arm = Arm(200_000, shape=2, entry=(0.5, 0.5))
    curve = kaplan_meier(risk_table(arm.sample(np.random.default_rng(0)))).curve
    assert arm.survival(np.array(1.0), since=0.5) == pytest.approx(2**-0.75)
    assert curve.at(1).estimate == pytest.approx(2**-0.75, abs=0.005)


def test_visits_tie_the_times_and_leave_survival_at_a_visit_as_it_is():
    sample = Arm(200_000, shape=2, drop_out=1, visits=0.25).sample(np.random.default_rng(0))
    assert not (sample.time % 0.25).any()
    assert kaplan_meier(risk_table(sample)).curve.at(1).estimate == pytest.approx(0.5, abs=0.005)


def test_it_prints_the_lines_of_the_docs():
    def titles(text):
        lines = (line.strip("| ").split(" | ") for line in text.splitlines() if line[:2] == "| ")
        return [[cell for cell in line if not cell.replace(".", "", 1).isdigit()] for line in lines]

    docs, whole = (ROOT / "docs" / "simulation.md").read_text("utf-8"), printed()
    assert titles(whole) == titles(docs.partition("## Method")[2])
    alone = printed("--tables", "band-power", "--cores", "1")
    assert alone.count("##") == 1
    assert alone in whole
