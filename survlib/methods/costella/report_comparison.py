"""Costella's comparison of a group with the reference, in sentences."""

from collections.abc import Iterator

from survlib.analysis import numbers
from survlib.analysis.numbers import NBSP
from survlib.report.section import Section
from survlib.text.wording import series


def _calibrated_spans(section: Section, group: str) -> str:
    """A sentence on the spans beyond the threshold."""
    spans = [
        f"{section.span(span)} ({'higher' if span.estimate > 0 else 'lower'} in {group})"
        for span in section.pairs("span_calibrated", group)
    ]
    if not spans:
        return ""
    return (
        f"The evidence of a gap in cumulative hazard passes it {series(spans)}; the gap itself may "
        "begin earlier and last longer."
    )


def calibrated(section: Section, group: str) -> str:
    """The result of the permutation test."""
    largest, threshold = (section.pair(name, group) for name in ("max_z", "max_z_threshold"))
    if not largest.known:
        return f"There is no difference in cumulative hazard to show ({largest.note})."
    text = f"The largest difference was {numbers.two_decimals(largest.estimate)} standard errors"
    if not threshold.known:
        return f"{text}, but the calibrated test has no threshold: {threshold.note}."
    limit = numbers.two_decimals(threshold.estimate)
    verdict = _calibrated_spans(section, group) or "That is no evidence of a difference."
    return f"{text}, against a threshold of {limit} ({numbers.p_equals(largest.p)}). {verdict}"


def pointwise(section: Section, group: str) -> str:
    """Costella's comparison as published, with every span and its direction."""
    end, z = section.pair("cumhaz_difference", group), section.pair("cumhaz_z", group)
    text = (
        f"At {section.moment(numbers.duration(end.time))}, the last time both were followed, the "
        f"difference was {numbers.significant(end.estimate)} "
        f"(SE{NBSP}{numbers.significant(end.se)}; "
        f"z{NBSP}={NBSP}{numbers.two_decimals(z.estimate)}, {numbers.p_equals(z.p)})."
    )
    reference = section.tables.reference
    sides = {1: f"above zero (higher than {reference})", -1: f"below zero (lower than {reference})"}
    spans = [
        f"{sides[int(span.estimate)]} {section.span(span)}"
        for span in section.pairs("span_pointwise", group)
    ]
    if not spans:
        return f"{text} It never reached two standard errors."
    return f"{text} It was at least two standard errors {series(spans)}."


def contrary_spans(section: Section) -> Iterator[str]:
    """A caution for each pair with a pointwise span that no other test supports."""
    for view, group in section.comparisons:
        verdict, supported = view.pair("verdict", group), view.pairs("span_calibrated", group)
        if contrary := [
            span
            for span in view.pairs("span_pointwise", group)
            if verdict.known
            and span.estimate != verdict.estimate
            and not any(span.lower <= s.upper and s.lower <= span.upper for s in supported)
        ]:
            times = series([section.span(span) for span in contrary])
            test = "points the other way" if verdict.estimate else "does not bear that out"
            strata = ", or from an imbalance in the strata" if section.settings.strata else ""
            yield (
                f"For {view.label(group)}, Costella’s difference passes two standard errors "
                f"{times}, but the verdict {test}. Such spans often arise by chance{strata}."
            )
