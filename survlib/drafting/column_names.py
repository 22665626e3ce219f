"""What a column's name says, in English.

A name is plain if every word of it is known: nodal_status speaks of a status, but not plainly of
the event. Only a plain name settles anything.
"""

import re
from itertools import pairwise

from survlib.cohort.read import column_titles
from survlib.cohort.read.column_titles import word_set, words
from survlib.config.units import Unit, unit_named

_ENDPOINTS = {word: word for word in word_set("os pfs dfs rfs efs dss css pfi dfi ttp")}
_SURVIVALS = frozenset(_ENDPOINTS)
_ENDPOINTS |= dict.fromkeys(word_set("overall death deaths dead died die deceased dth"), "os")
_ENDPOINTS |= dict.fromkeys(word_set("mortality vital"), "os")
_ENDPOINTS |= dict.fromkeys(word_set("relapse relapsed recurrence recurred recur"), "relapse")
_ENDPOINTS |= dict.fromkeys(word_set("progression progressed"), "progression")
_FREE_OF = {"disease": "dfs", "progression": "pfs", "relapse": "rfs", "recurrence": "rfs"}
_FREE_OF |= {"event": "efs"}
_OF_ENDPOINTS = frozenset(_ENDPOINTS) | word_set("survival surv free disease specific")

_TIMES = word_set("time times tte futime stime followup follow fu duration survival surv stop aval")
_TIMES |= word_set("tstop lenfol")
_WITH_TIMES = word_set(
    "to of in up until or event censoring censor last contact seen person observed"
)
# By themselves these are more often a heart rate, a hazard ratio, a height or a minimum.
_DOUBTFUL_UNITS = word_set("h hr min")
_ENTRIES = word_set("entry start tstart enter entered begin")

_HAPPENINGS = (frozenset(_ENDPOINTS) - _SURVIVALS - {"overall", "vital"}) | word_set(
    "event events evt"
)
_HAPPENINGS |= word_set("fail failed failure observed occurred")
_STATUSES = word_set("status stat fstat fustat outcome delta")
_DOUBTFUL = word_set(
    "state alive living survived vital censor censored censoring censure cens cnsr"
)
_WITH_STATUSES = word_set("is ind indicator yn patient final")

_ARMS = word_set("arm group grp treatment treat treated trt rx therapy drug regimen cohort armcd")
_ARMS |= word_set("trtp trta randomization randomisation randomized randomised allocation")
_WITH_ARMS = word_set("study rand assigned planned trial name code")

_PEOPLE = word_set("subject subj patient pat pt participant person individual")
_IDENTIFIERS = word_set("id pid ptid patid ptno mrn usubjid subjid barcode name initials")
_WITH_IDENTIFIERS = word_set("record case study no number nr num bcr submitter unique")

_BIRTHS = word_set("birth birthdate born dob brthdt")
_STARTS = _ENTRIES | word_set(
    "rand randdt randomised randomized randomisation randomization enrolled"
)
_STARTS |= word_set("enrolment enrollment diagnosis dx surgery baseline index inclusion startdt")
_STARTS |= word_set("started admitted admission onset operation recruited recruitment diagnosed")
_ENDS = word_set("end ended exit left stop stopped last fu follow followup seen contact adt")
_WITH_DATES = word_set("date dt of on up study at time datetime timestamp")
_DATA_CUTOFF = re.compile(r"(dateof)?((data|d|clinical)?cutoff|(data|d)cut|dco)(date|dtc?)?")

_EVENTS = _HAPPENINGS - word_set("observed occurred events mortality")
_ABBREVIATED = {"dod": "death", "dthdt": "death", "dthdtc": "death", "prog": "progression"}
_ABBREVIATED |= {"pd": "progression", "lstalvdt": "last alive", "lfu": "last fu"}
_CONTACTS = word_set("contact seen alive fu fup follow followup visit news assessment scan")
_LOSSES = word_set("censor censored censoring lost withdrawn withdrawal dropout")
_WITH_OCCASIONS = _WITH_DATES | word_set("to until first disease known")

_NUMBERS_OF = word_set("n no num number nb count total")
_LOSSES_COUNTED = _LOSSES | word_set(
    "cens censorings withdrawals withdrew losses escaped removed c w"
)
_OF_OUTCOMES = (frozenset(_ENDPOINTS) - {"overall"}) | _HAPPENINGS | _DOUBTFUL - {"state"}
_OF_OUTCOMES |= word_set("survival surv survivor survivors outcome cause cod reason response lost")
_OF_OUTCOMES |= word_set("evntdesc cnsdtdsc dthfl dthcaus dcsreas eosstt followup follow")


def _is_made_of(name: str, one_of: frozenset[str], rest: frozenset[str]) -> bool:
    """Whether a name has a word from `one_of`, and none that is outside it and `rest`."""
    own = set(words(name))
    return bool(own & one_of) and own <= one_of | rest


def unit_in(name: str) -> Unit | None:
    """The unit in a name such as time_days, but not in 5_year_survival or months_since_day_1."""
    own = _words_of_time(name)
    units = {unit_named(w) for before, w in pairwise(["", *own]) if not before.isdigit()} - {None}
    return units.pop() if len(units) == 1 and len(own[0]) > 1 else None


def _words_of_time(name: str) -> list[str]:
    """A name's words, in which h, hr and min are units only after a word for time."""
    own = _words_without_origin(name)
    timed = next((k for k, word in enumerate(own) if word in _TIMES), len(own))
    return ["?" if word in _DOUBTFUL_UNITS and k < timed else word for k, word in enumerate(own)]


def is_doubtful_unit(name: str) -> bool:
    return _is_made_of(name, _DOUBTFUL_UNITS, frozenset())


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
    own = _words_of_time(name)
    known = (w in _TIMES | _WITH_TIMES | _OF_ENDPOINTS or unit_named(w) for w in own)
    return mentions_time(name) and (own == ["t"] or all(known)) and own not in (["year"], ["month"])


def is_entry(name: str) -> bool:
    own = {word for word in words(name) if not unit_named(word)}
    return bool(own & _ENTRIES) and own <= _ENTRIES | word_set("time t at of study delayed age")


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
    return bool(set(words(text)) & (_DOUBTFUL | word_set("no non not without"))) or "=" in text


def is_adam_censoring(name: str) -> bool:
    return is_status(name) and "cnsr" in words(name)


def is_group(name: str) -> bool:
    return _is_made_of(name, _ARMS, _WITH_ARMS)


def is_subject(name: str) -> bool:
    numbered = words(name) in (["record", "no"], ["case", "no"], ["case", "number"])
    plain = _is_made_of(name, _PEOPLE | _IDENTIFIERS, _WITH_IDENTIFIERS)
    return numbered or plain or column_titles.names_subjects(name)


def is_subjects_own_id(name: str) -> bool:
    """Whether a name is that of a subject's identifier, unlike id, which may be a row's."""
    own = set(words(name))
    identifying = own & word_set("id barcode uuid identifier")
    return column_titles.names_subjects(name) and bool(
        identifying and own & (_PEOPLE | {"case", "cases"})
    )


def identifies(name: str) -> bool:
    """Whether a name is that of an identifier: of a subject, a sample or the like."""
    personal = is_subject(name) or "initials" in words(name)
    return personal or column_titles.mentions_an_identifier(name)


def mentions_date(name: str) -> bool:
    return bool(set(words(name)) & {"date", "dt"})


def is_birth(name: str) -> bool:
    return bool(set(words(name)) & _BIRTHS)


def is_start(name: str) -> bool:
    return _is_made_of(name, _STARTS, _WITH_DATES)


def is_randomisation(name: str) -> bool:
    return is_start(name) and any(word.startswith("rand") for word in words(name))


def is_end(name: str) -> bool:
    return _is_made_of(name, _ENDS, _WITH_DATES) or is_last_contact(name)


def is_data_cutoff(name: str) -> bool:
    return bool(_DATA_CUTOFF.fullmatch("".join(words(name))))


def spelt_out(name: str) -> str:
    """A name's words with no abbreviation, and without its origin or its table.

    A registry puts its table's name first, as in demographic.days_to_death.
    """
    own = _words_without_origin(re.sub(r"(?i)^[a-z_]{5,}\.(?=[a-z]+_to_)", "", name))
    return " ".join(_ABBREVIATED.get(word, word) for word in own)


def _words_of_occasion(name: str) -> set[str]:
    """The words that say what a date or a time is that of."""
    own = spelt_out(name).split()
    return {word for word in own if word not in _WITH_OCCASIONS and not unit_named(word)}


def event_in(name: str) -> str:
    """The endpoint whose event a name plainly dates: os for days_to_death. It may be empty."""
    own = _words_of_occasion(name)
    if not own or not own <= _EVENTS | {"or"}:
        return ""
    return endpoint_in(" ".join(own)) or "event"


def is_last_contact(name: str) -> bool:
    """Whether a name plainly says when a subject was last seen, or was lost."""
    own = _words_of_occasion(name)
    last = own & {"last", "latest"} and own & _CONTACTS
    said = last or own & _LOSSES or own & {"fu", "fup", "follow", "followup"}
    return bool(said) and own <= _CONTACTS | _LOSSES | {"last", "latest"}


def is_loss(name: str) -> bool:
    return is_last_contact(name) and not _LOSSES.isdisjoint(words(name))


def may_count_events(name: str) -> bool:
    return _is_made_of(name, _HAPPENINGS | {"d", "failures"}, _NUMBERS_OF | {"of"})


def may_count_censorings(name: str) -> bool:
    return _is_made_of(name, _LOSSES_COUNTED, _NUMBERS_OF | word_set("of to follow up followup fu"))


def says_how_many(name: str) -> bool:
    """Whether a name is that of a number of subjects, as deaths and n_dead are, and not died."""
    plurals = word_set("deaths events failures censorings withdrawals losses")
    return not (_NUMBERS_OF - {"no"} | plurals).isdisjoint(words(name))


def counts_those_left(name: str) -> bool:
    left = word_set("risk atrisk alive living surviving survivors remaining entering")
    return _is_made_of(name, left, _NUMBERS_OF | word_set("of at start")) and words(name) != [
        "risk"
    ]


def mentions_outcome(name: str) -> bool:
    """Whether a name speaks of what became of the subjects, as cause_of_death does."""
    return not _OF_OUTCOMES.isdisjoint(words(name))
