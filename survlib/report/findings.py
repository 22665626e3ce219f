"""The results in plain sentences.

An event may be a death or a cure, so the sentences say whose rate was lower, never who did better.
"""

import math

from survlib.analysis import numbers
from survlib.analysis.estimates import denominator_note
from survlib.analysis.numbers import ALPHA, NBSP
from survlib.analysis.rows import Row
from survlib.report.section import Section
from survlib.stats.risk import FEW_AT_RISK
from survlib.wording import series


def findings(section: Section) -> list[str]:
    """What page one says of an analysis: a sentence or two for each comparison."""
    if not section.has_events:
        return ["There were no events, so there is no median and nothing to compare."]
    if not section.tables.compared:
        return [_one_group(section)]
    overall = [_overall(section)] if len(section.groups) > 2 else []
    pairs = section.tables.compared
    return [*overall, *(f"{_verdict(section, g)} {_effect(section, g)}" for g in pairs)]


def rate_sign(section: Section, group: str) -> int:
    """1 if the log-rank test finds the group's rate above the reference's, −1 if below, else 0."""
    if not section.pair("logrank", group).p < ALPHA:
        return 0
    return (
        1
        if section.value("events", group) > section.pair("logrank_expected", group).estimate
        else -1
    )


def headline_landmark(section: Section, groups: list[str]) -> int | None:
    """Which landmark to quote: the last with enough at risk, or else the first.

    Only those count at which every group has an interval, which excludes 100% and 0%. The size
    of the difference plays no part in the choice.
    """
    survival, at_risk = (
        list(zip(*(section.statistics.all(statistic, group) for group in groups), strict=True))
        for statistic in ("survival", "at_risk")
    )
    known = [k for k, rows in enumerate(survival) if all(row.se > 0 for row in rows)]
    solid = [k for k in known if all(row.estimate >= FEW_AT_RISK for row in at_risk[k])]
    return solid[-1] if solid else next(iter(known), None)


def unreached_medians(section: Section) -> str:
    groups = [g for g in section.groups if not section.statistics.one("median", g).known]
    if not groups:
        return ""
    return (
        f"The median was not reached{section.within(groups)}: "
        "estimated survival did not fall below 50% during follow-up."
    )


def hazard_difference(section: Section, group: str) -> str:
    """Costella's comparison with the reference, with every span and its direction."""
    end, z = section.pair("cumhaz_difference", group), section.pair("cumhaz_z", group)
    if not end.known:
        return f"There is no difference in cumulative hazard to show ({end.note})."
    text = (
        f"At {section.moment(numbers.duration(end.time))}, the last time both were followed, the "
        f"difference in cumulative hazard was {numbers.significant(end.estimate)} "
        f"(SE{NBSP}{numbers.significant(end.se)}; "
        f"z{NBSP}={NBSP}{numbers.two_decimals(z.estimate)}, {numbers.p_equals(z.p)})."
    )
    reference = section.tables.reference
    sides = {1: f"above zero (higher than {reference})", -1: f"below zero (lower than {reference})"}
    spans = [
        f"{sides[int(span.estimate)]} {span_times(section, span)}"
        for span in section.pairs("span_pointwise", group)
    ]
    if not spans:
        return f"{text} It never reached two standard errors."
    return f"{text} It was at least two standard errors {series(spans)}."


def span_times(section: Section, span: Row) -> str:
    start, end = numbers.duration(span.lower), numbers.duration(span.upper)
    if start == end:
        return f"at {section.moment(end)}"
    if section.tables.unit:
        return f"from {start} to {section.with_unit(end)}"
    return f"from {section.moment(start)} to {end}"


def recruitment(section: Section) -> str:
    """Bland and Altman's second assumption, tested."""
    test = section.statistics.one("logrank_recruitment")
    if not test.known:
        return f"Earlier and later recruits could not be compared: {test.note}."
    size = {row.level: numbers.count(row.estimate) for row in section.statistics.all("recruits")}
    verdict = "Survival differed" if test.p < ALPHA else "There was no evidence of a difference"
    strata = ", stratified by group," if section.tables.compared else ""
    unknown = f" Left out for want of a date: {size['unknown']}." if size["unknown"] != "0" else ""
    return (
        f"{verdict} between the {size['earlier']} earlier and the {size['later']} later recruits "
        f"(log-rank{strata} {numbers.test_result(test)}).{unknown}"
    )


def _overall(section: Section) -> str:
    test, groups = section.statistics.one("logrank"), f"the {len(section.groups)} groups"
    if not test.known:
        return f"No test of {groups} together is possible: {test.note}."
    verdict = "The event rate differed" if test.p < ALPHA else "No evidence of a difference"
    return f"{verdict} among {groups} (log-rank {numbers.test_result(test)})."


def _verdict(section: Section, group: str) -> str:
    test, reference = section.pair("logrank", group), section.tables.reference
    if not test.known:
        return f"The log-rank test cannot compare {group} with {reference}: {test.note}."
    result = f"(log-rank {numbers.test_result(test)})"
    if sign := rate_sign(section, group):
        side = "higher" if sign > 0 else "lower"
        return f"The event rate was {side} in {group} than in {reference} {result}."
    return f"No evidence of a difference between {group} and {reference} {result}."


def _effect(section: Section, group: str) -> str:
    """How much the two differ: at a landmark, or else in their medians, or else in events."""
    both = [group, section.tables.reference]
    if (landmark := headline_landmark(section, both)) is not None:
        difference = section.pairs("survival_difference", group)[landmark]
        return (
            f"{_event_free(section, both, landmark)}, a difference of "
            f"{numbers.points(difference.estimate)} percentage points"
            f"{_limits(difference, numbers.interval(difference, numbers.points))}."
        )
    if any(section.statistics.one("median", g).known for g in both):
        return _medians(section, both)
    shares = (
        " of ".join(numbers.count(section.value(name, g)) for name in ("events", "subjects"))
        for g in both
    )
    return f"Events occurred in {' against '.join(shares)}; neither median was reached."


def _one_group(section: Section) -> str:
    text = f"One group, so no comparison. {_medians(section, section.groups)}"
    if (landmark := headline_landmark(section, section.groups)) is None:
        return text
    row = section.statistics.all("survival", section.groups[0])[landmark]
    limits = _limits(row, numbers.interval(row, numbers.percent))
    return f"{text} {_event_free(section, section.groups, landmark)}{limits}."


def _event_free(section: Section, groups: list[str], landmark: int) -> str:
    rows = [section.statistics.all("survival", group)[landmark] for group in groups]
    when = section.moment(numbers.exact(rows[0].time))
    shares = " against ".join(f"{numbers.percent(row.estimate)}%" for row in rows)
    return f"At {when}, an estimated {shares} were event-free{_method(section)}"


def _medians(section: Section, groups: list[str]) -> str:
    def median(row: Row) -> str:
        if not row.known:
            return "not reached"
        limits = _limits(row, numbers.interval(row, numbers.duration, "not reached"))
        return section.with_unit(numbers.duration(row.estimate)) + limits

    medians = " against ".join(median(section.statistics.one("median", g)) for g in groups)
    return f"The median time to the event{_method(section)} was {medians}."


def _limits(row: Row, interval: str) -> str:
    return " (no interval can be given)" if math.isnan(row.lower) else f" (95%{NBSP}CI {interval})"


def _method(section: Section) -> str:
    return f" ({note})" if (note := denominator_note(section.settings)) else ""
