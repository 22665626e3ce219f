"""The command line that starts one of a run's processes, the same wherever it is given."""

import os
import shlex
import sys
from dataclasses import dataclass

from survlib.running.software import ONE_THREAD
from survlib.system import paths

# Whatever else of the user's surroundings could reach the bytes of a result.
_SAME_EVERYWHERE = ONE_THREAD | {
    "LC_ALL": "C",
    "PANGO_LANGUAGE": "en",
    "FC_LANG": "en",
    "PYTHONUTF8": "1",
    "PYTHONHASHSEED": "0",
    "SOURCE_DATE_EPOCH": "0",  # the date within embedded fonts
    "TZ": "UTC",
}
# Memory in large pages, where the C library is glibc. It halves the system's time on a big cohort.
_QUICKER = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}


def python(module: str) -> list[str]:
    """-P keeps the study's files from being imported. A checkout runs its own code."""
    environment = _SAME_EVERYWHERE | _QUICKER
    if paths.IN_CHECKOUT:
        places = (str(paths.PACKAGE.parent), os.environ.get("PYTHONPATH"))
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, places))
    settings = (f"{name}={value}" for name, value in environment.items())
    return ["env", *settings, sys.executable, "-P", "-m", f"survlib.running.{module}"]


@dataclass(frozen=True)
class Command:
    """Starts a job of one of the package's modules.

    Snakemake remembers a param of a plain type, and would redo a job when Python had only moved.
    """

    module: str

    def __str__(self) -> str:
        return shlex.join((*python("job_entry"), self.module))
