"""What the Snakefile needs to know before any job starts. It imports nothing heavy."""

import hashlib
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Protocol

from survlib import paths
from survlib.cohort.files import find_files
from survlib.config import Analysis, Study, read_study
from survlib.errors import Problems, StudyError
from survlib.running.messages import tell
from survlib.software import versions

# -P keeps the study's own files from being imported. A checkout runs its own code, whichever
# survlib is installed.
_PYTHON_PATH = ["env", f"PYTHONPATH={paths.PACKAGE.parent}"] if paths.IN_CHECKOUT else []
JOB = [*_PYTHON_PATH, sys.executable, "-P", "-m", "survlib.running.jobs"]


class Wildcards(Protocol):
    analysis: str


@dataclass(frozen=True)
class Plan:
    """Functions for the rules. Snakemake misses a change in one that takes more than wildcards.

    A fingerprint changes with the content of data, settings or software, whatever its date. Each
    rule has one twice. As a param it is exact, but only while .snakemake/ remembers the last one.
    As a stamp, an input file that is rewritten when it changes, it needs no such memory.
    """

    study: Study
    files: Mapping[str, list[str]]

    def data_files(self, wildcards: Wildcards) -> list[str]:
        """Snakemake takes braces for a wildcard, so such a file has its fingerprint alone."""
        return [file for file in self.files[wildcards.analysis] if "{" not in file]

    def fingerprint(self, wildcards: Wildcards) -> str:
        name = wildcards.analysis
        return _fingerprint(self.study.analyses[name], self.files[name])

    def stamp(self, wildcards: Wildcards) -> str:
        return _stamp(paths.STAMP.format(analysis=wildcards.analysis), self.fingerprint(wildcards))

    def report_fingerprint(self, _: object) -> str:
        templates = _tree_hash(paths.TEMPLATES, "*")
        return _digest([self.study.model_dump_json(), templates, _code_hash()])

    def report_stamp(self, wildcards: object) -> str:
        return _stamp(paths.REPORT_STAMP, self.report_fingerprint(wildcards))


def make_plan(overrides: Mapping[str, object]) -> Plan:
    """For the current folder's study, if its files and columns are there; else say why and exit."""
    try:
        if overrides:
            raise StudyError(
                f"--config and --configfile are not used: settings come from {paths.SETTINGS} "
                "alone. For another study, give --directory."
            )
        study = read_study(Path())
        problems = Problems()
        files = {
            name: problems.attempt("", _checked_files, name, settings) or []
            for name, settings in study.analyses.items()
        }
        problems.raise_any()
    except StudyError as error:
        tell(str(error))
        # SystemExit is the one exception that Snakemake does not answer with a traceback.
        raise SystemExit(1) from None
    return Plan(study, files)


def _stamp(name: str, fingerprint: str) -> str:
    path = Path(name)
    if not path.exists() or path.read_text() != fingerprint:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(fingerprint)
    return name


def _checked_files(name: str, settings: Analysis) -> list[str]:
    """A stamp is written only after this check, so what still matches its stamp is not opened."""
    with suppress(StudyError, OSError):
        files = find_files(Path(), settings)
        if Path(paths.STAMP.format(analysis=name)).read_text() == _fingerprint(settings, files):
            return files

    from survlib.cohort.loading import load_cohort
    from survlib.cohort.source import headers_are_sound

    if not headers_are_sound(Path(), settings):
        load_cohort(Path(), name, settings)  # which raises that problem along with any others
    return find_files(Path(), settings)


def _fingerprint(settings: Analysis, files: list[str]) -> str:
    data = [f"{file!a} {_file_hash(Path(file))}" for file in files]
    return _digest([settings.model_dump_json(), *data, _code_hash()])


@cache
def _code_hash() -> str:
    fonts = _tree_hash(paths.TEMPLATES, "*.ttf")  # the figures hold them
    return _digest([_tree_hash(paths.PACKAGE, "*.py"), fonts, *versions().values()])


def _tree_hash(folder: Path, pattern: str) -> str:
    return _digest(_file_hash(path) for path in sorted(folder.rglob(pattern)) if path.is_file())


@cache
def _file_hash(path: Path) -> str:
    with path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


def _digest(parts: Iterable[str]) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()
