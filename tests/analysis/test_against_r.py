"""Answers from R's survival 3.5-3, which tests/reference/generate.R writes."""

import numpy as np
import pandas as pd
import pytest

from survlib.config import Analysis
from tests.helpers import ROOT, example, section_of

REFERENCE = ROOT / "tests" / "reference"
NUMBERS = ["estimate", "se", "lower", "upper", "df", "p"]


def answers(file):
    frame = pd.read_csv(REFERENCE / file, dtype={"analysis": str})
    groups = frame.fillna({"group": "", "versus": ""}).groupby("analysis")
    return [pytest.param(name, rows, id=name) for name, rows in groups]


def assert_agrees(section, expected):
    keys = ["statistic", "group", "versus", "time"]
    ours = expected[keys].merge(section.tables.frames["statistics"], on=keys)
    np.testing.assert_allclose(ours[NUMBERS], expected[NUMBERS], rtol=1e-9, atol=1e-12)


@pytest.mark.parametrize(("name", "expected"), answers("example-answers.csv"))
def test_example(name, expected):
    assert_agrees(example(name), expected)


@pytest.mark.parametrize(("name", "expected"), answers("tied-answers.csv"))
def test_tied_cohorts(name, expected):
    columns = {"time": "time", "event": "event", "group": "group", "recruited": "year"}
    settings = Analysis(file="tied.csv", where={"cohort": [name]}, landmarks=[2, 4.5], **columns)
    assert_agrees(section_of(REFERENCE, settings), expected)
