"""Cautions about columns that would change the results, and that the settings do not use."""

from collections.abc import Iterator

import numpy as np

from survlib.cohort.interpret.subjects import Subjects
from survlib.cohort.read import column_titles
from survlib.cohort.read.column import Column
from survlib.cohort.read.number_text import COMMA, POINT
from survlib.config import Analysis
from survlib.text.wording import in_quotes, some_of

_MOST_OTHER_COLUMNS = 3  # in a table of counts, beside those that the settings use


def unused_column_cautions(
    subjects: Subjects, unused: list[Column], settings: Analysis
) -> Iterator[str]:
    """`unused` are columns of the rows before any counts were expanded."""
    if settings.count is None and not settings.counts:
        header = subjects.rows.source.stacked[0].header
        narrow = (
            len(header) <= len(settings.used_columns) + len(settings.where) + _MOST_OTHER_COLUMNS
        )
        narrow &= not (settings.id or any(map(column_titles.names_subjects, header)))
        for column in unused:
            yield from _count_caution(column, is_narrow_table=narrow)
    if not any(map(column_titles.is_population_flag, settings.where)):
        yield from _flag_caution(unused)


def _count_caution(column: Column, *, is_narrow_table: bool) -> Iterator[str]:
    """A bare title such as N is a count only in a narrow table, and unless it numbers the rows."""
    plain = column_titles.is_count(column.name)
    if not (plain or (is_narrow_table and column_titles.may_name_a_count(column.name))):
        return
    under = column.cells.numbers.under
    # Whichever mark makes 1,200 a whole number.
    counts = np.where(under[POINT] % 1 == 0, under[POINT], under[COMMA])[column.cells.codes]
    given = counts[~np.isnan(counts)]
    whole = 2 * len(given) > len(counts) and np.all((given >= 0) & (given % 1 == 0))
    serial = len(given) > 2 and np.all(np.diff(np.sort(given)) == 1)
    if whole and (given != 1).any() and (plain or not serial):
        first = int(np.argmax(counts == given.max()))
        where = column.whereabouts(np.arange(len(counts)) == first)
        yield (
            f"Column {in_quotes(column.name)} looks like a number of subjects ({given.max():,.0f} "
            f"on {where}), but each row was taken for one. Set count: {column.name} if it is, and "
            "count: false if not."
        )


def _flag_caution(unused: list[Column]) -> Iterator[str]:
    flags = [column for column in unused if column_titles.is_population_flag(column.name)]
    outside = [(flag, flag.says(("n", "no"))) for flag in flags]
    if outside := [(flag, rows) for flag, rows in outside if rows.any()]:
        (flag, rows), *others = outside
        names = [other.name for other, _ in others]
        also = f" There is an N in {some_of(names)} too." if names else ""
        yield (
            f"The population flag {in_quotes(flag.name)} is N in {flag.located(rows)}.{also} No "
            f"flag was used, so all count. Choose the population with where: {{{flag.name}: Y}}, "
            "or keep everyone with [Y, N]."
        )
