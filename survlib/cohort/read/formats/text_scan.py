"""A first pass over a text file, to settle its encoding and count its lines."""

import codecs
import io
import re
from dataclasses import dataclass
from typing import BinaryIO

from survlib.text import encodings
from survlib.text.errors import StudyError

_CHUNK = 1 << 22
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
_UTF8 = "utf-8-sig"


@dataclass(frozen=True)
class TextScan:
    """A text file's encoding and its number of lines.

    `assumed_western` is the first line that is not UTF-8, if nothing named the encoding.
    """

    encoding: str
    lines: int
    assumed_western: str = ""

    @property
    def title(self) -> str:
        if self.assumed_western:
            return f"{encodings.WESTERN} (assumed)"
        return re.sub("^utf(-..?)(-.*)?$", r"UTF\1", self.encoding)

    def open(self, stream: BinaryIO) -> io.TextIOWrapper:
        """Open the stream as text from its start, with every kind of line end read as a newline."""
        stream.seek(0)
        errors = encodings.AS_WESTERN if self.assumed_western else "strict"
        return io.TextIOWrapper(stream, self.encoding, errors)


class _UndecodableError(Exception):
    """The text is not valid in the encoding that was tried. The argument is the line number."""


def scan_text(stream: BinaryIO, named: str | None) -> TextScan:
    """Settle a text file's encoding, and count its lines.

    Unicode that shows in the bytes beats the `named` code page, which a newer export may have left.
    """
    start = stream.read(4096)
    shown = encodings.unicode_of(start)
    if not shown and len(_CONTROL.findall(start)) > 2 + len(start) / 50:
        raise StudyError(
            "is not text, nor an Excel, SAS, SPSS, Stata or Parquet file that can be recognised. "
            "It may be damaged; save or export it again."
        )
    if named and (start.startswith(codecs.BOM_UTF8) or codecs.lookup(named).name == "utf-8"):
        named = _UTF8
    if shown or (named and not encodings.is_single_byte(named)):
        attempts = [shown or named or _UTF8]
    else:
        attempts = [_UTF8, *([named] if named else [])]
    for encoding in attempts:
        try:
            return TextScan(encoding, _count_lines(stream, encoding, "strict"))
        except _UndecodableError as error:
            place = f"line {error}"
    if shown or named:
        remedy = "It may be cut short" if shown else "Correct encoding"
        raise StudyError(f"{place} is not valid {TextScan(encoding, 0).title}. {remedy}.")
    return TextScan(_UTF8, _count_lines(stream, _UTF8, "replace"), place)


def _count_lines(stream: BinaryIO, encoding: str, errors: str) -> int:
    stream.seek(0)
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    ends, last = 0, "\n"
    try:
        while chunk := stream.read(_CHUNK):
            text = decoder.decode(chunk)
            ends, last = ends + text.count("\n"), text[-1:] or last
        text = decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        before = error.object[: error.start].decode(error.encoding, "replace")
        raise _UndecodableError(ends + len(re.findall("\r\n?|\n", before)) + 1) from error
    except UnicodeError as error:  # UTF-16 without its mark
        raise _UndecodableError(1) from error
    return ends + text.count("\n") + ((text[-1:] or last) != "\n")
