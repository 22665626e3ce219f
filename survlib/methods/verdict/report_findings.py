"""The main results in plain sentences: one test for each comparison, and the size of its effect.

An event may be a death or a cure, so the sentences say whose rate was lower, never who did better.
"""

from survlib.analysis import numbers
from survlib.analysis.rows import Row
from survlib.methods.costella.report_comparison import calibrated_spans
from survlib.methods.cox.report import main_ratio
from survlib.methods.kaplan_meier.rows import denominator_note
from survlib.methods.landmarks import report as landmarks
from survlib.methods.landmarks.lead_curve import lead_curve
from survlib.methods.logrank.report import main_test, rate_sign, test_name
from survlib.report.section import Section
from survlib.stats.tails import ALPHA

MOST_IN_FULL = 6  # paragraphs on page one


def first_page(section: Section, sections: list[Section]) -> list[str]:
    """An analysis's sentences on page one. With many comparisons there, they are briefer."""
    brief = sum(len(each.tables.compared) or 1 for each in sections) > MOST_IN_FULL
    return _paragraphs(section, [], brief=brief)


def findings(section: Section) -> list[str]:
    """The sentences in full, for the analysis's own chapter."""
    return _paragraphs(section, [_overall(section)] if section.several_groups else [], brief=False)


def _paragraphs(section: Section, overall: list[str], *, brief: bool) -> list[str]:
    opening = [_condition(section)] if section.settings.from_time else []
    if not section.has_events:
        return [*opening, "There were no events, so there is no median and nothing to compare."]
    if not section.tables.compared:
        return [*opening, _one_group(section, brief=brief)]

    def paragraph(group: str) -> str:
        ratio_is_enough = brief and main_ratio(section, group).known and not section.competing
        effect = "" if ratio_is_enough else _effect(section, group)
        if effect and section.settings.strata:
            effect = f"Without strata, {effect[0].lower()}{effect[1:]}"
        parts = (_verdict(section, group, brief=brief), effect, calibrated_spans(section, group))
        return " ".join(filter(None, parts))

    return [*opening, *overall, *map(paragraph, section.tables.compared)]


def _condition(section: Section) -> str:
    start = section.moment(numbers.exact(section.settings.from_time or 0))
    return f"All results are for those still event-free at {start}."


def _overall(section: Section) -> str:
    test, groups = main_test(section), f"the {len(section.groups)} groups"
    if not test.known:
        return f"No test of {groups} together is possible: {test.note}."
    verdict = f"The {section.rate} differed" if test.p < ALPHA else "No evidence of a difference"
    return f"{verdict} among {groups} ({test_name(section)} {numbers.test_result(test)})."


def _verdict(section: Section, group: str, *, brief: bool) -> str:
    test, reference = main_test(section, group), section.tables.reference
    if not test.known:
        return (
            f"The {test_name(section)} test cannot compare {group} with {reference}: {test.note}."
        )
    p = numbers.p_equals(test.p)
    if not brief:
        p = f"{test_name(section)} {p}{', Holm-adjusted' if section.several_groups else ''}"
    result = f"({_ratio(section, group)}; {p})"
    if sign := rate_sign(section, group):
        side = "higher" if sign > 0 else "lower"
        return f"The {section.rate} was {side} in {group} than in {reference} {result}."
    overall = "overall " if section.pairs("span_calibrated", group) else ""
    rate = f" in the {overall}{section.rate}" if section.competing or overall else ""
    return f"No evidence of a difference{rate} between {group} and {reference} {result}."


def _ratio(section: Section, group: str) -> str:
    row = main_ratio(section, group)
    if not row.known:
        return f"hazard ratio not estimable, as {row.note}"
    return f"hazard ratio {numbers.ratio(row)}, {section.ci} {numbers.ratio_interval(row)}"


def _effect(section: Section, group: str) -> str:
    """How much the two differ: at a landmark, or else in their medians, or else in events."""
    both = [group, section.tables.reference]
    if (landmark := landmarks.one_to_quote(section, both)) is not None:
        shares, row = (
            _shares(section, both, landmark),
            landmarks.differences(section, group)[landmark],
        )
        limits = section.bracketed(row, numbers.interval(row, numbers.points))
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
    landmark = landmarks.one_to_quote(section, groups)
    if landmark is None or (brief and not section.competing):
        return text
    row = landmarks.estimates(section, groups[0])[landmark]
    limits = section.bracketed(row, numbers.interval(row, numbers.percent))
    return f"{text} {_shares(section, groups, landmark)}{limits}."


def _events(section: Section, groups: list[str]) -> str:
    shares = (
        " of ".join(numbers.count(section.value(name, g)) for name in ("events", "subjects"))
        for g in groups
    )
    return f"Events occurred in {' against '.join(shares)}"


def _shares(section: Section, groups: list[str], landmark: int) -> str:
    rows = [landmarks.estimates(section, group)[landmark] for group in groups]
    when = section.moment(numbers.exact(rows[0].time))
    shares = " against ".join(f"{numbers.percent(row.estimate)}%" for row in rows)
    sentence = lead_curve(section.settings).sentence.format(when=when, shares=shares)
    return sentence + _method(section)


def _medians(section: Section, groups: list[str]) -> str:
    def median(row: Row) -> str:
        if not row.known:
            return "not reached"
        limits = section.bracketed(row, numbers.interval(row, numbers.duration, "not reached"))
        return section.with_unit(numbers.duration(row.estimate)) + limits

    medians = " against ".join(median(section.statistics.one("median", g)) for g in groups)
    return f"The median time to the event{_method(section)} was {medians}."


def _method(section: Section) -> str:
    """To follow what is read from a Kaplan–Meier curve that has the mid-point denominator."""
    note = "" if section.competing else denominator_note(section.settings)
    return f" ({note})" if note else ""
