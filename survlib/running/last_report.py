"""After a failure, saying which report is the one in results/."""

from contextlib import suppress
from pathlib import Path

from survlib.system import checksums, paths
from survlib.text.errors import StudyError


class LastReport:
    """Tells whether a run that failed had already replaced the study's PDF report.

    It takes the report's checksum when it is created, so create it before the run starts.
    """

    def __init__(self, study: Path) -> None:
        self._study = study
        self._checksum_before = self._checksum()

    def after_failure(self) -> str:
        """A message that says whether the report is old or new, and from which edition."""
        if (checksum := self._checksum()) is None:
            return "The report was not updated."
        edition = self._edition_clause(checksum)
        if checksum != self._checksum_before:
            return f"{paths.REPORT_PDF} is the new one{edition}. Run again to finish."
        return f"The report was not updated. {paths.REPORT_PDF} is the old one{edition}."

    def _checksum(self) -> str | None:
        return checksums.of_file_if_readable(self._study / paths.REPORT_PDF)

    def _edition_clause(self, checksum: str) -> str:
        """A clause that names the last edition to hold a report with this checksum, if any does."""
        from survlib.archive.chain import read_editions  # a run that goes well need not wait for it

        with suppress(StudyError, OSError):
            for edition in reversed(read_editions(self._study)):
                if checksum in edition.results.values():
                    return f", from edition {edition.number}"
        return ""
