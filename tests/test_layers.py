"""Data flows one way, and so do imports."""

import ast

import pytest

from survlib.running.software import LIBRARIES, step_of
from survlib.system import paths

STEPS = list(LIBRARIES)
MAY_IMPORT = {
    "stats": set(),
    "config": set(),
    "cohort": {"config", "stats"},
    "drafting": {"config", "stats", "cohort"},
    "analysis": {"config", "stats", "cohort"},
    "api": {"stats", "cohort", "analysis"},
    "figures": {"config", "stats", "analysis"},
    "report": {"config", "stats", "cohort", "analysis"},
    "archive": {"config", "stats", "report"},
    "running": {"config", "cohort", "analysis", "figures", "report", "archive"},
    "commands": {"config", "cohort", "drafting", "analysis", "report", "archive", "running"},
}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (f"{start}{each.name}".split(".") for each in node.names)


def imported_by(part):
    return [name for path in (paths.PACKAGE / part).rglob("*.py") for name in imports_of(path)]


@pytest.mark.parametrize("part", [path.parent.name for path in paths.PACKAGE.glob("*/__init__.py")])
def test_a_part_imports_only_those_before_it(part):
    parts = {name[1] for name in imported_by(part) if name[0] == "survlib"} & MAY_IMPORT.keys()
    assert parts - {part} <= MAY_IMPORT[part]


def test_the_estimators_know_nothing_of_files_settings_or_plots():
    names = imported_by("stats")
    assert {name[1] for name in names if name[0] == "survlib"} == {"stats"}
    assert not {name[0] for name in names} & {"matplotlib", "os", "pathlib", "pyarrow"}


def test_no_step_imports_the_code_of_a_later_one():
    """Or a step's checksum would not cover all the code that the step runs."""
    modules = {p.relative_to(paths.PACKAGE).as_posix(): p for p in paths.PACKAGE.rglob("*.py")}
    entrances = ("__init__.py", "__main__.py", "running/jobs.py")
    links = [
        (name, other)
        for name, path in modules.items()
        if step_of(name) and name not in entrances
        for package, *rest in imports_of(path)
        for other in (f"{'/'.join(rest)}.py", f"{'/'.join(rest[:-1])}.py")
        if package == "survlib" and other in modules
    ]
    assert ("figures/scene.py", "analysis/tables.py") in links
    assert ("figures/scene.py", "text/fonts.py") in links
    assert [
        (a, b) for a, b in links if step_of(b) not in STEPS[: STEPS.index(step_of(a)) + 1]
    ] == []
