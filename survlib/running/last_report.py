"""After a failure, saying which report is the one in results/."""

from contextlib import suppress
from pathlib import Path

from survlib.system import checksums, paths
from survlib.text.errors import StudyError


class LastReport:
    """Make it before the run."""

    def __init__(self, study: Path) -> None:
        self._study = study
        self._before = self._checksum()

    def after_failure(self) -> str:
        if (checksum := self._checksum()) is None:
            return "The report was not updated."
        origin = self._origin(checksum)
        if checksum != self._before:
            return f"{paths.REPORT_PDF} is the new one{origin}. Run again to finish."
        return f"The report was not updated. {paths.REPORT_PDF} is the old one{origin}."

    def _checksum(self) -> str | None:
        return checksums.of_file_if_readable(self._study / paths.REPORT_PDF)

    def _origin(self, checksum: str) -> str:
        from survlib.archive.chain import read_editions  # a run that goes well need not wait for it

        with suppress(StudyError, OSError):
            for edition in reversed(read_editions(self._study)):
                if checksum in edition.results.values():
                    return f", from edition {edition.number}"
        return ""
