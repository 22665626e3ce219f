"""What an edition says of itself, and its line in the log.

Sealed editions hold these fields, so one may be added with a default, but none may change.
"""

from typing import Any

from pydantic import BaseModel, ConfigDict

FORMAT = 1

# Paths within an edition.
RECORD = "data/edition.json"
CRATE = "data/ro-crate-metadata.json"
SETTINGS = "data/config.yaml"
REQUIREMENTS = "data/requirements.txt"
HEADLINES = "data/headlines.json"
INPUTS = "data/inputs/"
TEMPLATES = "data/templates/"
RESULTS = "data/results/"
MANUSCRIPT = f"{RESULTS}manuscript.docx"  # if the study asked for one
SUBJECTS = "data/subjects/{analysis}.parquet"
SEALED_MANIFESTS = "sealed"  # only in a public copy
PRIVATE = (INPUTS, "data/subjects/")


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True)


class Software(_Stored):
    """The software of a run. `code` is a checksum of the parts of survlib that bear on results."""

    survlib: str
    commit: str | None
    code: str
    python: str
    packages: dict[str, str]
    native: dict[str, str]


class Machine(_Stored):
    host: str
    system: str
    processor: str


class Run(_Stored):
    """The facts of the run that made an edition.

    `inputs` and `templates` give each file's path in the edition, by its name in the study.
    `settings` has defaults and presets filled in. `files` lists each analysis's inputs in the
    order in which they were stacked. `machines` is by job. `figures` counts each figure's file
    through the report, and `figure_labels` has the number printed under it, where that is known.
    """

    fingerprint: str
    started: str
    user: str
    host: str
    folder: str
    note: str
    title: str
    settings: dict[str, Any]
    files: dict[str, list[str]]
    inputs: dict[str, str]
    templates: dict[str, str]
    figures: dict[str, int]
    figure_labels: dict[str, str] = {}
    software: Software
    machines: dict[str, Machine]

    def environment(self) -> dict[str, str]:
        """Everything but data and settings that could move a byte, by name."""
        software, machines = self.software, self.machines.values()
        return {
            "survlib": software.survlib,
            "survlib's commit": software.commit or "unknown",
            "survlib's code": software.code[:12],
            "Python": software.python,
            **software.packages,
            **software.native,
            "system": "; ".join(sorted({machine.system for machine in machines})),
            "processor": "; ".join(sorted({machine.processor for machine in machines})),
        }


class Record(Run):
    format: int
    edition: int
    previous: str | None
    sealed: str


class Entry(_Stored):
    """A line of the log. `hash` is the SHA-256 of the tag manifest, and so covers every file."""

    format: int
    edition: int
    hash: str
    previous: str | None
    fingerprint: str
    sealed: str
    user: str
    host: str
    note: str

    @classmethod
    def of(cls, record: Record, edition_hash: str) -> "Entry":
        return cls.model_validate(record.model_dump() | {"hash": edition_hash})
