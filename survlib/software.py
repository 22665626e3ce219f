"""The software that a report depends on."""

import platform
from importlib.metadata import version

from survlib import __version__

LIBRARIES = (
    "NumPy",
    "SciPy",
    "pandas",
    "PyArrow",
    "pyreadstat",
    "openpyxl",
    "xlrd",
    "Matplotlib",
    "fontTools",
    "Jinja2",
    "WeasyPrint",
    "Snakemake",
)


def versions() -> dict[str, str]:
    own = {"survlib": __version__, "Python": platform.python_version()}
    return own | {name: version(name) for name in LIBRARIES}
