"""The tables that compare groups. Only tests have a p here; statistics.csv has the others."""

from collections.abc import Callable, Iterator

from survlib.analysis import numbers
from survlib.analysis.forest_lines import forest_parts
from survlib.analysis.rows import Row
from survlib.report.section import Section
from survlib.report.table import Block, Footnotes, Table, plain_table
from survlib.text.wording import counted

TEST_NAMES = {
    "gehan": "Gehan–Breslow weights, n",
    "tarone_ware": "Tarone–Ware weights, √n",
    "early": "Early weights, S",
    "late": "Late weights, 1 − S",
    "trend": "Trend across the groups in order",
}


def main_tests(section: Section) -> Table:
    notes, several = Footnotes(), len(section.groups) > 2

    def row(title: str, test: Row, holm: str = "") -> list[str]:
        return [title, *_test(test, notes), *([holm] if several else [])]

    rows = [row("All groups", section.main_test())] if several else []
    for group in section.tables.compared:
        holm = numbers.p_value(section.main_test(group).p)
        rows.append(row(section.against(group), section.pair(section.main_statistic, group), holm))
    further = [
        row(TEST_NAMES[name], section.statistics.one(f"logrank_{name}"))
        for name in section.settings.tests
    ]
    title = "Further tests of all groups" + (", without strata" if section.settings.strata else "")
    blocks = [Block("", rows), *([Block(title, further)] if further else [])]
    return Table(["", "χ²", "df", "p", *(["Holm p"] if several else [])], blocks, notes=notes)


def worked_tests(section: Section) -> Table:
    """The unstratified tests, which the table of observed and expected events leads to."""
    notes = Footnotes()
    rows = {
        "All groups": section.statistics.one("logrank"),
        "All groups, simple form: Σ(O − E)²/E": section.statistics.one("logrank_simple"),
    }
    if section.settings.strata and len(section.groups) > 2:
        rows |= {section.against(g): section.pair("logrank", g) for g in section.tables.compared}
    cells = [[title, *_test(row, notes)] for title, row in rows.items()]
    return Table(["", "χ²", "df", "p"], [Block("", cells)], notes=notes)


def expected_events(section: Section) -> Table:
    return plain_table(
        ["Group", "Observed events (O)", "Expected events (E)"],
        (
            [
                group,
                numbers.count(section.value("events", group)),
                numbers.two_decimals(section.value("expected_events", group)),
            ]
            for group in section.groups
        ),
    )


def hazard_ratios(section: Section) -> Table:
    """A block for each Cox model."""
    notes, settings = Footnotes(), section.settings

    def block(title: str, kind: str, more: list[list[str]]) -> Block:
        size = [
            section.value(f"{name}{kind}") if kind else section.total(name)
            for name in ("subjects", "events")
        ]
        rows = [
            [section.against(group), *_ratio(section.pair(f"hazard_ratio{kind}", group), notes)]
            for group in section.tables.compared
        ]
        size_text = f"{counted(int(size[0]), 'subject')}, {counted(int(size[1]), 'event')}"
        return Block(f"{title} ({size_text})", rows + more)

    blocks = [block("Unadjusted", "", [])] if section.tables.compared else []
    if settings.strata and section.tables.compared:
        blocks.append(block(f"Stratified by {section.titles(settings.strata)}", "_stratified", []))
    if settings.covariates:
        rows = section.statistics.all("covariate_hazard_ratio")
        covariates = [[_covariate(section, row), *_ratio(row, notes)] for row in rows]
        title = "Stratified, and adjusted for" if settings.strata else "Adjusted for"
        blocks.append(
            block(f"{title} {section.titles(settings.covariates)}", "_adjusted", covariates)
        )
    return Table(["", "Hazard ratio", section.ci], blocks, notes=notes)


def differences(section: Section) -> Table:
    notes = Footnotes()

    def cells(row: Row, write: Callable[[float], str]) -> list[str]:
        return [notes.cell(row, write(row.estimate)), numbers.interval(row, write)]

    def rows(group: str) -> Iterator[list[str]]:
        what = "Cumulative incidence" if section.competing else "Survival"
        for row in section.differences(group):
            title = f"{what} at {section.moment(numbers.exact(row.time))} (percentage points)"
            yield [title, *cells(row, numbers.points)]
        if not section.competing:
            title = f"Restricted mean up to {section.horizon}{section.in_unit}"
            row = section.pair("rmst_difference", group)
            yield [title, *cells(row, numbers.to_precision_of(row))]
            yield ["The same, as a ratio", *_ratio(section.pair("rmst_ratio", group), notes)]

    reference = section.tables.reference
    blocks = [Block(f"{g} minus {reference}", list(rows(g))) for g in section.tables.compared]
    return Table(["", "Difference", section.ci], blocks, notes=notes)


def subgroups(section: Section) -> Table:
    notes, blocks = Footnotes(), []
    for part in forest_parts(section.tables, section.settings)[1:]:
        rows = [
            [line.ratio.level, line.ratio.group, *line.counts, *_ratio(line.ratio, notes)]
            for line in part.lines
        ]
        if (test := part.interaction) and rows:
            (size,) = section.statistics.of(test.variable, "subjects_interaction")
            result = numbers.test_result(test) if test.known else notes.cell(test, "")
            title = f"{part.title} ({counted(int(size.estimate), 'subject')}; interaction {result})"
            blocks.append(Block(title, rows))
    header = [
        "Subgroup",
        "Group",
        "Events/subjects",
        "In the reference",
        "Hazard ratio",
        section.ci,
    ]
    return Table(header, blocks, text_columns=2, notes=notes)


def _covariate(section: Section, row: Row) -> str:
    title = section.settings.title_of(row.variable)
    if row.level:
        first = section.statistics.of(row.variable, "covariate_reference")[0].level
        return f"{title}: {row.level} against {first}"
    return f"{title}, for each unit more" if row.known else title


def _ratio(row: Row, notes: Footnotes) -> list[str]:
    return [notes.cell(row, numbers.ratio(row)), numbers.ratio_interval(row)]


def _test(row: Row, notes: Footnotes) -> list[str]:
    chi_square = notes.cell(row, numbers.two_decimals(row.estimate))
    return [chi_square, numbers.count(row.df), numbers.p_value(row.p)]
