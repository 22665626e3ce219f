"""A server that imports the libraries while Snakemake starts, then forks itself for each job.

python -m survlib.running.fork_server SOCKET, in the study's folder. Each job is still a process of
its own, and gives the same bytes as one that starts from nothing.
"""

import gc
import os
import select
import socket
import sys
import traceback
from contextlib import suppress
from importlib import import_module

from survlib.running import software
from survlib.running.job_entry import do_job
from survlib.running.steps import KEPT_STEPS, STEPS
from survlib.text.errors import INTERRUPTED

# In the order that a run needs them, since a job that comes early does not wait for the rest.
MODULES = (
    *(
        m
        for step in KEPT_STEPS
        for m in (f"survlib.running.jobs.{step}", *STEPS[step].late_imports)
    ),
    "survlib.running.final_jobs",
)
_LONGEST_REQUEST = 1 << 16


def serve(listener: socket.socket) -> None:
    """Import the modules, and fork for each job that arrives, until standard input closes."""
    software.IMPORTED.update(software.step_hashes())
    gc.disable()  # there is nothing to collect among modules, and looking costs a tenth more
    waiting = list(MODULES)
    while True:
        ready, _, _ = select.select([listener, sys.stdin], [], [], 0 if waiting else None)
        if sys.stdin in ready:
            return
        if ready:
            _fork(listener)
        else:
            with suppress(Exception):  # the job that needs it will say what is wrong
                _import(waiting.pop(0))


def _import(name: str) -> None:
    """Import a module, or for "module:function" call the function that imports something."""
    module, _, function = name.partition(":")
    imported = import_module(module)
    if function:
        getattr(imported, function)()


def _fork(listener: socket.socket) -> None:
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass
    with listener.accept()[0] as client:
        if os.fork():
            return
        try:
            listener.close()
            request, (log,), _, _ = socket.recv_fds(client, _LONGEST_REQUEST, 1)
            sys.argv = os.fsdecode(request).split("\0")
            os.dup2(log, sys.stderr.fileno())
            gc.freeze()
            gc.enable()
            client.send(bytes([_status()]))
        finally:
            os._exit(0)


def _status() -> int:
    """Do the job, and end it as Python would."""
    try:
        do_job()
    except SystemExit as ending:
        return int(ending.code or 0)
    except KeyboardInterrupt:
        return INTERRUPTED
    except BaseException:
        traceback.print_exc()
        return 1
    finally:
        sys.stderr.flush()
    return 0


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
