"""The files that an analysis's `file` names."""

import glob
import os
from pathlib import Path, PurePath

from survlib import paths
from survlib.config import Analysis
from survlib.errors import Problems, StudyError

_LOCK_FILE = "~$"  # how Excel names the one that it keeps beside an open workbook


def find_files(folder: Path, settings: Analysis) -> list[str]:
    """Each once, relative to the study: in the order given, and a pattern's matches by name."""
    problems = Problems()
    found: dict[str, str] = {}
    for typed in settings.file:
        with problems.gather(typed):
            for name in _matches(folder, typed):
                found.setdefault(os.path.realpath(folder / name), name)
    problems.raise_any()
    return list(found.values())


def _matches(folder: Path, typed: str) -> list[str]:
    pattern = typed.replace("\\", "/")  # as typed on Windows
    for name in (typed, pattern):
        if os.path.isfile(folder / name):  # noqa: PTH113 - Path's raises on a name that is too long
            return [name]
    outputs = {paths.RESULTS} - set(PurePath(pattern).parts)
    if matches := sorted(
        name
        for name in glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207 - skips dot files
        if (folder / name).is_file()
        and not PurePath(name).name.startswith(_LOCK_FILE)
        and PurePath(name).parts[0] not in outputs
    ):
        return matches
    raise StudyError("there is no such file. Paths are relative to the study's folder.")
