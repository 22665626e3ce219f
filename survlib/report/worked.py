"""The tables that show the working. Long ones are shortened, since a CSV file holds each whole."""

from collections.abc import Callable
from typing import Any

from survlib.analysis import numbers
from survlib.analysis.tables import MOST_ROWS_SHOWN
from survlib.config.units import patient_time_name
from survlib.report.section import Section
from survlib.report.table import Block, Table

FIRST_ROWS, LAST_ROWS = 5, 3


def pieces(section: Section) -> Table:
    def cells(row: Any) -> list[str]:
        return [
            *map(numbers.duration, (row.start, row.end, row.patient_time)),
            numbers.count(row.events),
            *map(numbers.significant, (row.hazard, row.se)),
        ]

    header = [
        f"From{section.in_unit}",
        "To",
        patient_time_name(section.tables.unit),
        "Events",
        "Hazard",
        "SE",
    ]
    return _by_group(section, "pieces", header, cells)


def product_limit(section: Section) -> Table:
    def cells(row: Any) -> list[str]:
        return [
            numbers.duration(row.time, decimals=3),
            *map(numbers.count, (row.at_risk, row.events, row.censored)),
            f"{row.numerator}/{row.denominator}",
            numbers.fixed(row.survival, 4),
        ]

    fraction = "Mid-point fraction" if section.settings.midpoint else "Fraction, (n − m)/n"
    header = [
        f"Time{section.in_unit}",
        "At risk, n",
        "Events, m",
        "Censored, q",
        fraction,
        "Survival",
    ]
    return _by_group(section, "product-limit", header, cells)


def incidence(section: Section) -> Table:
    def cells(row: Any) -> list[str]:
        return [
            numbers.duration(row.time, decimals=3),
            *map(numbers.count, (row.at_risk, row.events, row.competing, row.censored)),
            *(numbers.fixed(share, 4) for share in (row.incidence, row.competing_incidence)),
        ]

    counts = ["At risk", "Events", "Competing", "Censored"]
    header = [f"Time{section.in_unit}", *counts, "Incidence of the event", "Of the competing event"]
    return _by_group(section, "incidence", header, cells)


def actuarial(section: Section) -> Table:
    def cells(row: Any) -> list[str]:
        return [
            *map(numbers.exact, (row.start, row.end)),
            *map(numbers.count, (row.entering, row.events, row.censored)),
            numbers.fixed(row.at_risk, 1),
            numbers.fixed(row.survival, 4),
            numbers.fixed(row.se, 4),
        ]

    counts = ["Entering", "Events", "Censored", "At risk"]
    header = [f"From{section.in_unit}", "To before", *counts, "Survival", "SE"]
    return _by_group(section, "actuarial", header, cells)


def _by_group(
    section: Section, table: str, header: list[str], cells: Callable[[Any], list[str]]
) -> Table:
    blocks = []
    for group in section.groups:
        frame = section.tables.of(table, group)
        whole = len(frame) <= MOST_ROWS_SHOWN
        parts = [frame] if whole else [frame[:FIRST_ROWS], frame[-LAST_ROWS:]]
        rows = [line for part in parts for line in ([], *map(cells, part.itertuples()))][1:]
        if rows:
            blocks.append(Block(section.heading(group), rows))
    return Table(header, blocks, text_columns=0)
