"""Each rule's job, run in the study's folder: python -m survlib.running.jobs RULE [ANALYSIS].

A job imports only what it needs, since start-up is most of its time.
"""

import sys
from collections.abc import Callable
from pathlib import Path

from survlib import paths
from survlib.config import Study, read_study
from survlib.errors import StudyError, warn


def load(study: Study, name: str) -> None:
    from survlib.cohort.loading import load_cohort

    cohort = load_cohort(Path(), name, study.analyses[name])
    cohort.save(_path(paths.COHORT, name))
    for warning in cohort.account.warnings:
        warn(warning, name)


def analyze(study: Study, name: str) -> None:
    from survlib.analysis import analyzing
    from survlib.analysis.csv_text import to_csv
    from survlib.cohort.model import Cohort

    tables = analyzing.analyze(name, Cohort.load(_path(paths.COHORT, name)), study.analyses[name])
    tables.save(_path(paths.TABLES, name))
    for table in paths.CSV_TABLES:
        _path(paths.CSV, name, table=table).write_bytes(to_csv(tables.frames[table]))


def draw(study: Study, name: str) -> None:
    from survlib.analysis.tables import Tables
    from survlib.figures.drawing import draw_figures

    figures = draw_figures(Tables.load(_path(paths.TABLES, name)), study.analyses[name])
    folder = _path(paths.FIGURES, name)
    folder.mkdir(exist_ok=True)
    for kind, svg in figures.items():
        (folder / f"{kind}.svg").write_text(svg, encoding="utf-8")


def fill(study: Study) -> None:
    from survlib.analysis.tables import Tables
    from survlib.report.filling import fill_report

    tables = {name: Tables.load(_path(paths.TABLES, name)) for name in study.analyses}
    figures = {
        name: {
            file.stem: file.read_text(encoding="utf-8")
            for file in _path(paths.FIGURES, name).glob("*.svg")
        }
        for name in study.analyses
    }
    Path(paths.REPORT_HTML).write_text(fill_report(study, tables, figures), encoding="utf-8")


def render(_: Study) -> None:
    from survlib.report.rendering import render_pdf

    pdf, warnings = render_pdf(Path(paths.REPORT_HTML).read_text(encoding="utf-8"))
    Path(paths.REPORT_PDF).write_bytes(pdf)
    for warning in warnings:
        warn(warning)


JOBS: dict[str, Callable[..., None]] = {
    job.__name__: job for job in (load, analyze, draw, fill, render)
}


def _path(pattern: str, name: str, **more: str) -> Path:
    return Path(pattern.format(analysis=name, **more))


if __name__ == "__main__":
    try:
        JOBS[sys.argv[1]](read_study(Path()), *sys.argv[2:])
    except StudyError as error:
        sys.exit(str(error))
