"""One run of a study at a time.

The system frees these locks when their holder dies, however it dies. So a lock that is held is
live, and there is never a stale one to break.
"""

import errno
import fcntl
import os
import platform
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from survlib.running.messages import progress
from survlib.system import paths
from survlib.text.errors import StudyError
from survlib.text.wording import one_line

_UNSUPPORTED = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)
_PATIENCE = 1.0  # seconds, for a run that has just been killed to be gone


def are_supported(study: Path) -> bool:
    """Some cluster file systems are mounted without locks."""
    with tempfile.TemporaryFile(dir=study / paths.WORK) as probe:
        try:
            fcntl.flock(probe, fcntl.LOCK_EX)
        except OSError:
            return False
    return True


@cache
def hold_for_run(study: Path) -> None:
    """Until this process ends. Without locks, Snakemake's own lock file has to do."""
    handle, deadline = _open(study / paths.RUN_LOCK), time.monotonic() + _PATIENCE
    while not _take(handle, fcntl.LOCK_EX | fcntl.LOCK_NB):
        if time.monotonic() > deadline:
            holder = one_line(os.read(handle, 200).decode(errors="replace")) or "just started"
            os.close(handle)
            raise StudyError(
                f"Another run of this study is under way ({holder}). Wait for it to end."
            )
        time.sleep(0.05)
    with suppress(OSError):  # the disk may be full
        os.ftruncate(handle, 0)
        os.write(handle, f"process {os.getpid()} on {platform.node()}".encode())


@contextmanager
def without_jobs(study: Path) -> Iterator[None]:
    """Waits for any that are running, and holds back any that a cluster starts meanwhile."""
    jobs = _open(study / paths.JOBS_LOCK)
    try:
        if not _take(jobs, fcntl.LOCK_EX | fcntl.LOCK_NB):
            progress("Waiting for the jobs of an interrupted run")
            _take(jobs, fcntl.LOCK_EX)
        yield
    finally:
        os.close(jobs)


def hold_for_job() -> None:
    """A job can outlive the run that started it, and the next run must not start beside it."""
    _take(_open(Path(paths.JOBS_LOCK)), fcntl.LOCK_SH)


def _open(path: Path) -> int:
    return os.open(path, os.O_RDWR | os.O_CREAT, 0o666)


def _take(handle: int, how: int) -> bool:
    try:
        fcntl.flock(handle, how)
    except BlockingIOError:
        return False
    except OSError as error:
        if error.errno not in _UNSUPPORTED:
            raise
    return True
