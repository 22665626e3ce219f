"""The HTML to a PDF/A-3 file."""

import io
import logging
import re
import warnings
from collections.abc import Mapping
from datetime import UTC, datetime
from logging.handlers import BufferingHandler
from sys import maxsize
from typing import NamedTuple

from survlib.system import checksums
from survlib.text import fonts
from survlib.text.errors import StudyError, listing
from survlib.text.wording import series

_NO_GLYPH = re.compile(r"\.notdef glyph rendered for Unicode string unsupported by fonts: \"(.*)\"")
NO_DATE = datetime(1970, 1, 1, tzinfo=UTC)  # an attachment must have one


class Rendered(NamedTuple):
    """`fonts` are those taken from the machine, each with a checksum of what was embedded."""

    pdf: bytes
    warnings: list[str]
    fonts: dict[str, str]


def render_pdf(page: str, statistics: Mapping[str, bytes]) -> Rendered:
    """With each analysis's statistics.csv attached. Nothing is fetched: the page holds it all."""
    try:
        # It asks for the system library harfbuzz-subset, but works without it.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            from weasyprint import HTML, Attachment
            from weasyprint.urls import FatalURLFetchingError, URLFetcher
    except OSError as error:
        raise StudyError(
            "WeasyPrint cannot load Pango, the system library that it sets text with. Install it: "
            "https://doc.courtbouillon.org/weasyprint/stable/first_steps.html"
        ) from error

    fetcher = URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
    tables = {f"{name}-statistics.csv": table for name, table in statistics.items()}
    attachments = [
        Attachment(
            file_obj=io.BytesIO(tables[name]),
            name=name,
            description="Every statistic that the report states for this analysis",
            created=NO_DATE,
            modified=NO_DATE,
            relationship="Data",
        )
        for name in sorted(tables)  # as PDF wants its lists of names
    ]
    log, logger = BufferingHandler(maxsize), logging.getLogger("weasyprint")
    logger.addHandler(log)
    try:
        options = {"pdf_variant": "pdf/a-3b", "attachments": attachments}
        document = HTML(string=page, url_fetcher=fetcher).render(**options)
        pdf: bytes = document.write_pdf(**options)
    except FatalURLFetchingError as error:
        raise StudyError(f"The PDF could not be made whole: {error}. Nothing is fetched.") from None
    finally:
        logger.removeHandler(log)

    # WeasyPrint only logs a figure that it cannot draw, and leaves a blank.
    if errors := [record.getMessage() for record in log.buffer if record.levelno >= logging.ERROR]:
        raise StudyError(*(f"The PDF could not be made whole: {error}" for error in errors))
    borrowed = {
        f"font {font.family}": checksums.of_bytes(font.file_content)[:12]
        for font in document.fonts.values()
        if font.family != fonts.FAMILY
    }
    return Rendered(pdf, _missing_glyphs(log.buffer), borrowed)


def _missing_glyphs(log: list[logging.LogRecord]) -> list[str]:
    unprintable = (_NO_GLYPH.match(record.getMessage()) for record in log)
    if not (characters := sorted({found[1] for found in unprintable if found})):
        return []
    wanted = series(sorted({fonts.font_for(c) for c in "".join(characters)}))
    return [
        f"no installed font has {listing(characters)}, so the PDF shows a box instead, which "
        f"PDF/A forbids. Install {wanted}, and run again."
    ]
