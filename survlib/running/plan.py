"""All that a run depends on, fixed when it starts. Jobs read this, never the study's own files.

A step's output is a folder named by a checksum of all that goes into it, and appears in one rename.
So a step is up to date exactly when its folder exists: no date is consulted, and nothing is
remembered that could be lost or fall out of step.
"""

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from survlib.cohort.read.files import Files
from survlib.config import Study
from survlib.config.reading import parse_study
from survlib.system import checksums, disk, paths
from survlib.system.privacy import Readers, in_common

ANALYSIS_STEPS = ("load", "analyze", "draw")
REPORT_STEPS = ("fill", "render")
FINGERPRINT_DIGITS = 12


class Job(NamedTuple):
    step: str
    analysis: str = ""

    def __str__(self) -> str:
        return "/".join(filter(None, self))


def copy_of(checksum: str) -> Path:
    return Path(paths.COPIES, checksum)


@dataclass(frozen=True)
class Plan:
    """`settings`, `inputs` and `templates` hold checksums, each of which names a copy of the file.

    `files` names each analysis's inputs. `software` has a checksum for each step, and
    `typesetting` one of the native libraries and the installed fonts.
    """

    settings: str
    files: dict[str, list[str]]
    inputs: dict[str, str]
    readers: dict[str, Readers]
    templates: dict[str, str]
    software: dict[str, str]
    typesetting: str
    note: str
    started: str
    host: str
    commit: str | None
    run_id: str

    @cached_property
    def study(self) -> Study:
        return parse_study(copy_of(self.settings).read_bytes())

    @property
    def fingerprint(self) -> str:
        return self._whole[:FINGERPRINT_DIGITS]

    def jobs(self) -> Iterator[Job]:
        yield from (Job(step, name) for name in self.files for step in ANALYSIS_STEPS)
        yield from map(Job, REPORT_STEPS)

    def folder(self, job: Job) -> Path:
        return Path(paths.STEPS, str(job), self._key(job)[:32])

    def data(self, analysis: str) -> Files:
        return {name: copy_of(self.inputs[name]) for name in self.files[analysis]}

    def readers_of(self, analysis: str) -> Readers:
        return in_common(self.readers[name] for name in self.files[analysis])

    def save(self) -> None:
        with disk.replacing(Path(paths.PLAN)) as draft:
            draft.write_text(json.dumps(asdict(self)))

    @classmethod
    def load(cls) -> "Plan":
        facts = json.loads(Path(paths.PLAN).read_bytes())
        readers = {name: Readers(*own) for name, own in facts.pop("readers").items()}
        return cls(**facts, readers=readers)

    def _key(self, job: Job) -> str:
        if job.step == "fill":
            return self._whole
        if job.step == "render":
            return checksums.of_facts(self._whole, self.typesetting)
        formats = self.study.figure_formats
        so_far = ANALYSIS_STEPS[: ANALYSIS_STEPS.index(job.step) + 1]
        return checksums.of_facts(
            self.study.analyses[job.analysis].model_dump_json(),
            [(name, self.inputs[name]) for name in self.files[job.analysis]],
            [self.software[step] for step in so_far],
            # Unlike SVG, the other formats may borrow the machine's fonts.
            job.step == "draw" and formats and (formats, self.typesetting),
        )

    @cached_property
    def _whole(self) -> str:
        settings = self.study.model_dump_json()
        return checksums.of_facts(settings, self.files, self.inputs, self.templates, self.software)
