"""The test of earlier against later recruits, which stands above the cautions."""

from collections.abc import Iterator

from survlib.analysis import numbers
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
from survlib.stats.tails import ALPHA


def finding(section: Section) -> str:
    """The result of the test of Bland and Altman's second assumption."""
    test = section.statistics.one("logrank_recruitment")
    if not test.known:
        return f"Earlier and later recruits could not be compared: {test.note}."
    size = {row.level: numbers.count(row.estimate) for row in section.statistics.all("recruits")}
    differed = f"The {section.rate} differed"
    verdict = differed if test.p < ALPHA else "There was no evidence of a difference"
    strata = ", stratified by group," if section.tables.compared else ""
    unknown = f" Left out for want of a date: {size['unknown']}." if size["unknown"] != "0" else ""
    return (
        f"{verdict} between the {size['earlier']} earlier and the {size['later']} later recruits "
        f"(log-rank{strata} {numbers.test_result(test)}).{unknown}"
    )


def _cautions(section: Section) -> Iterator[Caution]:
    if section.statistics.one("logrank_recruitment").p < ALPHA:
        text = "Earlier and later recruits fared differently. The curves assume that they do not."
        yield Caution(text, Shown.IN_BOTH)


def _methods_text(some: list[Section], every: list[Section]) -> Iterator[Sentence]:
    strata = ", stratified by group" if any(map(has_comparison, some)) else ""
    yield (
        Topic.FURTHER_TESTS,
        f"The earlier and later halves of recruits were compared{in_which(some, every)} by a "
        f"log-rank test{strata}.",
    )


REPORT = MethodReport(cautions=_cautions, methods_text=_methods_text)
