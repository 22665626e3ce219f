"""Running a C library in a process of its own, since a damaged file can crash it outright."""

import faulthandler
import multiprocessing
import os
import warnings
from collections.abc import Callable
from contextlib import suppress
from io import UnsupportedOperation
from typing import BinaryIO, TypeVar

T = TypeVar("T")


def isolated(read: Callable[[], T], stream: BinaryIO) -> T:
    """Call `read` in a forked process, and return or raise what it does.

    It may move about in `stream`.
    """
    if "fork" not in multiprocessing.get_all_start_methods():
        return read()
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def work() -> None:
        faulthandler.disable()
        try:
            sender.send(read())
        except Exception as error:
            sender.send(error)

    position = _move(stream, 0, os.SEEK_CUR)
    child = context.Process(target=work, daemon=True)
    with warnings.catch_warnings(action="ignore"):  # of other threads, which the child never needs
        child.start()
    sender.close()
    try:
        outcome: T | Exception = receiver.recv()
    except EOFError:
        outcome = RuntimeError("it made the library that reads it crash")
    finally:
        receiver.close()
        child.kill()
        child.join()
        _move(stream, position, os.SEEK_SET)  # both processes share the file's position
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def _move(stream: BinaryIO, offset: int, whence: int) -> int:
    with suppress(UnsupportedOperation):  # it is in memory
        return os.lseek(stream.fileno(), offset, whence)
    return 0
