"""Gray's test in a sentence, which stands under the verdict."""

from collections.abc import Iterator

from survlib.analysis import numbers
from survlib.methods.verdict.basis import level as verdict_level
from survlib.report.method_report import (
    MethodReport,
    PaperText,
    Place,
    Reference,
    Sentence,
    Topic,
)
from survlib.report.phrases import in_which
from survlib.report.section import Section
from survlib.stats.tails import ALPHA


def finding(section: Section) -> str:
    test = section.statistics.one("gray")
    if not test.known:
        return f"Cumulative incidence was not tested: {test.note}."
    level = min(
        ALPHA, 2 * verdict_level(section.statistics, section.settings) / section.settings.sided
    )
    verdict = "differed" if test.p < level else "showed no evidence of a difference"
    return (
        f"Cumulative incidence, which also depends on the competing event, {verdict} between the "
        f"groups (Gray’s test{' without strata,' if section.settings.strata else ''} "
        f"{numbers.test_result(test, level)})."
    )


def has_result(section: Section) -> bool:
    return any(row.known for row in section.statistics.all("gray"))


def _methods_text(some: list[Section], every: list[Section]) -> Iterator[Sentence]:
    if tested := list(filter(has_result, some)):
        strata = ", without strata" if any(section.settings.strata for section in tested) else ""
        text = f"Cumulative incidence was compared by Gray’s test{in_which(tested, every)}{strata}."
        yield Topic.TESTS, text


def _manuscript(section: Section) -> Iterator[PaperText]:
    if has_result(section):
        yield PaperText(Place.FURTHER_COMPARISON, finding(section))


REPORT = MethodReport(
    methods_text=_methods_text,
    manuscript=_manuscript,
    references=[
        Reference(
            "Gray RJ. A class of K-sample tests for comparing the cumulative incidence of a "
            "competing risk. Ann Stat 1988; 16: 1141–1154.",
            has_result,
        )
    ],
)
