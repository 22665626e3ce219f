"""Which look this is, and how its boundary was found."""

from collections.abc import Iterator

from survlib.analysis import numbers
from survlib.report.method_report import Caution, MethodReport, Reference, Sentence, Shown, Topic
from survlib.report.phrases import by_analysis
from survlib.report.section import Section
from survlib.text.wording import series

_SPENDING = {"obrien_fleming": "O’Brien–Fleming", "pocock": "Pocock"}
_UNLIKE = {"rmst": "restricted means", "maxcombo": "MaxCombo"}


def look_in_words(section: Section) -> str:
    """Such as "interim look 2 (291 of 800 planned events, Pocock spending)"."""
    plan, events = section.settings.interim, section.total("events")
    assert plan
    number = len(plan.earlier_events) + 1
    look = f"the final look of {number}" if plan.is_last(events) else f"interim look {number}"
    progress = f"{numbers.count(events)} of {plan.planned_events:,} planned events"
    return f"{look} ({progress}, {_SPENDING[plan.spending]} spending)"


def _boundary_in_words(section: Section) -> str:
    plan, row = section.settings.interim, section.statistics.one("boundary")
    assert plan
    earlier = [f"{count:,}" for count in plan.earlier_events]
    after = f", after looks at {series(earlier)} events," if earlier else ""
    return f"z{numbers.NBSP}={numbers.NBSP}{numbers.fixed(row.estimate, 3)}{after} for " + (
        look_in_words(section)
    )


def _cautions(section: Section) -> Iterator[Caution]:
    settings = section.settings
    if settings.interim and settings.interim.earlier_events and settings.primary in _UNLIKE:
        yield Caution(
            "The boundary assumes that evidence grows with the number of events, as the log-rank "
            f"test’s does. For {_UNLIKE[settings.primary]} that is only an approximation.",
            Shown.IN_BOTH,
            f"The boundary is only approximate for {_UNLIKE[settings.primary]}.",
        )


def _methods_text(some: list[Section], every: list[Section]) -> Iterator[Sentence]:
    if found := [s for s in some if any(row.known for row in s.statistics.all("boundary"))]:
        yield (
            Topic.TESTS,
            "Alpha was spent over the looks by the method of Lan and DeMets, which gave a boundary "
            f"of {by_analysis(_boundary_in_words, found, every)}. Estimates and intervals were not "
            "adjusted for the looks.",
        )


REPORT = MethodReport(
    cautions=_cautions,
    methods_text=_methods_text,
    references=[
        Reference(
            "Lan KKG, DeMets DL. Discrete sequential boundaries for clinical trials. "
            "Biometrika 1983; 70: 659–663."
        ),
    ],
)
