"""Costella's piecewise-constant hazard model and the curves that follow from it.

Costella JP (2010). A simple alternative to Kaplan–Meier for survival curves. Equation numbers are
that paper's.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from survlib.stats.arrays import Floats, Ints, sum_before
from survlib.stats.roundoff import snap

PIECE_COLUMNS = ("start", "end", "patient_time", "events", "hazard", "se")


def count_se(failures: Ints | Floats) -> Floats:
    """The standard error that Costella gives a count of D failures: √(D + 1)."""
    return np.sqrt(failures + 1.0)


@dataclass(frozen=True)
class Curve:
    """Estimates along an axis, with their standard errors."""

    estimate: Floats
    se: Floats

    def shifted(self, errors: float) -> Floats:
        """The estimate moved by this many standard errors."""
        return self.estimate + errors * self.se


@dataclass(frozen=True)
class PiecewiseHazard:
    """A hazard that is constant on consecutive pieces, from `begin` to the last follow-up.

    Each piece holds its end, not its start.
    """

    begin: float
    end: Floats
    patient_time: Floats
    events: Ints

    @property
    def start(self) -> Floats:
        return np.insert(self.end[:-1], 0, self.begin)

    @property
    def hazard(self) -> Floats:
        return self.events / self.patient_time

    @property
    def se(self) -> Floats:
        return count_se(self.events) / self.patient_time

    def since(self, origin: float) -> "PiecewiseHazard | None":
        """The same hazards, for counting Λ from a later time. None if follow-up is over by then."""
        kept = self.end > origin
        if not kept.any():
            return None
        return PiecewiseHazard(origin, self.end[kept], self.patient_time[kept], self.events[kept])

    def failures(self, patient_time: ArrayLike) -> Curve:
        """The model of cumulative failures against patient-time (equations 7 and 8)."""
        return self._accumulate(patient_time, 0, np.cumsum(self.patient_time))

    def cumulative_hazard(self, time: ArrayLike) -> Curve:
        """Λ(t), which is unknown outside the pieces (equations 10 and 11)."""
        return self._accumulate(time, self.begin, self.end)

    def survival(self, time: ArrayLike, errors: float = 0) -> Floats:
        """S = exp(−Λ) (equation 12), moved up by this many standard errors of Λ."""
        return np.exp(-np.maximum(self.cumulative_hazard(time).shifted(-errors), 0))

    def to_frame(self) -> pd.DataFrame:
        """The columns of pieces.csv, less `group`."""
        return pd.DataFrame({name: getattr(self, name) for name in PIECE_COLUMNS})

    def _accumulate(self, position: ArrayLike, begin: float, ends: Floats) -> Curve:
        """Integrate the hazard along an axis on which the pieces run from `begin` to `ends`.

        Within a piece the error grows in proportion; across pieces it adds in quadrature.
        """
        at = snap(position, np.insert(ends, 0, begin))
        starts = np.insert(ends[:-1], 0, begin)
        piece = np.minimum(np.searchsorted(ends, at), len(ends) - 1)
        into = np.where((begin <= at) & (at <= ends[-1]), at - starts[piece], np.nan)
        hazard, se, length = self.hazard, self.se, ends - starts
        estimate = sum_before(hazard * length)[piece] + hazard[piece] * into
        variance = sum_before((se * length) ** 2)[piece] + (se[piece] * into) ** 2
        return Curve(estimate, np.sqrt(variance))
