"""Sharing out work that mostly waits for the disk, or runs in a C library."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

THREADS = 2
T = TypeVar("T")
R = TypeVar("R")


def in_threads(work: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """Each item's result, in order. After a failure none is started, and none is left running."""
    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(work, items))
