"""A compact SVG draws what matplotlib's own does."""

import io
import re
import shutil
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from matplotlib.path import Path
from PIL import Image

from survlib.figures.compacting import compact
from tests.helpers import example
from tests.reports import figures_of

HREF = "{http://www.w3.org/1999/xlink}href"
GRID = np.arange(12.0).reshape(3, 4)
FONT = "font-size: 8px; font-family: A"


def image(axes):
    axes.text(1, 1, "covered", zorder=-1)
    axes.imshow(GRID)
    axes.plot([0, 3], [0, 2], color="red")


def round_image(axes):
    axes.imshow(GRID).set_clip_path(Circle((1.5, 1), 1, transform=axes.transData))


def hatching(axes):
    axes.bar([0, 1], [1, 2], hatch=["//", "o"], alpha=0.6)
    axes.scatter([0.3], [1.5], s=900, hatch="xx")


def mathtext(axes):
    axes.plot([0, 1], [1, 0])
    axes.text(0.1, 0.5, r"$\frac{\alpha^2}{\sqrt{n}}$", size=20, rotation=20, color="red")


def gradient(axes):
    axes.pcolormesh(GRID[:2, :2], shading="gouraud")


def links(axes):
    axes.plot([0, 1], [0, 1], "o-", url="survival.html")
    axes.text(0.2, 0.7, "methods", url="methods.html")


def plain_marks(axes):
    axes.text(0.5, 0.5, "cut off at the edge of the axes, far to the right", clip_on=True)
    axes.text(0.1, 0.2, "two\nlines", rotation=30)
    axes.text(0.1, 0.8, "under the legend")
    axes.plot([0.5], [0.1], marker=Path([(0, 0), (1, 0), (1, 1)]), markersize=30, label="open")
    axes.scatter([0, 0.3, 1], [0, 0.4, 1], s=[20, 200, 90], c=[1, 2, 3], alpha=0.5)
    axes.legend(loc="upper left", framealpha=1).set_zorder(9)
    axes.grid()


PAINTERS = [image, round_image, hatching, mathtext, gradient, links, plain_marks]


def saved(paint, fonttype="none"):
    with matplotlib.style.context(["default", {"svg.fonttype": fonttype}]):
        figure = Figure((3, 2))
        paint(figure.add_subplot())
        figure.savefig(svg := io.StringIO(), format="svg")
    return svg.getvalue()


def written(body):
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="9pt" height="9pt" viewBox="0 0 9 9" version="1.1">{body}</svg>'
    )


def parsed(svg):
    root = ElementTree.fromstring(svg)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def whole(element):
    return element.tag, element.attrib, element.text, [whole(child) for child in element]


def test_compacting_keeps_what_is_drawn():
    svg = """<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
    width="9pt" height="9pt" viewBox="0 0 9 9" version="1.1"><g>
    <path d="M 0 0 L 9 9" style="fill: none"/>
    <defs><path id="tick" d="M 0 0 L 0 2"/></defs>
    <g><use xlink:href="#tick" x="1.004" y="5" style="fill: red; stroke: red"/></g>
    <g><use xlink:href="#tick" x="2" y="5" style="fill: red; stroke: red"/></g>
    <path d="M 0 0 L 3 0 L 4 4 z" clip-path="url(#c)" style="fill: blue; opacity: 0.1"/>
    <text style="font-size: 8px; font-family: A"
    x="1" y="2" transform="rotate(-90 1 2)">a&lt;</text>
    </g></svg>"""
    _, ticks, clipped, (text,) = ElementTree.fromstring(compact(svg))
    assert ticks.attrib == {"fill": "none", "stroke": "red", "d": "M1 5V7M2 5V7"}
    assert clipped.attrib == {"clip-path": "url(#c)"}
    assert clipped[0].attrib == {"fill": "blue", "fill-opacity": "0.1", "d": "M0 0H3L4 4z"}
    assert (text.text, text.get("transform")) == ("a<", "rotate(-90 1 2)")


@pytest.mark.parametrize(
    ("paint", "query"),
    [
        (image, ".//image"),
        (round_image, ".//clipPath[path]"),
        (hatching, ".//pattern"),
        (mathtext, ".//g[@transform]"),
        (gradient, ".//linearGradient"),
        (links, ".//a[text]"),
    ],
)
def test_what_matplotlib_draws_in_other_ways_is_passed_on_whole(paint, query):
    svg = saved(paint)
    before, after = ([whole(e) for e in parsed(s).findall(query)] for s in (svg, compact(svg)))
    assert before
    assert after == before


@pytest.mark.parametrize("fonttype", ["none", "path"])
@pytest.mark.parametrize("paint", PAINTERS)
def test_whatever_is_referred_to_is_defined_once(paint, fonttype):
    svg = compact(saved(paint, fonttype))
    ids = re.findall(r' id="([^"]+)', svg)
    assert len(ids) == len(set(ids))
    assert set(ids) >= set(re.findall(r'(?:url\(|href=")#([^")]+)', svg)) != set()


def test_an_image_keeps_its_clip_and_its_place_between_text_and_line():
    root = parsed(compact(saved(image)))
    order = list(root.iter())
    text = next(text for text in root.iter("text") if text.text == "covered")
    picture, line = root.find("g[@clip-path]/image"), root.find(".//path[@stroke='#ff0000']")
    assert order.index(text) < order.index(picture) < order.index(line)


@pytest.mark.parametrize(
    "element",
    [
        '<circle r="2"/>',
        '<g transform="scale(2)"><path d="M 0 0 L 1 1"/></g>',
        '<g opacity="0.5"><path d="M 0 0 L 1 1"/></g>',
        '<g style="opacity: 0.5"><path d="M 0 0 L 1 1"/></g>',
        '<g clip-path="url(#inner)"><path d="M 0 0 L 1 1"/></g>',
        '<path d="M 0 0 A 1 1 0 0 1 2 2"/>',
        '<path d="M 0 0 l 1 1"/>',
        '<path d="M 0 0 L 1 1 2 0"/>',
        '<path d="M0,0L1e1,1"/>',
        '<path d="M 0 0 L 1 1" transform="scale(2)"/>',
        '<path d="M 0 0 L 1 1" style="mix-blend-mode: multiply"/>',
        f'<text style="{FONT}">a<tspan dy="1">b</tspan></text>',
        f'<text style="{FONT}" x="1 2">ab</text>',
        "<text>no font</text>",
    ],
)
def test_an_unknown_element_stays_between_its_neighbours_and_inside_their_clip(element):
    line = '<path d="M 0 0 L 1 2" style="fill: none; stroke: red"/>'
    svg = written(f'<g clip-path="url(#outer)">{line}{element}{line}</g>')
    _, clipped = parsed(compact(svg))
    under, kept, over = clipped
    assert clipped.attrib == {"clip-path": "url(#outer)"}
    assert under.get("d") == over.get("d") == "M0 0L1 2"
    assert whole(kept) == whole(parsed(element))


def test_definitions_are_kept_if_needed_even_through_another():
    svg = written(
        """<defs><linearGradient id="a"/><linearGradient id="unused"/>
        <linearGradient id="b" xlink:href="#a"/></defs>
        <path id="drawn" d="M 0 0 L 1 1" style="fill: url(#b)"/>
        <path id="twice" d="M 0 0 L 1 1"/><use xlink:href="#twice" x="1"/>"""
    )
    defs, _, twice, again = parsed(compact(svg))
    assert [definition.get("id") for definition in defs] == [None, "a", "b"]
    assert (twice.get("id"), again.get(HREF)) == ("twice", "#twice")


def test_curves_keep_their_points_and_a_line_after_a_close_starts_afresh():
    path = "M -0.001 0 Q 1 2 3 4 C 1 2 3 4 5.126 10 L 100 10 z L 100 7"
    _, kept = parsed(compact(written(f'<path d="{path}"/>')))
    assert kept.get("d") == "M0 0Q1 2 3 4C1 2 3 4 5.13 10H100zL100 7"


@pytest.mark.parametrize("name", ["colon-death", "mgus"])
def test_survlibs_own_figures_have_only_the_plain_forms(name):
    for svg, _ in figures_of(example(name)).values():
        defs, *drawn = parsed(svg)
        assert [e.tag for e in defs.iter()][1:] == ["style", *["clipPath", "rect"] * len(defs[1:])]
        for element in drawn:
            if "font-size" in element.attrib:
                assert (element.tag, element.keys()) == ("g", ["font-family", "font-size"])
                assert all(text.tag == "text" and len(text) == 0 for text in element)
                continue
            for path in element if element.keys() == ["clip-path"] else [element]:
                assert path.tag == "path"
                assert re.fullmatch(r"[MHVLQCz\d. -]+", path.get("d"))
                assert not {"style", "transform"} & set(path.keys())


@pytest.fixture(scope="module")
def pixels():
    from playwright.sync_api import sync_playwright

    program = shutil.which("chromium") or shutil.which("google-chrome")
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program)
        page = browser.new_page(offline=True, device_scale_factor=8)

        def pixels(svg):
            page.set_content(svg[svg.index("<svg") :])
            picture = Image.open(io.BytesIO(page.locator("svg").screenshot()))
            return np.asarray(picture.convert("RGB").reduce(4), dtype=int)

        yield pixels


@pytest.mark.browser
@pytest.mark.parametrize("fonttype", ["none", "path"])
@pytest.mark.parametrize("paint", PAINTERS)
def test_a_browser_draws_the_same_picture(pixels, paint, fonttype):
    svg = saved(paint, fonttype)
    # A browser snaps baselines to whole pixels, so rounding by 0.003 pt can move a line of text.
    level = re.sub(r'(<text [^>]* y=")([\d.]+)', lambda y: f"{y[1]}{float(y[2]):.2f}", svg)
    before, after = pixels(level), pixels(compact(svg))
    assert np.ptp(before) == 255
    # A browser smooths edges in coarse steps, so each pixel here is the mean of sixteen.
    assert np.abs(after - before).max() <= 32
