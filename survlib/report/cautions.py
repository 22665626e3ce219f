"""What in these particular data could mislead a reader."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from survlib.analysis import numbers
from survlib.analysis.numbers import ALPHA
from survlib.analysis.rows import Row
from survlib.report.findings import headline_landmark, rate_sign, span_times
from survlib.report.section import Section
from survlib.stats.risk import FEW_AT_RISK
from survlib.wording import in_quotes, series

FEW_EXPECTED = 5
COARSE_TIMES = 1.5  # events for each distinct time of an event


def cautions(section: Section) -> list[str]:
    checks = (_counting, _thin_tails, _landmarks, _tests, _crossings, _contrary_spans, _model)
    return [caution for check in checks for caution in check(section)]


def first_page_cautions(section: Section) -> list[str]:
    """Those without which the summary would be misread."""
    return [*_counting(section), *_tests(section), *_crossings(section)]


def overconfident_differences(section: Section) -> str:
    """Greenwood's variance is 0 until a group's first event, however small the group."""

    def when(group: str) -> str:
        return _at(
            section, [row for row in section.statistics.all("survival", group) if row.se == 0]
        )

    if not (phrases := _by_phrase(section, when)):
        return ""
    return (
        f"Survival was still 100% {series(phrases)}. A difference treats that as certain, so its "
        "interval is too narrow and its p too small."
    )


def _counting(section: Section) -> Iterator[str]:
    account = section.tables.account
    rows = account.rows
    if excluded := rows.excluded - rows.late:  # a cut-off is by design
        kind = "Missing or invalid" if rows.invalid else "Missing"
        yield (
            f"{kind} values left out {numbers.count(excluded)} of the "
            f"{numbers.count(rows.selected)} rows. The results are biased if those subjects "
            "differ from the rest."
        )
    yield from account.cautions
    losing = [row.group for row in section.statistics.in_any_group("group_rows_excluded")]
    if lost := [group for group in losing if group not in section.groups]:
        yield f"Every row of {series(lost)} was left out, so the results say nothing of them."
    if section.settings.group and not section.tables.compared:
        yield f"Only one group, {section.groups[0]}, is in the data."
    if eventless := [group for group in section.groups if not section.value("events", group)]:
        where = section.within(eventless) if section.has_events else " at all"
        yield (
            f"There were no events{where}, so survival stays at 100% with no interval. Check that "
            f"column {in_quotes(section.settings.status)} marks events as intended."
        )


def _thin_tails(section: Section) -> Iterator[str]:
    def when(group: str) -> str:
        thin_after = section.value("thin_after", group)
        if section.value("subjects", group) < FEW_AT_RISK:
            return "from the start"
        if thin_after < section.value("last_follow_up", group):
            return f"after {section.moment(numbers.duration(thin_after))}"
        return ""

    if tails := _by_phrase(section, when):
        yield (
            f"Fewer than {FEW_AT_RISK} were at risk {series(tails)}. Estimates and their limits "
            "are unreliable there, and the curves are drawn fainter."
        )
    if any(section.value("last_follow_up", g) > section.tables.axis_end for g in section.groups):
        end = section.moment(numbers.exact(section.tables.axis_end))
        yield f"Curves against time stop at {end}, but all follow-up counts in estimates and tests."


def _landmarks(section: Section) -> Iterator[str]:
    def when(group: str) -> str:
        return _at(section, [r for r in section.statistics.all("survival", group) if not r.known])

    for phrase in _by_phrase(section, when):
        yield f"Survival {phrase} is not estimable, because follow-up ended before then."


def _at(section: Section, rows: list[Row]) -> str:
    times = [numbers.exact(row.time) for row in rows]
    return f"at {section.moment(series(times))}" if times else ""


def _by_phrase(section: Section, phrase: Callable[[str], str]) -> list[str]:
    """Each phrase that is not empty, once, with the groups that it is true of."""
    groups = defaultdict(list)
    for group in section.groups:
        groups[phrase(group)].append(group)
    return [text + section.within(those) for text, those in groups.items() if text]


def _tests(section: Section) -> Iterator[str]:
    compared = section.tables.compared
    if few := [
        g for g in compared if section.pair("logrank", g).known and _few_expected(section, g)
    ]:
        yield (
            f"Comparing {series(few)} with {section.tables.reference}, a group had fewer than "
            f"{FEW_EXPECTED} expected events, so the log-rank p is only a rough guide."
        )
    pair_differs = any(rate_sign(section, group) for group in compared)
    if pair_differs and section.statistics.one("logrank").p >= ALPHA:
        yield (
            "A pair differs although the test of all groups finds no evidence of a difference. "
            "With several pairs, that can be chance."
        )
    if section.settings.recruited and section.statistics.one("logrank_recruitment").p < ALPHA:
        yield "Earlier and later recruits fared differently. The curves assume that they do not."


def _few_expected(section: Section, group: str) -> bool:
    expected = section.pair("logrank_expected", group).estimate
    events = section.value("events", group) + section.value("events", section.tables.reference)
    return min(expected, events - expected) < FEW_EXPECTED


def _crossings(section: Section) -> Iterator[str]:
    """The landmark in the summary may be at odds with the test beside it."""
    for group in section.tables.compared:
        landmark = headline_landmark(section, [group, section.tables.reference])
        if landmark is None:
            continue
        row, sign = section.pairs("survival_difference", group)[landmark], rate_sign(section, group)
        subject = f"For {group}, survival at {section.moment(numbers.exact(row.time))}"
        if row.estimate * sign > 0:  # a higher rate should go with lower survival
            yield (
                f"{subject} points the other way from the log-rank test. The curves cross, so look "
                "at them before relying on either."
            )
        elif not sign and row.p < ALPHA:
            yield (
                f"{subject} differs although the log-rank test finds no evidence. That test can "
                "miss curves that cross or meet again, so look at them."
            )


def _contrary_spans(section: Section) -> Iterator[str]:
    for group in section.tables.compared:
        sign = rate_sign(section, group)
        if contrary := [s for s in section.pairs("span_pointwise", group) if s.estimate != sign]:
            times = series([span_times(section, span) for span in contrary])
            test = "points the other way" if sign else "does not bear that out"
            yield (
                f"For {group}, Costella’s difference passes two standard errors {times}, but the "
                f"log-rank test {test}. Such spans often arise by chance."
            )


def _model(section: Section) -> Iterator[str]:
    if section.settings.midpoint:
        yield (
            "The Kaplan–Meier estimates use the mid-point denominator: the number at risk halfway "
            "back to the previous event. They will differ from the usual ones, such as R’s."
        )
    pieces = {group: section.statistics.one("hazard_pieces", group) for group in section.groups}
    for group, row in pieces.items():
        if not row.known:
            yield f"Costella’s model was not fitted{section.within([group])} ({row.note})."
    if early := [g for g, row in pieces.items() if row.known and _starts_with_events(section, g)]:
        yield (
            f"There were events at time 0{section.within(early)}. Costella’s model spreads them "
            "over its first piece, so smooth survival starts above the Kaplan–Meier curve."
        )
    if coarse := [g for g, row in pieces.items() if row.estimate > 1 and _coarse(section, g)]:
        yield (
            f"Many events share a time{section.within(coarse)}. Such ties add pieces to Costella’s "
            "model, so a change in its hazard may reflect only how time was recorded."
        )


def _starts_with_events(section: Section, group: str) -> bool:
    first = section.tables.of("km", group).iloc[0]
    return bool(first["time"] == 0 and first["events"])


def _coarse(section: Section, group: str) -> bool:
    events = section.tables.of("km", group)["events"]
    return bool(events.sum() >= COARSE_TIMES * (events > 0).sum())
