"""One analysis's HTML, filled without the rest of the report so that it can be kept."""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import NamedTuple

from survlib.config import Study
from survlib.report.html.filling import Filler, characters_in
from survlib.report.html.inline_svg import Drawing
from survlib.report.html.outline import NumberedFigure, Outline
from survlib.report.html.own_templates import read_the_whole_report, style_the_whole_report
from survlib.report.html.slots import WithSlots, slot
from survlib.report.section import Section
from survlib.text.errors import StudyError

# An analysis has two pieces, each a template: its chapter, and its share of the worked tables.
PIECES = ("chapter", "worked-tables")
# The study's settings that a chapter's templates may print.
STUDY_KEYS = ("title", "subtitle", "authors", "paper")


class Fragment(NamedTuple):
    """One piece's HTML, with what the page around it needs to know without reading it."""

    html: str
    ids: list[str]
    figures: list[NumberedFigure]
    characters: str


@dataclass(frozen=True)
class Chapter:
    """`page` is a document of this analysis alone, with a slot for each of its `drawings`."""

    fragments: dict[str, Fragment]
    page: WithSlots
    drawings: dict[str, Drawing]


def fill_chapter(filler: Filler, study: Study, section: Section) -> Chapter | None:
    """The chapter, or None if a study's own templates need the whole report to make it."""
    templates = filler.templates
    if style_the_whole_report(templates):
        return None
    drawings: dict[str, Drawing] = {}

    def drawing(section: Section, kind: str) -> Drawing:
        drawings[kind] = filler.drawing(section, kind)
        return drawings[kind]._replace(svg=slot(kind))

    templates.globals["drawing"] = drawing
    values = {"study": SimpleNamespace(**{key: getattr(study, key) for key in STUDY_KEYS})}
    try:
        pieces = {n: templates.fill(f"{n}.html", section=section, **values) for n in PIECES}
        page = templates.fill("chapter-alone.html", pieces=pieces, **values)
    except StudyError:  # as for want of the fingerprint. A true fault shows again in the whole
        return None
    fragments = {}
    for name, filled in pieces.items():
        outline = Outline(filled)
        if outline.droppable_links():  # only the whole report can tell which lead nowhere
            return None
        html = WithSlots.of(filled).filled_with(lambda kind: drawings[kind].svg)
        fragments[name] = Fragment(html, sorted(outline.ids), outline.figures, characters_in(html))
    if read_the_whole_report(templates):
        return None
    return Chapter(fragments, WithSlots.of(page), drawings)
