"""The last rule's output: a checksum that shows whether anything is left to seal or publish."""

from contextlib import suppress
from pathlib import Path

from survlib.archive.edition import Edition
from survlib.running.plan import Job, Plan
from survlib.system import checksums, disk, paths
from survlib.system.threads import in_threads
from survlib.text.errors import StudyError


def write_receipt(plan: Plan, last: Edition) -> None:
    with disk.replacing(Path(paths.RECEIPT)) as draft:
        draft.write_bytes(_state(plan, last))


def void_if_outdated(plan: Plan, editions: list[Edition]) -> None:
    """Delete the receipt, which makes the last rule run, unless all is as that rule left it."""
    with suppress(StudyError, FileNotFoundError):
        if editions and Path(paths.RECEIPT).read_bytes() == _state(plan, editions[-1]):
            return
    disk.remove(Path(paths.RECEIPT))


def _state(plan: Plan, last: Edition) -> bytes:
    files = (paths.CHANGES, paths.SUMMARY, *(f"{paths.RESULTS}/{name}" for name in last.results))
    published = in_threads(checksums.of_file_if_readable, map(Path, files))
    return checksums.of_facts(plan.folder(Job("render")).name, last.entry.hash, published).encode()
