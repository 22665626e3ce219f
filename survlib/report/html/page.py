"""The whole report as HTML: the summary, contents and appendices around the kept chapters."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from jinja2 import pass_context
from jinja2.runtime import Context
from markupsafe import Markup

from survlib.report.html.chapter import Fragment
from survlib.report.html.filling import Filler, characters_in, with_fonts
from survlib.report.html.outline import NumberedFigure, Outline
from survlib.report.html.slots import WithSlots, slot, slot_name
from survlib.report.section import Section
from survlib.system import paths


@dataclass(frozen=True)
class Page:
    """The filled report. `frame` has a slot for each kept piece, and `html` has the pieces in it.

    `linked` are the ids within those pieces that the frame links to.
    """

    frame: WithSlots
    html: str
    figures: list[NumberedFigure]
    linked: list[str]


def fill_page(filler: Filler, kept: Mapping[str, Fragment], **values: object) -> Page:
    """Fill report.html. `kept` is by `slot_name`, and a piece that it lacks is filled in place."""

    def piece(name: str, context: Context, section: Section) -> Markup:
        # A study's own appendix may put the tables within elements that its CSS styles.
        rewrapped = name == "worked-tables" and "sections/worked.html" in filler.templates.own
        if slot_name(section.name, name) in kept and not rewrapped:
            return slot(slot_name(section.name, name))
        template = filler.templates.get_template(f"{name}.html")
        return Markup(template.render(context.get_all(), section=section))

    filler.templates.globals.update(
        chapter=pass_context(partial(piece, "chapter")),
        worked_tables=pass_context(partial(piece, "worked-tables")),
    )
    filled = filler.templates.fill("report.html", **values)
    frame, outline = WithSlots.of(filled), Outline()
    for html, name in zip(frame.html, [*frame.slots, ""], strict=True):
        outline.read(html)
        if name:
            outline.ids.update(kept[name].ids)
            outline.figures += kept[name].figures
    around = Outline(filled)
    filled = around.without_dead_links(outline.ids)

    characters = characters_in(filled) + "".join(kept[name].characters for name in frame.slots)
    frame = WithSlots.of(with_fonts(filled, characters))
    html = frame.filled_with(lambda name: kept[name].html)
    figures = [NumberedFigure(*each) for each in outline.figures]
    return Page(frame, html, figures, sorted(around.targets - around.ids))


def figure_labels(page: Page, sections: list[Section]) -> list[tuple[str, str]]:
    """Each figure in the report's order: its file, if it has one, and its printed number."""
    names = {str(section.number): section.name for section in sections}

    def file(element: str) -> str:
        """From the id that parts.html gives it."""
        match element.split("-", 2):
            case ["figure", number, kind] if number in names:
                return f"{paths.FIGURES.format(analysis=names[number])}/{kind}.svg"
        return ""

    return [(file(figure.id), figure.label) for figure in page.figures]
