"""Survival curves and their comparison.

The names in `__all__` are the public interface. Every submodule is internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from survlib.system import paths

if TYPE_CHECKING:
    from survlib.api import cox, kaplan_meier, logrank, piecewise_hazard

__version__ = "0.1.0"
__all__ = ["SNAKEFILE", "cox", "kaplan_meier", "logrank", "piecewise_hazard"]

SNAKEFILE = str(paths.SNAKEFILE)  # for a workflow that uses survlib's as a module


def __getattr__(name: str) -> object:
    # Imported on first use: the Snakefile and the command line should not wait for pandas.
    if name in __all__:
        return getattr(import_module("survlib.api"), name)
    raise AttributeError(f"module 'survlib' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
