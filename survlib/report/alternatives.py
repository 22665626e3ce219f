"""What a figure shows, in words, for a reader who cannot see it."""

from survlib.analysis import numbers
from survlib.report.section import Section
from survlib.text.wording import counted, one_line

_PIECES = "The table of the model’s pieces has the numbers."
_SHOWS = {
    "km": "Step curves of survival against time, over the numbers at risk.",
    "km-bands": "Step curves of survival against time, with error bands.",
    "incidence": "Step curves of cumulative incidence against time, over the numbers at risk.",
    "survival": "Smooth curves of survival against time, with error bands.",
    "overlay": "Smooth curves of survival against time, under the step curves.",
    "log-log": "Step curves of log(−log survival) against log time.",
    "hazard": f"The hazard against time, in level pieces. {_PIECES}",
    "cumulative-hazard": f"The cumulative hazard against time, in straight pieces. {_PIECES}",
    "patient-time": f"Patient-time against time. {_PIECES}",
    "failures": f"Cumulative events against patient-time. {_PIECES}",
    "failures-envelope": f"Cumulative events against patient-time, in an envelope. {_PIECES}",
    "failures-model": f"Straight pieces over cumulative events against patient-time. {_PIECES}",
    "difference": "Each group’s cumulative hazard minus the reference’s, against time. The text "
    "below says where they differ.",
    "forest": "A forest plot of hazard ratios within subgroups. Appendix A has the numbers.",
}
_OF_EACH_GROUP = ("km", "km-bands", "incidence", "survival", "overlay")


def alternative(section: Section, kind: str) -> str:
    groups = [_group(section, group) for group in section.groups if kind in _OF_EACH_GROUP]
    return one_line(" ".join((f"{section.title}: {_SHOWS[kind]}", *groups)))


def _group(section: Section, group: str) -> str:
    subjects, events = (
        counted(int(section.value(f"{n}s", group)), n) for n in ("subject", "event")
    )
    medians = (
        section.with_unit(numbers.duration(row.estimate)) if row.known else "not reached"
        for row in section.statistics.all("median", group)
    )
    median = "".join(f", Kaplan–Meier median {each}" for each in medians)
    return f"{group}: {events} in {subjects}{median}."
