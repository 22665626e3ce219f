"""The values that the templates can use, whether they make one chapter or the whole page."""

import html
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from survlib.analysis import numbers
from survlib.analysis.ticks import MOST_COUNTED_IN_FULL
from survlib.cohort.account import sentences
from survlib.cohort.read.files import without_location
from survlib.report.contributions import Contributions
from survlib.report.html.inline_svg import Drawing, fits_page, inline_svg
from survlib.report.html.own_templates import numbers_by_chapter
from survlib.report.html.slots import FONTS_GO_HERE
from survlib.report.html.table_layout import aligned, aligned_header
from survlib.report.phrases import in_which
from survlib.report.section import Section
from survlib.report.templating import Templates
from survlib.text import fonts
from survlib.text.wording import one_line, series

_ADDED_BY_CSS = "0123456789•…"  # counters, bullets and a footer that is cut short


class SavedFigure(NamedTuple):
    svg: str
    alternative: str


@dataclass(frozen=True)
class Filler:
    """The templates, with all that they draw on. `figures` gives an analysis's, by their type."""

    templates: Templates
    contributions: Contributions
    figures: Callable[[Section], Mapping[str, SavedFigure]]

    def __post_init__(self) -> None:
        self.templates.filters.update(
            aligned=aligned,
            aligned_header=aligned_header,
            count=numbers.count,
            series=series,
            without_location=without_location,
        )
        self.templates.globals.update(
            account_of=sentences,
            all_methods=self.contributions,
            by_chapter=numbers_by_chapter(self.templates),
            drawing=self.drawing,
            fits_page=lambda section, kind: fits_page(self.figures(section)[kind].svg),
            in_which=in_which,
            most_counted_in_full=MOST_COUNTED_IN_FULL,
        )

    def drawing(self, section: Section, kind: str) -> Drawing:
        svg, alternative = self.figures(section)[kind]
        described = one_line(f"{section.title}: {alternative}")
        return inline_svg(svg, f"f{section.number}-{kind}", described)


def characters_in(page: str) -> str:
    """Each character of some HTML once, for cutting the typeface down to them."""
    return "".join(sorted(set(html.unescape(page))))


def with_fonts(page: str, characters: str) -> str:
    """The page with the typeface inside it, so that it needs no other file."""
    faces = fonts.font_faces(characters + _ADDED_BY_CSS)
    return page.replace(FONTS_GO_HERE, f"<style>{faces}</style>", 1)
