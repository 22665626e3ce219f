"""A figure's SVG file as an element of the report's page."""

from typing import NamedTuple
from xml.etree import ElementTree

from markupsafe import Markup

from survlib.report.html.users_text import needs_shaping
from survlib.text import fonts

_LABEL = Markup(
    '<span class="label" style="left: {:.2f}mm; top: {:.2f}mm; font-size: {:.2f}mm; '
    'font-weight: {}">{}</span>'
)
_PLAIN_TEXTS = "g[@font-size]"  # the groups in which compacting puts single lines of text
_BEFORE_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}
_XLINK = "{http://www.w3.org/1999/xlink}href"
MM_PER_POINT = 25.4 / 72
MOST_HEIGHT = 215  # mm: a Letter page, less its margins and a caption
LEAST_SCALE = 0.75  # at which type can still be read


class Drawing(NamedTuple):
    """A figure as HTML, and as the element that the HTML was written from."""

    svg: Markup
    element: ElementTree.Element
    width: int  # mm, with which its caption should agree


def inline_svg(svg: str, prefix: str, alternative: str) -> Drawing:
    """The figure without its fonts, which the page has, and with `prefix` before its ids."""
    root = ElementTree.fromstring(svg)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        _prefix_ids(element.attrib, prefix)
    definitions = root.find("defs")
    assert definitions is not None
    del definitions[0]  # the stylesheet that holds the fonts

    width, height = _size(root)
    scale = min(1, MOST_HEIGHT / height)
    root.attrib.update(width=f"{width * scale:.2f}mm", height=f"{height * scale:.2f}mm")
    root.attrib |= {"role": "img", "aria-label": alternative}
    _start_texts(root)
    labels = _lift_shaped_text(root, MM_PER_POINT * scale)
    html = Markup(ElementTree.tostring(root, encoding="unicode")) + labels
    return Drawing(html, root, round(width))


def fits_page(svg: str) -> bool:
    return _size(ElementTree.fromstring(svg))[1] * LEAST_SCALE <= MOST_HEIGHT


def _prefix_ids(attributes: dict[str, str], prefix: str) -> None:
    """Prefix an element's own id, and those that it refers to."""
    if link := attributes.pop(_XLINK, None):  # HTML has no namespaces
        attributes["href"] = link
    for name, value in attributes.items():
        if name == "id":
            attributes[name] = f"{prefix}-{value}"
        elif name == "href" and value.startswith("#"):
            attributes[name] = f"#{prefix}-{value[1:]}"
        else:
            attributes[name] = value.replace("url(#", f"url(#{prefix}-")


def _size(root: ElementTree.Element) -> list[float]:
    return [float(size) * MM_PER_POINT for size in root.attrib["viewBox"].split()[2:]]


def _start_texts(root: ElementTree.Element) -> None:
    """Place centred and right-aligned text by its start, which makes the PDF far smaller."""
    for parent in root.iterfind(_PLAIN_TEXTS):
        for text in parent.findall("text[@text-anchor]"):
            if fonts.has_all(words := text.text or ""):
                ems = fonts.text_width(words, int(text.get("font-weight", fonts.REGULAR)))
                before = ems * _font_size(parent) * _BEFORE_ANCHOR[text.attrib.pop("text-anchor")]
                text.set("x", f"{float(text.attrib['x']) - before:.2f}")


def _font_size(texts: ElementTree.Element) -> float:
    return float(texts.attrib["font-size"].removesuffix("px"))


def _lift_shaped_text(root: ElementTree.Element, mm_per_unit: float) -> Markup:
    """WeasyPrint sets SVG text letter by letter, so Arabic, say, is laid over it as HTML instead.

    Wherever a figure holds users' text, it is level and starts at x.
    """
    labels = Markup()
    for parent in root.iterfind(_PLAIN_TEXTS):
        for text in [t for t in parent.findall("text") if needs_shaping(t.text or "")]:
            text.set("display", "none")  # which the styles for screens undo
            left, baseline = float(text.attrib["x"]), float(text.attrib["y"])
            labels += _LABEL.format(
                *(length * mm_per_unit for length in (left, baseline, _font_size(parent))),
                text.get("font-weight", "400"),
                text.text,
            )
    return labels
