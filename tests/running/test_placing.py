"""What a run asks of a cluster, and says of its jobs. tests/cluster has the runs themselves."""

import gzip
import os

import pytest

from survlib.running import planning, resources
from survlib.running.cluster_failures import reason
from survlib.running.plan import Job
from survlib.running.sources import Sources
from tests.helpers import survlib
from tests.runs import write_study


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(write_study(tmp_path))
    return tmp_path


def requests(step, attempt=1):
    plan, job = planning.make_plan(Sources(), ""), Job(step, "pilot" if step == "load" else "")
    return resources.megabytes(plan, job, attempt), resources.minutes(plan, job, attempt)


@pytest.mark.parametrize("step", ["load", "seal"])
def test_requests_follow_the_rows_and_double_on_each_try(study, step):
    small = requests(step)
    (study / "pilot/one.csv").write_text("t,e\n" + "1,1\n" * 5_000_000)
    memory, time = requests(step)
    assert memory > small[0] + 2000
    assert time > small[1]
    assert requests(step, attempt=3) == (4 * memory, 4 * time)


def test_rows_are_judged_from_the_start_of_a_file(tmp_path):
    text = "".join(f"{k % 9973},1,{'wide ' * 50}\r\n" for k in range(20_000)).encode()
    (tmp_path / "plain").write_bytes(text)
    (tmp_path / "packed").write_bytes(gzip.compress(text))
    assert resources.likely_rows(tmp_path / "plain") == pytest.approx(20_000, rel=0.02)
    assert 10_000 < resources.likely_rows(tmp_path / "packed") < 100_000


@pytest.mark.slow
def test_a_large_file_is_left_for_its_job_to_read(study):
    (study / "pilot/one.csv").write_text("time,e\n" + "1,1\n" * planning.MOST_CHECKED_BYTES)
    done = survlib("run", study)
    assert "Loading pilot" in done.stderr
    assert 'analysis "pilot": pilot/one.csv: time: there is no column "t"' in done.stderr


def test_slurm_must_be_there(study):
    done = survlib("run", study, "--slurm", env=os.environ | {"PATH": str(study)})
    assert done.returncode == 1
    assert done.stderr.startswith("--slurm needs Slurm's sbatch, which is not on PATH.")


@pytest.mark.parametrize(("state", "words"), [("OUT_OF_MEMORY", "memory"), ("TIMEOUT", "time")])
def test_a_job_that_ran_short_says_how_to_ask_for_more(state, words):
    said = f"SLURM-job '7' failed, SLURM status is: '{state}'. Reason: None."
    what, remedy = reason(said, ["analyze"])
    assert what == f"Slurm job 7 ran out of {words}."
    assert "--attempt 4" in remedy
