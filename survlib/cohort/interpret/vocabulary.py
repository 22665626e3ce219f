"""The report's words for an event, a time origin and a population, from a file's own, in English.

A name counts only if all of it is understood: death is in cancer_death and in death_free, and is
the event of neither. Where there is doubt, the words are "".
"""

import re

from survlib.cohort.read.column_titles import is_population_flag, word_set, words
from survlib.config.units import unit_named

DEATH = "death"
_LONGEST = 80  # characters. A longer phrase is dropped, since to cut it could change its meaning.
_LONGEST_TITLE = 200  # the most that ADaM allows

_HAPPENINGS = {
    word: event
    for event, own in {
        DEATH: "death deaths dead died deceased dth dthfl dthdt dthdtc mortality",
        "relapse": "relapse relapsed",
        "recurrence": "recurrence recurred recur",
        "progression": "progression progressed",
    }.items()
    for word in own.split()
}
# DFS, EFS and RFS are not here: studies differ in what they count.
_ENDPOINTS = {
    name: event
    for event, names in {
        DEATH: ("os", "overall survival", "all cause mortality", "all cause death"),
        "progression or death": ("pfs", "progression free survival"),
        "relapse or death": ("relapse free survival",),
        "recurrence or death": ("recurrence free survival",),
        "progression": ("ttp",),
        "disease-specific death": ("dss", "disease specific survival"),
        "cancer-specific death": ("cancer specific survival",),
    }.items()
    for name in names
}
_WITH_EVENTS = word_set(
    "status stat event events evt flag ind indicator yn is has cnsr patient n num number "
    "time date dt of on to until in"
)

_ORIGINS = {
    name: origin
    for origin, names in {
        "randomisation": "rand,randdt,randomisation,randomization,randomised,randomized",
        "diagnosis": "diagnosis,diagnosed,dx,initial diagnosis",
        "surgery": "surgery,operation",
        "enrolment": "enrolment,enrollment,enrolled",
        "recruitment": "recruitment,recruited",
        "inclusion": "inclusion",
        "admission": "admission,admitted",
        "transplantation": "transplant,transplantation",
        "first dose": "first dose",
        "the start of treatment": "treatment start,start treatment,first exposure treatment",
    }.items()
    for name in names.split(",")
}
_WITH_ORIGINS = word_set(
    "date dt datetime timestamp time of on at to the in study event origin for subject"
)
_SINCE = r"\b(?:from|since|after)\b"

_POPULATIONS = {
    "ITT": "Intention to treat",
    "MITT": "Modified intention to treat",
    "FAS": "Full analysis set",
    "MFAS": "Modified full analysis set",
    "SAF": "Safety population",
    "PPROT": "Per protocol",
    "PP": "Per protocol",
    "PPS": "Per protocol",
    "RAND": "All randomised",
    "ENRL": "All enrolled",
}

# What may follow an endpoint's name in a parameter's title: who judged it, how, or in what unit.
_QUALIFIER = re.compile(r"\s*[(\[,:]|\s+(?:[-\u2013]|by|per|according to|based on)\s", re.I)
_UNIT = re.compile(r" ?[(\[](?:in )?([a-z]{2,})[)\]]|(?: in|,) ([a-z]{2,})$", re.I)
_ANOTHER_EVENT = word_set("or and 2 second next subsequent free without specific related")
_NO_EVENT = re.compile(r"censor|\blast\b|follow.?up|\bend of\b|^(first |an |the )?event$", re.I)
_SHORT_WORDS = word_set("or and of to in on for from due any the a with by all loss pain stop dose")


def event_named(name: str) -> str:
    """The event that a name plainly gives: death for died, os_status and days_to_death.

    It does not say which of a column's values are that event.
    """
    own = [word for word in words(name) if word not in _WITH_EVENTS and not unit_named(word)]
    if endpoint := _ENDPOINTS.get(" ".join(own)):
        return endpoint
    events = [_HAPPENINGS.get(each, "") for each in " ".join(own).split(" or ")]
    return any_of(events)


def any_of(events: list[str]) -> str:
    """The words for whichever of these events is first. Each must be known."""
    parts = dict.fromkeys(part for event in events for part in event.split(" or "))
    return " or ".join(sorted(parts, key=DEATH.__eq__)) if all(parts) else ""


def event_of_parameter(code: str, title: str) -> str:
    """The event of an ADTTE parameter, by its title (PARAM) or, if it has none, by its code."""
    if not title:
        return _ENDPOINTS.get(code.lower(), "")
    if len(title) > _LONGEST_TITLE:
        return ""
    title = _without_units(" ".join(title.split()))
    if timed := re.fullmatch(rf"time (?:{_SINCE} .+? )?(?:to|until) (.+)", title, re.I):
        event = _without_origin(timed[1])
        plain = event.isprintable() and len(event) <= _LONGEST and not _NO_EVENT.search(event)
        return _in_a_sentence(event, capitals=title.isupper()) if plain else ""
    name, *qualifiers = _QUALIFIER.split(_without_origin(title))
    if not qualifiers:
        return event_named(name)
    # Only an endpoint keeps its meaning: "Death, cardiovascular" is not any death.
    is_another = not _ANOTHER_EVENT.isdisjoint(words(" ".join(qualifiers)))
    return "" if is_another else _ENDPOINTS.get(" ".join(words(name)), "")


def event_of_portal(endpoint: str) -> str:
    """The event of one of cBioPortal's endpoints.

    Its studies differ in whether PFS and DFS count a death, and their values do not show it.
    """
    name = endpoint.strip().lower()
    return _ENDPOINTS[name] if name in ("os", "dss") else ""


def _without_units(title: str) -> str:
    """A title less any brackets, or last words, that give the unit."""
    return _UNIT.sub(lambda m: "" if unit_named((m[1] or m[2]).lower()) else m[0], title)


def _without_origin(title: str) -> str:
    """A title less an ending such as "from randomisation", but not such as "from any cause"."""
    found = re.fullmatch(rf"(.+) {_SINCE} (.+)", title, re.I)
    return found[1] if found and origin_named(found[2]) else title


def _in_a_sentence(title: str, *, capitals: bool) -> str:
    """Put a title in lower case, but for abbreviations, letters and names such as Crohn's.

    In a title that is all `capitals`, a short word is taken for an abbreviation.
    """

    def lowered(found: re.Match[str]) -> str:
        word = found[0]
        if capitals:
            return word.lower() if len(word) > 4 or word.lower() in _SHORT_WORDS else word
        return word.lower() if len(word) > 1 and word.istitle() else word

    return re.sub(r"[\w'\u2019]+", lowered, title)


def origin_named(name: str) -> str:
    """The origin that a date's name or label plainly gives: diagnosis for dx_date."""
    own = [word for word in words(name) if word not in _WITH_ORIGINS and not unit_named(word)]
    return _ORIGINS.get(" ".join(own), "")


def origin_within(name: str) -> str:
    """The origin that a time's name or label gives: surgery for days_from_surgery_to_death."""
    found = re.search(rf"{_SINCE} (.+?)(?: (?:to|until) |$)", " ".join(words(name)))
    return origin_named(found[1]) if found else ""


def origin_of_parameter(code: str, title: str, start_label: str) -> str:
    """The origin of an ADTTE parameter, by its title or else by the label of STARTDT.

    That label is the whole file's, so it says nothing of a parameter with a start of its own, such
    as the duration of response.
    """
    own_start = re.search(r"\b(duration|since|after|from(?! any cause))\b", title, re.I)
    if own_start or code.upper().startswith(("DOR", "DUR")):
        return origin_within(title)
    return origin_named(start_label)


def is_flagged(value: str) -> bool:
    """Whether a flag's value says yes."""
    return value.lower() in ("y", "yes", "1")


def population_flagged(flag: str) -> str:
    """The population that one of ADaM's flags marks: Intention to treat for ITTFL and ITTPFL."""
    if not is_population_flag(flag):
        return ""
    stem = flag.strip().upper().removesuffix("FL")
    return _POPULATIONS.get(stem) or _POPULATIONS.get(stem[:-1], "")
