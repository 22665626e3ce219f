"""survlib run, on studies outside the checkout."""

import shutil

import pandas as pd
import pytest

from tests.cohort.writers import write_xlsx
from tests.helpers import pdf_pages, survlib, write_data
from tests.runs import run

pytestmark = pytest.mark.slow

SETTINGS = "analyses: {trial: {file: d.csv, time: t, event: e, unit: days}}"


@pytest.fixture
def study(tmp_path):
    folder = tmp_path / "my étude $HOME"
    folder.mkdir()
    write_data(folder, "t,e 1,1 2,1 4,0")
    (folder / "config.yaml").write_text(SETTINGS)
    return folder


def test_a_changed_setting_is_never_missed(study):
    def landmarks_after(landmark, *options):
        (study / "config.yaml").write_text(SETTINGS.replace("}}", f", landmarks: {landmark}}}}}"))
        assert survlib("run", study, "--", *options).returncode == 0
        rows = pd.read_csv(study / "results/trial/statistics.csv")
        return rows.loc[rows["statistic"] == "survival", "time"].tolist()

    assert landmarks_after(1, "--until", "analyze") == [1]
    # A run that stops after loading leaves a cohort with the same bytes as before.
    assert landmarks_after(2, "--until", "load") == [1]
    assert landmarks_after(2, "--until", "analyze") == [2]
    shutil.rmtree(study / ".snakemake")
    assert landmarks_after(3, "--until", "analyze") == [3]


def test_a_misspelt_column_stops_the_run_before_any_job(study):
    write_data(study, "days,e 1,1")
    (study / "config.yaml").write_text(SETTINGS.replace("time: t", "time: dys"))
    done = survlib("run", study)
    assert done.returncode == 1
    assert done.stderr.splitlines() == [
        'analysis "trial": d.csv: time: there is no column "dys". Did you mean "days"?',
        "The report was not updated.",
    ]
    assert not (study / "results").exists()


def test_a_jobs_refusal_reaches_the_user_as_it_is(study):
    write_data(study, "t,e 1,1 -2,1")
    done = survlib("run", study)
    assert done.returncode == 1
    assert done.stderr.splitlines()[1:] == [
        'analysis "trial": d.csv: column "t" has "-2" (line 3). A time cannot be negative. '
        "Correct it, list it in also_missing if it stands for no value, or leave such rows out "
        "with invalid_rows: exclude.",
        "The report was not updated.",
    ]


def test_options_reach_snakemake(study):
    done = survlib("run", study, "--", "--dry-run")
    assert done.returncode == 0
    assert "dry-run" in done.stdout + done.stderr
    assert not (study / "results" / "report.pdf").exists()


def test_snakemakes_own_settings_are_refused_rather_than_ignored(study):
    done = survlib("run", study, "--", "--config", "title=x")
    assert done.returncode == 1
    assert "settings come from config.yaml alone" in done.stderr


def test_odd_names_are_no_commands_and_warnings_reach_the_user(study):
    (study / "config.yaml").write_text(SETTINGS.replace("d.csv", "['d {1}.csv', 'é*.csv']"))
    (study / "d.csv").rename(study / "d {1}.csv")
    write_xlsx(study / "é $(x).csv", data=[["t", "e"], [0.5, 1], [0.5, 1]])
    assert 'Warning: analysis "trial": é $(x).csv: is named .csv' in run(study)
    assert "median time to the event was 1.0 days" in pdf_pages(study / "results/report.pdf")[0]
