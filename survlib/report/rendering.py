"""The HTML to a PDF."""

import logging
import re
import warnings
from logging.handlers import BufferingHandler
from sys import maxsize

from survlib import fonts
from survlib.errors import StudyError, listing
from survlib.wording import series

_NO_GLYPH = re.compile(r"\.notdef glyph rendered for Unicode string unsupported by fonts: \"(.*)\"")


def render_pdf(page: str) -> tuple[bytes, list[str]]:
    """The PDF, and any warnings for the user. It fetches nothing: the page holds all it needs."""
    try:
        # It asks for the system library harfbuzz-subset, but works without it.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            from weasyprint import HTML
            from weasyprint.urls import FatalURLFetchingError, URLFetcher
    except OSError as error:
        raise StudyError(
            "WeasyPrint cannot load Pango, the system library that it sets text with. Install it: "
            "https://doc.courtbouillon.org/weasyprint/stable/first_steps.html"
        ) from error

    fetcher = URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
    log, logger = BufferingHandler(maxsize), logging.getLogger("weasyprint")
    logger.addHandler(log)
    try:
        pdf: bytes = HTML(string=page, url_fetcher=fetcher).write_pdf()
    except FatalURLFetchingError as error:
        raise StudyError(f"The PDF could not be made whole: {error}. Nothing is fetched.") from None
    finally:
        logger.removeHandler(log)

    # WeasyPrint only logs a figure that it cannot draw, and leaves a blank.
    if errors := [record.getMessage() for record in log.buffer if record.levelno >= logging.ERROR]:
        raise StudyError(*(f"The PDF could not be made whole: {error}" for error in errors))
    unprintable = (_NO_GLYPH.match(record.getMessage()) for record in log.buffer)
    if characters := sorted({found[1] for found in unprintable if found}):
        wanted = series(sorted({fonts.font_for(c) for c in "".join(characters)}))
        return pdf, [
            f"no installed font has {listing(characters)}, so the PDF shows a box instead. Install "
            f"{wanted}, then delete the PDF and run again."
        ]
    return pdf, []
