"""One analysis's HTML, filled without the rest of the report so that it can be kept."""

import re
from dataclasses import dataclass
from types import SimpleNamespace
from typing import NamedTuple

from survlib.config import Study
from survlib.report.html.filling import Filler, characters_in
from survlib.report.html.inline_svg import Drawing
from survlib.report.html.outline import NumberedFigure, Outline
from survlib.report.html.slots import WithSlots, slot
from survlib.report.section import Section
from survlib.report.templating import Templates
from survlib.text.errors import StudyError

# An analysis has two pieces, each a template: its chapter, and its share of the worked tables.
PIECES = ("chapter", "worked-tables")
# The study's settings that a chapter's templates may print.
STUDY_KEYS = ("title", "subtitle", "authors", "paper")
# CSS whose effect on a chapter can depend on the pages or the elements outside it.
_REACHES_OUTSIDE = re.compile(
    "|".join(
        (
            r"counter-(increment|reset|set)|target-(counter|text)|string-set|bookmark-",
            r"position\s*:\s*(fixed|running)",
            r"@page[^{]*:(?!first)|[{;\s]page\s*:",  # some pages only, but for the first
            r"break-(before|after)\s*:\s*(left|right|recto|verso)",
            # A chapter chosen by its place among the others.
            r"(section|div|\.analysis|\.own-pages)[\w.#-]*(:(nth|first|last|only)-|\s*[+~])",
            r"(body|#worked)\s*>|[+~]\s*(section|\.analysis|\.own-pages)|:has\(",
        )
    ),
    re.IGNORECASE,
)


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
    if _need_the_whole_report(filler.templates):
        return None
    drawings: dict[str, Drawing] = {}

    def drawing(section: Section, kind: str) -> Drawing:
        drawings[kind] = filler.drawing(section, kind)
        return drawings[kind]._replace(svg=slot(kind))

    filler.templates.globals["drawing"] = drawing
    values = {"study": SimpleNamespace(**{k: getattr(study, k) for k in STUDY_KEYS})}
    try:
        pieces = {n: filler.templates.fill(f"{n}.html", section=section, **values) for n in PIECES}
        page = filler.templates.fill("chapter-alone.html", pieces=pieces, **values)
    except StudyError:  # as for want of the fingerprint. A true fault shows again in the whole
        return None
    fragments = {name: _fragment(WithSlots.of(own), drawings) for name, own in pieces.items()}
    return Chapter(fragments, WithSlots.of(page), drawings)


def _need_the_whole_report(templates: Templates) -> bool:
    """A wrong yes costs only time, so any sign of it in a study's own files is enough."""
    sources = map(templates.source, templates.own)
    return "report.html" in templates.own or any(map(_REACHES_OUTSIDE.search, sources))


def _fragment(piece: WithSlots, drawings: dict[str, Drawing]) -> Fragment:
    html, outline = piece.filled_with(lambda kind: drawings[kind].svg), Outline("".join(piece.html))
    return Fragment(html, sorted(outline.ids), outline.figures, characters_in(html))
