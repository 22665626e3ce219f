"""Reading R's stored answers, and holding an analysis against them."""

import numpy as np
import pandas as pd

from tests.helpers import ROOT

REFERENCE = ROOT / "tests" / "reference"
KEYS = ["statistic", "group", "versus", "variable", "level"]
NUMBERS = ["estimate", "se", "lower", "upper", "df", "p"]


def answers(file):
    texts = ["analysis", *KEYS, "unchecked"]
    frame = pd.read_csv(REFERENCE / file, dtype=dict.fromkeys(texts, str))
    return dict(iter(frame.fillna(dict.fromkeys(texts, "")).groupby("analysis", sort=False)))


def assert_agrees(section, expected, rtol=1e-6, atol=1e-12):
    ours = section.tables.frames["statistics"]
    assert (ours["note"] != "")[ours["estimate"].isna()].all()
    ours, expected = (frame.assign(time=frame["time"].round(6)) for frame in (ours, expected))
    found = expected[[*KEYS, "time"]].merge(ours, on=[*KEYS, "time"])
    assert len(found) == len(expected)
    checked = [[name not in skip.split() for name in NUMBERS] for skip in expected["unchecked"]]
    # The absolute part is for answers that are 0 but for round-off.
    same = np.isclose(found[NUMBERS], expected[NUMBERS], rtol=rtol, atol=atol, equal_nan=True)
    wrong = (checked & ~same).any(axis=1)
    assert not wrong.any(), f"\n{found[wrong].to_string()}\n{expected[wrong].to_string()}"
