"""The main results in plain sentences: one test for each comparison, and the size of its effect.

An event may be a death or a cure, so the sentences say whose rate was lower, never who did better.
"""

import math

from survlib.analysis import numbers
from survlib.analysis.estimates import denominator_note
from survlib.analysis.rows import Row
from survlib.report.section import Section
from survlib.stats.risk import FEW_AT_RISK
from survlib.stats.tails import ALPHA
from survlib.text.wording import series

MOST_IN_FULL = 6  # paragraphs on page one


def first_page(section: Section, sections: list[Section]) -> list[str]:
    """With many comparisons, each keeps to what the table above it does not explain."""
    brief = sum(len(each.tables.compared) or 1 for each in sections) > MOST_IN_FULL
    return _paragraphs(section, [], brief=brief)


def findings(section: Section) -> list[str]:
    return _paragraphs(section, [_overall(section)] if section.several_groups else [], brief=False)


def _paragraphs(section: Section, overall: list[str], *, brief: bool) -> list[str]:
    opening = [_condition(section)] if section.settings.from_time else []
    if not section.has_events:
        return [*opening, "There were no events, so there is no median and nothing to compare."]
    if not section.tables.compared:
        return [*opening, _one_group(section, brief=brief)]

    def paragraph(group: str) -> str:
        ratio_is_enough = brief and section.main_ratio(group).known and not section.competing
        effect = "" if ratio_is_enough else _effect(section, group)
        if effect and section.settings.strata:
            effect = f"Without strata, {effect[0].lower()}{effect[1:]}"
        parts = (_verdict(section, group, brief=brief), effect, calibrated_spans(section, group))
        return " ".join(filter(None, parts))

    return [*opening, *overall, *map(paragraph, section.tables.compared)]


def rate_sign(section: Section, group: str) -> int:
    """1 if the main test finds the group's rate above the reference's, −1 if below, else 0."""
    if not section.main_test(group).p < ALPHA:
        return 0
    excess = section.value("events", group) - section.pair("logrank_expected", group).estimate
    if section.settings.strata:
        excess = section.pair("logrank_stratified_excess", group).estimate
    return 1 if excess > 0 else -1


def headline_landmark(section: Section, groups: list[str]) -> int | None:
    """Which landmark to quote: the last with enough at risk, or else the first.

    Only those count at which every group is still followed and has an interval, which excludes
    100% and 0%. The size of the difference plays no part in the choice.
    """
    shares = zip(*map(section.landmarks, groups), strict=True)
    counts = zip(*(section.statistics.all("at_risk", group) for group in groups), strict=True)
    fewest = [min(row.estimate for row in rows) for rows in counts]
    known = [k for k, rows in enumerate(shares) if fewest[k] and all(row.se > 0 for row in rows)]
    solid = [k for k in known if fewest[k] >= FEW_AT_RISK]
    return solid[-1] if solid else next(iter(known), None)


def calibrated_spans(section: Section, group: str) -> str:
    """The only evidence on which curves are called different over a span."""
    spans = [
        f"{'higher' if span.estimate > 0 else 'lower'} {section.span(span)}"
        for span in section.pairs("span_calibrated", group)
    ]
    if not spans:
        return ""
    return f"By the pair’s calibrated test, the cumulative hazard in {group} was {series(spans)}."


def with_limits(section: Section, row: Row, interval: str) -> str:
    return " (no interval can be given)" if math.isnan(row.lower) else f" ({section.ci} {interval})"


def _condition(section: Section) -> str:
    start = section.moment(numbers.exact(section.settings.from_time or 0))
    return f"All results are for those still event-free at {start}."


def _overall(section: Section) -> str:
    test, groups = section.main_test(), f"the {len(section.groups)} groups"
    if not test.known:
        return f"No test of {groups} together is possible: {test.note}."
    verdict = f"The {section.rate} differed" if test.p < ALPHA else "No evidence of a difference"
    return f"{verdict} among {groups} ({section.test_name} {numbers.test_result(test)})."


def _verdict(section: Section, group: str, *, brief: bool) -> str:
    test, reference = section.main_test(group), section.tables.reference
    if not test.known:
        return f"The {section.test_name} test cannot compare {group} with {reference}: {test.note}."
    p = numbers.p_equals(test.p)
    if not brief:
        p = f"{section.test_name} {p}{', Holm-adjusted' if section.several_groups else ''}"
    result = f"({_ratio(section, group)}; {p})"
    if sign := rate_sign(section, group):
        side = "higher" if sign > 0 else "lower"
        return f"The {section.rate} was {side} in {group} than in {reference} {result}."
    overall = "overall " if section.pairs("span_calibrated", group) else ""
    rate = f" in the {overall}{section.rate}" if section.competing or overall else ""
    return f"No evidence of a difference{rate} between {group} and {reference} {result}."


def _ratio(section: Section, group: str) -> str:
    row = section.main_ratio(group)
    if not row.known:
        return f"hazard ratio not estimable, as {row.note}"
    return f"hazard ratio {numbers.ratio(row)}, {section.ci} {numbers.ratio_interval(row)}"


def _effect(section: Section, group: str) -> str:
    """How much the two differ: at a landmark, or else in their medians, or else in events."""
    both = [group, section.tables.reference]
    if (landmark := headline_landmark(section, both)) is not None:
        shares, row = _shares(section, both, landmark), section.differences(group)[landmark]
        limits = with_limits(section, row, numbers.interval(row, numbers.points))
        return (
            f"{shares}, a difference of {numbers.points(row.estimate)} percentage points{limits}."
        )
    if any(row.known for g in both for row in section.statistics.all("median", g)):
        return _medians(section, both)
    return _events(section, both) + ("." if section.competing else "; neither median was reached.")


def _one_group(section: Section, *, brief: bool) -> str:
    groups = section.groups
    size = f"{_events(section, groups)}." if section.competing else _medians(section, groups)
    text = f"One group, so no comparison. {size}"
    landmark = headline_landmark(section, groups)
    if landmark is None or (brief and not section.competing):
        return text
    row = section.landmarks(groups[0])[landmark]
    limits = with_limits(section, row, numbers.interval(row, numbers.percent))
    return f"{text} {_shares(section, groups, landmark)}{limits}."


def _events(section: Section, groups: list[str]) -> str:
    shares = (
        " of ".join(numbers.count(section.value(name, g)) for name in ("events", "subjects"))
        for g in groups
    )
    return f"Events occurred in {' against '.join(shares)}"


def _shares(section: Section, groups: list[str], landmark: int) -> str:
    rows = [section.landmarks(group)[landmark] for group in groups]
    when = section.moment(numbers.exact(rows[0].time))
    shares = " against ".join(f"{numbers.percent(row.estimate)}%" for row in rows)
    if section.competing:
        return f"By {when}, an estimated {shares} had had the event"
    return f"At {when}, an estimated {shares} were event-free{_method(section)}"


def _medians(section: Section, groups: list[str]) -> str:
    def median(row: Row) -> str:
        if not row.known:
            return "not reached"
        limits = with_limits(section, row, numbers.interval(row, numbers.duration, "not reached"))
        return section.with_unit(numbers.duration(row.estimate)) + limits

    medians = " against ".join(median(section.statistics.one("median", g)) for g in groups)
    return f"The median time to the event{_method(section)} was {medians}."


def _method(section: Section) -> str:
    return f" ({note})" if (note := denominator_note(section.settings)) else ""
