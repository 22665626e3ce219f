"""What the Snakefile needs to know before any job starts. It imports nothing heavy."""

import hashlib
import sys
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path

from survlib import paths
from survlib.cohort.source import check_header, place_of
from survlib.config import Study, read_study
from survlib.errors import StudyError
from survlib.running.messages import tell
from survlib.software import versions

# -P keeps the study's own files from being imported. A checkout runs its own code, whichever
# survlib is installed.
_PYTHON_PATH = ["env", f"PYTHONPATH={paths.PACKAGE.parent}"] if paths.IN_CHECKOUT else []
JOB = [*_PYTHON_PATH, sys.executable, "-P", "-m", "survlib.running.jobs"]


def open_study(overrides: Mapping[str, object]) -> Study:
    """The current folder's study, with its files and columns found; or a message and an exit."""
    try:
        if overrides:
            raise StudyError(
                f"--config and --configfile are not used: settings come from {paths.SETTINGS} "
                "alone. For another study, give --directory."
            )
        study = read_study(Path())
        _check_headers(study)
    except StudyError as error:
        tell(str(error))
        # SystemExit is the one exception that Snakemake does not answer with a traceback.
        raise SystemExit(1) from None
    return study


def data_files(study: Study, name: str) -> list[str]:
    """Snakemake takes braces for a wildcard, so such a file is tracked by its fingerprint alone."""
    file = study.analyses[name].file
    return [] if "{" in file else [file]


def analysis_fingerprint(study: Study, name: str) -> str:
    """Changes with the data's content, whatever its date, and with the settings and software."""
    settings = study.analyses[name]
    return _digest([settings.model_dump_json(), _file_hash(Path(settings.file)), _code_hash()])


def report_fingerprint(study: Study) -> str:
    return _digest([study.model_dump_json(), _tree_hash(paths.TEMPLATES, "*"), _code_hash()])


def _check_headers(study: Study) -> None:
    problems: list[str] = []
    for name, settings in study.analyses.items():
        try:
            check_header(Path(), settings)
        except StudyError as error:
            problems.extend(error.within(place_of(name, settings)).problems)
    if problems:
        raise StudyError(*problems)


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
