"""One of our own figures, translated from its compact SVG to PDF's drawing operators.

It knows only the few elements and attributes that the drawing kit makes. A figure with anything
else is not translated, and WeasyPrint draws it.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element

from survlib.text import fonts

_JOINS = {"miter": 0, "round": 1, "bevel": 2}
_CAPS = {"butt": 0, "round": 1, "square": 2}
_OF_PATH = {"d", "fill", "fill-opacity", "stroke", "stroke-opacity", "stroke-width"}
_OF_PATH |= {"stroke-dasharray", "stroke-dashoffset", "stroke-linecap", "stroke-linejoin"}
_OF_TEXT = {"x", "y", "fill", "font-weight", "transform"}
_COMMAND = re.compile(r"([A-Za-z])([^A-Za-z]*)")


class Text(NamedTuple):
    """A line of text, and the operators that colour and place it."""

    words: str
    weight: int
    size: float
    setting: str


@dataclass
class Painting:
    """A figure in its own units, with y downward. Its `marks` are operators, or text."""

    width: float
    height: float
    marks: list[str | Text] = field(default_factory=list)
    opacities: set[tuple[float, float]] = field(default_factory=set)  # of fill and of stroke

    @property
    def texts(self) -> list[Text]:
        return [mark for mark in self.marks if isinstance(mark, Text)]


def opacity_name(fill: float, stroke: float) -> str:
    """The name under which a page's resources must hold this pair of opacities."""
    return f"/survlib-{fill:g}-{stroke:g}"


def translate(svg: Element) -> Painting | None:
    """The painting, or None if the figure has anything that is not known here."""
    try:
        _, _, width, height = map(float, svg.attrib["viewBox"].split())
        painting = Painting(width, height)
        clips = {f"url(#{own.get('id')})": own for own in svg.iter("clipPath")}
        for element in svg:
            _add(painting, element, clips)
    except (KeyError, ValueError):
        return None
    return painting


def _add(painting: Painting, element: Element, clips: dict[str, Element]) -> None:
    if element.tag == "g" and element.attrib.keys() == {"font-family", "font-size"}:
        if fonts.FAMILY not in element.attrib["font-family"]:
            raise ValueError("another typeface")
        size = float(element.attrib["font-size"].removesuffix("px"))
        painting.marks += [_text(text, size) for text in element]
    elif element.tag == "g":
        _expect(element, "g", {"clip-path"})
        _expect(clip := clips[element.attrib["clip-path"]], "clipPath", {"id"})
        (box,) = clip
        _expect(box, "rect", {"x", "y", "width", "height"})
        corners = " ".join(box.attrib[name] for name in ("x", "y", "width", "height"))
        painting.marks += [f"q {corners} re W n", *(_path(painting, p) for p in element), "Q"]
    elif element.tag != "defs":
        painting.marks.append(_path(painting, element))
    elif any(definition.tag != "clipPath" for definition in element):
        raise ValueError("a definition, such as a stylesheet")


def _expect(element: Element, tag: str, attributes: set[str]) -> None:
    if element.tag != tag or not attributes.issuperset(element.attrib):
        raise ValueError(element.tag)


def _path(painting: Painting, path: Element) -> str:
    _expect(path, "path", _OF_PATH)
    fill, stroke = path.get("fill", "#000000"), path.get("stroke", "none")
    opacities = (float(path.get("fill-opacity", 1)), float(path.get("stroke-opacity", 1)))
    painting.opacities.add(opacities)
    state = [f"{opacity_name(*opacities)} gs"]
    if fill != "none":
        state.append(f"{_colour(fill)} rg")
    if stroke != "none":
        dashes = path.get("stroke-dasharray", "").replace(",", " ")
        state += [
            f"{_colour(stroke)} RG {path.get('stroke-width', 1)} w 4 M",
            f"[{dashes}] {path.get('stroke-dashoffset', 0)} d",
            f"{_JOINS[path.get('stroke-linejoin', 'round')]} j",
            f"{_CAPS[path.get('stroke-linecap', 'butt')]} J",
        ]
    paint = "nSfB"[2 * (fill != "none") + (stroke != "none")]
    return " ".join(("q", *state, *_outline(path.attrib["d"]), paint, "Q"))


def _outline(path: str) -> Iterator[str]:
    x = y = "0"
    for command, numbers in _COMMAND.findall(path):
        match command:
            case "H":
                x = numbers
            case "V":
                y = numbers
            case "M" | "L":
                x, y = numbers.split()
            case "C":
                _, _, _, _, x, y = numbers.split()
            case _ if command != "z":
                raise ValueError(command)
        if command in "HVL":
            yield f"{x} {y} l"
        else:
            yield "h" if command == "z" else f"{numbers} {command.lower()}"


def _text(text: Element, size: float) -> Text:
    _expect(text, "text", _OF_TEXT)
    words, weight = text.text or "", int(text.get("font-weight", fonts.REGULAR))
    if len(text) or weight not in fonts.FILES or not fonts.has_all(words):
        raise ValueError("text that needs another font")
    setting = f"{_colour(text.get('fill', '#000000'))} rg "
    if turn := text.get("transform"):
        degrees, x, y = map(float, turn.removeprefix("rotate(").removesuffix(")").split())
        cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        matrix = (cos, sin, -sin, cos, x - x * cos + y * sin, y - x * sin - y * cos)
        setting += " ".join(f"{each:.4f}" for each in matrix) + " cm "
    return Text(words, weight, size, f"{setting}1 0 0 -1 {text.attrib['x']} {text.attrib['y']} cm")


def _colour(code: str) -> str:
    red, green, blue = bytes.fromhex(code.removeprefix("#"))
    return f"{red / 255:.4f} {green / 255:.4f} {blue / 255:.4f}"
