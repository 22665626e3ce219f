"""Cautions about times and dates that may stand for no value, or lack their time of day."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from survlib.cohort.interpret.cuts import as_written
from survlib.cohort.interpret.placeholders import EPOCH, codes_among, placeholder_days
from survlib.cohort.interpret.subjects import Subjects
from survlib.config import Analysis
from survlib.config.units import DAYS
from survlib.stats.arrays import Flags
from survlib.text.wording import in_quotes

_FAR = 10  # times the longest follow-up


def time_cautions(subjects: Subjects, settings: Analysis) -> Iterator[str]:
    timing = subjects.timing
    counting = subjects.kept | timing.late | timing.invalid
    # One far date for all who are still followed is what a cut-off is for.
    open_ended = timing.cut & (len(settings.ends) == 1)
    uses = {name: counting for name in (settings.start, settings.entry, settings.recruited) if name}
    for k, name in enumerate(settings.ends):
        uses[name] = (subjects.kept | timing.invalid) & (timing.ended_by == k) & ~open_ended
    for name, used in uses.items():
        yield from _placeholders(subjects, name, used, settings)
        if settings.keeps_clock and (name != settings.recruited or name == settings.start):
            yield from _without_clock(subjects, name, used & ~timing.invalid)
    yield from _censor_at_in_the_wrong_unit(subjects, settings)


def _placeholders(subjects: Subjects, name: str, used: Flags, settings: Analysis) -> Iterator[str]:
    """A whole column tells what is usual, whichever rows are analysed, unless they have counts."""
    rows = subjects.rows
    whole, dated = rows.values.timing(name).value, rows.values.dated(name)
    values = np.where(dated, np.floor(whole) - EPOCH.toordinal(), whole) if dated.any() else whole
    times = np.where(dated, np.nan, values)
    codes = codes_among(times[rows.at(name)] if settings.counts else times)
    suspects = [(code, as_written(code), False) for code in codes]
    suspects += [
        (day, str(EPOCH + timedelta(day)), True) for day in placeholder_days(values[dated])
    ]
    for value, text, is_date in suspects:
        if (found := used & ((values == value) & (dated == is_date))[rows.at(name)]).any():
            column = rows.column(name)
            yield (
                f"Column {in_quotes(column.name)} has {text} in {column.located(found)}, taken for "
                f"a real {'date' if is_date else 'time'}. If it stands for no value, list it: "
                f"also_missing: [{text}]."
            )


def _without_clock(subjects: Subjects, name: str, used: Flags) -> Iterator[str]:
    rows = subjects.rows
    bare = used & rows.dated(name) & ~rows.values.clock_times(name).given[rows.at(name)]
    if (bare := bare & rows.timing(name).filled).any():
        column = rows.column(name)
        yield (
            f"Column {in_quotes(column.name)} has no time of day in {column.located(bare)}, so "
            "midnight was taken. Add the times, or report in days."
        )


def _censor_at_in_the_wrong_unit(subjects: Subjects, settings: Analysis) -> Iterator[str]:
    """It is far beyond all follow-up, though it would not be in the data's unit."""
    limit, unit = settings.censor_at, subjects.unit
    if not (limit and unit and settings.report_unit):
        return
    longest = subjects.timing.time[subjects.kept].max()
    if _FAR * longest * DAYS[unit] / DAYS[settings.report_unit] < limit < longest:
        yield (
            f"censor_at is {as_written(limit)} {settings.report_unit}, which nobody reaches. It is "
            f"in report_unit: convert it if it was meant in {unit}."
        )
