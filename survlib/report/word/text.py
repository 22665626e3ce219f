"""Paragraphs and fields. Text goes in only as an element's content, so it is never markup."""

import re
from typing import Any

from docx.oxml.ns import qn
from docx.oxml.parser import OxmlElement

from survlib.report.html.users_text import RIGHT_TO_LEFT, printable

Element = Any  # lxml's, which has no types of its own
# Word takes the spaces between such words for left-to-right, unless their run is marked.
_FROM_THE_RIGHT = re.compile(f"([{RIGHT_TO_LEFT}]+(?:[ '\"./-]+[{RIGHT_TO_LEFT}]+)*)")


def element(tag: str, *children: Element, **attributes: object) -> Element:
    """An element of WordprocessingML, whose namespace its attributes share."""
    made: Element = OxmlElement(f"w:{tag}", {qn(f"w:{k}"): str(v) for k, v in attributes.items()})
    made.extend(children)
    return made


def paragraph(style: str, *content: Element | str) -> Element:
    made = element("p", element("pPr", element("pStyle", val=style)))
    for each in content:
        made.extend(runs(each) if isinstance(each, str) else [each])
    return made


def runs(text: str, style: str = "") -> list[Element]:
    """The text on one line, in a run for each change of direction."""
    made = []
    for place, part in enumerate(_FROM_THE_RIGHT.split(str(printable(text)))):
        if part:
            made.append(_run(_literal("t", part), style, from_the_right=bool(place % 2)))
    return made


def field(code: str, value: str, style: str = "") -> list[Element]:
    """A field with its present value, so that it reads rightly without being updated."""

    def mark(kind: str) -> Element:
        return _run(element("fldChar", fldCharType=kind), style)

    instruction = _run(_literal("instrText", f" {code} "), style)
    return [mark("begin"), instruction, mark("separate"), *runs(value, style), mark("end")]


def bookmarked(number: int, name: str, *content: Element) -> list[Element]:
    start = element("bookmarkStart", id=number, name=name)
    return [start, *content, element("bookmarkEnd", id=number)]


def _literal(tag: str, text: str) -> Element:
    made = element(tag)
    made.text = text
    made.set(qn("xml:space"), "preserve")
    return made


def _run(content: Element, style: str, *, from_the_right: bool = False) -> Element:
    marks = [element("rStyle", val=style)] if style else []
    if from_the_right:
        marks.append(element("rtl"))
    return element("r", *([element("rPr", *marks)] if marks else []), content)
