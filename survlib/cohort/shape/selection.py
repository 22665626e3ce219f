"""Selecting the rows that an analysis is about, and checking that they are of one endpoint."""

import numpy as np

from survlib.cohort.read.cells import spelling_key, strip_zero_decimals, tidy
from survlib.cohort.read.column import Column
from survlib.cohort.read.source import Source
from survlib.config import Analysis
from survlib.config.presets import ENDPOINT_COLUMN, ENDPOINT_TITLE_COLUMN
from survlib.stats.arrays import Flags
from survlib.text.errors import Problems, StudyError, listing, quoted, suggestion


def select_rows(source: Source, settings: Analysis) -> Flags:
    """A mask of the rows that meet `where` and are of the chosen ADTTE endpoint."""
    problems, rows = Problems(), np.ones(len(source), dtype=bool)
    for name, values in settings.where.items():
        # Labels can say that two spellings are two groups.
        distinct = (
            list(settings.labels) if name.casefold() == (settings.group or "").casefold() else []
        )
        with problems.gather("where"):
            rows &= _filter(source.column(name), values, distinct)
    if settings.preset == "adtte" and settings.endpoint:
        with problems.gather("endpoint"):
            rows &= _endpoint(source.column(ENDPOINT_COLUMN), settings.endpoint)
    problems.raise_any()
    if not rows.any():
        raise StudyError("where: no row meets all the conditions at once.")
    return rows


def _filter(column: Column, wanted: list[str], distinct: list[str]) -> Flags:
    """A mask of the rows that hold one of the `wanted` values.

    A value may be given as it is in the file, or by the file's label for it.
    """
    present, kept, problems = column.counts(), set(), Problems()
    by_name: dict[str, set[str]] = {}
    for text in present:
        for name in (strip_zero_decimals(text), column.label(text)):
            by_name.setdefault(name, set()).add(text)
    for value in map(tidy, wanted):
        found = by_name.get(value, set()) | by_name.get(strip_zero_decimals(value), set())
        if not found:
            nearest = suggestion(value, map(column.label, present))
            problems.add(f"column {quoted(column.name)} has no {quoted(value)}. {nearest}")
        elif len({spelling_key(column.label(text)) for text in found}) > 1:
            problems.add(
                f"in column {quoted(column.name)}, {quoted(value)} is one value and the label of "
                "another. Give the other's value, or this one's label."
            )
        kept |= found
    problems.raise_any()
    alike = {spelling_key(column.label(text)) for text in kept}
    column.refuse(
        [
            t
            for t in present.keys() - kept - set(distinct)
            if spelling_key(column.label(t)) in alike
        ],
        "That looks like another spelling of a value in where, which would leave it out. "
        "List both there, or make the file tell them apart.",
    )
    return column.holds(kept)


def _endpoint(column: Column, wanted: str) -> Flags:
    present = column.counts()
    if kept := [text for text in present if spelling_key(text) == spelling_key(wanted)]:
        return column.holds(kept)
    nearest = suggestion(wanted, present)
    raise StudyError(f"column {quoted(column.name)} has no {quoted(wanted)}. {nearest}")


def refuse_mixed_endpoints(source: Source, rows: Flags, settings: Analysis) -> None:
    column = source.first_of(ENDPOINT_COLUMN, ENDPOINT_TITLE_COLUMN)
    if column is None or (settings.group or "").upper() in (ENDPOINT_COLUMN, ENDPOINT_TITLE_COLUMN):
        return
    endpoints = sorted(filter(None, column.take(rows).counts()))
    if len(set(map(spelling_key, endpoints))) > 1:
        by_preset = settings.preset == "adtte" and column.name.upper() == ENDPOINT_COLUMN
        key = "endpoint: {1}" if by_preset else "where: {{{0}: {1}}}"
        raise StudyError(
            f"column {quoted(column.name)} has the endpoints {listing(endpoints)}, and an analysis "
            f"is of one. Choose it, as in {key.format(column.name, endpoints[0])}"
        )
