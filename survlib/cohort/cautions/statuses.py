"""Cautions about statuses: their patterns, and conflicts with the column that gave the time."""

import re
from collections.abc import Iterator

import numpy as np

from survlib.cohort.interpret.subjects import Subjects
from survlib.cohort.read.column_titles import DEATH, words
from survlib.config import Analysis
from survlib.stats.arrays import Flags
from survlib.text.wording import in_quotes, some_of

_SURVIVAL_FLAG = re.compile(r"(is.?)?(alive|living|survived)", re.IGNORECASE)
_OF_AN_EVENT = re.compile(rf"{DEATH}|relaps|recurr|progress|fail|event")
_OF_FOLLOW_UP = re.compile(r"last|follow|contact|seen|alive|cens|\bfu\b|free|\bor\b")
_MOSTLY, _FEW_TO_JUDGE = 0.8, 5


def status_cautions(subjects: Subjects, settings: Analysis) -> Iterator[str]:
    outcomes, column = subjects.outcomes, in_quotes(settings.status)
    if settings.event and not settings.event_values and _SURVIVAL_FLAG.fullmatch(settings.event):
        yield (
            f"A 1, true or yes in {column} was taken for the event, though the name suggests "
            "survival. Set event_values to correct or confirm that."
        )
    if settings.competing_values and not outcomes.competing.any():
        columns = column if settings.status else some_of(settings.group_columns, "or")
        yield f"No status in {columns} is one of competing_values. Check how they are spelt."
    if settings.status and not outcomes.censored.any() and not outcomes.known.all():
        yield (
            f"Every status in {column} is an event or missing. If a blank there means censored, "
            "the results are badly biased: list it in censor_values."
        )
    if settings.censor_mark and not outcomes.censored.any():
        yield (
            f"No time ends in {in_quotes(settings.censor_mark)}, so all are events. Check "
            "censor_mark, or set no_censoring: true in its place."
        )
    if settings.status and len(settings.ends) > 1:
        yield from _disagreements(subjects, settings)


def _disagreements(subjects: Subjects, settings: Analysis) -> Iterator[str]:
    """Censorings that have the time of an event, and events that took their time from elsewhere."""
    rows, outcomes, ended_by = subjects.rows, subjects.outcomes, subjects.timing.ended_by
    places = _event_columns(subjects, settings)
    if not 0 < len(places) < len(settings.ends):
        return
    status = rows.column(settings.status)
    titles = some_of([settings.ends[k] for k in places], "or")

    def told(among: Flags) -> str:
        values = some_of(sorted(map(status.label, status.take(among).counts())), "or")
        return f"{in_quotes(status.name)} is {values} in {status.located(among)}"

    parsed = [rows.timing(name) for name in settings.ends]
    has_event_time = np.any([parsed[k].filled for k in places], axis=0)
    # A death of another cause is rightly censored on its day.
    deaths = [text for text in status.counts() if re.search(DEATH, status.label(text).lower())]
    if (alive := subjects.kept & outcomes.censored & has_event_time & ~status.holds(deaths)).any():
        yield (
            f"{told(alive)} with a value in {titles}. They count as censored. If they had the "
            "event, correct their status."
        )
    elsewhere = subjects.kept & outcomes.event & ~np.isin(ended_by, places)
    others = some_of([name for k, name in enumerate(settings.ends) if k not in places], "or")
    if (undated := elsewhere & ~has_event_time).any():
        yield (
            f"{told(undated)} with no value in {titles}. The event was put at {others}, which may "
            "be too early. Correct those rows."
        )
    used = np.array([own.value for own in parsed])[ended_by, np.arange(len(rows))]
    same = np.any([parsed[k].value == used for k in places], axis=0)
    if (overruled := elsewhere & has_event_time & ~same).any():
        yield (
            f"{told(overruled)} whose time came from {others}, though {titles} has another. List "
            f"that first in {'time' if settings.time else 'end'}."
        )


def _event_columns(subjects: Subjects, settings: Analysis) -> list[int]:
    """The places among `ends` of the columns that time the event, by their titles or their rows."""
    titles = [" ".join(words(name)) for name in settings.ends]
    named = [
        k for k, t in enumerate(titles) if _OF_AN_EVENT.search(t) and not _OF_FOLLOW_UP.search(t)
    ]
    if named:
        return named
    first, event = (
        subjects.timing.ended_by[subjects.kept] == 0,
        subjects.outcomes.event[subjects.kept],
    )
    enough = min(first.sum(), (~first).sum()) >= _FEW_TO_JUDGE
    return [0] if enough and min(event[first].mean(), (~event[~first]).mean()) >= _MOSTLY else []
