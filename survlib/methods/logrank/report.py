"""The tables of log-rank tests, and which test gives the verdict."""

from collections.abc import Iterator

from survlib.analysis.rows import Row
from survlib.report import cells
from survlib.report.cells import Cell, Count, PValue
from survlib.report.method_report import (
    Caution,
    MethodReport,
    Place,
    Sentence,
    Shown,
    Template,
    Topic,
    has_comparison,
)
from survlib.report.phrases import by_analysis
from survlib.report.section import Section
from survlib.report.table import Block, Table, TableRow, plain_table
from survlib.stats.tails import ALPHA
from survlib.text.wording import series

FEW_EXPECTED = 5
# Each further test, as its line of the table and the methods text name it.
_FURTHER = {
    "gehan": ("Gehan–Breslow weights, n", "Gehan–Breslow weights"),
    "tarone_ware": ("Tarone–Ware weights, √n", "Tarone–Ware weights"),
    "early": ("Early weights, S", "Fleming–Harrington (1, 0) weights"),
    "late": ("Late weights, 1 − S", "Fleming–Harrington (0, 1) weights"),
    "trend": ("Trend across the groups in order", "equally spaced scores for trend"),
}


def test_name(section: Section) -> str:
    return "stratified log-rank" if section.settings.strata else "log-rank"


def main_statistic(section: Section) -> str:
    return "logrank_stratified" if section.settings.strata else "logrank"


def main_test(section: Section, group: str = "") -> Row:
    """The test that gives the verdict on a group against the reference, or on all groups."""
    if not group:
        return section.statistics.one(main_statistic(section))
    return section.pair(
        "logrank_holm" if section.several_groups else main_statistic(section), group
    )


def rate_sign(section: Section, group: str) -> int:
    """1 if the main test finds the group's rate above the reference's, −1 if below, else 0."""
    if not main_test(section, group).p < ALPHA:
        return 0
    excess = section.value("events", group) - section.pair("logrank_expected", group).estimate
    if section.settings.strata:
        excess = section.pair("logrank_stratified_excess", group).estimate
    return 1 if excess > 0 else -1


def main_tests(section: Section) -> Table:
    several = section.several_groups

    def row(title: str, test: Row, holm: Cell = "") -> TableRow:
        return [title, *cells.chi_square_test(test), *([holm] if several else [])]

    rows = [row("All groups", main_test(section))] if several else []
    for group in section.tables.compared:
        test, holm = section.pair(main_statistic(section), group), main_test(section, group)
        rows.append(row(section.against(group), test, PValue(holm.p)))
    further = [
        row(_FURTHER[name][0], section.statistics.one(f"logrank_{name}"))
        for name in section.settings.tests
    ]
    title = "Further tests of all groups" + (", without strata" if section.settings.strata else "")
    blocks = [Block("", rows), *([Block(title, further)] if further else [])]
    return Table(["", "χ²", "df", "p", *(["Holm p"] if several else [])], blocks)


def expected_events(section: Section) -> Table:
    def row(group: str) -> TableRow:
        expected = cells.decimals(section.value("expected_events", group), 2)
        return [group, Count(section.value("events", group)), expected]

    header = ["Group", "Observed events (O)", "Expected events (E)"]
    return plain_table(header, map(row, section.groups))


def worked_tests(section: Section) -> Table:
    """The unstratified tests, which the table of observed and expected events leads to."""
    tests = {
        "All groups": section.statistics.one("logrank"),
        "All groups, simple form: Σ(O − E)²/E": section.statistics.one("logrank_simple"),
    }
    if section.settings.strata and section.several_groups:
        tests |= {section.against(g): section.pair("logrank", g) for g in section.tables.compared}
    rows = ([title, *cells.chi_square_test(test)] for title, test in tests.items())
    return plain_table(["", "χ²", "df", "p"], rows)


def strata_in_words(section: Section) -> str:
    return section.titles(section.settings.strata)


def further_tests_in_words(section: Section) -> str:
    return series([_FURTHER[name][1] for name in section.settings.tests])


def _cautions(section: Section) -> Iterator[Caution]:
    if section.settings.needs_order and (doubt := section.tables.account.order.doubt):
        yield Caution(doubt, Shown.IN_BOTH)
    tested = (group for group in section.tables.compared if section.pair("logrank", group).known)
    if few := [group for group in tested if _few_expected(section, group)]:
        yield Caution(
            f"Comparing {series(few)} with {section.tables.reference}, a group had fewer than "
            f"{FEW_EXPECTED} expected events, so the log-rank p is only a rough guide.",
            Shown.IN_BOTH,
        )


def _few_expected(section: Section, group: str) -> bool:
    expected = section.pair("logrank_expected", group).estimate
    events = section.value("events", group) + section.value("events", section.tables.reference)
    return min(expected, events - expected) < FEW_EXPECTED


def _methods_text(some: list[Section], every: list[Section]) -> Iterator[Sentence]:
    if not (compared := list(filter(has_comparison, some))):
        return
    text = "Groups were compared by the log-rank test with the hypergeometric variance"
    if stratified := [section for section in compared if section.settings.strata]:
        text += f", stratified by {by_analysis(strata_in_words, stratified, every)}"
    yield Topic.TESTS, f"{text}."
    if any(section.several_groups for section in compared):
        yield (
            Topic.TESTS,
            "With more than two groups, each was compared with the reference, and those p-values "
            "were adjusted by Holm’s method.",
        )
    if further := [section for section in compared if section.settings.tests]:
        weights = by_analysis(further_tests_in_words, further, every)
        yield Topic.TESTS, f"Further unstratified log-rank tests used {weights}."


REPORT = MethodReport(
    templates=[
        Template("sections/comparison.html", Place.COMPARISON, has_comparison),
        Template("worked/logrank.html", Place.WORKED_TABLES, has_comparison),
    ],
    cautions=_cautions,
    methods_text=_methods_text,
)
