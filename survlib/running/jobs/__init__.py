"""A module for each step's job: jobs STEP OUTPUT [ANALYSIS] on the command line of job_entry.py.

Each has a function `work`, which runs in the study's folder. It fills its output folder, where
whatever is for the user has its final path, under results/, and returns the native libraries that
it used. Only that module is imported, since on a cluster start-up is much of a job's time.
"""

import gc
import json
import logging
from importlib import import_module
from pathlib import Path
from typing import Any

from survlib.running import job_context
from survlib.running.plan import Job
from survlib.system import disk
from survlib.text.errors import StudyError

# The files in which the steps pass on their work.
COHORT, SUBJECTS = "cohort.npz", "subjects.parquet"
TABLES = "tables.npz"
ALTERNATIVES = "alternatives.json"  # of each type of figure, or null for one that is not drawn
FOR_MANUSCRIPT = "manuscript"  # a folder of PNG files
FRAGMENTS, PAGES, CHAPTER = "fragments.json", "pages.json", "chapter.pdf"
FRAME, HEADLINES, SUMMARY = "frame.json", "headlines.json", "summary.txt"
FIGURE_LABELS = "figure-labels.json"

# Figures and pages are many small objects that live to the end, so collecting often is in vain.
_OBJECTS_BETWEEN_COLLECTIONS = 20_000

Native = dict[str, str]


def write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def write_json(path: Path, facts: object) -> None:
    write(path, json.dumps(facts).encode())


def read_json(path: Path) -> Any:
    return json.loads(path.read_bytes())


def main(step: str, output: str, analysis: str = "") -> None:
    for library in ("matplotlib", "fontTools"):  # the first would announce a missing home folder
        logging.getLogger(library).setLevel(logging.ERROR)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    with job_context.working() as plan:
        job = Job(step, analysis)
        if job not in plan.jobs() or plan.folder(job) != Path(output):
            raise StudyError(job_context.OUTDATED)
        with disk.replacing(plan.folder(job)) as draft:
            draft.mkdir()
            native = import_module(f"{__package__}.{step}").work(plan, job, draft)
            job_context.write_facts(draft, native)
            job_context.check_software(plan, step)
