"""survlib run --slurm, on a real Slurm."""

import json
import os
import re
import signal
import subprocess
import sys

import pytest

from tests.cluster.slurm import wait_for
from tests.helpers import survlib
from tests.runs import REFRESHED, PausedRun, contents, edit, log_of, run, write_study

pytestmark = [pytest.mark.cluster, pytest.mark.usefixtures("site")]
ANALYSING = ("jobs analyze .* trial", "open", "tables")
OLD = "The report was not updated. results/report.pdf is the old one, from edition 1."


def on_slurm(study):
    return [sys.executable, "-m", "survlib", "run", study, "--slurm"]


def minutes(job):
    return int(job["time"].split(":")[-2])


def test_a_study_outlasts_a_cancelled_job_and_gives_the_bytes_of_a_local_run(
    built, cluster, site, tmp_path, monkeypatch
):
    site("default-resources: {slurm_partition: trials}")
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "64")
    study = write_study(tmp_path / "my étude $HOME")
    (study / "snakemake.py").write_text("raise SystemExit('a study holds no code')")
    with PausedRun(study, ANALYSING, on_slurm(study)) as paused:
        cancelled = paused.environment["SLURM_JOB_ID"]
        cluster.ask("scancel", cancelled)
        wait_for(lambda: any(job["state"] == "CANCELLED" for job in cluster.jobs(study)))
    assert paused.process.returncode == 0, paused.errors
    assert contents(study / "results") == contents(built / "results")
    assert survlib("verify", study).returncode == 0
    assert f'analysis "trial": Slurm job {cancelled} was cancelled. Trying again' in paused.errors
    assert "(2 of 2 analyses)" in paused.errors
    assert paused.errors.splitlines()[-3:-1] == [
        "Finished",
        f"Sealed edition 1, with the fingerprint {log_of(built)[0]['fingerprint']}.",
    ]

    *first, retried, _ = jobs = cluster.jobs(study)  # one for each analysis, and the report
    assert sorted(job["state"] for job in jobs) == ["CANCELLED", *["COMPLETED"] * 3]
    assert {(job["partition"], job["cores"]) for job in jobs} == {("trials", "1")}
    (lost,) = (job for job in first if job["id"] == cancelled)
    assert int(retried["memory"].rstrip("M")) == 2 * int(lost["memory"].rstrip("M"))
    assert minutes(retried) == 2 * minutes(lost)

    steps = [json.loads(path.read_text()) for path in tmp_path.glob("ended-*.json")]
    assert {step["step"] for step in steps} == {
        "load",
        "analyze",
        "draw",
        "typeset",
        "fill",
        "render",
        "seal",
    }
    for step in steps:
        assert step["environment"]["SLURM_JOB_ID"] in {job["id"] for job in jobs}
        assert step["environment"]["OPENBLAS_NUM_THREADS"] == "1"
        assert step["arrow_threads"] in (None, 1)
        assert step["network"] == []


def test_bad_data_gets_the_message_of_a_local_run_and_no_second_try(sealed, cluster):
    edit(sealed / "pilot/one.csv", "2,1", "-2,1")
    done = survlib("run", sealed, "--slurm")
    assert done.returncode == 1
    assert done.stderr.splitlines() == [
        "Submitting pilot",
        'analysis "pilot": failed. Waiting for any other jobs to end',
        'analysis "pilot": pilot/one.csv: column "t" has "-2" (line 3). A time cannot be negative. '
        "Correct it, list it in also_missing if it stands for no value, or leave such rows out "
        "with invalid_rows: exclude.",
        OLD,
    ]
    assert [job["state"] for job in cluster.jobs(sealed)] == ["FAILED"]


def test_a_job_that_is_lost_on_its_last_try_is_named(sealed, cluster, site):
    site("retries: 0")
    (sealed / "trial.csv").write_text(REFRESHED)
    with PausedRun(sealed, ANALYSING, on_slurm(sealed)) as paused:
        cluster.ask("scancel", number := paused.environment["SLURM_JOB_ID"])
        assert paused.process.wait() == 1
    _, why, old = paused.errors.splitlines()
    assert re.fullmatch(
        rf'analysis "trial": Slurm job {number} was cancelled\. .*{number}\.log', why
    )
    assert old == OLD


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("default-resources: {slurm_partition: tirals}", "invalid partition specified: tirals"),
        ("set-resources: {load: {mem_mb: 9000000}}", "Memory specification can not be satisfied"),
        ("default-resources: {slurm_account: onkology}", "account onkology appears to be invalid"),
    ],
)
def test_a_request_that_slurm_refuses_is_explained_and_the_remedy_works(
    sealed, cluster, site, tmp_path, monkeypatch, setting, words
):
    # This cluster has no database of accounts, so the one command that lists them is made up.
    (tmp_path / "sacctmgr").write_text("#!/bin/sh\necho oncology")
    (tmp_path / "sacctmgr").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    site(setting)
    (sealed / "trial.csv").write_text(REFRESHED)
    done = survlib("run", sealed, "--slurm", timeout=120)
    assert done.returncode == 1
    _, why, old = done.stderr.splitlines()
    assert why.startswith('analysis "trial": Slurm refused the job: ')
    assert words in why
    assert "further error details" not in why
    assert old == OLD

    remedy = why.partition(", add: ")[2]
    for blank, value in {"=N": "=1000", "=P": "=trials", "=A": "=oncology"}.items():
        remedy = remedy.replace(blank, value)
    done = survlib("run", sealed, "--slurm", *remedy.split(), timeout=180)
    assert done.returncode == 0, done.stderr
    assert len(log_of(sealed)) == 2


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_ending_the_command_cancels_its_jobs(sealed, cluster, number):
    (sealed / "trial.csv").write_text(REFRESHED)
    with PausedRun(sealed, ANALYSING, on_slurm(sealed)) as paused:
        paused.process.send_signal(number)
        wait_for(lambda: [job["state"] for job in cluster.jobs(sealed)] == ["CANCELLED"], 50)
    wait_for(lambda: survlib("run", sealed).returncode == 0)
    assert len(log_of(sealed)) == 2


def test_a_job_left_in_the_queue_leaves_a_later_run_alone(sealed, cluster, site):
    site("default-resources: {slurm_extra: \"'--hold'\"}", "attempt: 4")
    edit(sealed / "config.yaml", "A small", "A tiny")
    with subprocess.Popen(on_slurm(sealed), stderr=subprocess.DEVNULL):
        (job,) = wait_for(lambda: cluster.jobs(sealed))
        snakemake = int((sealed / ".survlib/run.lock").read_text().split()[1])
        os.killpg(snakemake, signal.SIGKILL)
    assert job["memory"] == f"{8 * (1000 + 2 * 40)}M"  # as docs/cluster.md has it
    run(sealed)
    before = contents(sealed / ".survlib/steps"), contents(sealed / "archive")
    cluster.ask("scontrol", "release", job["id"])
    wait_for(lambda: cluster.jobs(sealed)[0]["state"] == "FAILED")
    assert "belongs to an earlier run" in next(sealed.rglob(f"{job['id']}.log")).read_text()
    assert (contents(sealed / ".survlib/steps"), contents(sealed / "archive")) == before
