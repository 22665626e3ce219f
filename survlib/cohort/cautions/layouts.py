"""Cautions about a table that does not look as the settings for its layout say."""

from collections.abc import Iterator

import numpy as np

from survlib.cohort.interpret.subjects import Subjects
from survlib.cohort.read import column_titles
from survlib.cohort.read.number_text import POINT
from survlib.config import Analysis
from survlib.text.wording import counted, in_quotes, some_of


def layout_cautions(subjects: Subjects, settings: Analysis) -> Iterator[str]:
    if settings.group_columns:
        yield from _of_group_columns(subjects, settings)
    if settings.counts:
        yield from _of_those_at_risk(subjects)
    if settings.censor_times and not subjects.outcomes.censored.any():
        names = [*settings.event_times, *settings.competing_times]
        yield (
            f"Every subject has a value in {some_of(names, 'or')}, so none is censored. If a value "
            "such as 0 stands for no event, blank it. If all had the event, set no_censoring: true "
            "in place of censor_times."
        )
    if settings.no_censoring and (untimed := subjects.timing.ended_by < 0).any():
        column = subjects.rows.column(settings.ends[0])
        yield (
            f"There is no value in {some_of(settings.ends, 'or')} for {column.located(untimed)}. "
            "If they had no event, leaving them out biases the results: give their follow-up, and "
            "remove no_censoring."
        )


def _of_group_columns(subjects: Subjects, settings: Analysis) -> Iterator[str]:
    rows, names = subjects.shaped.distinct, settings.group_columns
    filled = np.array([~rows.empty(name) for name in names])
    if blank := [name for name, own in zip(names, filled, strict=True) if not own.any()]:
        yield (
            f"No row has a status in {some_of(blank, 'or')}, so there is no such group. Fill it "
            "in, or take it out of group_columns."
        )
    if len(names) > 1 and filled.all():
        yield (
            f"Every row is filled in {some_of(names)}, so each is a subject in every group. If 0 "
            "only fills the other groups’ rows, blank it."
        )


def _of_those_at_risk(subjects: Subjects) -> Iterator[str]:
    """No row can have more subjects at risk than its group's counts add up to."""
    groups = subjects.groups.grouping.codes + 1
    sizes = np.bincount(groups)[groups]
    for column in subjects.rows.unused(column_titles.counts_those_at_risk):
        at_risk = column.cells.numbers.under[POINT][column.cells.codes]
        if (short := np.where(groups > 0, np.nan_to_num(at_risk) - sizes, 0)).max() > 0:
            row = int(short.argmax())
            yield (
                f"Column {in_quotes(column.name)} has {at_risk[row]:,.0f} on "
                f"{column.whereabouts(np.arange(len(groups)) == row)}, but that group’s counts add "
                f"up to {counted(int(sizes[row]), 'subject')}. Add those who were left at the end "
                "as censored."
            )
