"""Which of a status column's values are events, and which are censorings."""

import re
from collections.abc import Iterable
from enum import StrEnum
from itertools import combinations

from survlib.cohort.read.cells import MissingValues, spelling_key, tidy
from survlib.cohort.read.column import Column
from survlib.config import Analysis
from survlib.text.errors import StudyError, listing, quoted

MOST_VALUES = 200


class Status(StrEnum):
    EVENT = "event"
    COMPETING = "competing"
    CENSORED = "censored"
    MISSING = "missing"


_LISTS = {
    "event_values": Status.EVENT,
    "competing_values": Status.COMPETING,
    "censor_values": Status.CENSORED,
}


def _words(text: str) -> frozenset[str | float]:
    return frozenset(map(spelling_key, text.split(",")))


_YES, _NO = _words("1,true,yes"), _words("0,false,no")
_CENSORED_WORDS = _words(
    "alive,living,censored,censor,no,n,none,false,no event,event-free,event free,survived"
)
_EVENT_WORDS = _words("dead,died,death,deceased,event")
_CENSORING_FLAG = re.compile(r"cnsr|(?<!li)cens(?!us)|zens(ur|ier)", re.IGNORECASE)
# For a value label that is a phrase. The first is tried first, so "No relapse" is a censoring.
_SUGGESTIVE_WORDS = {
    Status.CENSORED: r"\b(alive|living|censored|no|not|none|without|free|lost|survived|false)\b",
    Status.EVENT: r"\b(dead|died|death|deceased|event|yes|true)\b|relaps|recurr|progress|fail",
}

# cBioPortal writes 1:DECEASED, and used to write DECEASED. Words cannot be searched for, because
# 0:ALIVE OR DEAD TUMOR FREE is a censoring.
_PORTAL_CODE = re.compile(r"(\d+)\s*:(.*)")
_PORTAL_EVENTS = _words(
    "deceased,recurred/progressed,recurred,progressed,progression,dead with tumor"
)
_PORTAL_CENSORED = _words("living,diseasefree,progressionfree,censored,alive or dead tumor free")


def read_status(column: Column, settings: Analysis) -> dict[str, Status]:
    """Decide what each distinct value of a status column means.

    Give it the whole column: a filter could leave only the 1s of a 1/2 coding.
    """
    if column.distinct_count > MOST_VALUES:
        raise StudyError(
            f"column {quoted(column.name)} has {column.distinct_count:,} different values, so it "
            "is not a status. Name the column that tells events from censorings."
        )
    coding = _StatusCoding(column, portal=settings.preset == "cbioportal")
    listed = coding.listed(settings)
    missing = MissingValues.of(settings).in_numbers
    rest = [text for text in column.counts() if text not in listed]
    absent = [text for text in rest if column.means_missing(text, missing)]
    rest = [text for text in rest if text not in absent]
    if settings.censor:
        others = coding.as_censoring_flag(rest)
    elif settings.event_values:
        others = coding.as_what_remains(rest, settings)
    else:
        others = coding.as_event_flag(rest)
    return dict.fromkeys(absent, Status.MISSING) | listed | others


def plain_events(column: Column, texts: Iterable[str]) -> list[str]:
    """The one value that says dead, if every other says alive or censored. Else an empty list."""
    labels = {text: spelling_key(column.label(text)) for text in texts}
    events = list({label: text for text, label in labels.items() if label in _EVENT_WORDS}.values())
    others = set(labels.values()) - _EVENT_WORDS
    return events if len(events) == 1 and len(others) <= 1 and others <= _CENSORED_WORDS else []


def is_in_cbioportals_style(text: str) -> bool:
    words = found[2] if (found := _PORTAL_CODE.fullmatch(text)) else text
    return spelling_key(words) in _PORTAL_EVENTS | _PORTAL_CENSORED


def is_understood(label: str) -> bool:
    """Whether a value label suggests a status, and so would be noticed if it denied its code."""
    return _suggested_status(label) is not None


def _suggested_status(label: str) -> Status | None:
    """The status that a label's words suggest. It is used to refuse, never to read a status."""
    return next(
        (s for s, words in _SUGGESTIVE_WORDS.items() if re.search(words, label.lower())), None
    )


class _StatusCoding:
    """The ways to read a status column's values, each of which refuses rather than guess."""

    def __init__(self, column: Column, *, portal: bool) -> None:
        self._column, self._portal = column, portal

    def listed(self, settings: Analysis) -> dict[str, Status]:
        """The status of each value that the settings list."""
        texts = {key: self._matching(getattr(settings, key)) for key in _LISTS}
        for one, other in combinations(texts, 2):
            self._column.refuse(
                texts[one] & texts[other], f"That is in both {one} and {other}. Choose one."
            )
        return {text: status for key, status in _LISTS.items() for text in texts[key]}

    def as_censoring_flag(self, texts: list[str]) -> dict[str, Status]:
        def meaning(code: str | float) -> Status | None:
            if code in _NO:
                return Status.EVENT
            counts = isinstance(code, float) and code > 0 and code.is_integer()
            return Status.CENSORED if counts or code in _YES else None

        found = {text: meaning(spelling_key(text)) for text in texts}
        return self._settled(
            {t: None if self._label_denies(t, s) else s for t, s in found.items()},
            "In a censor column 0 is an event and a positive whole number is a censoring. For any "
            "other coding, name the column as event, and list its events in event_values.",
        )

    def as_event_flag(self, texts: list[str]) -> dict[str, Status]:
        name = self._column.name
        if _CENSORING_FLAG.search(name):
            raise StudyError(
                f"column {quoted(name)} is named like a censoring flag, in which 1 often means no "
                f"event. If 0 is the event, write censor: {name} in place of event. Otherwise "
                "list the events in event_values."
            )
        values = listing(sorted(self._column.counts()))
        return self._settled(
            {text: self._flag(text) for text in texts},
            f"Which of its values ({values}) are events would be a guess. "
            "List them in event_values.",
        )

    def as_what_remains(self, texts: list[str], settings: Analysis) -> dict[str, Status]:
        """Take the values that no setting lists for censorings, unless that would be a guess."""
        if settings.censor_values:
            self._column.refuse(
                texts,
                "Add each such value to event_values, censor_values, competing_values or "
                "also_missing.",
            )
        plain = all(map(self._plainly_censored, texts))
        if not plain or len({spelling_key(self._column.label(text)) for text in texts}) > 1:
            self._column.refuse(
                texts,
                f"That is not in event_values ({listing(settings.event_values)}), and to take it "
                "for censored would be a guess. List each value in event_values or censor_values, "
                "or in competing_values if it rules the event out.",
            )
        return dict.fromkeys(texts, Status.CENSORED)

    def _names(self, text: str) -> set[str | float]:
        """Each way in which the settings may refer to a value."""
        parts = _PORTAL_CODE.fullmatch(text) if self._portal else None
        return set(
            map(spelling_key, (text, self._column.label(text), *(parts.groups() if parts else ())))
        )

    def _matching(self, typed: Iterable[str]) -> set[str]:
        wanted = {spelling_key(tidy(value)) for value in typed}
        return {text for text in self._column.counts() if self._names(text) & wanted}

    def _flag(self, text: str) -> Status | None:
        """The status of one value of an event flag, or None if it is unclear."""
        code, label = spelling_key(text), spelling_key(self._column.label(text))
        events, censorings = _YES, _NO
        if self._portal:
            if found := _PORTAL_CODE.fullmatch(text):
                code = float(found[1])
                alive, dead = _PORTAL_CENSORED | _CENSORED_WORDS, _PORTAL_EVENTS | _EVENT_WORDS
                if spelling_key(found[2]) in (alive if code else dead):
                    return None  # such as 1:LIVING
            events, censorings = events | _PORTAL_EVENTS, censorings | _PORTAL_CENSORED
        if code not in events | censorings:
            code = label  # such as 2 for No
        status = Status.EVENT if code in events else Status.CENSORED if code in censorings else None
        # Labels for 1 and 2 but not 0 show a 1/2 coding, even if every row has 1.
        labelled = set(map(spelling_key, self._column.cells.labels))
        if 2 in labelled and 0 not in labelled and label not in _YES | _NO:
            return None
        return (
            status
            if _suggested_status(self._column.cells.labels.get(text, "")) in (None, status)
            else None
        )

    def _label_denies(self, text: str, status: Status | None) -> bool:
        """Whether a value's label contradicts its status in a censoring flag (yes is censored)."""
        contrary = (_CENSORED_WORDS - _NO) | _YES if status is Status.EVENT else _EVENT_WORDS | _NO
        return (
            text in self._column.cells.labels and spelling_key(self._column.label(text)) in contrary
        )

    def _plainly_censored(self, text: str) -> bool:
        names = self._names(text)
        plain = _CENSORED_WORDS | (_PORTAL_CENSORED if self._portal else frozenset())
        return not names & _EVENT_WORDS and any(isinstance(n, float) or n in plain for n in names)

    def _settled(self, found: dict[str, Status | None], remedy: str) -> dict[str, Status]:
        self._column.refuse([text for text, status in found.items() if not status], remedy)
        return {text: status for text, status in found.items() if status}
