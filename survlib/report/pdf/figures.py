"""Painting figures into the empty boxes of a typeset PDF."""

import io
from collections import defaultdict
from typing import NamedTuple

import pikepdf

from survlib.report.pdf.embedded_font import EmbeddedFont
from survlib.report.pdf.svg_operators import Painting, opacity_name

POINTS_PER_PIXEL = 0.75


class Box(NamedTuple):
    """Where a painting goes: the left, top, right and bottom of it on a page, in CSS pixels."""

    page: int
    place: tuple[float, float, float, float]
    painting: Painting


def paint_figures(pdf: bytes, boxes: list[Box]) -> bytes:
    """The file with the figures in it. Each page's content stays one stream, as joining needs."""
    with pikepdf.open(io.BytesIO(pdf)) as file:
        words: dict[int, str] = defaultdict(str)
        for text in (text for box in boxes for text in box.painting.texts):
            words[text.weight] += text.words
        fonts = {weight: EmbeddedFont(weight, words[weight]) for weight in sorted(words)}
        resources = file.pages[0].Resources  # which WeasyPrint's pages share
        for font in fonts.values():
            resources.Font[font.name] = font.add_to(file)
        for fill, stroke in sorted({pair for box in boxes for pair in box.painting.opacities}):
            resources.ExtGState[opacity_name(fill, stroke)] = pikepdf.Dictionary(ca=fill, CA=stroke)
        for index, page in enumerate(file.pages):
            height = float(page.mediabox[3]) + float(page.mediabox[1])  # less any bleed
            own = "\n".join(_operators(box, height, fonts) for box in boxes if box.page == index)
            page.Contents.write(b"q\n%b\nQ\n%b" % (page.Contents.read_bytes(), own.encode()))
        file.save(saved := io.BytesIO(), deterministic_id=True, fix_metadata_version=False)
    return saved.getvalue()


def _operators(box: Box, page_height: float, fonts: dict[int, EmbeddedFont]) -> str:
    left, top, right, _ = (POINTS_PER_PIXEL * length for length in box.place)
    painting, scale = box.painting, (right - left) / box.painting.width
    marks = (
        mark
        if isinstance(mark, str)
        else f"q {mark.setting} BT {fonts[mark.weight].showing(mark.words, mark.size)} ET Q"
        for mark in painting.marks
    )
    opening = f"q {scale:.6f} 0 0 {-scale:.6f} {left:.3f} {page_height - top:.3f} cm"
    clip = f"0 0 {painting.width} {painting.height} re W n"
    return "\n".join((opening, clip, *marks, "Q"))
