"""survlib log, verify, diff and export, which only read the archive."""

import sys
from pathlib import Path

from survlib.archive import chain
from survlib.archive.edition import folder_name
from survlib.archive.verifying import verify_archive
from survlib.system import paths
from survlib.text.errors import StudyError, warn
from survlib.text.wording import counted, one_line

MOST_SUBJECTS_NAMED = 20  # for each kind of change


def log(folder: Path) -> None:
    in_a_study = (folder / paths.SETTINGS).is_file()
    editions = chain.read_editions(folder) if in_a_study else chain.require_editions(folder)
    problems = [] if chain.is_an_edition(folder) else chain.find_breaks(folder, editions)
    if not editions and not problems:
        print("There are no editions yet. A run seals one.")
    for edition in editions:
        entry = edition.entry
        lines = [
            f"Edition {folder_name(edition.number)}  fingerprint {entry.fingerprint}",
            f"  sealed  {entry.sealed} by {entry.user} on {entry.host}",
            f"  hash    {entry.hash}",
            *([f"  note    {entry.note}"] if entry.note else []),
        ]
        print(*map(one_line, lines), sep="\n")
    if problems:
        raise StudyError(*problems)


def verify(folder: Path) -> None:
    count = 0
    for edition in verify_archive(folder):
        files, count = counted(len(edition.files), "file"), count + 1
        print(f"Edition {edition.number} is intact: {files}, hash {edition.entry.hash}", flush=True)
    if chain.is_an_edition(folder):
        print("It stands alone, so compare that hash with the one that was cited.")
    else:
        print(f"The chain of {counted(count, 'edition')} is intact.")


def diff(folder: Path, start: int | None, end: int | None, *, every_subject: bool) -> None:
    from survlib.archive.change_report import changes_as_text
    from survlib.archive.changes import compare_editions

    new = chain.find_edition(folder, end)
    if start is None and new.number == 1:
        raise StudyError("Edition 1 is the first, so there is no earlier one to compare it with.")
    old = chain.find_edition(folder, new.number - 1 if start is None else start)
    print(
        changes_as_text(compare_editions(old, new, None if every_subject else MOST_SUBJECTS_NAMED))
    )


def export(folder: Path, number: int | None, target: Path, *, public: bool) -> None:
    from survlib.archive.exporting import export_edition

    edition = chain.find_edition(folder, number)
    for warning in export_edition(folder, edition, target, public=public):
        warn(warning)
    print(
        f"Edition {edition.number} is in {target}. Its hash is {edition.entry.hash}",
        file=sys.stderr,
    )
