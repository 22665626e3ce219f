"""Joining the typeset chapters into the report.

The frame (summary, contents and appendices) is typeset with an empty page standing in for each
page of a chapter. So WeasyPrint makes all that depends on the whole: page numbers, footers,
bookmarks, links and the PDF/A metadata. Each chapter's page is then laid under its stand-in.
"""

import io
from collections.abc import Collection, Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

import pikepdf
from markupsafe import Markup

from survlib.report.html.slots import WithSlots
from survlib.report.pdf.chapter import PageMarks
from survlib.report.pdf.typesetting import Typesetter

# These have a tag of their own, so that no rule of a stylesheet applies to them.
_STAND_IN = Markup(
    '<stand-in id="{id}" data-heading="{heading}" style="display: block; height: 1px; '
    'break-before: page; break-after: page{footer}">{anchors}</stand-in>'
)
_ANCHOR = Markup('<stand-in id="{}" style="display: block"></stand-in>')
_NAMES_THE_FOOTER = "; string-set: section attr(data-heading)"


class Piece(NamedTuple):
    """What fills one slot of the frame: some pages of a chapter's file."""

    file: Path
    pages: list[PageMarks]


def join_report(
    frame: WithSlots,
    linked: Collection[str],
    pieces: Mapping[str, Piece],
    statistics: Mapping[str, bytes],
    typesetter: Typesetter,
) -> bytes | None:
    """The report's PDF, with each analysis's `statistics` attached. `pieces` are by slot.

    Each id that is `linked` from the frame gets an element, whose page the contents can look up.
    It gives None if a study's templates keep a stand-in from having a page to itself.
    """
    awaited: dict[str, tuple[Path, PageMarks]] = {}

    def stand_ins(slot: str) -> Iterator[str]:
        for marks in pieces[slot].pages:
            awaited[name := f"survlib-page-{len(awaited)}"] = (pieces[slot].file, marks)
            headings = [label for level, label, *_ in marks.bookmarks if level == 1]
            anchors = (_ANCHOR.format(anchor) for anchor in marks.anchors if anchor in linked)
            yield _STAND_IN.format(
                id=name,
                heading=headings[-1] if headings else "",
                footer=_NAMES_THE_FOOTER if headings else "",
                anchors=Markup().join(anchors),
            )

    document = typesetter.lay_out(frame.filled_with(lambda slot: "".join(stand_ins(slot))))
    chapter_pages = {}
    for index, page in enumerate(document.pages):
        for name in awaited.keys() & page.anchors.keys():
            if index in chapter_pages:
                return None
            del page.anchors[name]
            chapter_pages[index] = _, marks = awaited[name]
            page.anchors |= marks.anchors
            page.bookmarks += marks.bookmarks
            page.links += [(*link, SimpleNamespace()) for link in marks.links]
    return _with_chapters(typesetter.write(document, statistics), chapter_pages)


def _with_chapters(frame: bytes, chapter_pages: Mapping[int, tuple[Path, PageMarks]]) -> bytes:
    """The frame with a chapter's page under each of these pages. No stream is unpacked for it."""
    with ExitStack() as stack:
        report = stack.enter_context(pikepdf.open(io.BytesIO(frame)))
        underneath = report.make_stream(b"/Chapter Do\n")
        files: dict[Path, pikepdf.Pdf] = {}
        pages = list(report.pages)
        for index, (path, marks) in chapter_pages.items():
            if path not in files:  # read whole, since a study may have more than can be open
                files[path] = stack.enter_context(pikepdf.open(io.BytesIO(path.read_bytes())))
            source, page = files[path].pages[marks.index_in_file], pages[index]
            form = report.copy_foreign(source.Contents)
            form.Type, form.Subtype = pikepdf.Name.XObject, pikepdf.Name.Form
            form.BBox, form.Resources = page.mediabox, report.copy_foreign(source.Resources)
            resources = pikepdf.Dictionary({**page.Resources})  # a copy, as the pages share theirs
            resources.XObject = pikepdf.Dictionary({**resources.XObject, "/Chapter": form})
            page.Resources, page.Contents = resources, pikepdf.Array([underneath, page.Contents])
        report.save(
            saved := io.BytesIO(),
            deterministic_id=True,
            fix_metadata_version=False,
            object_stream_mode=pikepdf.ObjectStreamMode.generate,
            stream_decode_level=pikepdf.StreamDecodeLevel.none,
        )
    return saved.getvalue()
