"""Filling the templates, to make one HTML file that needs no other."""

import html
from collections.abc import Mapping

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from survlib import fonts, paths
from survlib.analysis import numbers
from survlib.analysis.tables import Tables
from survlib.cohort import telling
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
from survlib.report.baseline_table import baseline
from survlib.report.inline_svg import fits_page, inline_svg
from survlib.report.section import Section
from survlib.report.users_text import printable
from survlib.software import versions
from survlib.ticks import MOST_COUNTED_IN_FULL
from survlib.wording import series

# Where the fonts go once the page's text is known. Users' text cannot hold it: < is escaped.
FONTS_GO_HERE = "<!-- fonts -->"
_ADDED_BY_CSS = "0123456789•…"  # counters, bullets and a footer that is cut short


def fill_report(
    study: Study, tables: Mapping[str, Tables], figures: Mapping[str, Mapping[str, str]]
) -> str:
    """`tables` and `figures` are by analysis; each of the figures is the text of an SVG file."""
    environment = Environment(
        loader=FileSystemLoader(paths.TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=printable,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(count=numbers.count, series=series)
    environment.globals.update(
        cautions=cautions,
        telling=telling,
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
            figures[section.name][kind], f"f{section.number}-{kind}"
        ),
    )
    sections = [
        Section(name, number, settings, tables[name].for_reading(settings))
        for number, (name, settings) in enumerate(study.analyses.items(), start=1)
    ]
    page = environment.get_template("report.html").render(
        study=study, sections=sections, versions=versions()
    )
    faces = fonts.font_faces(html.unescape(page) + _ADDED_BY_CSS)
    return page.replace(FONTS_GO_HERE, f"<style>{faces}</style>", 1)
