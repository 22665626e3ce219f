"""What a column's name says, in English.

A name is plain if every word of it is known: nodal_status speaks of a status, but not plainly of
the event. Only a plain name settles anything.
"""

import re
from itertools import pairwise

from survlib.config.units import Unit, unit_named


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_ENDPOINTS = {word: word for word in _set("os pfs dfs rfs efs dss css pfi dfi ttp")}
_SURVIVALS = frozenset(_ENDPOINTS)
_ENDPOINTS |= dict.fromkeys(_set("overall death deaths dead died die deceased dth"), "os")
_ENDPOINTS |= dict.fromkeys(_set("mortality vital"), "os")
_ENDPOINTS |= dict.fromkeys(_set("relapse relapsed recurrence recurred recur"), "relapse")
_ENDPOINTS |= dict.fromkeys(_set("progression progressed"), "progression")
_FREE_OF = {"disease": "dfs", "progression": "pfs", "relapse": "rfs", "recurrence": "rfs"}
_FREE_OF |= {"event": "efs"}
_OF_ENDPOINTS = frozenset(_ENDPOINTS) | _set("survival surv free disease specific")

_TIMES = _set("time times tte futime stime followup follow fu duration survival surv stop aval")
_TIMES |= _set("tstop lenfol")
_WITH_TIMES = _set("to of in up until or event censoring censor last contact seen person observed")
_ENTRIES = _set("entry start tstart enter entered begin")

_HAPPENINGS = (frozenset(_ENDPOINTS) - _SURVIVALS - {"overall", "vital"}) | _set("event events evt")
_HAPPENINGS |= _set("fail failed failure observed occurred")
_STATUSES = _set("status stat fstat fustat outcome delta")
_DOUBTFUL = _set("state alive living survived vital censor censored censoring censure cens cnsr")
_WITH_STATUSES = _set("is ind indicator yn patient final")

_ARMS = _set("arm group grp treatment treat treated trt rx therapy drug regimen cohort armcd")
_ARMS |= _set("trtp trta randomization randomisation randomized randomised allocation")
_WITH_ARMS = _set("study rand assigned planned trial name code")

_PEOPLE = _set("subject subj patient pat pt participant person individual")
_IDENTIFIERS = _set("id pid ptid patid ptno mrn usubjid subjid barcode name initials")
_WITH_IDENTIFIERS = _set("record case study no number nr num bcr submitter unique")

_BIRTHS = _set("birth birthdate born dob brthdt")
_STARTS = _ENTRIES | _set("rand randdt randomised randomized randomisation randomization enrolled")
_STARTS |= _set("enrolment enrollment diagnosis dx surgery baseline index inclusion startdt")
_ENDS = _set("end exit left stop last fu follow followup seen contact adt")
_WITH_DATES = _set("date dt of on up study")


def words(name: str) -> list[str]:
    """Split a name into lower-case words, alike for survTime, surv_time and Surv.time."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower().replace("_", " ")
    parted = re.sub(r"\b([a-z]{2,})(time|days|months|years|status|event|date)\b", r"\1 \2", parted)
    parted = re.sub(r"\b(subject|patient|participant|record|case)(id|no)\b", r"\1 \2", parted)
    return re.findall(r"[^\W\d]+|\d+", parted)


def _is_made_of(name: str, one_of: frozenset[str], rest: frozenset[str]) -> bool:
    """Whether a name has a word from `one_of`, and none that is outside it and `rest`."""
    own = set(words(name))
    return bool(own & one_of) and own <= one_of | rest


def unit_in(name: str) -> Unit | None:
    """The unit in a name such as time_days, but not in 5_year_survival or months_since_day_1."""
    own = _words_without_origin(name)
    units = {unit_named(w) for before, w in pairwise(["", *own]) if not before.isdigit()} - {None}
    return units.pop() if len(units) == 1 and len(own[0]) > 1 else None


def _words_without_origin(name: str) -> list[str]:
    """A name's words, less those that say where the clock starts."""
    return words(
        re.sub(r"(?i)(?<![a-z])(from|since|after)(?![a-z]).*?(?=\(|[ _]to[ _]|$)", "", name)
    )


def endpoint_in(name: str) -> str:
    """The endpoint that a name refers to, such as os for os_time and for died. It may be empty."""
    own = _words_without_origin(name)
    if found := [_FREE_OF[w] for w, then in pairwise(own) if then == "free" and w in _FREE_OF]:
        return found[0]
    named = {_ENDPOINTS[word] for word in own if word in _ENDPOINTS}
    return "dss" if "specific" in own else "-".join(sorted(named))


def mentions_time(name: str) -> bool:
    own = words(name)
    said = own == ["t"] or set(own) & (_TIMES | _SURVIVALS) or unit_in(name)
    return bool(said) and not is_birth(name) and not is_entry(name) and "age" not in own


def is_time(name: str) -> bool:
    own = _words_without_origin(name)
    known = (w in _TIMES | _WITH_TIMES | _OF_ENDPOINTS or unit_named(w) for w in own)
    return mentions_time(name) and (own == ["t"] or all(known)) and own not in (["year"], ["month"])


def is_entry(name: str) -> bool:
    own = {word for word in words(name) if not unit_named(word)}
    return bool(own & _ENTRIES) and own <= _ENTRIES | _set("time t at of study delayed age")


def mentions_status(name: str) -> bool:
    own = words(name)
    said = _HAPPENINGS | _STATUSES | _DOUBTFUL | _SURVIVALS | {"survival"}
    return own in (["e"], ["d"]) or bool(set(own) & said)


def is_status(name: str) -> bool:
    known = _HAPPENINGS | _STATUSES | _DOUBTFUL | _OF_ENDPOINTS | _WITH_STATUSES | {"e", "d"}
    return mentions_status(name) and set(words(name)) <= known


def means_event(name: str, *, by_yes: bool) -> bool:
    """Whether a name says that a 1, or with `by_yes` a yes, is the event.

    In censored or vital_status it often is not.
    """
    own = words(name)
    if not is_status(name) or casts_doubt(name):
        return False
    if set(own) & {"survival", "surv", "free"}:  # as in event_free, unlike overall_survival_event
        return own[-1] == "event"
    return not (by_yes and set(own) & _SURVIVALS) or bool(set(own) & _HAPPENINGS)


def casts_doubt(text: str) -> bool:
    """Whether a name or a caption casts doubt on a 1 being the event."""
    return bool(set(words(text)) & (_DOUBTFUL | _set("no non not without"))) or "=" in text


def is_adam_censoring(name: str) -> bool:
    return is_status(name) and "cnsr" in words(name)


def is_group(name: str) -> bool:
    return _is_made_of(name, _ARMS, _WITH_ARMS)


def is_control(label: str) -> bool:
    return label.casefold() in _set("placebo control standard observation obs")


def is_subject(name: str) -> bool:
    numbered = words(name) in (["record", "no"], ["case", "no"], ["case", "number"])
    return numbered or _is_made_of(name, _PEOPLE | _IDENTIFIERS, _WITH_IDENTIFIERS)


def identifies(name: str) -> bool:
    """Whether a name is that of an identifier: of a subject, a sample or the like."""
    return is_subject(name) or bool(set(words(name)) & (_IDENTIFIERS - {"name"}))


def is_count(name: str) -> bool:
    return _is_made_of(name, _set("count counts freq frequency"), _set("n"))


def mentions_date(name: str) -> bool:
    return bool(set(words(name)) & {"date", "dt"})


def is_birth(name: str) -> bool:
    return bool(set(words(name)) & _BIRTHS)


def is_start(name: str) -> bool:
    return _is_made_of(name, _STARTS, _WITH_DATES)


def is_end(name: str) -> bool:
    return _is_made_of(name, _ENDS, _WITH_DATES)
