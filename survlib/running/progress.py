"""Showing the user how far a run has got."""

import os
import shutil
import sys

from survlib.running.events import AnalysisFinished, Event, GroupSubmitted, JobsPlanned, JobStarted

_ERASE_LINE = "\r\x1b[K"


class Progress:
    """Writes to standard error. On a terminal, each job's message replaces the one before."""

    def __init__(self) -> None:
        self._in_place = sys.stderr.isatty() and os.environ.get("TERM", "dumb") != "dumb"
        self._analyses = self._finished = 0

    def follow(self, event: Event) -> None:
        match event:
            case JobsPlanned(analyses):
                self._analyses = analyses
            case JobStarted(message):
                self._show_until_next(message)
            case GroupSubmitted(analysis):
                self.show(f"Submitting {analysis or 'the report'}")
            case AnalysisFinished(analysis) if self._analyses > 1:
                self._finished += 1
                self.show(f"Done with {analysis} ({self._finished} of {self._analyses} analyses)")

    def show(self, line: str) -> None:
        """Print a line that stays on the screen."""
        self._erase()
        print(line, file=sys.stderr)

    def close(self) -> None:
        self._erase()

    def _show_until_next(self, message: str) -> None:
        if self._in_place:
            self._erase()
            fitted = f"{message}…"[: shutil.get_terminal_size().columns - 1]
            print(fitted, end="", file=sys.stderr, flush=True)
        else:
            self.show(message)

    def _erase(self) -> None:
        if self._in_place:
            print(_ERASE_LINE, end="", file=sys.stderr, flush=True)
