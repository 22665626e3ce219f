"""The estimators for use from Python, on arrays or pandas columns."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from survlib.cohort.groups import natural_order
from survlib.stats import kaplan_meier as km
from survlib.stats.arrays import Flags, Floats
from survlib.stats.logrank import logrank as compare
from survlib.stats.piecewise_fit import fit_piecewise_hazard
from survlib.stats.risk import risk_table, risk_tables
from survlib.stats.roundoff import merge_near_ties


@dataclass(frozen=True, eq=False)
class Result:
    """A table of estimates."""

    _frame: pd.DataFrame

    def to_frame(self) -> pd.DataFrame:
        return self._frame.copy()

    def __repr__(self) -> str:
        return repr(self._frame)


@dataclass(frozen=True, eq=False, repr=False)
class LogRankResult(Result):
    """The test. Its table has a row for each group, which repeats the test's three numbers."""

    chi_square: float
    df: int
    p: float


def kaplan_meier(time: ArrayLike, event: ArrayLike) -> Result:
    """The product-limit curve, with Greenwood's errors and 95% log-log limits.

    `event` is 1 or True for an event, and 0 or False for a censoring.
    """
    return Result(km.kaplan_meier(risk_table(*_follow_up(time, event))).to_frame())


def piecewise_hazard(time: ArrayLike, event: ArrayLike) -> Result:
    """The pieces of Costella's piecewise-constant hazard model."""
    model = fit_piecewise_hazard(risk_table(*_follow_up(time, event)))
    if model is None:
        raise ValueError("every time is 0, so there is no patient-time to fit a hazard to")
    return Result(model.to_frame())


def logrank(time: ArrayLike, event: ArrayLike, group: ArrayLike) -> LogRankResult:
    """The log-rank test of two or more groups. With nothing to compare, df is 0 and p is NaN."""
    _check_pairing(time=time, event=event, group=group)
    codes, labels = pd.factorize(np.asarray(group, dtype=object))
    if (codes < 0).any():
        raise ValueError("group has missing values; drop those rows first")
    names = [str(label) for label in labels]
    if len(set(names)) < len(names):
        raise ValueError("group mixes numbers and text that read alike")
    if len(names) < 2:
        raise ValueError("group needs at least two values")
    tables = risk_tables(*_follow_up(time, event), codes)
    order = [names.index(name) for name in natural_order(names)]
    result = compare([tables[k] for k in order])
    test = result.test
    frame = pd.DataFrame(
        {
            "group": labels[order],
            "subjects": [tables[k].subjects for k in order],
            "events": result.observed.astype(int),
            "expected_events": result.expected,
            "chi_square": test.statistic,
            "df": test.df,
            "p": test.p,
        }
    )
    return LogRankResult(frame, test.statistic, test.df, test.p)


def _follow_up(time: ArrayLike, event: ArrayLike) -> tuple[Floats, Flags]:
    _check_pairing(time=time, event=event)
    times, events = _numbers("time", time), _numbers("event", event)
    if not (np.isfinite(times) & (times >= 0)).all():
        raise ValueError("time must be finite and not negative")
    if not np.isin(events, (0, 1)).all():
        raise ValueError("event must be 1 or True for an event, and 0 or False for a censoring")
    return merge_near_ties(times), events == 1


def _numbers(name: str, values: ArrayLike) -> Floats:
    array = np.asarray(values)
    if np.any(pd.isna(array)):
        raise ValueError(f"{name} has missing values; drop those rows first")
    if array.dtype.kind in "mM":  # numpy would count in whatever unit they happen to be stored in
        raise ValueError(f"{name} must hold numbers; divide a duration by its unit first")
    try:
        return array.astype(float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers") from error


def _check_pairing(**columns: ArrayLike) -> None:
    names = ", ".join(columns)
    shapes = {np.shape(values) for values in columns.values()}
    if len(shapes) > 1 or len(shape := shapes.pop()) != 1 or shape == (0,):
        raise ValueError(f"{names} must be one-dimensional, of one length, and not empty")
    indexes = [values.index for values in columns.values() if isinstance(values, pd.Series)]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise ValueError(f"{names} have different indexes, so their rows may not be the same")
