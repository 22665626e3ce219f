"""What survlib run shows."""

import os
import pty
import shlex
import subprocess
import sys
from contextlib import suppress

from survlib.running import job_entry
from survlib.running.job_command import Command
from tests.helpers import pdf_pages, survlib
from tests.runs import REFRESHED, edit, run

PILOT = "pilot\n  One group, so no comparison. The median time to the event was 2 days ("


def test_the_headlines_are_page_ones_even_with_nothing_to_do(sealed):
    (sealed / ".survlib/summary.txt").unlink()
    shown = survlib("run", sealed).stdout
    assert PILOT in shown  # of three, one fails on day 1 and one on day 2
    first_page = pdf_pages(sealed / "results/report.pdf")[0]
    assert all(line.strip() in first_page for line in shown.splitlines())
    assert survlib("run", sealed).stdout == shown
    verbose = survlib("run", sealed, "--verbose")
    assert (verbose.stdout, "Building DAG" in verbose.stderr) == (shown, True)


def test_a_terminal_is_left_with_the_headlines_then_the_path(sealed):
    (sealed / "trial.csv").write_text(REFRESHED)
    ours, theirs = pty.openpty()
    command, shown = [sys.executable, "-m", "survlib", "run", sealed], b""
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "60"}
    with subprocess.Popen(command, stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        with suppress(OSError):  # how a terminal ends
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    passing, _, left = shown.decode().rpartition("\r\x1b[K")
    assert "Drawing trial…" in passing
    assert "\n" not in passing
    headlines, messages = left.split("\r\n\r\n")
    assert headlines.startswith("trial\r\n  No evidence of a difference")
    assert max(map(len, headlines.splitlines())) < 60
    assert messages.splitlines()[-1] == f"The report is {sealed}/results/report.pdf"


def test_a_templates_folder_is_pointed_out_until_it_is_used(sealed):
    (sealed / "templates").mkdir()
    (sealed / "templates/custom.css").write_text('h1::after { content: " (draft)"; }')
    assert "add templates: templates to config.yaml" in run(sealed)
    edit(sealed / "config.yaml", "title:", "templates: templates\ntitle:")
    assert "Warning: t" not in run(sealed)
    assert "A small trial (draft)" in pdf_pages(sealed / "results/report.pdf")[0]


def test_a_job_whose_server_has_gone_does_the_work_itself(sealed, tmp_path, monkeypatch):
    monkeypatch.setenv(job_entry.ADDRESS, str(tmp_path / "gone"))
    table = sealed / "results/pilot/km.csv"
    before = table.read_bytes()
    table.unlink()
    command = shlex.split(str(Command("module")))
    assert "-S" in command  # with which Python finds no library
    subprocess.run([*command, "fetch", sealed, "pilot/km.csv"], check=True)
    assert table.read_bytes() == before
