"""Filling the templates, to make one HTML file that needs no other."""

import html
import re
from collections.abc import Mapping

from survlib.analysis import numbers
from survlib.analysis.tables import Tables
from survlib.analysis.ticks import MOST_COUNTED_IN_FULL
from survlib.cohort.account import sentences
from survlib.cohort.read.files import without_location
from survlib.config import Study
from survlib.report import (
    cautions,
    commentary,
    comparison_tables,
    findings,
    methods,
    results,
    worked,
)
from survlib.report.alternatives import alternative
from survlib.report.baseline_table import baseline
from survlib.report.inline_svg import fits_page, inline_svg
from survlib.report.section import Section
from survlib.report.templating import Templates
from survlib.running.software import versions
from survlib.system import paths
from survlib.text import fonts
from survlib.text.wording import one_line, series

# Where the fonts go once the page's text is known. Users' text cannot hold it: < is escaped.
FONTS_GO_HERE = "<!-- fonts -->"
_ADDED_BY_CSS = "0123456789•…"  # counters, bullets and a footer that is cut short
_CONTENTS_LINK = re.compile(
    r'<li[^>]*><a href="#([\w-]+)">[^<]*</a></li>|<a class="to-contents" href="#(\w+)".*?</a>'
)
_FIGURE = re.compile(r'<figure\b(?: id="figure-(\d+)-([\w-]+)")?')


def sections_of(study: Study, tables: Mapping[str, Tables]) -> list[Section]:
    return [
        Section(name, number, settings, tables[name].for_reading(settings))
        for number, (name, settings) in enumerate(study.analyses.items(), start=1)
    ]


def fill_report(
    study: Study,
    sections: list[Section],
    figures: Mapping[str, Mapping[str, str]],
    fingerprint: str,
    templates: Templates,
) -> str:
    """`figures` is by analysis and then by kind, and each is the text of an SVG file."""
    templates.filters.update(count=numbers.count, series=series, without_location=without_location)
    templates.globals.update(
        cautions=cautions,
        telling=sentences,
        findings=findings,
        commentary=commentary,
        comparison=comparison_tables,
        baseline=baseline,
        choices=methods.choices,
        in_which=methods.in_which,
        fits_page=lambda section, kind: fits_page(figures[section.name][kind]),
        results=results,
        worked=worked,
        most_counted_in_full=MOST_COUNTED_IN_FULL,
        drawing=lambda section, kind: inline_svg(
            figures[section.name][kind], f"f{section.number}-{kind}", alternative(section, kind)
        ),
    )
    page = templates.fill(
        "report.html", study=study, sections=sections, versions=versions(), fingerprint=fingerprint
    )
    page = _without_dead_links(page)
    faces = fonts.font_faces(html.unescape(page) + _ADDED_BY_CSS)
    return page.replace(FONTS_GO_HERE, f"<style>{faces}</style>", 1)


def _without_dead_links(page: str) -> str:
    """Those of the contents. A study's templates may have left a section out."""
    ids = set(re.findall(r"""\bid=["']?([\w-]+)""", page))
    return _CONTENTS_LINK.sub(lambda link: link[0] * ((link[1] or link[2]) in ids), page)


def summary_text(sections: list[Section]) -> str:
    """Page one's sentences, for a terminal: a line for each, indented under its analysis."""

    def lines(section: Section) -> list[str]:
        warned = [f"Caution. {each}" for each in cautions.first_page_cautions(section)]
        sentences = (*findings.first_page(section, sections), *warned)
        return [section.title, *(f"  {sentence}" for sentence in sentences)]

    return "".join(f"{one_line(line)}\n" for section in sections for line in lines(section))


def figure_numbers(page: str, sections: list[Section]) -> dict[str, int]:
    """The number that the report prints under each figure, by the figure's file."""
    return {
        f"{paths.FIGURES.format(analysis=sections[int(section) - 1].name)}/{kind}.svg": number
        for number, (section, kind) in enumerate(_FIGURE.findall(page), start=1)
        if section
    }
