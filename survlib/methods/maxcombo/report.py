"""The table of each pair's four weighted statistics, and the p of their largest."""

from collections.abc import Iterator

from survlib.analysis import numbers
from survlib.report import cells
from survlib.report.cells import Cell, PValue
from survlib.report.method_report import (
    MethodReport,
    Place,
    Sentence,
    Template,
    Topic,
    has_comparison,
)
from survlib.report.phrases import in_which
from survlib.report.section import Section
from survlib.report.table import Table, TableRow, plain_table

_WEIGHTS = ("Equal (0, 0)", "Late (0, 1)", "Early (1, 0)", "Middle (1, 1)")


def table(section: Section) -> Table:
    def row(view: Section, group: str) -> TableRow:
        test = view.pair("maxcombo", group)
        parts: list[Cell] = [
            cells.estimate(z, numbers.two_decimals) for z in view.pairs("maxcombo_z", group)
        ]
        largest = cells.estimate(test, numbers.two_decimals)
        return [view.against(group), *(parts or [""] * len(_WEIGHTS)), largest, PValue(test.p)]

    rows = (row(*pair) for pair in section.comparisons)
    return plain_table(["", *_WEIGHTS, "Largest |z|", "p"], rows)


def _methods_text(some: list[Section], every: list[Section]) -> Iterator[Sentence]:
    if tested := list(filter(has_comparison, some)):
        strata = " within any strata" if any(each.settings.strata for each in tested) else ""
        yield (
            Topic.TESTS,
            f"The MaxCombo test{in_which(tested, every)} took the largest of the "
            f"Fleming–Harrington (0, 0), (0, 1), (1, 0) and (1, 1) statistics{strata}, with p from "
            "their joint normal distribution.",
        )


REPORT = MethodReport(
    templates=[Template("sections/maxcombo.html", Place.COMPARISON, has_comparison)],
    methods_text=_methods_text,
)
