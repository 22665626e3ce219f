"""Page one's table, the cautions about a verdict, and the rule by which it was reached."""

from collections import defaultdict
from collections.abc import Iterator

from survlib.methods.cox.report import main_ratio
from survlib.methods.kaplan_meier.rows import denominator_note
from survlib.methods.landmarks import report as landmarks
from survlib.methods.landmarks.lead_curve import lead_curve
from survlib.methods.logrank.report import main_statistic, main_test, rate_sign
from survlib.methods.restricted_mean import report as restricted_mean
from survlib.methods.verdict.report_findings import findings, first_page
from survlib.report import cells
from survlib.report.cells import Cell, Count, PValue
from survlib.report.method_report import (
    Caution,
    MethodReport,
    Sentence,
    Shown,
    Topic,
    has_comparison,
)
from survlib.report.phrases import in_which
from survlib.report.section import Section
from survlib.report.table import Block, Table, TableRow
from survlib.stats.tails import ALPHA
from survlib.text.wording import series

__all__ = ["REPORT", "findings", "first_page", "overconfident_differences", "summary"]


def summary(sections: list[Section]) -> Table:
    levels = {section.ci for section in sections}
    ci = sections[0].ci if len(levels) == 1 else "CI"
    header = ["", "Subjects", "Events", "Median", ci]
    if any(map(has_comparison, sections)):
        header += ["Hazard ratio", ci, "p"]

    def row(section: Section, group: str) -> TableRow:
        own: list[Cell] = [group, *(Count(section.value(n, group)) for n in ("subjects", "events"))]
        medians = section.statistics.all("median", group)
        own += cells.quantile_with_limits(*medians) if medians else ["", ""]
        if group in section.tables.compared:
            # With no note it gets no footnote: the sentence below the table gives the reason.
            own += cells.ratio_with_limits(main_ratio(section, group)._replace(note=""))
            own.append(PValue(main_test(section, group).p))
        elif section.tables.compared:
            own.append("reference")
        return own + [""] * (len(header) - len(own))

    def title(section: Section) -> str:
        unit, compared = section.tables.unit, section.tables.compared
        kinds = {"stratified": section.settings.strata, "cause-specific": section.competing}
        ratio = " ".join(kind for kind, holds in kinds.items() if holds and compared)
        notes = (
            "competing risks" if section.competing else unit and f"median in {unit}",
            denominator_note(section.settings),
            ratio and f"{ratio} ratio",
            section.ci if len(levels) > 1 else "",
        )
        told = ", ".join(filter(None, notes))
        return f"{section.number}. {section.title}" + (f" ({told})" if told else "")

    return Table(header, [Block(title(s), [row(s, group) for group in s.groups]) for s in sections])


def overconfident_differences(section: Section) -> str:
    """A warning for the table of differences: a curve has no variance until its first event."""
    told = [*filter(None, (m.without_error(section) for m in (landmarks, restricted_mean)))]
    warning = "A difference treats that as certain, so its interval is too narrow."
    return " ".join([*told, warning]) if told else ""


def _cautions(section: Section) -> Iterator[Caution]:
    groups = defaultdict(list)
    for group in section.tables.compared:
        groups[_crossing(section, group)].append(group)
    for text, those in groups.items():
        if text:
            yield Caution(f"For {series(those)}, {text}", Shown.IN_BOTH)


def _crossing(section: Section, group: str) -> str:
    """How the landmark that the summary quotes is at odds with the test beside it, if it is."""
    landmark = landmarks.one_to_quote(section, [group, section.tables.reference])
    if landmark is None:
        return ""
    row, curve = landmarks.differences(section, group)[landmark], lead_curve(section.settings)
    cause, miss = "The curves cross", "can miss curves that cross"
    if section.competing:
        cause = "The competing event explains it, or the curves cross"
        miss = "ignores the competing event"
    if section.settings.strata:
        cause += ", or else the groups differ in their strata"
        miss += ", but unlike the curves it allows for the strata"
    subject = f"{curve.short_name} {section.at_times([row])}"
    if row.estimate * curve.direction * rate_sign(section, group) < 0:
        return (
            f"{subject} points the other way from the log-rank test. {cause}, so look at the "
            "figure before relying on either."
        )
    if row.p < ALPHA <= section.pair(main_statistic(section), group).p:
        return f"{subject} differs although the log-rank test finds no evidence. That test {miss}."
    return ""


def _methods_text(_: list[Section], every: list[Section]) -> Iterator[Sentence]:
    if any(section.tables.compared or section.settings.recruited for section in every):
        holm = ", but for Holm’s," if any(section.several_groups for section in every) else ""
        yield (
            Topic.CONVENTIONS,
            f"All p-values are two-sided and{holm} unadjusted for multiple comparisons; those "
            f"below {ALPHA} were taken as evidence of a difference.",
        )
    if as_r := [section for section in every if section.settings.match == "r"]:
        yield (
            Topic.CONVENTIONS,
            f"As in R’s survival package{in_which(as_r, every)}, a curve keeps its last value past "
            "follow-up, and one that ends on a quartile’s level reaches it halfway along its last "
            "step.",
        )
    if as_sas := [section for section in every if section.settings.match == "sas"]:
        yield (
            Topic.CONVENTIONS,
            f"Defaults{in_which(as_sas, every)} were those documented for SAS; SAS itself was not "
            "run.",
        )


REPORT = MethodReport(cautions=_cautions, methods_text=_methods_text)
