"""Drafts for what only some formats have: parts in a folder, and stored times of day."""

import pandas as pd
import pytest

from tests.drafting.drafts import draft, only_cohort, subjects


def test_a_folder_of_parquet_files_runs_unedited(study):
    trial = pd.DataFrame({"days": [3, 4, 5], "died": [1, 0, 1], "arm": ["X", "Y", "X"]})
    trial.to_parquet(study.parent / "parts", partition_cols=["arm"])
    draft(study, None, "parts")
    assert subjects(study) == [(3, True, "X"), (4, False, "Y"), (5, True, "X")]


@pytest.mark.parametrize(("extension", "write"), [("xlsx", "to_excel"), ("parquet", "to_parquet")])
def test_stored_times_of_day_give_hours(study, extension, write):
    ends = pd.to_datetime(["2020-01-01 09:30", "2020-01-02 06:00"])
    stays = pd.DataFrame({"admitted": pd.Timestamp("2020-01-01 08:00"), "ended": ends})
    getattr(stays.assign(died=[1, 0]), write)(study.parent / f"d.{extension}", index=False)
    draft(study, None, f"d.{extension}")
    assert only_cohort(study).time == pytest.approx([1.5, 22])
