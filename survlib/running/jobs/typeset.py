"""An analysis's tables and figures to its chapter, as HTML and as pages of PDF."""

from functools import cache
from pathlib import Path

from survlib.analysis.tables import Tables
from survlib.methods.reporting import report_filler
from survlib.report.html.chapter import Fragment, fill_chapter
from survlib.report.html.filling import Filler, SavedFigure
from survlib.report.pdf.chapter import PageMarks, typeset_chapter
from survlib.report.pdf.typesetting import Typesetter
from survlib.report.section import Section
from survlib.report.templating import Templates
from survlib.running import jobs
from survlib.running.jobs.analyze import saved_tables
from survlib.running.plan import Job, Plan, copy_of
from survlib.system import machine


def work(plan: Plan, job: Job, output: Path) -> jobs.Native:
    """If a study's templates need the whole report, it keeps no pieces: later steps make them."""
    filler, typesetter = study_filler(plan), Typesetter()
    section = section_of(plan, job.analysis, saved_tables(plan, job.analysis))
    fragments: dict[str, Fragment] = {}
    pages: dict[str, list[PageMarks]] = {}
    chapter = fill_chapter(filler, plan.study, section)
    if chapter and (typeset := typeset_chapter(chapter, typesetter, restyled=bool(plan.templates))):
        (pdf, pages), fragments = typeset, chapter.fragments
        jobs.write(output / jobs.CHAPTER, pdf)
    unused, unprintable = sorted(filler.templates.unused), sorted(typesetter.unprintable)
    jobs.write_json(output / jobs.FRAGMENTS, {"pieces": fragments, "unused": unused})
    jobs.write_json(output / jobs.PAGES, {"pieces": pages, "unprintable": unprintable})
    return machine.typesetting_libraries() | typesetter.borrowed_fonts


def section_of(plan: Plan, analysis: str, tables: Tables) -> Section:
    settings = plan.study.analyses[analysis]
    return Section(analysis, plan.number_of(analysis), settings, tables.for_reading(settings))


def study_filler(plan: Plan) -> Filler:
    """The study's templates, with each analysis's figures read when they are first wanted."""

    @cache
    def figures(analysis: str) -> dict[str, SavedFigure]:
        folder = plan.folder(Job("draw", analysis))
        files = {file.stem: file for file in folder.rglob("*.svg")}
        return {
            kind: SavedFigure(files[kind].read_bytes().decode(), alternative)
            for kind, alternative in jobs.read_json(folder / jobs.ALTERNATIVES).items()
            if alternative is not None
        }

    templates = Templates({name: copy_of(own).read_bytes() for name, own in plan.templates.items()})
    return report_filler(templates, lambda section: figures(section.name))
