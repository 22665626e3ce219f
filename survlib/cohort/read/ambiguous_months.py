"""Settling a month's name that two languages use differently, by the file's other months."""

import re
from collections.abc import Mapping

import pyarrow as pa
import pyarrow.compute as pc

from survlib.cohort.read import month_names
from survlib.cohort.read.column import Column
from survlib.cohort.read.date_text import WORD, possible_days, without_times

_ANY_AMBIGUOUS = rf"(?i)(^|\PL)({'|'.join(sorted(month_names.AMBIGUOUS))})(\PL|$)"


def settle_months(dates: Mapping[str, Column]) -> dict[str, Column]:
    """Return those of a file's columns of dates that have such names, with English ones instead.

    If the other months do not show the language, the file is refused. To leave those dates
    unreadable would let `invalid_rows: exclude` drop a whole month's subjects.
    """
    doubtful = {
        name: column
        for name, column in dates.items()
        if pc.any(pc.match_substring_regex(column.cells.values, _ANY_AMBIGUOUS)).as_py()
    }
    if not doubtful:
        return {}
    texts = (text for column in dates.values() for text in column.counts())
    words = {word for text in texts for word in WORD.findall(text)}
    months = {
        word: month_names.month_named(word, beside=words)
        for word in words
        if month_names.plain(word) in month_names.AMBIGUOUS
    }
    return {name: _in_english(column, months) for name, column in doubtful.items()}


def _in_english(column: Column, months: Mapping[str, int | None]) -> Column:
    def english(word: re.Match[str]) -> str:
        # Any month will do to learn whether a text that stays in doubt is a date at all.
        return month_names.ENGLISH[(months[word[0]] or 1) - 1] if word[0] in months else word[0]

    values, unsettled = column.cells.values, []
    texts = values.to_pylist()
    for k, day in enumerate(without_times(values).to_pylist()):
        named = [months[word] for word in WORD.findall(day) if word in months]
        if named and possible_days(WORD.sub(english, day)):
            unsettled += [] if all(named) else [texts[k]]
            texts[k] = WORD.sub(english, texts[k])
    column.refuse(
        unsettled,
        "That name is one month in Croatian and another in Polish or Czech, and the file's other "
        "months do not show its language. Write the months as numbers.",
    )
    return column.with_values(pa.array(texts, values.type))
