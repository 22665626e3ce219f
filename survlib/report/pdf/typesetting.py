"""WeasyPrint, set up to write PDF/A-3b, to fetch nothing, and to hide no fault."""

import io
import logging
import os
import re
import warnings
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import cache
from importlib import import_module
from logging.handlers import BufferingHandler
from sys import maxsize
from typing import Any

from survlib.system import checksums, machine
from survlib.text import fonts
from survlib.text.errors import StudyError, listing
from survlib.text.wording import series

_NO_GLYPH = re.compile(r"\.notdef glyph rendered for Unicode string unsupported by fonts: \"(.*)\"")
_VARIANT = "pdf/a-3b"
NO_DATE = datetime(1970, 1, 1, tzinfo=UTC)  # an attachment must have one


@cache
def import_weasyprint() -> Any:
    try:
        # It asks for the system library harfbuzz-subset, but works without it.
        with (
            warnings.catch_warnings(action="ignore", category=DeprecationWarning),
            machine.without_personal_font_rules(),
        ):
            # Until the block ends: ctypes would run gcc and ld for each wrong guess at a name.
            os.environ["PATH"] = ""
            return import_module("weasyprint")
    except OSError as error:
        raise StudyError(
            "WeasyPrint cannot load Pango, the system library that it sets text with. Install it: "
            "https://doc.courtbouillon.org/weasyprint/stable/first_steps.html"
        ) from error


class Typesetter:
    """It gathers the characters that no font has, and the fonts that it took from the machine."""

    def __init__(self) -> None:
        self._weasyprint = import_weasyprint()
        self.unprintable: set[str] = set()
        self.borrowed_fonts: dict[str, str] = {}  # with a checksum of what was embedded

    def lay_out(self, html: str) -> Any:
        """WeasyPrint's Document. The HTML must hold all that it needs."""
        fetcher = self._weasyprint.urls.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
        with self._watching():
            source = self._weasyprint.HTML(string=html, url_fetcher=fetcher)
            return source.render(pdf_variant=_VARIANT)

    def write(
        self, document: Any, statistics: Mapping[str, bytes] | None = None, **options: object
    ) -> bytes:
        """The PDF, with each analysis's statistics.csv attached."""
        tables = {f"{name}-statistics.csv": table for name, table in (statistics or {}).items()}
        attachments = [
            self._weasyprint.Attachment(
                file_obj=io.BytesIO(tables[name]),
                name=name,
                description="Every statistic that the report states for this analysis",
                created=NO_DATE,
                modified=NO_DATE,
                relationship="Data",
            )
            for name in sorted(tables)  # as PDF wants its lists of names
        ]
        with self._watching():
            pdf: bytes = document.write_pdf(
                pdf_variant=_VARIANT, attachments=attachments, **options
            )
        self.borrowed_fonts |= {
            f"font {font.family}": checksums.of_bytes(font.file_content)[:12]
            for font in document.fonts.values()
            if font.family != fonts.FAMILY
        }
        return pdf

    @contextmanager
    def _watching(self) -> Iterator[None]:
        """WeasyPrint only logs a figure that it cannot draw or a missing glyph, and goes on."""
        log, logger = BufferingHandler(maxsize), logging.getLogger("weasyprint")
        logger.addHandler(log)
        try:
            with machine.without_personal_font_rules():
                yield
        except self._weasyprint.urls.FatalURLFetchingError as error:
            problem = f"The PDF could not be made whole: {error}. Nothing is fetched."
            raise StudyError(problem) from None
        finally:
            logger.removeHandler(log)
        if errors := [each.getMessage() for each in log.buffer if each.levelno >= logging.ERROR]:
            raise StudyError(*(f"The PDF could not be made whole: {error}" for error in errors))
        lacking = (_NO_GLYPH.match(record.getMessage()) for record in log.buffer)
        self.unprintable.update(found[1] for found in lacking if found)


def unprintable_warning(characters: Collection[str]) -> str:
    wanted = series(sorted({fonts.font_for(c) for c in "".join(characters)}))
    return (
        f"no installed font has {listing(sorted(characters))}, so the PDF shows a box instead, "
        f"which PDF/A forbids. Install {wanted}, and run again."
    )
