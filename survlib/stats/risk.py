"""The risk-set table that every estimator rests on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arrays import Flags, Floats, Ints
from survlib.stats.roundoff import snap


@dataclass(frozen=True)
class RiskTable:
    """One group of subjects, with a row for each distinct time of an event or a censoring.

    A subject is at risk up to and including their own time. So an event comes before a censoring
    at the same time, and an event at time 0 counts.
    """

    time: Floats
    at_risk: Ints
    events: Ints
    censored: Ints

    @property
    def subjects(self) -> int:
        return int(self.at_risk[0])

    @property
    def last_time(self) -> float:
        return float(self.time[-1])

    @cached_property
    def patient_time(self) -> Floats:
        """The integral of the number at risk, up to each row (Costella, equation 5)."""
        return np.cumsum(self.at_risk * np.diff(self.time, prepend=0.0))

    def patient_time_at(self, time: ArrayLike) -> Floats:
        knots, values = np.insert(self.time, 0, 0), np.insert(self.patient_time, 0, 0)
        return np.asarray(np.interp(np.asarray(time, dtype=float), knots, values))

    def at_risk_at(self, time: ArrayLike) -> Ints:
        return np.append(self.at_risk, 0)[self._rows_before(time)]

    def events_before(self, time: ArrayLike) -> Ints:
        return np.insert(np.cumsum(self.events), 0, 0)[self._rows_before(time)]

    def censored_before(self, time: ArrayLike) -> Ints:
        return np.insert(np.cumsum(self.censored), 0, 0)[self._rows_before(time)]

    def _rows_before(self, time: ArrayLike) -> Ints:
        return np.searchsorted(self.time, snap(time, self.time))


def risk_table(time: Floats, event: Flags) -> RiskTable:
    """Tabulate at least one subject. Near ties must have been merged already."""
    distinct, row = np.unique(time, return_inverse=True)
    leaving = np.bincount(row)
    events = np.bincount(row[event], minlength=len(distinct))
    return RiskTable(distinct, np.cumsum(leaving[::-1])[::-1], events, leaving - events)


def risk_tables(time: Floats, event: Flags, group: Ints) -> list[RiskTable]:
    """A table for each of the groups 0, 1, 2…, none of which is empty."""
    return [risk_table(time[group == k], event[group == k]) for k in range(group.max() + 1)]
