"""The unit of follow-up, where the file states it."""

from survlib.cohort.shape.rows import Rows
from survlib.config import Analysis
from survlib.config.presets import UNIT_COLUMN
from survlib.config.units import Unit, unit_named
from survlib.text.errors import StudyError, listing, quoted

_TOO_SHORT = ("second", "sec")


def read_unit(rows: Rows, settings: Analysis) -> Unit | None:
    unit, missing = settings.stated_unit, rows.values.missing.in_numbers
    stated_in_file = settings.unit_is_in_the_file and rows.source.has(UNIT_COLUMN)
    column = rows.column(UNIT_COLUMN) if stated_in_file else None
    if column is not None and (texts := [t for t in column.counts() if t not in missing]):
        words = [text.casefold().removesuffix("(s)").removesuffix("s") for text in texts]
        found = f"column {quoted(column.name)} has {listing(texts)}"
        if len({unit_named(word) or word for word in words}) > 1:
            raise StudyError(f"{found}. Give every time in one unit.")
        stated = unit_named(words[0])
        if unit and words[0] in _TOO_SHORT:
            raise StudyError(f"{found}, but unit says {unit}. Convert the times, or remove unit.")
        if stated and unit and stated != unit:
            raise StudyError(
                f"{found}, but unit says {unit}. To have the results in {unit}, set report_unit "
                "instead."
            )
        unit = stated or unit
    if settings.report_unit and not unit:
        raise StudyError(f"report_unit needs unit, since {UNIT_COLUMN} names no known one.")
    return unit
