"""The file around the text: an empty document, and saving it with the same bytes every time."""

import io
import zipfile
from typing import Any

import docx
from docx.document import Document
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.parser import parse_xml
from docx.shared import Mm

from survlib.report.word.styles import STYLES
from survlib.report.word.text import element
from survlib.text.wording import one_line

PAPERS = {"A4": (210, 297), "Letter": (215.9, 279.4)}  # mm
MARGIN = 20  # mm, which leaves A4 the width of a figure
_NO_DATE = (1980, 1, 1, 0, 0, 0)  # the earliest that a zip file can state
_UNIX = 3
_LONGEST_PROPERTY = 255
_WORD_2013 = 15  # with an earlier version, Word opens the file in compatibility mode
_KEPT_PARTS = (
    RELATIONSHIP_TYPE.OFFICE_DOCUMENT,
    RELATIONSHIP_TYPE.CORE_PROPERTIES,
    RELATIONSHIP_TYPE.STYLES,
    RELATIONSHIP_TYPE.SETTINGS,
)


def new_document(paper: str, **properties: str) -> Document:
    """A document with our styles and these core properties, and no more of python-docx's own."""
    document = docx.Document()
    owners: list[Any] = [document.part.package, document.part]
    for owner in owners:
        for key in [key for key, link in owner.rels.items() if link.reltype not in _KEPT_PARTS]:
            del owner.rels[key]
    document.styles.element[:] = parse_xml(STYLES)[:]
    version = element(
        "compatSetting",
        name="compatibilityMode",
        uri="http://schemas.microsoft.com/office/word",
        val=_WORD_2013,
    )
    # Or Word would lower the figures' resolution when the file is saved again.
    document.settings.element[:] = [
        element("compat", version),
        element("doNotAutoCompressPictures"),
    ]
    del document.core_properties._element[:]
    for name, value in properties.items():
        setattr(document.core_properties, name, one_line(value)[:_LONGEST_PROPERTY])
    page = document.sections[0]
    page.page_width, page.page_height = map(Mm, PAPERS[paper])
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(MARGIN)
    page.footer_distance = Mm(MARGIN / 2)
    return document


def as_bytes(document: Document) -> bytes:
    """python-docx dates each part by the clock, so they are packed again."""
    document.save(dated := io.BytesIO())
    with zipfile.ZipFile(dated) as parts, zipfile.ZipFile(undated := io.BytesIO(), "w") as packed:
        for name in parts.namelist():
            member = zipfile.ZipInfo(name, _NO_DATE)
            member.create_system, member.external_attr = _UNIX, 0o100644 << 16
            packed.writestr(member, parts.read(name), zipfile.ZIP_DEFLATED)
    return undated.getvalue()
