"""Finding every way in which an edition is not as it was sealed."""

import os
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from survlib.archive import bag, chain
from survlib.archive.edition import Edition
from survlib.archive.record import Entry
from survlib.system import checksums
from survlib.text.errors import Problems, StudyError, quoted
from survlib.text.wording import series


def verify_archive(study: Path) -> Iterator[Edition]:
    """Yield each edition that is intact, then raise the problems of the chain and the others."""
    editions, problems = chain.require_editions(study), Problems()
    if not chain.is_an_edition(study):
        problems.add(*chain.find_breaks(study, editions))
    numbers = {edition.entry.hash: edition.number for edition in editions}
    intact: set[tuple[int, int, str]] = set()
    for edition in editions:
        with problems.gather():
            found = checksums.of_file_if_readable(edition.folder / bag.TAG_MANIFEST)
            if (holds := numbers.get(found or "", edition.number)) != edition.number:
                raise edition.fault(f"its folder holds edition {holds}, so folders were swapped")
            verify_edition(edition, intact)
            yield edition
    problems.raise_any()


def verify_edition(edition: Edition, intact: set[tuple[int, int, str]] | None = None) -> None:
    """Raise a StudyError with every way in which an edition is not as it was sealed.

    `intact` remembers files that editions share, so that each is read once.
    """
    files, problems, intact = edition.files, Problems(), set() if intact is None else intact
    for name, checksum in files.items():
        with problems.gather():
            if (key := _identity(edition.place(name), checksum)) not in intact:
                edition.checked(name, checksum)
                intact.update([key] if key else [])
    folders = {str(folder) for name in files for folder in PurePosixPath(name).parents}
    for name in _everything(edition):
        if name not in files and name not in folders:
            problems.add(*edition.fault(f"{quoted(name)} has been added").problems)
        elif name in folders and edition.place(name).is_symlink():
            problems.add(*edition.fault(f"{name} has been replaced by a link").problems)
    with problems.gather():
        sealed, logged = Entry.of(edition.record, edition.entry.hash), edition.entry
        if altered := [field for field, value in sealed if getattr(logged, field) != value]:
            raise edition.fault(f"its line in {chain.LOG} has been changed, in {series(altered)}")
    problems.raise_any()


def _identity(path: Path, checksum: str) -> tuple[int, int, str] | None:
    try:
        facts = path.lstat()
    except OSError:
        return None
    return (facts.st_dev, facts.st_ino, checksum) if facts.st_nlink > 1 else None


def _everything(edition: Edition) -> Iterator[str]:
    def refuse(error: OSError) -> None:
        raise StudyError(f"{error.filename} cannot be listed ({error.strerror}).")

    for parent, folders, files in os.walk(edition.folder, onerror=refuse):
        for name in sorted((*folders, *files)):
            within = Path(parent, name).relative_to(edition.folder)
            yield os.fsencode(within).decode(errors="backslashreplace")
