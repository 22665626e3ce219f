"""survlib run, on studies outside the checkout."""

import os
import shutil
import subprocess
import sys

import pandas as pd
import pytest

from tests.cohort.writers import write_xlsx
from tests.helpers import ROOT, pdf_pages, survlib, write_data

SETTINGS = "analyses: {trial: {file: d.csv, time: t, event: e, unit: days}}"


@pytest.fixture
def study(tmp_path):
    folder = tmp_path / "my étude $HOME"
    folder.mkdir()
    write_data(folder, "t,e 1,1 2,1 4,0")
    (folder / "config.yaml").write_text(SETTINGS)
    return folder


def first_page(study):
    return pdf_pages(study / "results" / "report.pdf")[0]


def test_a_refresh_is_seen_even_with_an_older_date(study):
    assert survlib("run", study).returncode == 0
    assert "median time to the event was 2 days" in first_page(study)
    assert survlib("run", study).stderr == f"The report is {study}/results/report.pdf\n"

    write_data(study, "t,e 1,1 3,1 4,0")
    os.utime(study / "d.csv", (0, 0))
    assert survlib("run", study).returncode == 0
    assert "median time to the event was 3 days" in first_page(study)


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


def test_an_installed_package_needs_no_checkout(study, tmp_path):
    install = ["install", "--no-deps", "--no-index", "--no-build-isolation", "--target"]
    pip = [sys.executable, "-m", "pip", *install, tmp_path / "site", ROOT]
    subprocess.run(pip, check=True, capture_output=True)
    # A mark that shows whose code and templates ran.
    template = tmp_path / "site/survlib/bundled/templates/sections/summary.html"
    template.write_text(template.read_text().replace(">Summary<", ">Installed summary<"))

    (study / "d.csv").rename(study / "d {1}.csv")
    (study / "config.yaml").write_text(SETTINGS.replace("d.csv", '"d {1}.csv"'))
    done = survlib("run", cwd=study, env=os.environ | {"PYTHONPATH": str(tmp_path / "site")})
    assert done.returncode == 0, done.stderr
    assert "Installed summary" in first_page(study)
    assert "Colon" not in first_page(study)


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
        "Correct it, or leave such rows out with invalid_rows: exclude.",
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


def test_a_file_added_to_a_pattern_is_seen_and_warnings_reach_the_user(study):
    def run():
        done = survlib("run", study)
        assert done.returncode == 0, done.stderr
        return done.stderr

    (study / "config.yaml").write_text(SETTINGS.replace("d.csv", "'*.csv'"))
    run()
    write_xlsx(study / "é $(x).csv", data=[["t", "e"], [0.5, 1], [0.5, 1]])
    assert 'Warning: analysis "trial": é $(x).csv: is named .csv' in run()
    assert "median time to the event was 1 day" in first_page(study)
