"""Risk sets by subject, for methods that weigh subjects or work within strata."""

from dataclasses import dataclass

import numpy as np

from survlib.stats.arrays import Flags, Floats, Ints
from survlib.stats.risk import FollowUp


@dataclass(frozen=True)
class RiskSets:
    """One set for each distinct time of an event in each stratum, in that order within strata.

    A subject is in the sets from `first` up to but not including `after`, and fails in the last of
    them if `event` is set.
    """

    first: Ints
    after: Ints
    event: Flags
    size: int

    def take(self, rows: Flags) -> "RiskSets":
        """The same sets, with only these subjects in them."""
        return RiskSets(self.first[rows], self.after[rows], self.event[rows], self.size)

    def sum_at_risk(self, values: Floats | None = None) -> Floats:
        """For each set, the sum of its subjects' values, or else their number."""
        last_in, last_out = (
            np.bincount(edge, values, self.size + 1)[:0:-1] for edge in (self.after, self.first)
        )
        return np.cumsum(last_in - last_out, dtype=float)[::-1]

    def sum_failing(self, values: Floats | None = None) -> Floats:
        """The same, of those who fail in it."""
        weights = None if values is None else values[self.event]
        return np.bincount(self.after[self.event] - 1, weights, self.size).astype(float)

    def sum_over_sets(self, values: Floats) -> Floats:
        """For each subject, the sum of the values of the sets that they are in."""
        total = np.insert(np.cumsum(values), 0, 0)
        return total[self.after] - total[self.first]


def risk_sets(subjects: FollowUp, stratum: Ints | None = None) -> RiskSets:
    times = np.unique(subjects.time[subjects.event])
    after = np.searchsorted(times, subjects.time, side="right")
    first = np.zeros_like(after)
    if subjects.entry is not None:
        first = np.searchsorted(times, subjects.entry, side="right")
    if stratum is None:
        return RiskSets(first, after, subjects.event, len(times))
    # Lay the strata end to end, then keep the places at which someone fails.
    first, after = (edge + stratum * (len(times) + 1) for edge in (first, after))
    places = np.unique(after[subjects.event])
    first, after = (np.searchsorted(places, edge, side="right") for edge in (first, after))
    return RiskSets(first, after, subjects.event, len(places))
