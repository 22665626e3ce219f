"""Who ran a study, where, and with what: the facts that the report leaves to the edition."""

import getpass
import os
import platform
import re
from importlib import metadata
from pathlib import Path

from survlib import __version__
from survlib.archive.record import Run, Software
from survlib.running import software
from survlib.running.job_context import read_facts
from survlib.running.jobs import FIGURE_LABELS, read_json
from survlib.running.plan import Job, Plan
from survlib.text.wording import as_text


def describe_run(plan: Plan, inputs: dict[str, str], templates: dict[str, str]) -> Run:
    facts = {str(job): read_facts(plan, job) for job in plan.jobs()}
    native: dict[str, set[str]] = {}
    for job in facts.values():
        for name, version in job["native"].items():
            native.setdefault(name, set()).add(version)
    figures = read_json(plan.folder(Job("fill")) / FIGURE_LABELS)
    return Run(
        fingerprint=plan.fingerprint,
        started=plan.started,
        user=as_text(_user()),
        host=plan.host,
        folder=as_text(str(Path.cwd())),
        note=plan.note,
        title=plan.study.title,
        settings=plan.study.model_dump(mode="json", exclude_defaults=True, by_alias=True),
        files=plan.files,
        inputs=inputs,
        templates=templates,
        figures={file: place for place, (file, _) in enumerate(figures, start=1) if file},
        figure_labels={file: label for file, label in figures if file},
        software=Software(
            survlib=__version__,
            commit=plan.commit,
            code=software.code_hash(),
            python=platform.python_version(),
            packages=_packages(),
            native={name: "; ".join(sorted(versions)) for name, versions in native.items()},
        ),
        machines={name: job["machine"] for name, job in facts.items()},
    )


def _user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # in a container, a user may have no name
        return f"user {os.getuid()}"


def _packages() -> dict[str, str]:
    found: dict[str, str] = {}
    for package in metadata.distributions():
        facts = package.metadata
        if "Name" in facts:  # of two with one name, Python imports the first
            found.setdefault(re.sub(r"[-_.]+", "-", facts["Name"]).lower(), facts["Version"])
    return {name: found[name] for name in sorted(found) if name != "survlib"}
