"""Reports made within the tests' own process, which spares them Snakemake and a run's imports."""

import html
import re
import tarfile
from contextlib import chdir
from importlib import import_module

from survlib.config import Study
from survlib.figures.drawing import draw_figures
from survlib.figures.scene import Scene
from survlib.methods.drawing import figure_types
from survlib.methods.reporting import report_filler
from survlib.report.html.filling import SavedFigure
from survlib.report.html.page import fill_page
from survlib.report.pdf.typesetting import Typesetter
from survlib.report.section import Section
from survlib.report.templating import Templates
from survlib.running import job_context
from survlib.running.plan import Job
from survlib.running.planning import make_plan
from survlib.running.sources import Sources
from tests.helpers import ROOT, plain

RELEASED = ROOT / "tests" / "report" / "files" / "templates-0.1.0.tar.xz"


def figures_of(section, only=None):
    scene = Scene.of(section.tables, section.settings)
    types = {k: own for k, own in figure_types(scene).items() if only in (None, k)}
    files = draw_figures(scene, types)
    return {kind: SavedFigure(files[kind], own.alternative(scene)) for kind, own in types.items()}


def page_of(section, templates=None, only_figure=None, **study):
    """The HTML of a report of this one analysis."""
    figures, settings = figures_of(section, only_figure), section.settings
    return fill_page(
        report_filler(Templates(templates), lambda _: figures),
        kept={},
        study=Study(analyses={"a": settings}, **study),
        sections=[Section("a", 1, settings, section.tables.for_reading(settings))],
        versions={"survlib": "1"},
        fingerprint="0123456789ab",
    ).html


def words(page):
    return plain(html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", page, flags=re.DOTALL)))


def pdf_of(page):
    """The page typeset whole, by WeasyPrint alone."""
    typesetter = Typesetter()
    return typesetter.write(typesetter.lay_out(page))


def jobs_to_do(study):
    with chdir(study):
        plan = make_plan(Sources(), "")
        return [job for job in plan.jobs() if not plan.folder(job).exists()]


def build(study):
    """Do every job but sealing. Returns the HTML, the PDF's path, and the plan."""
    with chdir(study):
        plan = make_plan(Sources(), "")
        for job in plan.jobs():
            if not (folder := plan.folder(job)).exists():
                folder.mkdir(parents=True)
                work = import_module(f"survlib.running.jobs.{job.step}").work
                job_context.write_facts(folder, work(plan, job, folder))
        fill, render = (study / plan.folder(Job(step)) for step in ("fill", "render"))
    return (fill / "results/report.html").read_text("utf-8"), render / "results/report.pdf", plan


def released(*names):
    """The templates of version 0.1.0 whose names start with any of these."""
    with tarfile.open(RELEASED) as packed:
        files = {n.name: packed.extractfile(n).read() for n in packed if n.isfile()}
    return {name: text for name, text in files.items() if name.startswith(names)}
