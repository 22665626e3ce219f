"""The table of cumulative incidence."""

from collections.abc import Iterator
from typing import Any

from survlib.report import cells
from survlib.report.cells import Count
from survlib.report.method_report import MethodReport, Place, Sentence, Template, Topic
from survlib.report.phrases import in_which
from survlib.report.section import Section
from survlib.report.table import Table, TableRow
from survlib.report.worked_table import step_time, worked_table


def steps(section: Section) -> Table:
    def row(step: Any) -> TableRow:
        return [
            step_time(step.time),
            *map(Count, (step.at_risk, step.events, step.competing, step.censored)),
            *(cells.decimals(share, 4) for share in (step.incidence, step.competing_incidence)),
        ]

    counts = ["At risk", "Events", "Competing", "Censored"]
    header = [f"Time{section.in_unit}", *counts, "Incidence of the event", "Of the competing event"]
    return worked_table(section, "incidence", header, row)


def _methods_text(some: list[Section], every: list[Section]) -> Iterator[Sentence]:
    yield (
        Topic.ESTIMATES,
        f"With competing risks{in_which(some, every)}, cumulative incidence was estimated by the "
        "Aalen–Johansen method with delta-method standard errors, and hazards, their ratios and "
        "log-rank tests are cause-specific.",
    )


REPORT = MethodReport(
    templates=[
        Template("sections/incidence.html", Place.CURVES),
        Template("worked/incidence.html", Place.WORKED_TABLES),
    ],
    methods_text=_methods_text,
)
