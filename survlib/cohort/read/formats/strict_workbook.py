"""Strict Open XML workbooks, which openpyxl would find empty.

They differ from the usual, transitional, kind in their XML namespaces and in having dates as text.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import IO, BinaryIO

_STRICT, _USUAL = b"http://purl.oclc.org/ooxml/", b"http://schemas.openxmlformats.org/"
_NAMESPACES = {
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"officeDocument/relationships": b"officeDocument/2006/relationships",
}
_WITHOUT_CELLS = re.compile(r"docProps/|xl/(chartsheets|charts|drawings|media|theme)/")
# Excel writes a binary fraction in full, so that midnight may be 23:59:59.99999999999. openpyxl
# would cut that short, and lose a day.
_TOO_PRECISE = re.compile(rb"(?<=v>)(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(\.\d{4,})")
_CHUNK = 1 << 22


def is_strict(archive: zipfile.ZipFile) -> bool:
    # The package's links to its parts, or the workbook's own namespace, may show it.
    for name in archive.namelist():
        if name.endswith(("workbook.xml", "workbook.xml.rels")) or name == "_rels/.rels":
            with archive.open(name) as part:
                if _STRICT in part.read(_CHUNK):
                    return True
    return False


def as_transitional(archive: zipfile.ZipFile) -> BinaryIO:
    """A copy of the workbook's cells and styles, in memory, that openpyxl can read."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for name in archive.namelist():
            if name.endswith((".xml", ".rels")) and not _WITHOUT_CELLS.match(name):
                with archive.open(name) as source, copy.open(name, "w", force_zip64=True) as target:
                    target.writelines(map(_translated, whole_tags(source)))
    return content


def whole_tags(source: IO[bytes]) -> Iterator[bytes]:
    """Yield XML in large pieces, never parting a tag or the text that follows it."""
    held: list[bytes] = []
    while chunk := source.read(_CHUNK):
        if (cut := chunk.rfind(b"<")) >= 0:
            yield b"".join((*held, chunk[:cut]))
            held = []
        held.append(chunk[max(cut, 0) :])
    yield b"".join(held)


def _translated(xml: bytes) -> bytes:
    for strict, usual in _NAMESPACES.items():
        xml = xml.replace(_STRICT + strict, _USUAL + usual)
    return _TOO_PRECISE.sub(_to_the_millisecond, xml)


def _to_the_millisecond(found: re.Match[bytes]) -> bytes:
    fraction = timedelta(milliseconds=round(1000 * float(found[2])))
    try:
        moment = datetime.fromisoformat(found[1].decode()) + fraction
    except (ValueError, OverflowError):
        return found[0]
    return moment.isoformat(timespec="milliseconds").encode()
