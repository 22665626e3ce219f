"""Starting Snakemake on a study, and keeping its output to what the user needs."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from survlib.running import events, job_entry, locks
from survlib.running.messages import PREFIX, PROGRESS
from survlib.running.progress import Progress
from survlib.running.request import Request
from survlib.system import disk, paths
from survlib.text.errors import StudyError

_NEXT_TO_NOTHING = 64 * 1024  # bytes free


def run_aloud(folder: Path, request: Request, options: Sequence[str]) -> None:
    with _snakemake(folder, request, options, output=None) as snakemake:
        if snakemake.wait():
            raise StudyError("The run failed; see the messages above.")


def run_briefly(folder: Path, request: Request, options: Sequence[str] = ()) -> list[str]:
    """Shows each job as it starts, and returns what the jobs had to say."""
    output, messages = [], []
    with (
        closing(Progress()) as progress,
        _snakemake(folder, request, options, output=subprocess.PIPE) as snakemake,
    ):
        for item in events.decode(snakemake.stdout or ()):
            if not isinstance(item, str):
                progress.follow(item)
                continue
            output.append(item)
            if item.startswith(PROGRESS):
                progress.show(item.removeprefix(PROGRESS))
            elif item.startswith(PREFIX):
                messages.append(item.removeprefix(PREFIX))
        status = snakemake.wait()
    if not status:
        return messages
    if _out_of_room(folder, output):  # then a job may not have been able to log why it failed
        raise StudyError(disk.DISK_FULL, *messages)
    if status < 0:
        raise StudyError(f"The run was killed ({signal.strsignal(-status)}). Run it again.")
    # A job that was killed, as for want of memory, has logged nothing. Only Snakemake can tell.
    explained = any(not line.startswith("Warning: ") for line in messages[:-1])
    raise StudyError(*([] if explained else ["\n".join(_snakemakes(output))]), *messages)


@contextmanager
def _snakemake(
    folder: Path, request: Request, options: Sequence[str], *, output: int | None
) -> Iterator["subprocess.Popen[str]"]:
    (folder / paths.WORK).mkdir(exist_ok=True)
    command = [
        *(sys.executable, "-P", "-m", "survlib.running.snakemake_process"),
        *([events.SEND_EVENTS] if output else []),
        *("--snakefile", str(paths.SNAKEFILE), "--directory", str(folder.resolve())),
        *("--cores", "all", "--scheduler", "greedy", "--rerun-incomplete", "--nocolor"),
        # survlib's lock takes the place of Snakemake's, which would outlast a kill.
        *(["--nolock"] if locks.are_supported(folder) else []),
        *options,
    ]
    environment = request.as_environment() | {"PYTHONUTF8": "1", "PYTHONSAFEPATH": "1"}
    # Snakemake fails without a cache. Options may send it to nodes with no home to write to.
    if options or not os.access(os.path.expanduser("~"), os.W_OK | os.X_OK):  # noqa: PTH111
        environment["XDG_CACHE_HOME"] = str(folder.resolve() / paths.CACHE)
    with ExitStack() as stack:
        # With options the jobs may go elsewhere, or there may be none.
        listener = None if options else _listener(stack)
        if listener:
            environment[job_entry.ADDRESS] = listener.getsockname()
        snakemake = stack.enter_context(
            subprocess.Popen(
                command,
                env=os.environ | environment,
                stdin=subprocess.PIPE,
                stdout=output,
                stderr=subprocess.STDOUT if output else None,
                encoding="utf-8",
                errors="replace",
                process_group=0,
            )
        )
        try:
            if listener:
                _start_preloading(stack, listener, folder, snakemake.pid)
            yield snakemake
        except KeyboardInterrupt:  # it gets the time to cancel its jobs, until a second Ctrl-C
            _signal(snakemake, signal.SIGINT)
            if snakemake.stdout:
                snakemake.stdout.read()
            snakemake.wait()
            raise


def _listener(stack: ExitStack) -> socket.socket | None:
    """In a folder that only this user can enter. Jobs do without it, where it cannot be had."""
    if sys.platform != "linux":  # elsewhere, system libraries do not all survive a fork
        return None
    try:
        private = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        listener = stack.enter_context(socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET))
        listener.bind(f"{private}/jobs")
        listener.listen(socket.SOMAXCONN)
    except OSError:
        return None
    return listener


def _start_preloading(stack: ExitStack, listener: socket.socket, folder: Path, group: int) -> None:
    """In Snakemake's process group, so that whatever ends that ends the jobs too."""
    from survlib.running.job_command import python  # slow, so only once Snakemake is starting

    with listener, suppress(OSError):
        server = subprocess.Popen(
            [*python("fork_server"), str(listener.fileno())],
            cwd=folder,
            env=os.environ | {"TMPDIR": str(Path(listener.getsockname()).parent)},
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            pass_fds=[listener.fileno()],
            process_group=group,
        )
        stack.enter_context(server)
        stack.callback(server.kill)


def _signal(snakemake: "subprocess.Popen[str]", number: int) -> None:
    with suppress(ProcessLookupError):
        os.killpg(snakemake.pid, number)


def _snakemakes(output: Iterable[str]) -> list[str]:
    return [line for line in output if not line.startswith(PREFIX)]


def _out_of_room(folder: Path, output: list[str]) -> bool:
    said = any(os.strerror(code) in line for code in disk.NO_ROOM for line in output)
    return said or shutil.disk_usage(folder).free < _NEXT_TO_NOTHING
