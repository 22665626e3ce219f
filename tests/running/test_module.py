"""Another workflow that uses survlib's as a module."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.helpers import pdf_pages, survlib
from tests.runs import REFRESHED, TRIAL, contents, log_of

pytestmark = pytest.mark.slow

MODULE = """\
import survlib

module survival:
    snakefile: survlib.SNAKEFILE
{}

use rule * from survival as survival_*
"""
AROUND_IT = """
configfile: "config.yaml"

rule all:
    input: "results/median.txt", "my trial/results/os/figures/km.svg"

rule clean:
    input: "raw.csv"
    output: "results/clean.csv"
    shell: "cp {input} {output}"

rule median:
    input: "my trial/results/os/statistics.csv"
    output: "results/median.txt"
    shell: "grep ,median, {input:q} | cut -d, -f8 > {output}"
"""
GIVEN = """\
other: setting
survival:
  title: It's {not} $HOME
  analyses: {os: {file: ../results/clean.csv, time: t, event: e}}
"""


def snakemake(folder, *words, fails=False):
    command = [sys.executable, "-m", "snakemake", "--cores", "2", *words]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert bool(done.returncode) == fails, done.stderr
    return done.stdout + done.stderr


def test_its_rules_can_come_before_and_after_ours(tmp_path):
    module = MODULE.format('    config: config["survival"]\n    prefix: "my trial"')
    (tmp_path / "Snakefile").write_text(AROUND_IT + module)
    (tmp_path / "config.yaml").write_text(GIVEN)
    (tmp_path / "raw.csv").write_text(TRIAL)
    study, median = tmp_path / "my trial", tmp_path / "results/median.txt"
    snakemake(tmp_path)
    assert median.read_text() == "4\n"  # 5/6 · 4/5 · 2/3 is the first below a half
    assert pdf_pages(study / "results/report.pdf")[0].startswith("It's {not} $HOME")
    assert "Nothing to be done" in snakemake(tmp_path)

    (data := tmp_path / "results/clean.csv").write_text(REFRESHED)
    for path in (data, tmp_path / "raw.csv"):
        os.utime(path, (0, 0))
    snakemake(tmp_path)
    assert median.read_text() == "4.5\n"  # 5/6 · 4/5 · 3/4 is a half, from 4 until 5
    assert survlib("verify", study).returncode == 0

    before = contents(study / "results")
    shutil.rmtree(study / "results/os/figures")
    snakemake(tmp_path)
    assert (study / "results/os/figures/km.svg").read_bytes() == before["os/figures/km.svg"]
    asked = snakemake(tmp_path, "my trial/results/os/figures/forest.svg", fails=True)
    assert "This report has no os/figures/forest.svg" in asked

    before = contents(study / "results")
    data.write_text(TRIAL.replace("PT-03,3", "PT-03,soon"))
    assert '"soon" (line 4)' in snakemake(tmp_path, fails=True)
    assert contents(study / "results") == before


def test_a_study_with_its_own_settings_gives_the_report_that_survlib_run_did(sealed):
    (sealed / "Snakefile").write_text(
        f'configfile: "config.yaml"\n{MODULE.format("    config: config")}'
    )
    report = (sealed / "results/report.pdf").read_bytes()
    (sealed / "results/report.pdf").unlink()
    snakemake(sealed)
    assert (sealed / "results/report.pdf").read_bytes() == report
    assert len(log_of(sealed)) == 1


def test_wrong_settings_get_the_plain_message(tmp_path):
    (tmp_path / "Snakefile").write_text(
        MODULE.format('    config: {"analyses": {"a": {"fiel": 1}}}')
    )
    output = snakemake(tmp_path, fails=True)
    assert 'unknown key "fiel". Did you mean "file"?' in output
    assert "Traceback" not in output
