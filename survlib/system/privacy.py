"""Keeping a copy of patient data from anyone who cannot read the original."""

import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

_OWNER, _GROUP, _OTHERS = 0o700, 0o070, 0o007
_READ, _ENTER = 0o444, 0o111


class Readers(NamedTuple):
    """Who may read, besides the owner: everyone, or one group, or nobody."""

    everyone: bool = False
    group: int | None = None


def readers_of(original: Path, *destinations: Path) -> Readers:
    """Who may read `original`, and so may read its copies in `destinations`.

    A closed folder guards what is in it, so it counts, unless it guards the copies too.
    """
    real = original.resolve()
    places = [place.resolve() for place in destinations]
    guards = [f for f in real.parents if not all(place.is_relative_to(f) for place in places)]
    return in_common([_allowed(real, _READ), *(_allowed(folder, _ENTER) for folder in guards)])


def in_common(each: Iterable[Readers]) -> Readers:
    """The readers whom every one of these allows."""
    groups = {readers.group for readers in each if not readers.everyone}
    if not groups:
        return Readers(everyone=True)
    return Readers(group=groups.pop() if len(groups) == 1 else None)


def restrict(path: Path, readers: Readers) -> None:
    """Make a file read-only, and take it from all but `readers`. It never grants anything."""
    facts = path.stat()
    allowed = _OWNER | (_GROUP | _OTHERS if readers.everyone else 0)
    if readers.group is not None and not _has_access_list(path):
        with suppress(OSError):  # the user may not belong to it
            if facts.st_gid != readers.group:
                os.chown(path, -1, readers.group)
            allowed |= _GROUP
    mode = stat.S_IMODE(facts.st_mode)
    if mode & ~(allowed & _READ):
        path.chmod(mode & allowed & _READ)


def _allowed(path: Path, right: int) -> Readers:
    facts = path.stat()
    if not facts.st_mode & right & _GROUP or _has_access_list(path):
        return Readers()
    if facts.st_mode & right & _OTHERS:
        return Readers(everyone=True)
    return Readers(group=facts.st_gid)


def _has_access_list(path: Path) -> bool:
    """Whether a path has a POSIX ACL. With one, the mode's bits no longer say who is let in."""
    with suppress(OSError, AttributeError):  # only Linux has listxattr
        return "system.posix_acl_access" in os.listxattr(path)
    return False
