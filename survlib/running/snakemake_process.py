"""Snakemake, run as a child process that dies with the survlib command that started it.

That command holds the other end of standard input, and makes this the leader of a process group.
Left alive after a kill, Snakemake would keep the study locked.
"""

import gc
import os
import signal
import threading
import time

from survlib.running.request import RUN_ID

_TIME_TO_CANCEL = 60  # seconds


def _die_with_parent() -> None:
    while os.read(0, 1):
        pass
    if RUN_ID in os.environ:  # a cluster's jobs end only if Snakemake cancels them
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        os.killpg(os.getpid(), signal.SIGINT)
        time.sleep(_TIME_TO_CANCEL)
    os.killpg(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    threading.Thread(target=_die_with_parent, daemon=True).start()

    gc.disable()  # there is nothing to collect among modules, and looking costs a tenth more
    from snakemake.cli import main

    gc.freeze()
    gc.enable()
    try:
        main()
    finally:  # its scheduler leaves timers, for which Python would wait a second more
        for thread in threading.enumerate():
            if isinstance(thread, threading.Timer):
                thread.cancel()
