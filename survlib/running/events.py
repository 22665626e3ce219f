"""What Snakemake's process tells the survlib command about a run's progress.

Each event is a line of JSON within Snakemake's output, which keeps it in order with the messages
there. logger_plugin.py writes them, and progress.py shows them.
"""

import json
from collections.abc import Iterable, Iterator
from typing import NamedTuple, get_args

SEND_EVENTS = "--send-events"  # asks snakemake_process.py for them, as its first argument
_MARK = "\x1esurvlib event "  # starts with ASCII's record separator, which no message holds


class JobsPlanned(NamedTuple):
    """`analyses` counts those that have work left to do."""

    analyses: int


class JobStarted(NamedTuple):
    """`message` is that of the job's rule."""

    message: str


class GroupSubmitted(NamedTuple):
    """An analysis's jobs are going to a cluster as one, or with no `analysis`, the report's."""

    analysis: str | None


class AnalysisFinished(NamedTuple):
    """The job of this analysis's last rule has ended well."""

    analysis: str


Event = JobsPlanned | JobStarted | GroupSubmitted | AnalysisFinished
_KINDS = {kind.__name__: kind for kind in get_args(Event)}


def encode(event: Event) -> str:
    return f"{_MARK}{json.dumps([type(event).__name__, *event])}\n"


def decode(output: Iterable[str]) -> Iterator[Event | str]:
    """The events among Snakemake's lines of output, and the other lines without their ends.

    Another thread writes the events, so one may land within a line. That line is put together.
    """
    unfinished = ""
    for line in output:
        text, marked, event = line.partition(_MARK)
        unfinished += text
        if marked:
            kind, *fields = json.loads(event)
            yield _KINDS[kind](*fields)
        else:
            yield unfinished.rstrip()
            unfinished = ""
    if unfinished:
        yield unfinished.rstrip()
