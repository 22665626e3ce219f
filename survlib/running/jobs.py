"""Each step's job: jobs STEP OUTPUT [ANALYSIS] on the command line of job_entry.py.

A job runs in the study's folder. It fills its output folder, where whatever is for the user has its
final path, under results/, and returns the native libraries that it used. It imports only what it
needs, since on a cluster start-up is much of its time.
"""

import json
import logging
from collections.abc import Callable
from pathlib import Path

from survlib.running import job_context
from survlib.running.plan import Job, Plan, copy_of
from survlib.system import disk, machine, paths
from survlib.system.privacy import restrict
from survlib.text.errors import StudyError, in_analysis, listing, warn

COHORT, SUBJECTS, TABLES = "cohort.npz", "subjects.parquet", "tables.npz"
HEADLINES, FIGURE_NUMBERS, SUMMARY = "headlines.json", "figure-numbers.json", "summary.txt"

Native = dict[str, str]


def load(plan: Plan, output: Path, name: str) -> Native:
    import pyarrow.parquet as pq

    from survlib.cohort.account.subject_table import subject_table
    from survlib.cohort.loading import read_cohort

    settings = plan.study.analyses[name]
    with in_analysis(name):
        cohort, selection = read_cohort(plan.data(name), settings)
    for file in cohort.account.files:
        if file.sha256 != plan.inputs[file.name]:
            raise disk.damaged(copy_of(plan.inputs[file.name]))
    cohort.save(output / COHORT)
    with (output / SUBJECTS).open("wb") as stream:
        pq.write_table(subject_table(selection, settings), stream, write_statistics=False)
    for private in (COHORT, SUBJECTS):
        restrict(output / private, plan.readers_of(name))
    for warning in cohort.account.warnings:
        warn(warning, name)
    return {}


def analyze(plan: Plan, output: Path, name: str) -> Native:
    from survlib.analysis import analyzing
    from survlib.analysis.csv_text import to_csv
    from survlib.cohort.model import Cohort

    cohort = Cohort.load(plan.folder(Job("load", name)) / COHORT)
    tables = analyzing.analyze(name, cohort, plan.study.analyses[name])
    tables.abridged().save(output / TABLES)
    for table in paths.CSV_TABLES:
        path = output / paths.CSV.format(analysis=name, table=table)
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb") as stream:
            stream.writelines(to_csv(tables.frames[table]))
    return machine.numerical_libraries()


def draw(plan: Plan, output: Path, name: str) -> Native:
    # With no home folder to write to, it would announce that it uses a temporary one.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    logging.getLogger("fontTools").setLevel(logging.ERROR)

    from survlib.analysis.tables import Tables
    from survlib.figures.drawing import draw_figures
    from survlib.figures.scene import Scene

    folder = output / paths.FIGURES.format(analysis=name)
    tables = Tables.load(plan.folder(Job("analyze", name)) / TABLES)
    scene = Scene.of(tables, plan.study.analyses[name])
    for kind, svg in draw_figures(scene).items():
        _write(folder / f"{kind}.svg", svg.encode())
    if plan.study.figure_formats:
        from survlib.figures.exporting import Exporter

        exporter = Exporter(plan.study.figure_formats)
        for file, content in exporter.files(scene):
            _write(folder / file, content)
        for warning in exporter.warnings:
            warn(warning, name)
    return {}


def fill(plan: Plan, output: Path, _: str) -> Native:
    from survlib.analysis.tables import Tables
    from survlib.report.filling import figure_numbers, fill_report, sections_of, summary_text
    from survlib.report.headlines import headlines
    from survlib.report.templating import Templates

    tables, figures = {}, {}
    for name in plan.files:
        tables[name] = Tables.load(plan.folder(Job("analyze", name)) / TABLES)
        drawn = plan.folder(Job("draw", name)) / paths.FIGURES.format(analysis=name)
        figures[name] = {file.stem: file.read_bytes().decode() for file in drawn.glob("*.svg")}
    sections = sections_of(plan.study, tables)
    templates = Templates({name: copy_of(own).read_bytes() for name, own in plan.templates.items()})
    page = fill_report(plan.study, sections, figures, plan.fingerprint, templates)
    _write(output / paths.REPORT_HTML, page.encode())
    told = {section.name: headlines(section, tables[section.name].groups) for section in sections}
    _write(output / HEADLINES, json.dumps(told, indent=1, ensure_ascii=False).encode())
    _write(output / FIGURE_NUMBERS, json.dumps(figure_numbers(page, sections)).encode())
    _write(output / SUMMARY, summary_text(sections).encode())
    if templates.unused:
        warn(f"templates: this report has no use for {listing(sorted(templates.unused))}.")
    return {}


def render(plan: Plan, output: Path, _: str) -> Native:
    from survlib.report.rendering import render_pdf

    page = (plan.folder(Job("fill")) / paths.REPORT_HTML).read_bytes().decode()
    statistics = {
        name: (
            plan.folder(Job("analyze", name)) / paths.CSV.format(analysis=name, table="statistics")
        ).read_bytes()
        for name in plan.files
    }
    with machine.without_personal_font_rules():
        rendered = render_pdf(page, statistics)
    _write(output / paths.REPORT_PDF, rendered.pdf)
    for warning in rendered.warnings:
        warn(warning)
    return machine.typesetting_libraries() | rendered.fonts


JOBS: dict[str, Callable[[Plan, Path, str], Native]] = {
    job.__name__: job for job in (load, analyze, draw, fill, render)
}


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def main(step: str, output: str, analysis: str = "") -> None:
    with job_context.working() as plan:
        job = Job(step, analysis)
        if job not in plan.jobs() or plan.folder(job) != Path(output):
            raise StudyError(job_context.OUTDATED)
        with disk.replacing(plan.folder(job)) as draft:
            draft.mkdir()
            job_context.write_facts(draft, JOBS[step](plan, draft, analysis))
            job_context.check_software(plan, step)
