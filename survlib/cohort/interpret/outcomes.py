"""Who had the event and who was censored, and the patterns in that which betray a mistake."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from survlib.cohort.account.model import StatusValue
from survlib.cohort.interpret.groups import natural_order
from survlib.cohort.interpret.status import Status, read_status
from survlib.cohort.interpret.timing import Timing
from survlib.cohort.read.source import Source
from survlib.config import Analysis
from survlib.stats.arrays import Flags
from survlib.text.errors import listing
from survlib.text.wording import in_quotes

_FEW_CENSORED = 3
_SURVIVAL_FLAG = re.compile(r"(is.?)?(alive|living|survived)", re.IGNORECASE)


@dataclass(frozen=True)
class Outcomes:
    """Which selected rows are events, competing events and censorings, before any cut-off."""

    event: Flags
    competing: Flags
    censored: Flags
    values: list[StatusValue]

    @property
    def known(self) -> Flags:
        return self.event | self.competing | self.censored


def read_outcomes(source: Source, rows: Flags, settings: Analysis) -> Outcomes:
    whole = source.column(settings.status)
    meanings = read_status(whole, settings)
    column = whole.take(rows)
    counts = column.counts()
    values = [
        StatusValue(text, column.cells.labels.get(text, ""), status.value, counts[text])
        for status in Status
        for text in natural_order(counts)
        if meanings[text] is status
    ]
    event, competing, censored = (
        column.holds([text for text in counts if meanings[text] is status])
        for status in (Status.EVENT, Status.COMPETING, Status.CENSORED)
    )
    return Outcomes(event, competing, censored, values)


def status_cautions(outcomes: Outcomes, settings: Analysis) -> Iterator[str]:
    column = in_quotes(settings.status)
    if settings.event and not settings.event_values and _SURVIVAL_FLAG.fullmatch(settings.event):
        yield (
            f"A 1, true or yes in {column} was taken for the event, though the name suggests "
            "survival. Set event_values to correct or confirm that."
        )
    if settings.competing_values and not outcomes.competing.any():
        yield f"No status in {column} is one of competing_values. Check how they are spelt."
    if not outcomes.censored.any() and not outcomes.known.all():
        yield (
            f"Every status in {column} is an event or missing. If a blank there means censored, "
            "the results are badly biased: list it in censor_values."
        )


def untimed_censorings(
    source: Source, rows: Flags, timing: Timing, outcomes: Outcomes, settings: Analysis
) -> list[str]:
    """Return a problem if only the events have times: in all the files, or in one of some size."""
    timed, censored = ~np.isnan(timing.time), outcomes.censored & ~timing.late

    def untimed(part: Flags | slice, least: int) -> bool:
        some = censored[part]
        return bool(some.sum() >= least and timed[part].any() and not timed[part][some].any())

    files = np.repeat(np.arange(len(source.tables)), [len(t) for t in source.tables])[rows]
    places = [t.name for k, t in enumerate(source.tables) if untimed(files == k, _FEW_CENSORED)]
    if untimed(slice(None), 1):
        places = [settings.files_title]
    key, columns = ("time", settings.time) if settings.time else ("end", settings.end)
    return [
        f"{place}: {key}: there is no time for any censored subject in {listing(columns)}. Leaving "
        "them all out would bias every result. If another column has their last follow-up, list "
        f"both, as in {key}: [{columns[0]}, last_seen]"
        for place in places
    ]
