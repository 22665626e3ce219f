"""The table of strata, covariates and subgroups by group."""

import math

from survlib.analysis import numbers
from survlib.analysis.rows import Row
from survlib.report.cells import Cell, Count, Limits, Percentage, Phrase, Time, significant
from survlib.report.method_report import MethodReport
from survlib.report.section import Section
from survlib.report.table import Block, Table

MOST_ABREAST = 4


def tables(section: Section) -> list[Table]:
    """One table, or several if the groups are too many to stand side by side."""
    groups = section.groups
    size = math.ceil(len(groups) / math.ceil(len(groups) / MOST_ABREAST))
    return [_table(section, groups[k : k + size]) for k in range(0, len(groups), size)]


def _table(section: Section, groups: list[str]) -> Table:
    subjects: list[Cell] = ["Subjects", *(Count(section.value("subjects", g)) for g in groups)]
    blocks = [Block("", [subjects])]
    for name in section.settings.described:
        columns = [_column(section, name, group) for group in groups]
        rows = [[cells[0][0], *(cell for _, cell in cells)] for cells in zip(*columns, strict=True)]
        blocks.append(Block(section.settings.title_of(name), rows))
    return Table(["", *groups], blocks)


def _column(section: Section, name: str, group: str) -> list[tuple[str, Cell]]:
    """The title of each line about a variable, with this group's cell on it."""

    def rows(statistic: str, of: str = group) -> list[Row]:
        return section.statistics.of(name, f"baseline_{statistic}", of)

    def aside(first: Cell, second: Cell) -> Cell:
        return Phrase(first, " (", second, ")")

    lines = [
        (count.level, aside(Count(count.estimate), Percentage(share.estimate)))
        for count, share in zip(rows("count"), rows("share"), strict=True)
    ]
    lines += [("Different values", Count(row.estimate)) for row in rows("levels")]
    for median, mean, sd in zip(rows("median"), rows("mean"), rows("sd"), strict=True):
        quartiles = aside(Time(median.estimate), Limits(median, numbers.duration))
        moments = aside(significant(mean.estimate), significant(sd.estimate))
        lines += [("Median (quartiles)", quartiles), ("Mean (SD)", moments)]
    if any(rows("missing", each)[0].estimate for each in section.groups):
        lines.append(("Missing", Count(rows("missing")[0].estimate)))
    return lines


REPORT = MethodReport()  # its tables are part of sections/cohort.html
