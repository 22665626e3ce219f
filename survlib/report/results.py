"""The summary table, and the tables of each group's estimates."""

from collections.abc import Iterator

from survlib.analysis import numbers
from survlib.analysis.estimates import QUARTILES, denominator_note
from survlib.analysis.rows import Row
from survlib.config.units import patient_time_name
from survlib.report.section import Section
from survlib.report.table import NOT_ESTIMABLE, Block, Footnotes, Table, plain_table

NOT_REACHED = "NR"


def summary(sections: list[Section]) -> Table:
    levels = {section.ci for section in sections}
    ci = sections[0].ci if len(levels) == 1 else "CI"
    header = ["", "Subjects", "Events", "Median", ci]
    if any(section.tables.compared for section in sections):
        header += ["Hazard ratio", ci, "p"]

    def row(section: Section, group: str) -> list[str]:
        cells = [group, *(numbers.count(section.value(n, group)) for n in ("subjects", "events"))]
        cells += (
            ["", ""] if section.competing else _quantile(section.statistics.one("median", group))
        )
        if group in section.tables.compared:
            ratio, p = section.main_ratio(group), numbers.p_value(section.main_test(group).p)
            estimate = numbers.ratio(ratio) if ratio.known else NOT_ESTIMABLE
            cells += [estimate, numbers.ratio_interval(ratio), p]
        elif section.tables.compared:
            cells.append("reference")
        return cells + [""] * (len(header) - len(cells))

    def title(section: Section) -> str:
        unit, compared = section.tables.unit, section.tables.compared
        kinds = {"stratified": section.settings.strata, "cause-specific": section.competing}
        ratio = " ".join(kind for kind, holds in kinds.items() if holds and compared)
        notes = (
            "competing risks" if section.competing else unit and f"median in {unit}",
            denominator_note(section.settings),
            ratio and f"{ratio} ratio",
            section.ci if len(levels) > 1 else "",
        )
        told = ", ".join(filter(None, notes))
        return f"{section.number}. {section.title}" + (f" ({told})" if told else "")

    return Table(header, [Block(title(s), [row(s, group) for group in s.groups]) for s in sections])


def counts(section: Section) -> Table:
    tallies = {"subjects": "Subjects", "events": "Events"}
    tallies |= {"competing_events": "Competing events"} if section.competing else {}
    tallies |= {"censored": "Censored"}

    def row(group: str) -> list[str]:
        return [
            group,
            *(numbers.count(section.value(name, group)) for name in tallies),
            numbers.duration(section.value("patient_time", group)),
            _quantile(section.statistics.one("median_follow_up", group))[0],
            numbers.duration(section.value("last_follow_up", group)),
        ]

    times = [patient_time_name(section.tables.unit), "Median follow-up", "Last follow-up"]
    return plain_table(["Group", *tallies.values(), *times], map(row, section.groups))


def quartiles(section: Section) -> Table:
    def cells(group: str) -> Iterator[str]:
        for name in QUARTILES:
            yield from _quantile(section.statistics.one(name, group))

    return plain_table(
        ["Group", "25%", section.ci, "Median", section.ci, "75%", section.ci],
        ([group, *cells(group)] for group in section.groups),
    )


def restricted_means(section: Section) -> Table:
    notes = Footnotes()

    def cells(row: Row) -> list[str]:
        write = numbers.to_precision_of(row)
        mean = notes.cell(row, write(row.estimate))
        return [row.group, mean, numbers.significant(row.se), numbers.interval(row, write)]

    rows = [cells(section.statistics.one("rmst", group)) for group in section.groups]
    header = ["Group", f"Restricted mean{section.in_unit}", "SE", section.ci]
    return Table(header, [Block("", rows)], notes=notes)


def landmarks(section: Section) -> Table:
    titles, second = ("Kaplan–Meier survival (%)", "Smooth survival (%)"), "smooth_survival"
    if section.competing:
        titles, second = ("Cumulative incidence (%)", "Competing event (%)"), "competing_incidence"

    def rows(group: str) -> Iterator[list[str]]:
        others = (
            section.statistics.all(n, group) for n in ("at_risk", second, "cumulative_hazard")
        )
        for share, at_risk, other, hazard in zip(section.landmarks(group), *others, strict=True):
            yield [
                numbers.exact(share.time),
                numbers.count(at_risk.estimate),
                numbers.percent(share.estimate),
                numbers.points(share.se),
                numbers.interval(share, numbers.percent),
                numbers.percent(other.estimate),
                numbers.significant(hazard.estimate),
                numbers.significant(hazard.se),
            ]

    header = [f"Time{section.in_unit}", "At risk", titles[0], "SE", section.ci, titles[1]]
    blocks = [Block(section.heading(group), list(rows(group))) for group in section.groups]
    return Table([*header, "Cumulative hazard", "SE"], blocks, text_columns=0)


def _quantile(row: Row) -> list[str]:
    estimate = numbers.duration(row.estimate) if row.known else NOT_REACHED
    return [estimate, numbers.interval(row, numbers.duration, NOT_REACHED)]
