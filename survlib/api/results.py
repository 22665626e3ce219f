"""What the four functions return: a table that can also draw itself."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from survlib.api import plots
from survlib.stats.arrays import Ints
from survlib.stats.kaplan_meier import kaplan_meier
from survlib.stats.risk import FollowUp, risk_table
from survlib.stats.roundoff import TOLERANCE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COPIES_ON_WRITE = int(pd.__version__.partition(".")[0]) >= 3


@dataclass(frozen=True, eq=False)
class Result(ABC):
    """A table of estimates."""

    _frame: pd.DataFrame

    def to_frame(self) -> pd.DataFrame:
        return self._frame.copy(deep=not _COPIES_ON_WRITE)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw on these axes, or on a new figure's, and return them."""
        if ax is None:
            from matplotlib import pyplot

            _, ax = pyplot.subplots(layout="constrained")
        self._draw(ax)
        return ax

    @abstractmethod
    def _draw(self, axes: "Axes") -> None: ...

    def __repr__(self) -> str:
        return repr(self._frame)

    def _repr_html_(self) -> str:
        most = pd.get_option("display.max_rows")
        long = bool(most) and len(self._frame) > most
        table = self._frame.to_html(
            index=False,
            max_rows=(pd.get_option("display.min_rows") or most) if long else None,
            float_format="{:.6g}".format,
            show_dimensions=long,
        )
        return f'<div class="tex2jax_ignore mathjax_ignore">{table}</div>'  # $5 to $9 is no formula


class CurveResult(Result):
    def _draw(self, axes: "Axes") -> None:
        plots.curve(axes, self._frame)


class HazardResult(Result):
    def _draw(self, axes: "Axes") -> None:
        plots.hazard(axes, self._frame)


class CoxResult(Result):
    def _draw(self, axes: "Axes") -> None:
        plots.hazard_ratios(axes, self._frame)


@dataclass(frozen=True, eq=False, repr=False)
class LogRankResult(Result):
    """A log-rank test. Its table has a row for each group, which repeats the test's numbers."""

    chi_square: float
    df: int
    p: float
    _subjects: FollowUp
    _codes: Ints
    _order: list[int]  # the code of each row

    def _draw(self, axes: "Axes") -> None:
        time, event = self._subjects.time, self._subjects.event
        members = (self._codes == code for code in self._order)
        curves = (curve_of(FollowUp(time[own], event[own])).to_frame() for own in members)
        plots.compared_curves(
            axes, dict(zip(map(str, self._frame["group"]), curves, strict=True)), self.p
        )


def curve_of(subjects: FollowUp) -> CurveResult:
    return CurveResult(kaplan_meier(risk_table(subjects, TOLERANCE)).to_frame())
