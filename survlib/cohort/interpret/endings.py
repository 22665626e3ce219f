"""Choosing the time or date at which follow-up ended, where several columns may give it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from survlib.cohort.read.column import ParsedColumn
from survlib.config import Analysis
from survlib.stats.arrays import Flags, Floats, Ints
from survlib.stats.roundoff import TOLERANCE


@dataclass(frozen=True)
class Ending:
    """Each row's chosen `value`, and the place of the `column` that gave it, or -1.

    `consulted` marks, for each column, the rows in which its cell could have changed the choice.
    """

    value: Floats
    column: Ints
    consulted: list[Flags]


def first_filled(columns: Sequence[ParsedColumn]) -> Ending:
    """The rule of `time` and `end`."""
    size = len(columns[0].value)
    value, chosen, consulted = np.full(size, np.nan), np.full(size, -1), []
    for k, parsed in enumerate(columns):
        consulted.append(chosen < 0)
        taken = consulted[k] & parsed.filled
        value, chosen = np.where(taken, parsed.value, value), np.where(taken, k, chosen)
    return Ending(value, chosen, consulted)


def earliest_event(
    columns: Sequence[ParsedColumn], origin: Floats | float, settings: Analysis
) -> Ending:
    """The rule of `event_times`, `competing_times` and `censor_times`, in that order of columns.

    The earliest event of either kind counts, and the first listed if they tie. With none, it is
    the latest of the rest. Round-off is judged on the times since `origin`.
    """
    happenings = len(settings.event_times) + len(settings.competing_times)
    values = np.array([parsed.value for parsed in columns])
    elapsed = values - origin
    earliest = np.fmin.reduce(elapsed[:happenings])
    latest = np.fmax.reduce(elapsed[happenings:], initial=-np.inf)
    eventless = np.isnan(earliest)
    candidates = np.vstack(
        (
            elapsed[:happenings] <= earliest + TOLERANCE * np.abs(earliest),
            eventless & (elapsed[happenings:] == latest),
        )
    )
    chosen = np.where(candidates.any(axis=0), candidates.argmax(axis=0), -1)
    value = np.where(chosen < 0, np.nan, values[chosen, np.arange(len(chosen))])
    return Ending(value, chosen, [eventless | (k < happenings) for k in range(len(columns))])
