"""Checking arrays and pandas columns, and converting them to what the estimators take."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from survlib.cohort.interpret.categories import natural_order
from survlib.stats.arrays import Floats, Ints
from survlib.stats.cox import indicators
from survlib.stats.risk import FollowUp

_NUMBERS_AS_OBJECTS = ("integer", "floating", "mixed-integer-float", "decimal", "boolean")


def terms_of(name: str, column: "pd.Series[Any]") -> tuple[list[str], Floats]:
    """A covariate's levels and rows of the design matrix: its numbers, or else indicators."""
    if column.dtype.kind not in "OU" or pd.api.types.infer_dtype(column) in _NUMBERS_AS_OBJECTS:
        values = _numbers(name, column)
        if not np.isfinite(values).all():
            raise ValueError(f"{name} must be finite")
        return [""], values[None]
    codes, labels, order = categories(name, column)
    if isinstance(column.dtype, pd.CategoricalDtype):
        order = np.argsort(column.cat.categories.get_indexer(pd.Index(labels))).tolist()
    elif pd.api.types.infer_dtype(column) != "string":
        raise ValueError(f"{name} is neither numbers nor text; convert it, or make it categorical")
    return [str(labels[k]) for k in order[1:]], indicators(codes, order[1:])


def categories(name: str, values: ArrayLike) -> tuple[Ints, Any, list[int]]:
    """Each row's code, each code's label, and the codes in natural order."""
    if isinstance(values, pd.Series | np.ndarray) and values.dtype.kind in "biufO":
        codes, distinct = pd.factorize(values)  # without making an object of each row
    else:
        codes, distinct = pd.factorize(np.asarray(values, dtype=object))
    labels = np.asarray(distinct, dtype=object)
    if (codes < 0).any():
        raise ValueError(f"{name} has missing values; drop those rows first")
    places = {str(label): code for code, label in enumerate(labels)}
    if len(places) < len(labels):
        raise ValueError(f"{name} mixes numbers and text that read alike")
    if len(labels) < 2:
        raise ValueError(f"{name} needs at least two values")
    return codes, labels, [places[text] for text in natural_order(places)]


def follow_up(time: ArrayLike, event: ArrayLike) -> FollowUp:
    """Check times and events, and return them as a FollowUp.

    Near ties are left for the caller to merge, once the times are sorted.
    """
    check_pairing(time=time, event=event)
    times, events = _numbers("time", time), _array("event", event)
    if events.dtype.kind not in "biu":
        events = _numbers("event", events)
    if not 0 <= times.min() <= times.max() < np.inf:
        raise ValueError("time must be finite and not negative")
    event_flags = events == 1
    if not (event_flags | (events == 0)).all():
        raise ValueError("event must be 1 or True for an event, and 0 or False for a censoring")
    return FollowUp(times, event_flags)


def _array(name: str, values: ArrayLike) -> NDArray[Any]:
    array = np.asarray(values)
    if np.any(pd.isna(array)):
        raise ValueError(f"{name} has missing values; drop those rows first")
    return array


def _numbers(name: str, values: ArrayLike) -> Floats:
    array = _array(name, values)
    if array.dtype.kind in "mM":  # numpy would count in whatever unit they happen to be stored in
        raise ValueError(f"{name} must hold numbers; divide a duration by its unit first")
    try:
        return array.astype(float, copy=False)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers") from error


def check_pairing(**columns: ArrayLike) -> None:
    """Raise ValueError unless the columns pair row by row: one length, and one pandas index."""
    names = ", ".join(columns)
    shapes = {np.shape(values) for values in columns.values()}
    if len(shapes) > 1 or len(shape := shapes.pop()) != 1 or shape == (0,):
        raise ValueError(f"{names} must be one-dimensional, of one length, and not empty")
    indexes = [values.index for values in columns.values() if isinstance(values, pd.Series)]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise ValueError(f"{names} have different indexes, so their rows may not be the same")
