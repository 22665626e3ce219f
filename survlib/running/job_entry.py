"""Where every job starts: python -m survlib.running.job_entry MODULE WORDS.

A small study's jobs would spend half their time on imports. So `survlib run` has a server import
the libraries once (see fork_server.py), and this command only hands it the job, and waits. With no
server, as on a cluster or under plain Snakemake, it does the job itself.
"""

import json
import os
import signal
import socket
import sys
from importlib import import_module

ADDRESS = "SURVLIB_WARM"  # the variable that holds the path of the server's socket


def do_job() -> None:
    module, *words = sys.argv[1:]
    import_module(f"survlib.running.{module}").main(*words)


def _hand_over(address: str) -> int | None:
    """The job's exit status, or None if no server took it."""
    with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as server:
        try:
            server.connect(address)
            socket.send_fds(server, [json.dumps(sys.argv).encode()], [sys.stderr.fileno()])
            status = server.recv(1)
        except OSError:
            return None
        except KeyboardInterrupt:  # the job has had it too, and is clearing up
            server.shutdown(socket.SHUT_WR)
            server.recv(1)
            return 128 + signal.SIGINT
    return status[0] if status else 128 + signal.SIGKILL


if __name__ == "__main__":
    status = _hand_over(os.environ[ADDRESS]) if ADDRESS in os.environ else None
    if status is None:
        do_job()
    sys.exit(status)
