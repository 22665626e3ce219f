"""The tables of results."""

from collections.abc import Iterator

from survlib.analysis import numbers
from survlib.analysis.estimates import QUARTILES, denominator_note
from survlib.analysis.rows import Row
from survlib.report.section import Section
from survlib.report.table import Block, Table, plain_table
from survlib.units import patient_time_name

NOT_REACHED = "NR"


def summary(sections: list[Section]) -> Table:
    header = ["", "Subjects", "Events", "Median", "95% CI", "Log-rank χ²", "p"]
    if not (compared := any(section.tables.compared for section in sections)):
        header = header[:-2]

    def row(section: Section, group: str) -> list[str]:
        test = ["", ""]
        if group in section.tables.compared:
            test = _test(section.pair("logrank", group))[::2]
        elif section.tables.compared:
            test = ["reference", ""]
        return [
            group,
            *(numbers.count(section.value(name, group)) for name in ("subjects", "events")),
            *_quantile(section.statistics.one("median", group)),
            *(test if compared else []),
        ]

    def title(section: Section) -> str:
        unit = section.tables.unit
        median = f"median in {unit}" if unit else ""
        notes = ", ".join(filter(None, (median, denominator_note(section.settings))))
        return f"{section.number}. {section.title}" + (f" ({notes})" if notes else "")

    return Table(header, [Block(title(s), [row(s, group) for group in s.groups]) for s in sections])


def counts(section: Section) -> Table:
    patient_time = patient_time_name(section.tables.unit)
    return plain_table(
        [
            "Group",
            "Subjects",
            "Events",
            "Censored",
            patient_time,
            f"Last follow-up{section.in_unit}",
        ],
        (
            [
                group,
                *(
                    numbers.count(section.value(n, group))
                    for n in ("subjects", "events", "censored")
                ),
                *(
                    numbers.duration(section.value(n, group))
                    for n in ("patient_time", "last_follow_up")
                ),
            ]
            for group in section.groups
        ),
    )


def quartiles(section: Section) -> Table:
    def cells(group: str) -> Iterator[str]:
        for name in QUARTILES:
            yield from _quantile(section.statistics.one(name, group))

    return plain_table(
        ["Group", "25%", "95% CI", "Median", "95% CI", "75%", "95% CI"],
        ([group, *cells(group)] for group in section.groups),
    )


def landmarks(section: Section) -> Table:
    def rows(group: str) -> Iterator[list[str]]:
        names = ("at_risk", "survival", "smooth_survival", "cumulative_hazard")
        columns = (section.statistics.all(name, group) for name in names)
        for at_risk, km, smooth, hazard in zip(*columns, strict=True):
            yield [
                numbers.exact(km.time),
                numbers.count(at_risk.estimate),
                numbers.percent(km.estimate),
                numbers.points(km.se),
                numbers.interval(km, numbers.percent),
                numbers.percent(smooth.estimate),
                numbers.significant(hazard.estimate),
                numbers.significant(hazard.se),
            ]

    header = [
        f"Time{section.in_unit}",
        "At risk",
        "Kaplan–Meier survival (%)",
        "SE",
        "95% CI",
        "Smooth survival (%)",
        "Cumulative hazard",
        "SE",
    ]
    blocks = [Block(section.heading(group), list(rows(group))) for group in section.groups]
    return Table(header, blocks, text_columns=0)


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


def tests(section: Section) -> Table:
    several = len(section.groups) > 2
    overall = "All groups" if several else "Log-rank"
    rows = [
        [overall, *_test(section.statistics.one("logrank"))],
        [f"{overall}, simple form: Σ(O − E)²/E", *_test(section.statistics.one("logrank_simple"))],
    ]
    if several:
        rows += [
            [f"{group} against {section.tables.reference}", *_test(section.pair("logrank", group))]
            for group in section.tables.compared
        ]
    return plain_table(["Test", "χ²", "df", "p"], rows)


def survival_differences(section: Section) -> Table:
    def cells(row: Row) -> list[str]:
        return [
            numbers.exact(row.time),
            numbers.points(row.estimate),
            numbers.points(row.se),
            numbers.interval(row, numbers.points),
            numbers.p_value(row.p),
        ]

    return Table(
        [f"Time{section.in_unit}", "Difference", "SE", "95% CI", "p"],
        [
            Block(
                f"{group} minus {section.tables.reference}",
                [cells(row) for row in section.pairs("survival_difference", group)],
            )
            for group in section.tables.compared
        ],
        text_columns=0,
    )


def _quantile(row: Row) -> list[str]:
    estimate = numbers.duration(row.estimate) if row.known else NOT_REACHED
    return [estimate, numbers.interval(row, numbers.duration, NOT_REACHED)]


def _test(row: Row) -> list[str]:
    return [numbers.two_decimals(row.estimate), numbers.count(row.df), numbers.p_value(row.p)]
