"""Cautions from a column that says who had the event, where the settings name no status."""

import re
from collections.abc import Iterator

import numpy as np

from survlib.cohort.interpret.subjects import Subjects
from survlib.cohort.read import column_titles
from survlib.cohort.read.column import Column
from survlib.config import Analysis
from survlib.stats.arrays import Flags
from survlib.text.wording import in_quotes, some_of

_YES, _NO = ("1", "1.0", "y", "yes", "true"), ("0", "0.0", "n", "no", "false")
_DEAD = ("dead", "died", "death", "deceased", "1:deceased")
_ALIVE = ("alive", "living", "0:living")


def unused_status_cautions(subjects: Subjects, settings: Analysis) -> Iterator[str]:
    if not (settings.event_times or settings.no_censoring):
        return
    for column in subjects.rows.unused(column_titles.is_status):
        if settings.event_times:
            yield from _against_event_times(column, subjects, settings)
        else:
            yield from _against_no_censoring(column, subjects.kept)


def _against_no_censoring(column: Column, kept: Flags) -> Iterator[str]:
    told = [column.says(words) & kept for words in (_YES, _NO, (*_ALIVE, "censored"))]
    yes, no, alive = (rows.any() for rows in told)
    if alive or (yes and no):
        yield (
            f"Every time was taken for an event, but {in_quotes(column.name)} looks like a status "
            f"that tells of censorings. If it is, set event: {column.name} in place of "
            "no_censoring."
        )


def _against_event_times(column: Column, subjects: Subjects, settings: Analysis) -> Iterator[str]:
    """A status speaks only of the columns that time its kind of event, as death_date is death's."""
    happened, did_not = column.says(_DEAD), column.says(_ALIVE)
    kind = column_titles.DEATH
    if not (happened | did_not).any():
        if not (kind := column_titles.kind_of_event(column.name)):
            return
        happened, did_not = column.says(_YES), column.says(_NO)
    names = [
        name
        for name in (*settings.event_times, *settings.competing_times)
        if re.search(kind, " ".join(column_titles.words(name)))
    ]
    if not names:
        return
    timed = np.any([subjects.rows.timing(name).filled for name in names], axis=0)
    counted = ~subjects.timing.late
    for rows, amount, effect in (
        (counted & happened & ~timed, "no", "That event was not counted"),
        (counted & did_not & timed, "a", "That value was taken for an event"),
    ):
        if rows.any():
            values = some_of(sorted(map(column.label, column.take(rows).counts())), "or")
            yield (
                f"{in_quotes(column.name)} is {values} in {column.located(rows)} with {amount} "
                f"value in {some_of(names, 'or')}. {effect}. Correct those rows."
            )
