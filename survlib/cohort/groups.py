"""A column's values to named, ordered groups."""

import re
from collections import Counter
from collections.abc import Iterable

from survlib.cohort.cells import as_number, is_missing, likeness
from survlib.cohort.source import Column
from survlib.config import Analysis
from survlib.errors import StudyError, suggestion

MOST_GROUPS = 50


def name_values(column: Column, labels: dict[str, str]) -> dict[str, str]:
    """The group's name for each value that is not missing, in the groups' order."""
    values = [cell for cell in column.distinct() if cell in labels or not is_missing(cell)]
    if labels:
        column.refuse((v for v in values if v not in labels), "labels must name every value.")
        return labels
    if len(values) > MOST_GROUPS:
        raise StudyError(
            f'column "{column.name}" has {len(values)} values, and at most {MOST_GROUPS} groups '
            "can be compared. If it is a measurement, put it into bands first."
        )
    spellings = Counter(map(likeness, values))
    column.refuse(
        (value for value in values if spellings[likeness(value)] > 1),
        "These may be one group or several. Say which with labels, where values may share a name.",
    )
    return {value: value for value in natural_order(values)}


def choose_reference(settings: Analysis, groups: list[str]) -> str:
    """The reference may be given by its name or by its value in the file."""
    wanted = settings.reference
    if wanted is None:
        return groups[0]
    found = {wanted, settings.labels.get(wanted, wanted)}.intersection(groups)
    if not found:
        raise StudyError(f'reference: there is no group "{wanted}". {suggestion(wanted, groups)}')
    if len(found) > 1:
        raise StudyError(
            f'reference: "{wanted}" is the name of one group and the value of another. '
            "Give labels that differ from the values."
        )
    return found.pop()


def natural_order(values: Iterable[str]) -> list[str]:
    """Numbers by size, then text without regard to case, with "arm 2" before "arm 10"."""

    def key(value: str) -> tuple[bool, float, list[str | int], str]:
        number = as_number(value)
        parts = re.split(r"(\d+)", value.casefold())
        runs = [int(part) if odd % 2 else part for odd, part in enumerate(parts)]
        return number is None, number or 0, runs, value

    return sorted(values, key=key)
