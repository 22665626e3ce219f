"""Starting Snakemake on a study, and keeping its output to what the user needs."""

import re
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from survlib import paths
from survlib.config import read_study
from survlib.errors import StudyError
from survlib.running.messages import PREFIX

_JOB_STARTS = re.compile(r"Job \d+: (.+)")


def run_workflow(folder: Path, options: Sequence[str], *, verbose: bool) -> None:
    read_study(folder)  # Snakemake would make a mistyped folder rather than refuse it
    command = [
        *(sys.executable, "-P", "-m", "snakemake"),
        *("--snakefile", str(paths.SNAKEFILE), "--directory", str(folder.resolve())),
        *("--cores", "all", "--scheduler", "greedy", "--rerun-incomplete", "--nocolor"),
        *options,
    ]
    # With options, such as --dry-run, Snakemake's output may be the very thing that is wanted.
    if verbose or options:
        if subprocess.run(command, check=False).returncode:
            raise StudyError("The run failed; see the messages above.")
        return
    _run_briefly(command)
    print(f"The report is {folder / paths.REPORT_PDF}", file=sys.stderr)


def _run_briefly(command: list[str]) -> None:
    output, messages = [], []
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace"
    ) as snakemake:
        for line in map(str.rstrip, snakemake.stdout or ()):
            output.append(line)
            if job := _JOB_STARTS.fullmatch(line):
                print(job[1], file=sys.stderr)
            elif line.startswith(PREFIX):
                messages.append(line.removeprefix(PREFIX))
    if snakemake.returncode:
        raise StudyError("\n".join(messages or output), "The report was not updated.")
    for warning in messages:
        print(warning, file=sys.stderr)
