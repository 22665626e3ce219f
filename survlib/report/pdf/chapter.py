"""Typesetting one analysis by itself, into pages that have no footer yet."""

import io
from typing import Any, NamedTuple

import pikepdf

from survlib.report.html.chapter import PIECES, Chapter
from survlib.report.html.filling import characters_in, with_fonts
from survlib.report.pdf.figures import Box, paint_figures
from survlib.report.pdf.svg_operators import translate
from survlib.report.pdf.typesetting import Typesetter

_PIECE = "survlib-{}"  # the id of the element around each piece, in chapter-alone.html
_PAINTING = "f f* F B B* b b* S s sh Do Tj TJ"  # the operators of PDF that leave a mark
_BOX = "survlib-figure-{}"


class PageMarks(NamedTuple):
    """A typeset page's place in its chapter's file, and what WeasyPrint found on it."""

    index_in_file: int
    anchors: dict[str, Any]
    bookmarks: list[Any]
    links: list[Any]


def typeset_chapter(
    chapter: Chapter, typesetter: Typesetter, *, restyled: bool
) -> tuple[bytes, dict[str, list[PageMarks]]] | None:
    """The PDF and the pages of each piece, or None if a study's templates paint outside them.

    WeasyPrint spends two fifths of its time within figures, so it leaves an empty box for each
    one that we can paint ourselves. With `restyled`, a study's own CSS may apply to them, and it
    draws them all.
    """
    drawings = chapter.drawings
    ours = {} if restyled else {k: t for k in drawings if (t := translate(drawings[k].element))}

    def figure(kind: str) -> str:
        size = "width: {width}; height: {height}".format_map(drawings[kind].element.attrib)
        empty = f'<div id="{_BOX.format(kind)}" style="{size}"></div>'
        return empty if kind in ours else drawings[kind].svg

    html = chapter.page.filled_with(figure)
    document = typesetter.lay_out(with_fonts(html, characters_in(html)))
    pieces: dict[str, list[PageMarks]] = {name: [] for name in PIECES}
    boxes, seen = [], set(map(_PIECE.format, PIECES))
    for index, page in enumerate(document.pages):
        # An element has an anchor on each page that it reaches.
        anchors = {name: place for name, place in page.anchors.items() if name not in seen}
        seen.update(anchors)
        for kind, painting in ours.items():
            if place := anchors.pop(_BOX.format(kind), None):
                boxes.append(Box(index, place, painting))
        marks = PageMarks(index, anchors, page.bookmarks, [link[:3] for link in page.links])
        for name in PIECES:
            if _PIECE.format(name) in page.anchors:
                pieces[name].append(marks)
        # These may lead to other chapters, so they are left to the join.
        page.anchors, page.bookmarks, page.links = {}, [], []
    pdf = paint_figures(typesetter.write(document, uncompressed_pdf=True), boxes)
    taken = [marks.index_in_file for pages in pieces.values() for marks in pages]
    return None if restyled and taken != _pages_with_ink(pdf) else (pdf, pieces)


def _pages_with_ink(pdf: bytes) -> list[int]:
    """The pages on which anything is painted.

    The first and last are dummies, so ink there is a background, a banner or the like, which
    belongs to the whole report. A piece's own page with none would be a blank one in the report.
    """
    with pikepdf.open(io.BytesIO(pdf)) as file:
        inked = [pikepdf.parse_content_stream(page, _PAINTING) for page in file.pages]
    return [index for index, operators in enumerate(inked) if operators]
