"""The chapters, within the summary and appendices, to report.html."""

import json
from pathlib import Path

from survlib.methods.reporting import ALL_METHODS
from survlib.methods.verdict.report_headlines import headlines
from survlib.methods.verdict.report_page_one import first_page, in_order
from survlib.report.html.chapter import Fragment
from survlib.report.html.page import figure_labels, fill_page
from survlib.report.html.slots import slot_name
from survlib.report.section import Section
from survlib.running import jobs
from survlib.running.jobs.analyze import saved_tables
from survlib.running.jobs.typeset import section_of, study_filler
from survlib.running.plan import Job, Plan
from survlib.running.software import versions
from survlib.system import paths
from survlib.text.errors import listing, warn
from survlib.text.wording import one_line


def work(plan: Plan, _: Job, output: Path) -> jobs.Native:
    filler, tables = study_filler(plan), {name: saved_tables(plan, name) for name in plan.files}
    sections = [section_of(plan, name, own) for name, own in tables.items()]
    kept: dict[str, Fragment] = {}
    for name in plan.files:
        chapter = jobs.read_json(plan.folder(Job("typeset", name)) / jobs.FRAGMENTS)
        kept |= {slot_name(name, p): Fragment(*own) for p, own in chapter["pieces"].items()}
        filler.templates.unused.intersection_update(chapter["unused"])
    facts = {"study": plan.study, "versions": versions(), "fingerprint": plan.fingerprint}
    page = fill_page(filler, kept, sections=sections, **facts)

    jobs.write(output / paths.REPORT_HTML, page.html.encode())
    jobs.write_json(output / jobs.FRAME, {"frame": page.frame._asdict(), "linked": page.linked})
    jobs.write_json(output / jobs.FIGURE_LABELS, figure_labels(page, sections))
    told = {section.name: headlines(section, tables[section.name].groups) for section in sections}
    jobs.write(output / jobs.HEADLINES, json.dumps(told, indent=1, ensure_ascii=False).encode())
    jobs.write(output / jobs.SUMMARY, _summary(sections).encode())
    if plan.study.panels:
        from survlib.running.jobs.fill_panels import write_panels

        write_panels(plan.study, tables, output / paths.PANELS)
    if filler.templates.unused:
        warn(f"templates: this report has no use for {listing(sorted(filler.templates.unused))}.")
    return {}


def _summary(sections: list[Section]) -> str:
    """Page one's sentences, for a terminal: a line for each, indented under its analysis."""

    def lines(section: Section) -> list[str]:
        warned = [f"Caution. {each}" for each in ALL_METHODS.first_page_cautions(section)]
        sentences = (*first_page(section, sections), *warned)
        return [section.title, *(f"  {sentence}" for sentence in sentences)]

    return "".join(
        f"{one_line(line)}\n" for section in in_order(sections) for line in lines(section)
    )
