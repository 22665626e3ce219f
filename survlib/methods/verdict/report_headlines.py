"""The main estimates and verdicts as the report words them, which editions are compared by."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from survlib.analysis import numbers
from survlib.analysis.rows import Row
from survlib.methods.cox.report import main_ratio
from survlib.methods.landmarks import report as landmarks
from survlib.methods.landmarks.lead_curve import lead_curve
from survlib.methods.logrank.report import main_test, rate_sign
from survlib.report.section import Section
from survlib.stats.tails import ALPHA

# Sealed editions hold these words, and a conclusion has flipped when they differ. Keep them.
_VERDICTS = {1: "higher event rate", -1: "lower event rate", 0: "no evidence of a difference"}
_DIFFER, _UNTESTED = "event rates differ", "no test is possible"


class _Headline(NamedTuple):
    group: str
    versus: str
    what: str
    value: str


def headlines(section: Section, groups: list[str]) -> dict[str, object]:
    """An analysis's part of headlines.json. `groups` are its groups as the CSV files name them."""
    shown = dict(zip(groups, section.groups, strict=True))
    plain = {name: group for group, name in shown.items()} | {"": ""}
    lines = (*_estimates(section), *_comparisons(section))
    rows = [each._replace(group=plain[each.group], versus=plain[each.versus]) for each in lines]
    return {"groups": shown, "rows": [row._asdict() for row in rows]}


def _estimates(section: Section) -> Iterator[_Headline]:
    def time(value: float) -> str:
        return section.with_unit(numbers.duration(value))

    share = lead_curve(section.settings).headline
    for group in section.groups:
        for name in ("subjects", "events"):
            yield _Headline(group, "", name, numbers.count(section.value(name, group)))
        for row in section.statistics.all("median", group):
            median = _with_limits(row, time, numbers.duration, "not reached")
            yield _Headline(group, "", "median", median)
        for row in landmarks.estimates(section, group):
            value = _with_limits(row, lambda s: f"{numbers.percent(s)}%", numbers.percent)
            yield _Headline(
                group, "", f"{share} at {section.moment(numbers.exact(row.time))}", value
            )


def _comparisons(section: Section) -> Iterator[_Headline]:
    if section.several_groups:
        test = main_test(section)
        yield from _tested("", "", test, _DIFFER if test.p < ALPHA else _VERDICTS[0])
    for group in section.tables.compared:
        ratio, reference = main_ratio(section, group), section.tables.reference
        shown = f"{numbers.ratio(ratio)} ({numbers.ratio_interval(ratio)})"
        yield _Headline(group, reference, "hazard ratio", shown if ratio.known else "not estimable")
        verdict = _VERDICTS[rate_sign(section, group)]
        yield from _tested(group, reference, main_test(section, group), verdict)


def _tested(group: str, versus: str, test: Row, verdict: str) -> Iterator[_Headline]:
    yield _Headline(group, versus, "p", numbers.p_value(test.p) if test.known else "not estimable")
    yield _Headline(group, versus, "conclusion", verdict if test.known else _UNTESTED)


def _with_limits(
    row: Row,
    estimate: Callable[[float], str],
    limit: Callable[[float], str],
    unknown: str = "not estimable",
) -> str:
    if not row.known:
        return unknown
    limits = numbers.interval(row, limit, unknown)
    return estimate(row.estimate) + (f" ({limits})" if limits != numbers.UNKNOWN else "")
