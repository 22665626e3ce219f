"""The figures that we paint into the PDF, against WeasyPrint's drawing of the same SVG."""

import io
from xml.etree.ElementTree import fromstring

import numpy as np
import pypdfium2
import pytest
from pypdf import PdfReader
from scipy.ndimage import minimum_filter

from survlib.report.html.filling import characters_in, with_fonts
from survlib.report.html.inline_svg import inline_svg
from survlib.report.pdf.figures import Box, paint_figures
from survlib.report.pdf.svg_operators import translate
from survlib.report.pdf.typesetting import Typesetter
from tests.helpers import example
from tests.reports import figures_of, pdf_of

PAGE = """<!-- fonts --><style>@page {{ size: 180mm 125mm; margin: 5mm }} body {{ margin: 0 }}
svg {{ display: block }}</style>{}"""
SVG = '<svg viewBox="0 0 9 9">{}</svg>'
TEXT = '<g font-family="Survlib Sans" font-size="8px"><text x="1" y="1">{}</text></g>'


def pixels(pdf):
    return np.asarray(pypdfium2.PdfDocument(pdf)[0].render(scale=4).to_pil().convert("RGB"), int)


def strays(one, other):
    """How many pixels are much darker than any at or beside the same place in the other."""
    return (minimum_filter(other, (3, 3, 1)) - one > 40).any(axis=2).sum()


def painted(drawing):
    typesetter, size = Typesetter(), drawing.element.attrib
    box = f'<div id="box" style="width: {size["width"]}; height: {size["height"]}"></div>'
    document = typesetter.lay_out(PAGE.format(box))
    place = document.pages[0].anchors["box"]
    return paint_figures(typesetter.write(document), [Box(0, place, translate(drawing.element))])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["colon-death", "mgus"])
def test_every_type_of_figure_looks_the_same_and_keeps_its_text(name):
    for kind, figure in figures_of(example(name)).items():
        if name == "mgus" and kind != "incidence":
            continue
        drawing = inline_svg(figure.svg, "f", "")
        page = PAGE.format(drawing.svg)
        ours, theirs = painted(drawing), pdf_of(with_fonts(page, characters_in(page)))
        # Within a pixel, of 0.09 mm. The smallest mark of a figure has over 20 of them.
        assert strays(pixels(ours), pixels(theirs)) + strays(pixels(theirs), pixels(ours)) < 10, (
            kind
        )
        text = "".join(PdfReader(io.BytesIO(ours)).pages[0].extract_text().split())
        assert text == "".join("".join(drawing.element.itertext()).split()), kind


@pytest.mark.parametrize(
    "content",
    [
        '<image width="1" height="1"/>',
        '<path d="M0 0Q1 1 2 0"/>',
        '<path d="M0 0L1 1" opacity="0.5"/>',
        '<path d="M0 0L1 1" fill="url(#hatch)"/>',
        '<g transform="scale(2)"><path d="M0 0L1 1"/></g>',
        TEXT.format("对"),
        TEXT.format("<tspan>a</tspan>"),
        "<defs><style>path { fill: red }</style></defs>",
    ],
)
def test_a_figure_with_anything_unknown_is_left_to_weasyprint(content):
    assert translate(fromstring(SVG.format('<path d="M0 0L1 1"/>' + TEXT.format("a"))))
    assert translate(fromstring(SVG.format(content))) is None
