"""Which rows an analysis is about, and that they are one endpoint with one row a subject."""

import numpy as np
import pyarrow.compute as pc

from survlib.cohort.cells import Missing, likeness, tidy, whole
from survlib.cohort.column import Column
from survlib.cohort.needs import SUBJECT_COLUMNS
from survlib.cohort.source import Source
from survlib.config import Analysis
from survlib.config.presets import ENDPOINT_COLUMN
from survlib.errors import Problems, StudyError, listing, quoted, suggestion
from survlib.stats.arrays import Flags
from survlib.wording import counted, in_quotes


def select_rows(source: Source, settings: Analysis) -> Flags:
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


def check_subjects(source: Source, rows: Flags, settings: Analysis) -> list[str]:
    """Refuse mixed endpoints and repeated subjects. Return cautions about what only looks so."""
    _refuse_mixed_endpoints(source, rows, settings)
    missing = Missing(settings.missing)
    names = [settings.id] if settings.id else SUBJECT_COLUMNS
    column = next((c for c in map(source.optional, names) if c is not None), None)
    if column is None:
        return []
    column = column.take(rows & ~column.values_in(missing)[column.cells.codes])
    subjects = pc.utf8_lower(column.cells.values).take(column.cells.codes)
    if not (repeats := len(column) - pc.count_distinct(subjects).as_py()):
        return []
    # A caution quotes no identifier, since it goes into the report.
    found = f"Column {in_quotes(column.name)} repeats a value in {counted(repeats, 'row')}"
    if not settings.id:
        return [f"{found}. If it names the subjects, some count twice: set id to check."]
    column.refuse(
        column.counts(at_least=2),
        "A subject may have only one row. If the file holds several endpoints or visits, choose "
        "one with where.",
    )
    return [f"{found}, but for letter case. If those are the same subjects, they count twice."]


def _filter(column: Column, wanted: list[str], distinct: list[str]) -> Flags:
    """A value may be given as it is in the file, or by the file's label for it."""
    present, kept, problems = column.counts(), set(), Problems()
    by_name: dict[str, set[str]] = {}
    for text in present:
        for name in (whole(text), column.label(text)):
            by_name.setdefault(name, set()).add(text)
    for value in map(tidy, wanted):
        found = by_name.get(value, set()) | by_name.get(whole(value), set())
        if not found:
            nearest = suggestion(value, map(column.label, present))
            problems.add(f"column {quoted(column.name)} has no {quoted(value)}. {nearest}")
        elif len({likeness(column.label(text)) for text in found}) > 1:
            problems.add(
                f"in column {quoted(column.name)}, {quoted(value)} is one value and the label of "
                "another. Give the other's value, or this one's label."
            )
        kept |= found
    problems.raise_any()
    alike = {likeness(column.label(text)) for text in kept}
    column.refuse(
        [t for t in present.keys() - kept - set(distinct) if likeness(column.label(t)) in alike],
        "That looks like another spelling of a value in where, which would leave it out. "
        "List both there, or make the file tell them apart.",
    )
    return column.holds(kept)


def _endpoint(column: Column, wanted: str) -> Flags:
    present = column.counts()
    if kept := [text for text in present if likeness(text) == likeness(wanted)]:
        return column.holds(kept)
    nearest = suggestion(wanted, present)
    raise StudyError(f"column {quoted(column.name)} has no {quoted(wanted)}. {nearest}")


def _refuse_mixed_endpoints(source: Source, rows: Flags, settings: Analysis) -> None:
    column = source.optional(ENDPOINT_COLUMN)
    if column is None or (settings.group or "").upper() == ENDPOINT_COLUMN:
        return
    endpoints = sorted(filter(None, column.take(rows).counts()))
    if len(set(map(likeness, endpoints))) > 1:
        first = endpoints[0]
        key = (
            f"endpoint: {first}"
            if settings.preset == "adtte"
            else f"where: {{{column.name}: {first}}}"
        )
        raise StudyError(
            f"column {quoted(column.name)} has the endpoints {listing(endpoints)}, and an analysis "
            f"is of one. Choose it, as in {key}"
        )
