"""What a column's title suggests.

That mostly raises a warning. It changes a number only where a workbook's merged rows are told apart
by their identifiers.
"""

import re


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_PEOPLE = word_set(
    "subject subj patient pat pt participant person individual case cases donor animal"
)
_PEOPLE |= word_set("mouse patienten paciente paziente sujet proband")
# Each of these names subjects by itself. The weaker ones need a word of _PEOPLE beside them.
_SUBJECT_IDS = word_set("id pid ptid patid ptno patno mrn usubjid subjid subjectid patientid")
_IDS = _SUBJECT_IDS | word_set("barcode uuid identifier submitter")
_WITH_IDS = word_set("record study trial unique bcr no number nr num code key")

_COUNTS = word_set("count counts freq frequency anzahl effectif frecuencia frequenza aantal")
_BARE_COUNTS = word_set("n no num number nb")
_COUNTED = word_set("subjects patients participants persons people individuals cases animals mice")
_COUNTED |= word_set("flies worms obs observations records units items")

DEATH = r"death|died|dead|deceas|dth|\bdod\b"
_KINDS_OF_EVENT = (DEATH, "relaps", "recurr", "progress")
_STATUSES = word_set("status event vital censored censor cnsr dead died death deceased alive dthfl")
_STATUSES |= word_set("relapse relapsed recurrence recurred progression progressed")
_WITH_STATUSES = word_set("is has flag fl yn os survival overall patient demographic current last")

_POPULATION = re.compile(
    r"(M?ITT|M?FAS|SAF|PPROT|PPS?|RAND|ENRL|EFF|EVAL|COMPL|COMP\d+)[PR]?FL", re.IGNORECASE
)
_RECORD_FLAG = re.compile(r"ANL\d\dR?FL", re.IGNORECASE)


def words(title: str) -> list[str]:
    """Split a title into lower-case words, alike for survTime, surv_time and Surv.time."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title).lower().replace("_", " ")
    parted = re.sub(r"\b([a-z]{2,})(time|days|months|years|status|event|date)\b", r"\1 \2", parted)
    parted = re.sub(r"\b(subject|patient|participant|record|case)(id|no)\b", r"\1 \2", parted)
    return re.findall(r"[^\W\d]+|\d+", parted)


def names_subjects(title: str) -> bool:
    """Whether a title is plainly that of the subjects' identifiers, unlike site_id or case."""
    own = set(words(title))
    people, ids = own & _PEOPLE, own & (_IDS | _WITH_IDS)
    plain = own <= _PEOPLE | _IDS | _WITH_IDS and not is_count(title)
    alone = own - {"unique", "record"} <= _SUBJECT_IDS | (
        _PEOPLE - {"case", "cases", "donor", "pt"}
    )
    return plain and bool((people and ids) or (alone and own - _WITH_IDS))


def mentions_an_identifier(title: str) -> bool:
    """Whether a title is that of an identifier: of a subject, a sample, a site or the like."""
    return names_subjects(title) or not _IDS.isdisjoint(words(title))


def is_count(title: str) -> bool:
    """Whether a title plainly says that a row stands for so many, unlike platelet_count."""
    own = words(title)
    known = set(own) <= _COUNTS | _BARE_COUNTS | _COUNTED | _PEOPLE | {"of", "total"}
    if not known or not own:
        return False
    return not _COUNTS.isdisjoint(own) or (own[0] in _BARE_COUNTS and own[-1] in _COUNTED)


def may_name_a_count(title: str) -> bool:
    """The same, or a title such as N, which may as well be a stage or a row's number."""
    own = words(title)
    return is_count(title) or (len(own) == 1 and own[0] in _BARE_COUNTS | _COUNTED)


def is_population_flag(title: str) -> bool:
    """Whether a title is one of ADaM's flags for who belongs to an analysis population."""
    return bool(_POPULATION.fullmatch(title.strip()))


def is_record_flag(title: str) -> bool:
    """Whether a title is one of ADaM's flags for which of a subject's records to analyse."""
    return bool(_RECORD_FLAG.fullmatch(title))


def is_status(title: str) -> bool:
    """Whether a title is that of who had an event, as vital_status is and smoking_status is not."""
    own = set(words(title))
    return own <= _STATUSES | _WITH_STATUSES and not own.isdisjoint(_STATUSES)


def kind_of_event(title: str) -> str:
    """A pattern for the titles about the one kind of event that this title is about, or ""."""
    kinds = [kind for kind in _KINDS_OF_EVENT if re.search(kind, " ".join(words(title)))]
    return kinds[0] if len(kinds) == 1 else ""


def counts_those_at_risk(title: str) -> bool:
    own = set(words(title)) - _BARE_COUNTS - _COUNTED - {"of"}
    return own in ({"at", "risk"}, {"atrisk"}, {"nrisk"}) or words(title) == ["n", "risk"]
