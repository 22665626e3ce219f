"""What the templates use of the verdict and of page one, and its part of the methods text."""

from collections.abc import Iterator

from survlib.methods.landmarks import report as landmarks
from survlib.methods.landmarks.report_lead_figure import lead_caption, page_one_caption
from survlib.methods.restricted_mean import report as restricted_mean
from survlib.methods.verdict.report_cautions import cautions
from survlib.methods.verdict.report_findings import Length, findings, paragraphs
from survlib.methods.verdict.report_page_one import (
    MOST_IN_FULL,
    first_page,
    in_order,
    in_words,
    studied,
    verdicts,
)
from survlib.methods.verdict.report_rule import (
    is_usual,
    level_in_words,
    margin_in_words,
    primary_in_words,
    rule,
)
from survlib.methods.verdict.report_summary import is_by_group, summary
from survlib.report.method_report import (
    MethodReport,
    PaperText,
    Place,
    Sentence,
    Topic,
    has_comparison,
)
from survlib.report.phrases import by_analysis, in_which
from survlib.report.section import Section
from survlib.stats.tails import ALPHA

__all__ = [
    "REPORT",
    "findings",
    "first_page",
    "in_order",
    "in_words",
    "is_by_group",
    "lead_caption",
    "overconfident_differences",
    "page_one_caption",
    "paragraphs",
    "rule",
    "studied",
    "summary",
    "verdicts",
]


def overconfident_differences(section: Section) -> str:
    """A warning for the table of differences: a curve has no variance until its first event."""
    told = [*filter(None, (m.without_error(section) for m in (landmarks, restricted_mean)))]
    warning = "A difference treats that as certain, so its interval is too narrow."
    return " ".join([*told, warning]) if told else ""


def _protocols(every: list[Section]) -> Iterator[str]:
    def test(section: Section) -> str:
        return f"{primary_in_words(section)}, {level_in_words(section)}"

    compared = list(filter(has_comparison, every))
    holm = ", but for Holm’s," if any(section.several_groups for section in every) else ""
    unadjusted = f"p-values are two-sided and{holm} unadjusted for multiple comparisons"
    if all(map(is_usual, compared)):
        if compared or any(section.settings.recruited for section in every):
            yield f"All {unadjusted}; those below {ALPHA} were taken as evidence of a difference."
        return
    yield f"Conclusions rested on {by_analysis(test, compared, every)}."
    if margins := [section for section in compared if section.settings.margin]:
        margin = by_analysis(margin_in_words, margins, every)
        yield f"Non-inferiority was tested by Wald’s method against {margin}."
    yield (
        f"Other {unadjusted}, and no conclusion rests on them. Assumptions and interactions were "
        f"checked at {ALPHA}."
    )


def _methods_text(_: list[Section], every: list[Section]) -> Iterator[Sentence]:
    yield from ((Topic.CONVENTIONS, text) for text in _protocols(every))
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


def _manuscript(section: Section) -> Iterator[PaperText]:
    yield PaperText(Place.COHORT, studied(section, in_paper=True))
    length = Length.PAGE_ONE if len(section.comparisons) <= MOST_IN_FULL else Length.BRIEF
    for finding in paragraphs(section, length, in_paper=True):
        yield PaperText(Place.COMPARISON, finding.text)
    yield PaperText(Place.CAUTIONS, rule(section))


REPORT = MethodReport(cautions=cautions, methods_text=_methods_text, manuscript=_manuscript)
