"""Which reader a file needs. Its content decides, whatever its name."""

import gzip
import io
import re
from pathlib import PurePath
from typing import BinaryIO, cast

from survlib.cohort.read.formats.not_tables import DOCUMENT, NotATableError
from survlib.cohort.read.formats.reader import PROTECTED, Reader, refuse_if_damaged
from survlib.cohort.read.parquet_folder import folder_columns
from survlib.cohort.read.required_columns import RequiredColumns
from survlib.config import Analysis, limits
from survlib.text import encodings
from survlib.text.errors import StudyError

# How each kind of file starts. Anything else is taken for text.
_STARTS = {
    "xlsx": rb"PK\x03\x04",
    "xls": rb"\xd0\xcf\x11\xe0",
    "xpt": rb"HEADER RECORD\*{7}LIB",
    "sas7bdat": rb"\0{12}\xc2\xea\x81\x60",
    "sav": rb"\$FL[23]",
    "por": rb".{40}ASCII SPSS PORT FILE",
    "dta": rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01",
    "parquet": rb"PAR1[\x00-\x1f]",
}
_UNREADABLE = {
    rb".{8}ENCRYPTED|PARE[\x00-\x1f]": PROTECTED,
    rb"\*\*COMPRESSED\*\*": "was written by SAS's PROC CPORT. Export it with the XPORT engine.",
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd|\x1f\x8b|.{257}ustar": (
        "is packed in a way that is not read. Unpack it, or use gzip on the one file."
    ),
    rb"RD[XA]\d\n|X\n\0\0\0": "is in R's own format. Save it with write.csv.",
    rb"%PDF|\{\\rtf|\s*<(?i:!doctype|html|\?xml|table)": DOCUMENT,
}
# An object with one of the standard's own keys, unless the rows come before them all.
_DATASET_JSON = re.compile(
    r'\ufeff?\s*\{(\s*"rows"|.*"(datasetJSON\w+|itemOID|itemGroupOID|itemGroupData)")\s*:',
    re.DOTALL,
)
_EXTENSIONS = {kind: kind for kind in _STARTS} | {"xlsm": "xlsx", "zsav": "sav", "xport": "xpt"}
_EXTENSIONS |= dict.fromkeys(("csv", "tsv", "txt"), "text")
_CHUNK = 1 << 22


def identify(stream: BinaryIO) -> tuple[BinaryIO, str, bool]:
    """Return the content to read, its kind of file, and whether it was gzipped."""
    zipped = _start(stream).startswith(b"\x1f\x8b")
    if zipped:
        stream = _unzipped(stream)
    kind = _kind(_start(stream))
    if zipped and kind not in ("text", "json"):  # their readers jump about, which gzip makes slow
        stream = io.BytesIO(stream.read())
    return stream, kind, zipped


def open_reader(name: str, stream: BinaryIO, settings: Analysis, needed: RequiredColumns) -> Reader:
    stream, kind, zipped = identify(stream)
    extension = PurePath(name.lower().removesuffix(".gz")).suffix.removeprefix(".")
    misnamed = []
    if _EXTENSIONS.get(extension, kind) != kind:
        held = "text" if kind == "text" else f"a .{kind} file"
        misnamed = [f"is named .{extension}, but its content was taken for {held}."]
    try:
        reader = _reader(kind, name, stream, settings, needed)
    except NotATableError:
        raise
    except StudyError as error:
        raise StudyError(*error.problems, *misnamed) from error
    if zipped:
        reader.style.notes[0] = f"gzipped {reader.style.notes[0]}"
    reader.style.warnings += misnamed
    return reader


def _start(stream: BinaryIO) -> bytes:
    stream.seek(0)
    start = stream.read(4096)
    stream.seek(0)
    return start


def _unzipped(stream: BinaryIO) -> BinaryIO:
    """Open a gzip stream.

    It is read through once and thrown away, to learn that it is whole and of a sane size.
    """
    unzipped = gzip.GzipFile(fileobj=stream, mode="rb")
    with refuse_if_damaged("a gzip file"):
        while unzipped.read(_CHUNK):
            limits.check_unpacked(unzipped.tell())
    return cast(BinaryIO, unzipped)


def _kind(start: bytes) -> str:
    for kind, pattern in _STARTS.items():
        if re.match(pattern, start, re.DOTALL):
            return kind
    for pattern, problem in _UNREADABLE.items():
        if re.match(pattern, start, re.DOTALL):
            raise StudyError(problem)
    text = start.decode(encodings.unicode_of(start) or "utf-8", "replace")
    return "json" if _DATASET_JSON.match(text) else "text"


def _reader(
    kind: str, name: str, stream: BinaryIO, settings: Analysis, needed: RequiredColumns
) -> Reader:
    """Make the reader for a kind of file, importing its library only when it is needed."""
    if kind == "text":
        from survlib.cohort.read.formats.text import TextReader

        return TextReader(stream, settings, needed)
    if kind in ("xlsx", "xls"):
        from survlib.cohort.read.formats.workbook import WorkbookReader

        return WorkbookReader(stream, settings, needed, kind)
    if kind == "parquet":
        from survlib.cohort.read.formats.parquet import ParquetReader

        return ParquetReader(stream, settings, folder_columns(name, settings))
    if kind == "json":
        from survlib.cohort.read.formats.dataset_json import DatasetJsonReader

        return DatasetJsonReader(stream, settings)
    from survlib.cohort.read.formats.statistical import StatisticalReader

    return StatisticalReader(stream, settings, kind)
