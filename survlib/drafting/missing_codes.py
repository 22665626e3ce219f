"""Drafting `also_missing`, for the codes that a file may have in place of no value."""

import re
from datetime import date

import numpy as np

from survlib.cohort.interpret.cuts import as_written
from survlib.cohort.interpret.placeholders import EPOCH, codes_among, placeholder_days
from survlib.cohort.read.cells import DASHES
from survlib.drafting.column_profile import ColumnProfile, TableProfile, read_days
from survlib.drafting.draft import Draft, as_yaml
from survlib.drafting.outcome import Outcome
from survlib.stats.arrays import Flags, Floats
from survlib.text.errors import listing, quoted
from survlib.text.wording import counted

_EPOCH = EPOCH.toordinal()
_NEGATIVE_CODES = (-9, -99, -999, -9999, -99999)
_NO_DATE = re.compile(r"(.*\b9999\b.*)|[0/.: -]{8,}|9{8}|99991231")  # and so never a real one


def ask_about_codes(draft: Draft, table: TableProfile, outcome: Outcome) -> None:
    """Ask whether suspect values stand for none. Leaving their rows out changes the results."""
    times = [] if draft.question("time") else outcome.times  # else most of them will go unused
    dates = [each for each in times if each.is_dated]
    found = [(each, _coded_times(each)) for each in times if each not in dates]
    days = read_days(dates) or read_days(dates, "dmy") if dates else None
    for k, each in enumerate(dates):
        found.append((each, _impossible_dates(each) | (_coded_dates(days[k]) if days else {})))
    dashed = [each for each in table.columns if each.name == draft.values.get("group")]
    found += [(each, {DASHES: rows}) for each in dashed if (rows := _dashes(each))]
    codes = list(dict.fromkeys(code for _, own in found for code in own))
    earlier = draft.question("also_missing")
    if codes == [DASHES] and any(map(_dashes, outcome.columns)) and not earlier:
        draft.set("also_missing", codes, "as in the file's other columns")
    elif codes:
        told = " ".join(
            f"{quoted(each.name)} has {listing(own)} in {counted(sum(own.values()), 'row')}."
            for each, own in found
            if own
        )
        question = f"{told} Does that stand for no value? "
        if earlier:
            question = f"{earlier.comment} {question}Then list {', '.join(codes)} here too."
        else:
            question += f"Then write {as_yaml(codes)}. If it is real, write []."
        draft.ask("also_missing", question)


def has_a_time(column: ColumnProfile) -> Flags:
    """Which rows have a time or a date, and not a code for none."""
    if not column.is_dated:
        assert column.numbers is not None
        return column.filled & ~np.isin(column.numbers, list(map(float, _coded_times(column))))
    filled = column.filled & ~column.column.holds(_impossible_dates(column))
    days = read_days([column]) or read_days([column], "dmy")
    return filled & ~np.isin(days[0], placeholders_among(days[0])) if days else filled


def placeholders_among(days: Floats) -> list[float]:
    """The ordinals that look like stand-ins for a date, such as that of 1900-01-01."""
    return [day + _EPOCH for day in placeholder_days(days[np.isfinite(days)] - _EPOCH)]


def _coded_times(time: ColumnProfile) -> dict[str, int]:
    """The number of rows with each number that looks like a code."""
    if time.numbers is None:
        return {}
    times = time.numbers[np.isfinite(time.numbers)]
    negative = np.unique(times[times < 0])
    codes = [*codes_among(times), *(negative if np.isin(negative, _NEGATIVE_CODES).all() else ())]
    return {as_written(code): int(np.sum(times == code)) for code in codes}


def _coded_dates(days: Floats) -> dict[str, int]:
    return {
        date.fromordinal(int(day)).isoformat(): int(np.sum(days == day))
        for day in placeholders_among(days)
    }


def _impossible_dates(dates: ColumnProfile) -> dict[str, int]:
    return {text: rows for text, rows in dates.column.counts().items() if _NO_DATE.fullmatch(text)}


def _dashes(column: ColumnProfile) -> int:
    """How many rows have dashes that seem to stand for no value."""
    return int(np.sum(column.column.holds([DASHES]) & ~column.filled))
