"""The chapters, joined with the summary and appendices, to report.pdf; and any Word file."""

from pathlib import Path

from survlib import __version__
from survlib.report.html.slots import WithSlots, slot_name
from survlib.report.pdf.chapter import PageMarks
from survlib.report.pdf.joining import Piece, join_report
from survlib.report.pdf.typesetting import Typesetter, unprintable_warning
from survlib.report.section import Section
from survlib.running import jobs
from survlib.running.plan import Job, Plan
from survlib.system import machine, paths
from survlib.text.errors import warn


def work(plan: Plan, _: Job, output: Path) -> jobs.Native:
    typesetter, pieces, statistics = Typesetter(), {}, {}
    for name in plan.files:
        folder = plan.folder(Job("typeset", name))
        chapter = jobs.read_json(folder / jobs.PAGES)
        typesetter.unprintable.update(chapter["unprintable"])
        for piece, pages in chapter["pieces"].items():
            marks = [PageMarks(*page) for page in pages]
            pieces[slot_name(name, piece)] = Piece(folder / jobs.CHAPTER, marks)
        table = paths.CSV.format(analysis=name, table="statistics")
        statistics[name] = (plan.folder(Job("analyze", name)) / table).read_bytes()
    filled = jobs.read_json(plan.folder(Job("fill")) / jobs.FRAME)
    pdf = join_report(
        WithSlots(**filled["frame"]), filled["linked"], pieces, statistics, typesetter
    )
    if pdf is None:
        whole = (plan.folder(Job("fill")) / paths.REPORT_HTML).read_bytes().decode()
        pdf = typesetter.write(typesetter.lay_out(whole), statistics)
    jobs.write(output / paths.REPORT_PDF, pdf)
    if plan.study.manuscript:
        jobs.write(output / paths.MANUSCRIPT, _manuscript(plan))
    if typesetter.unprintable:
        warn(unprintable_warning(typesetter.unprintable))
    return machine.typesetting_libraries() | typesetter.borrowed_fonts


def _manuscript(plan: Plan) -> bytes:
    from survlib.methods.reporting import ALL_METHODS
    from survlib.methods.verdict.report_page_one import in_order
    from survlib.report.word.manuscript import Picture, write_manuscript
    from survlib.running.jobs.analyze import saved_tables
    from survlib.running.jobs.typeset import section_of

    def picture(section: Section, kind: str) -> Picture:
        folder = plan.folder(Job("draw", section.name))
        png = (folder / jobs.FOR_MANUSCRIPT / f"{kind}.png").read_bytes()
        return Picture(png, jobs.read_json(folder / jobs.ALTERNATIVES)[kind])

    sections = in_order([section_of(plan, name, saved_tables(plan, name)) for name in plan.files])
    return write_manuscript(
        plan.study,
        sections,
        ALL_METHODS,
        picture,
        fingerprint=plan.fingerprint,
        version=__version__,
    )
