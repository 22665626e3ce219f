"""The code and libraries that each step of a run depends on."""

import platform
from importlib.metadata import PackageNotFoundError, version

from survlib import __version__
from survlib.system import checksums, disk, paths

# A step also depends on all that the steps before it do.
LIBRARIES = {
    "load": ("NumPy", "SciPy", "pandas", "PyArrow", "pyreadstat", "openpyxl", "xlrd"),
    "analyze": (),
    "draw": ("Matplotlib", "fontTools", "uharfbuzz", "Pillow"),
    "fill": ("Jinja2", "MarkupSafe", "Snakemake"),
    "render": ("WeasyPrint", "pydyf", "tinycss2", "tinyhtml5", "cssselect2", "Pyphen"),
}
# Where a step's own code is, by the start of its path. The first match counts. Whatever is not
# here belongs to load, so that a new file redoes too much rather than too little.
_CODE = {
    "running/jobs.py": "load",
    "report/rendering.py": "render",
    "report/": "fill",
    "figures/": "draw",
    "text/fonts.py": "draw",
    "analysis/": "analyze",
    **dict.fromkeys(("running/", "archive/", "commands/", "drafting/", "api/", "cli.py"), ""),
    "system/revision.py": "",
}
# numpy's last digits follow the number of threads.
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
# Each step's hash when its code was imported, if that was before the run was planned.
IMPORTED: dict[str, str] = {}


def versions() -> dict[str, str]:
    """Those that the report lists."""
    own = {"survlib": __version__, "Python": platform.python_version()}
    return own | {name: number for step in LIBRARIES for name, number in _libraries(step).items()}


def step_of(module: str) -> str:
    """The first step that a file of the package bears on, or nothing if none."""
    return next((step for start, step in _CODE.items() if module.startswith(start)), "load")


def code_hash(step: str | None = None) -> str:
    """Of a step's own part of survlib, or else of every part that bears on the report."""
    steps = [step] if step else list(LIBRARIES)
    modules = sorted(p.relative_to(paths.PACKAGE).as_posix() for p in paths.PACKAGE.rglob("*.py"))
    files = {name: paths.PACKAGE / name for name in modules if step_of(name) in steps}
    for name, path in disk.files_in(paths.TEMPLATES).items():
        if _step_of_template(name) in steps:
            files[f"templates/{name}"] = path
    return checksums.of_facts({name: checksums.of_file(path) for name, path in files.items()})


def step_hash(step: str) -> str:
    return checksums.of_facts(platform.python_version(), code_hash(step), _libraries(step))


def _step_of_template(name: str) -> str:
    if name.endswith(".ttf"):  # the figures hold the fonts
        return "draw"
    return "fill" if name.endswith(paths.TEMPLATE_SUFFIXES) and name != "changes.html" else ""


def _libraries(step: str) -> dict[str, str]:
    found = {}
    for name in LIBRARIES[step]:
        try:
            found[name] = version(name)
        except PackageNotFoundError:  # another version of WeasyPrint may do without it
            continue
    return found
