"""The actuarial table, which the report shows only if its interval is set."""

from collections.abc import Iterator
from typing import Any

from survlib.analysis import numbers
from survlib.report import cells
from survlib.report.cells import (
    Count,
    Time,
)
from survlib.report.method_report import (
    MethodReport,
    Place,
    Sentence,
    Template,
    Topic,
)
from survlib.report.phrases import in_which
from survlib.report.section import Section
from survlib.report.table import Table, TableRow
from survlib.report.worked_table import worked_table


def is_shown(section: Section) -> bool:
    return bool(section.settings.actuarial_interval)


def table(section: Section) -> Table:
    def row(interval: Any) -> TableRow:
        return [
            *(Time(end, numbers.exact) for end in (interval.start, interval.end)),
            *map(Count, (interval.entering, interval.events, interval.censored)),
            cells.decimals(interval.at_risk, 1),
            *(cells.decimals(share, 4) for share in (interval.survival, interval.se)),
        ]

    counts = ["Entering", "Events", "Censored", "At risk"]
    header = [f"From{section.in_unit}", "To before", *counts, "Survival", "SE"]
    return worked_table(section, "actuarial", header, row)


def _methods_text(some: list[Section], every: list[Section]) -> Iterator[Sentence]:
    if shown := list(filter(is_shown, some)):
        text = f"An actuarial life table was also computed{in_which(shown, every)}."
        yield Topic.FURTHER_ESTIMATES, text


REPORT = MethodReport(
    templates=[Template("worked/actuarial.html", Place.WORKED_TABLES, is_shown)],
    methods_text=_methods_text,
)
