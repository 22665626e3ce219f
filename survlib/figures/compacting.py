"""Matplotlib's SVG, rewritten to draw the same with far fewer elements.

WeasyPrint's time goes by the element, and matplotlib wraps each line and text in a group of its
own. Plain shapes and texts are rewritten. Anything else, such as an image or a hatched bar, is
copied unchanged, in its place in the painting order.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, fromstring, tostring

_SVG, _XLINK = "http://www.w3.org/2000/svg", "http://www.w3.org/1999/xlink"
_HREF = "xlink:href"
_FONT = ("font-family", "font-size")  # which neighbouring texts share
_DEFAULT_CSS = "*{stroke-linejoin: round; stroke-linecap: butt}"

# An element is plain only if it has no other attributes than these.
_PLAIN_ATTRIBUTES = {
    "g": {"id", "clip-path"},
    "path": {"id", "clip-path", "style", "d"},
    "use": {"id", "clip-path", "style", "x", "y", _HREF},
    "text": {"id", "style", "x", "y", "transform"},
}
_NUMBER = r"-?\d++(?:\.\d++)?"
_POINT = rf"\s++{_NUMBER}\s++{_NUMBER}"
_PLAIN_PATH = re.compile(rf"(?:\s*+(?:[ML]{_POINT}|Q(?:{_POINT}){{2}}|C(?:{_POINT}){{3}}|z))*+\s*")
# A command and its first point, a curve's further point, or the close of an outline.
_PATH_STEP = re.compile(rf"([MLQC]?)\s+({_NUMBER})\s+({_NUMBER})|z")
# A CSS property that can be an attribute too, with a value that refers to nothing.
_PLAIN_PROPERTY = re.compile(r"\s*((?:fill|stroke|font-|opacity|text-anchor)[a-z-]*): ([^(!]+)")
_SEPARATE_STROKES = re.compile(r"(?:M[^A-Z]+[HVL][^A-Zz]+)+")

Style = dict[str, str]


class _Item(NamedTuple):
    """Something drawn: a rewritten shape's outline, a rewritten text, or an unchanged element."""

    content: str | Element
    shared: Style | None = None  # what neighbours may share: a shape's style, or a text's font


def compact(svg: str) -> str:
    """Rewrite an SVG file that matplotlib saved.

    A figure of plain lines, shapes and texts comes out with only: `defs`, holding an empty `style`
    and each `clipPath`; `path`, with absolute M, H, V, L, Q, C and z; `g` with a font, holding
    `text`; and `g` with a `clip-path`.
    """
    source = _parse(svg)
    definitions = _remove_definitions(source)
    size = {name: source.attrib[name] for name in ("width", "height", "viewBox", "version")}
    root = Element("svg", {"xmlns": _SVG, **size, "stroke-linejoin": "round"})
    defs = SubElement(root, "defs")
    SubElement(defs, "style").text = " "  # for the fonts

    by_id = {definition.get("id", ""): definition for definition in definitions}
    items = _flatten(source, "", by_id, _references([source, *definitions]))
    for clip, clipped in groupby(items, key=lambda pair: pair[0]):
        parent = SubElement(root, "g", {"clip-path": clip}) if clip else root
        parent.extend(_merge(item for _, item in clipped))
    defs.extend(_definitions_in_use(definitions, root))
    if any(_HREF in element.attrib for element in root.iter()):
        root.set("xmlns:xlink", _XLINK)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, encoding="unicode")}\n'


def _parse(svg: str) -> Element:
    """The file's root, with tags and links named as they are to be written."""
    root = fromstring(svg)
    for element in root.iter():
        element.tag = element.tag.removeprefix(f"{{{_SVG}}}")
        if link := element.attrib.pop(f"{{{_XLINK}}}href", None):
            element.set(_HREF, link)
    return root


def _remove_definitions(root: Element) -> list[Element]:
    """Empty every `defs`, and return what they held, but for matplotlib's default CSS."""
    definitions = []
    for defs in list(root.iter("defs")):
        definitions += [element for element in defs if element.text != _DEFAULT_CSS]
        defs.clear()
    return definitions


def _references(trees: Iterable[Element]) -> set[str]:
    """The ids that these elements and their descendants refer to."""
    ids = set()
    for element in (element for tree in trees for element in tree.iter()):
        for name, value in element.items():
            if name in (_HREF, "href"):
                ids.add(value.removeprefix("#"))
            elif "url(" in value:
                ids.update(re.findall(r"""url\(\s*['"]?#([^'")]+)""", value))
    return ids


def _definitions_in_use(definitions: list[Element], drawing: Element) -> list[Element]:
    """The style sheets, and the definitions that the drawing needs, directly or through another."""
    used = [element for element in definitions if element.tag == "style"]
    while True:
        ids = _references([drawing, *used])
        needed = [d for d in definitions if d in used or any(e.get("id") in ids for e in d.iter())]
        if needed == used:
            return used
        used = needed


def _flatten(
    parent: Element, clip: str, definitions: dict[str, Element], referred_to: set[str]
) -> Iterator[tuple[str, _Item]]:
    """Everything drawn inside `parent`, in painting order, each after its `clip-path` or ""."""
    for element in parent:
        if element.tag in ("defs", "metadata"):
            continue
        own_clip = element.get("clip-path", "")
        if not _is_plain(element) or element.get("id") in referred_to or (clip and own_clip):
            yield clip, _Item(element)
        elif element.tag == "g":
            yield from _flatten(element, clip or own_clip, definitions, referred_to)
        elif element.tag == "text":
            yield clip, _text(element) or _Item(element)
        elif (shape := _shape(element, definitions)) is None:
            yield clip, _Item(element)
        elif shape.content:
            yield clip or own_clip, shape


def _merge(items: Iterable[_Item]) -> Iterator[Element]:
    """The items as elements: one path for a run of like lines, one group for a run of like text."""
    for (_, shared), run in groupby(items, key=lambda item: (type(item.content), item.shared)):
        contents = [item.content for item in run]
        elements = [content for content in contents if isinstance(content, Element)]
        outlines = [content for content in contents if isinstance(content, str)]
        if shared is None:
            yield from elements
        elif elements:
            (group := Element("g", shared)).extend(elements)
            yield group
        # Where a path overlaps itself it is painted once, which shows only if it is faint.
        elif shared.get("fill") == "none" and not shared.keys() & {"opacity", "stroke-opacity"}:
            yield Element("path", shared, d="".join(outlines))
        else:
            yield from (Element("path", shared, d=outline) for outline in outlines)


def _is_plain(element: Element) -> bool:
    """Whether its tag and attributes are known, and only a group has children."""
    known = _PLAIN_ATTRIBUTES.get(element.tag)
    if known is None or not known.issuperset(element.attrib):
        return False
    return element.tag == "g" or len(element) == 0


def _shape(element: Element, definitions: dict[str, Element]) -> _Item | None:
    """A `path`, or the marker that a `use` places, or None if it cannot be rewritten.

    The outline is empty if nothing shows.
    """
    path, css = element, element.get("style", "")
    if element.tag == "use":
        marker = definitions.get(element.get(_HREF, "").removeprefix("#"))
        if marker is None or marker.tag != "path" or marker.attrib.keys() - {"id", "style", "d"}:
            return None
        path, css = marker, f"{css};{marker.get('style', '')}"
    style, place, commands = _style(css), _place(element), path.get("d", "")
    if style is None or place is None or not _PLAIN_PATH.fullmatch(commands):
        return None
    outline = _outline(commands, *place)
    if element.tag == "use" and _SEPARATE_STROKES.fullmatch(outline):  # a tick has no inside
        style["fill"] = "none"
    shows = style.get("fill") != "none" or "stroke" in style
    return _Item(outline if shows else "", style)


def _text(source: Element) -> _Item | None:
    """A `text` with its font set apart, or None if it cannot be rewritten."""
    style, place = _style(source.get("style", "")), _place(source)
    if style is None or place is None or not all(name in style for name in _FONT):
        return None
    font = {name: style.pop(name) for name in _FONT}
    text = Element("text", style, x=_rounded(place[0]), y=_rounded(place[1]))
    text.text = source.text
    if not re.fullmatch(r"(rotate\(-?0 [^)]*\))?", transform := source.get("transform", "")):
        text.set("transform", transform)
    return _Item(text, font)


def _style(css: str) -> Style | None:
    """A `style` attribute as separate attributes, or None if it cannot be written so."""
    style = {}
    for declaration in filter(str.strip, css.split(";")):
        if not (match := _PLAIN_PROPERTY.fullmatch(declaration)):
            return None
        style[match[1]] = match[2]
    if "opacity" in style and not style.keys() & {"stroke", "fill-opacity"}:
        style["fill-opacity"] = style.pop("opacity")  # the same, without a layer of its own
    return style


def _place(element: Element) -> tuple[float, float] | None:
    """Its x and y, or None if either is more than a bare number."""
    try:
        return float(element.get("x", 0)), float(element.get("y", 0))
    except ValueError:
        return None


def _outline(commands: str, x: float, y: float) -> str:
    """A plain path's commands, moved by x and y, rounded, and with H and V where they fit."""
    parts, last_x, last_y = [], "", ""
    for command, across, down in _PATH_STEP.findall(commands):
        if not across:
            parts.append("z")
            last_x = last_y = ""
            continue
        new_x, new_y = _rounded(float(across) + x), _rounded(float(down) + y)
        if command == "L" and new_y == last_y:
            parts.append(f"H{new_x}")
        elif command == "L" and new_x == last_x:
            parts.append(f"V{new_y}")
        else:
            parts.append(f"{command or ' '}{new_x} {new_y}")
        last_x, last_y = new_x, new_y
    return "".join(parts)


def _rounded(points: float) -> str:
    """To two decimals, which loses 0.002 mm at most."""
    text = f"{points:.2f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text
