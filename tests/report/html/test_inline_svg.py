import io
import re

import numpy as np
import pypdfium2
from matplotlib.figure import Figure

from survlib.figures.compacting import compact
from survlib.figures.style import house_style
from survlib.report.html.inline_svg import inline_svg
from survlib.report.pdf.svg_operators import translate
from tests.reports import pdf_of


def test_what_compacting_passed_on_reaches_the_page_and_the_pdf():
    with house_style():
        axes = (figure := Figure((3, 2))).subplots()
        axes.imshow([[[1.0, 0, 0]]], extent=(0, 1, 0, 1))
        axes.bar(2, 1, hatch="xx", facecolor="none", edgecolor="#0000ff", linewidth=0)
        axes.set_title("$x^2$", parse_math=True)
        figure.savefig(text := io.StringIO(), format="svg")
    drawing = inline_svg(compact(text.getvalue()), "f1", "")
    ids, links = (
        set(re.findall(p, drawing.svg)) for p in (r' id="(.*?)"', r'(?:url\(|")#(f1-[^")]*)')
    )
    assert links <= ids
    assert len(re.findall(r"url\(#", drawing.svg)) == len(re.findall(r"url\(#f1-", drawing.svg)) > 0
    assert translate(drawing.element) is None
    page = np.asarray(pypdfium2.PdfDocument(pdf_of(drawing.svg))[0].render(scale=4).to_pil())
    assert (page[..., :3] == (255, 0, 0)).all(axis=2).any()
    assert (page[..., :3] == (0, 0, 255)).all(axis=2).any()
