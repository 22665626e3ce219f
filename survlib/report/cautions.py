"""What in these particular data could mislead a reader."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial

from survlib.analysis import numbers
from survlib.analysis.fits import BEFORE_ENTRY, CARRIED, PAST_FOLLOW_UP
from survlib.analysis.rows import Row
from survlib.report.commentary import proportionality
from survlib.report.findings import headline_landmark, rate_sign
from survlib.report.section import Section
from survlib.stats.risk import FEW_AT_RISK
from survlib.stats.tails import ALPHA
from survlib.text.wording import counted, in_quotes, series

FEW_EXPECTED = 5
FEW_EVENTS_A_TERM = 10
COARSE_TIMES = 1.5  # events for each distinct time of an event


def cautions(section: Section) -> list[str]:
    checks = (_counting, _thin_tails, _landmarks, _tests, _crossings, _strata, _adjustment)
    return [caution for check in (*checks, _contrary_spans, _model) for caution in check(section)]


def first_page_cautions(section: Section) -> list[str]:
    """Those without which the summary would be misread."""
    tests = (*section.statistics.all("ph_test"), *section.statistics.all("ph_test_stratified"))
    changing = any(row.p < ALPHA for row in tests)
    hazards = [proportionality(section)] if changing else []
    return [
        *_counting(section),
        *_tests(section),
        *hazards,
        *_crossings(section),
        *_strata(section),
    ]


def overconfident_differences(section: Section) -> str:
    """A curve's variance is 0 until its first event, however small the group."""

    shown = {r.time for g in section.tables.compared for r in section.differences(g) if r.se > 0}

    def when(group: str) -> str:
        return _at(section, [r for r in section.landmarks(group) if r.se == 0 and r.time in shown])

    told = []
    if phrases := _by_phrase(section, when):
        what = "Incidence was 0% or" if section.competing else "Survival was still"
        told.append(f"{what} 100% {series(phrases)}.")
    if exact := [row.group for row in section.statistics.in_any_group("rmst") if row.se == 0]:
        told.append(f"The restricted mean has no error{section.within(exact)}.")
    warning = "A difference treats that as certain, so its interval is too narrow."
    return " ".join([*told, warning]) if told else ""


def _counting(section: Section) -> Iterator[str]:
    account = section.tables.account
    rows = account.rows
    if excluded := rows.faulty:
        kind = "Missing or invalid" if rows.invalid else "Missing"
        yield (
            f"{kind} values left out {numbers.count(excluded)} of the "
            f"{numbers.count(rows.selected)} rows. The results are biased if those subjects "
            "differ from the rest."
        )
    if rows.unexposed:
        yield (
            f"Follow-up ended no later than entry in {counted(rows.unexposed, 'row')}, left out "
            "for having no time at risk. Check that both columns are on one scale."
        )
    for row in section.statistics.all("subjects_stratified"):
        if lacking := section.total("subjects") - row.estimate:
            yield (
                f"The stratified tests and models leave out {counted(int(lacking), 'subject')} "
                "with a missing stratum. The curves include them."
            )
    yield from account.cautions
    losing = [row.group for row in section.statistics.in_any_group("group_rows_excluded")]
    if lost := [group for group in losing if group not in section.groups]:
        yield f"Every row of {series(lost)} was left out, so the results say nothing of them."
    if section.settings.group and not section.tables.compared:
        yield f"Only one group, {section.groups[0]}, is in the data."
    if eventless := [group for group in section.groups if not section.value("events", group)]:
        where = section.within(eventless) if section.has_events else " at all"
        flat = "incidence stays at 0%" if section.competing else "survival stays at 100%"
        yield (
            f"There were no events{where}, so {flat} with no useful interval. Check that "
            f"column {in_quotes(section.settings.status)} marks events as intended."
        )


def _thin_tails(section: Section) -> Iterator[str]:
    def when(group: str) -> str:
        after, last = (section.value(name, group) for name in ("thin_after", "last_follow_up"))
        before = sum(row.estimate for row in section.statistics.all("thin_before", group))
        if section.value("subjects", group) < FEW_AT_RISK or before > after:
            return "from the start"
        first = section.tables.of("curve-km", group)["x"].min()
        ends = (("before", before, before > first), ("after", after, after < last))
        return " or ".join(
            f"{w} {section.moment(numbers.duration(t))}" for w, t, thin in ends if thin
        )

    if tails := _by_phrase(section, when):
        yield (
            f"Fewer than {FEW_AT_RISK} were at risk {series(tails)}. Estimates and their limits "
            "are unreliable there, and the curves are drawn fainter."
        )
    if any(section.value("last_follow_up", g) > section.tables.axis_end for g in section.groups):
        end = section.moment(numbers.exact(section.tables.axis_end))
        yield f"Curves against time stop at {end}, but all follow-up counts in estimates and tests."


def _landmarks(section: Section) -> Iterator[str]:
    def when(note: str, group: str) -> str:
        return _at(section, [row for row in section.landmarks(group) if note in row.note])

    what = "Cumulative incidence" if section.competing else "Survival"
    for note, caution in {
        PAST_FOLLOW_UP: "is not estimable, because follow-up ended before then",
        BEFORE_ENTRY: "is not estimable, because follow-up had not begun",
        CARRIED: "is only the last value carried on, as R does: follow-up ended before then",
    }.items():
        for phrase in _by_phrase(section, partial(when, note)):
            yield f"{what} {phrase} {caution}."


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
    if section.settings.recruited and section.statistics.one("logrank_recruitment").p < ALPHA:
        yield "Earlier and later recruits fared differently. The curves assume that they do not."


def _few_expected(section: Section, group: str) -> bool:
    expected = section.pair("logrank_expected", group).estimate
    events = section.value("events", group) + section.value("events", section.tables.reference)
    return min(expected, events - expected) < FEW_EXPECTED


def _crossings(section: Section) -> Iterator[str]:
    groups = defaultdict(list)
    for group in section.tables.compared:
        groups[_crossing(section, group)].append(group)
    yield from (f"For {series(those)}, {text}" for text, those in groups.items() if text)


def _crossing(section: Section, group: str) -> str:
    """The landmark in the summary may be at odds with the test beside it."""
    landmark = headline_landmark(section, [group, section.tables.reference])
    if landmark is None:
        return ""
    row, sign = section.differences(group)[landmark], rate_sign(section, group)
    what, cause = "survival", "The curves cross"
    if section.competing:  # a higher rate should go with higher incidence, but lower survival
        what, cause, sign = (
            "incidence",
            "The competing event explains it, or the curves cross",
            -sign,
        )
    if section.settings.strata:
        cause += ", or else the groups differ in their strata"
    subject = f"{what} at {section.moment(numbers.exact(row.time))}"
    if row.estimate * sign > 0:
        return (
            f"{subject} points the other way from the log-rank test. {cause}, so look at the "
            "figure before relying on either."
        )
    if row.p < ALPHA <= section.pair(section.main_statistic, group).p:
        miss = "ignores the competing event" if section.competing else "can miss curves that cross"
        if section.settings.strata:
            miss += ", but unlike the curves it allows for the strata"
        return f"{subject} differs although the log-rank test finds no evidence. That test {miss}."
    return ""


def _strata(section: Section) -> Iterator[str]:
    """The verdict is within strata, but the curves beside it are of whole groups."""
    for group in section.tables.compared:
        plain, main = section.pair("hazard_ratio", group), section.main_ratio(group)
        if plain.estimate < main.lower or plain.estimate > main.upper:
            yield (
                f"For {group}, the hazard ratio without strata is {numbers.ratio(plain)}, outside "
                "the stratified one’s interval. The curves, and all that is read from them, ignore "
                "the strata too. Check the baseline table for an imbalance."
            )


def _adjustment(section: Section) -> Iterator[str]:
    if not section.settings.covariates:
        return
    if lacking := section.total("subjects") - section.value("subjects_adjusted"):
        yield (
            f"The adjusted model leaves out {counted(int(lacking), 'subject')} with missing "
            "values, so its ratios may differ from the others for that reason alone."
        )
    ratios = section.statistics.all("covariate_hazard_ratio")
    terms, events = len(ratios) + len(section.tables.compared), section.value("events_adjusted")
    if 0 < events < FEW_EVENTS_A_TERM * terms:
        yield (
            f"The adjusted model has {counted(int(events), 'event')} for {counted(terms, 'term')}. "
            f"With fewer than {FEW_EVENTS_A_TERM} a term, its ratios and limits are unreliable."
        )


def _contrary_spans(section: Section) -> Iterator[str]:
    for group in (g for g in section.tables.compared if section.main_test(g).known):
        sign = rate_sign(section, group)
        supported = section.pairs("span_calibrated", group)
        if contrary := [
            span
            for span in section.pairs("span_pointwise", group)
            if span.estimate != sign
            and not any(span.lower <= s.upper and s.lower <= span.upper for s in supported)
        ]:
            times = series([section.span(span) for span in contrary])
            test = "points the other way" if sign else "does not bear that out"
            strata = ", or from an imbalance in the strata" if section.settings.strata else ""
            yield (
                f"For {group}, Costella’s difference passes two standard errors {times}, but the "
                f"log-rank test {test}. Such spans often arise by chance{strata}."
            )


def _model(section: Section) -> Iterator[str]:
    if section.settings.midpoint:
        yield (
            "The Kaplan–Meier estimates use the mid-point denominator: the number at risk halfway "
            "back to the previous event. They will differ from the usual ones, such as R’s."
        )
    if section.competing and section.settings.actuarial_interval:
        yield "The actuarial table would mislead with competing risks, so it is left out."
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
    times = section.tables.of("ties", group)["event_times"].item()
    return bool(section.value("events", group) >= COARSE_TIMES * times)
