"""The versions and checksums of the code and libraries that each step depends on."""

import platform
from fnmatch import fnmatchcase
from functools import cache
from importlib.metadata import PackageNotFoundError, version

from survlib import __version__
from survlib.running.steps import FIRST, KEPT_STEPS, STEPS
from survlib.system import checksums, disk, paths

# numpy's last digits follow the number of threads.
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
# Each step's hash when its code was imported, if that was before the run was planned.
IMPORTED: dict[str, str] = {}


def versions() -> dict[str, str]:
    """The versions that the report lists."""
    own = {"survlib": __version__, "Python": platform.python_version()}
    return own | {name: number for step in STEPS for name, number in _libraries(step).items()}


@cache
def step_of(file: str) -> str:
    """The first step that a file bears on: the one with the longest pattern that matches it."""
    matches = ((p, name) for name, step in STEPS.items() for p in step.code if fnmatchcase(file, p))
    return max(matches, key=lambda match: len(match[0]), default=("", FIRST))[1]


def code_hash() -> str:
    """A checksum of every part of survlib that bears on the report."""
    return checksums.of_facts(_code(KEPT_STEPS))


def step_hashes(steps: list[str] = KEPT_STEPS) -> dict[str, str]:
    """For each step, a checksum of Python's version and of the step's own code and libraries."""
    python = platform.python_version()
    return {s: checksums.of_facts(python, own, _libraries(s)) for s, own in _code(steps).items()}


def _code(steps: list[str]) -> dict[str, dict[str, str]]:
    """The checksum of each of these steps' files."""
    files = {p.relative_to(paths.PACKAGE).as_posix(): p for p in paths.PACKAGE.rglob("*.py")}
    files |= {f"templates/{name}": path for name, path in disk.files_in(paths.TEMPLATES).items()}
    return {
        step: {n: checksums.of_file(files[n]) for n in sorted(files) if step_of(n) == step}
        for step in steps
    }


def _libraries(step: str) -> dict[str, str]:
    found = {}
    for name in STEPS[step].libraries:
        try:
            found[name] = version(name)
        except PackageNotFoundError:  # another version of WeasyPrint may do without it
            continue
    return found
