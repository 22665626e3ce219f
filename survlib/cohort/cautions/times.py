"""Cautions about times and dates that may stand for no value, or lack their time of day."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from survlib.cohort.interpret.cuts import as_written
from survlib.cohort.interpret.placeholders import EPOCH, codes_among, placeholder_days
from survlib.cohort.interpret.subjects import Subjects
from survlib.config import Analysis
from survlib.stats.arrays import Flags
from survlib.text.wording import in_quotes


def time_cautions(subjects: Subjects, settings: Analysis) -> Iterator[str]:
    timing = subjects.timing
    counting = subjects.kept | timing.late
    # One far date for all who are still followed is what a cut-off is for.
    open_ended = timing.cut & (len(settings.ends) == 1)
    uses = {name: counting for name in (settings.start, settings.entry, settings.recruited) if name}
    for k, name in enumerate(settings.ends):
        uses[name] = subjects.kept & (timing.ended_by == k) & ~open_ended
    for name, used in uses.items():
        yield from _placeholders(subjects, name, used)
        if settings.keeps_clock and (name != settings.recruited or name == settings.start):
            yield from _without_clock(subjects, name, used)


def _placeholders(subjects: Subjects, name: str, used: Flags) -> Iterator[str]:
    """All of the column tells what is usual, whichever rows are analysed."""
    rows = subjects.rows
    whole, dated = rows.values.timing(name).value, rows.values.dated(name)
    values = np.where(dated, np.floor(whole) - EPOCH.toordinal(), whole) if dated.any() else whole
    suspects = [(code, as_written(code), False) for code in codes_among(values[~dated])]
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
