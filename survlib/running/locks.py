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
_WAIT_SECONDS = 1.0  # for a run that has just been killed to be gone


def are_supported(study: Path) -> bool:
    """Whether files in the study's folder can be locked. On some clusters they cannot."""
    with tempfile.TemporaryFile(dir=study / paths.WORK) as probe:
        try:
            fcntl.flock(probe, fcntl.LOCK_EX)
        except OSError:
            return False
    return True


@cache
def hold_for_run(study: Path) -> None:
    """Lock the study until this process ends, or raise a StudyError if another run has it.

    On a file system without locks this succeeds, and Snakemake's own lock file guards the study.
    """
    handle, deadline = _open_lock_file(study / paths.RUN_LOCK), time.monotonic() + _WAIT_SECONDS
    while not _lock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB):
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
    """A context in which none of the study's jobs runs.

    It waits for those left by an earlier run, and holds back any that a cluster starts meanwhile.
    """
    jobs = _open_lock_file(study / paths.JOBS_LOCK)
    try:
        if not _lock(jobs, fcntl.LOCK_EX | fcntl.LOCK_NB):
            progress("Waiting for the jobs of an interrupted run")
            _lock(jobs, fcntl.LOCK_EX)
        yield
    finally:
        os.close(jobs)


def hold_for_job() -> None:
    """Mark a job as running until this process ends, so that `without_jobs` waits for it.

    A job can outlive the run that started it, and the next run must not start beside it.
    """
    _lock(_open_lock_file(Path(paths.JOBS_LOCK)), fcntl.LOCK_SH)


def _open_lock_file(path: Path) -> int:
    return os.open(path, os.O_RDWR | os.O_CREAT, 0o666)


def _lock(handle: int, operation: int) -> bool:
    """Apply flock, and return False only if another process holds the lock."""
    try:
        fcntl.flock(handle, operation)
    except BlockingIOError:
        return False
    except OSError as error:
        if error.errno not in _UNSUPPORTED:
            raise
    return True
