"""Leaving out the rows of a curve that no figure could show, so that none costs more to draw."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from survlib.stats.arrays import Floats, blocks

CELLS = 8000  # across each column's range: 0.02 mm of the widest plot


def thinned(curve: Mapping[str, Floats], end: float = np.inf) -> pd.DataFrame:
    """The curve up to its first row past `end`, less the rows that would not show.

    Each column's range is cut into cells, and a row stays if it enters another. The rows that stay
    are exact, and one that goes is within a cell of the one kept before it.
    """
    count = min(int(np.searchsorted(curve["x"], end, side="right")) + 1, len(curve["x"]))
    kept = np.zeros(count, dtype=bool)
    for column in curve.values():
        values = column[:count]
        span = np.fmax.reduce(values, initial=-np.inf) - np.fmin.reduce(values, initial=np.inf)
        if column is curve["x"] and count:  # the row past the end may be far past it
            span = min(values[-1], end) - values[0]
        for rows in blocks(count - 1):
            cell = np.floor(values[rows.start : rows.stop + 1] * (CELLS / span if span > 0 else 1))
            blank = np.isnan(cell)
            kept[1:][rows] |= (cell[1:] != cell[:-1]) & ~(blank[1:] & blank[:-1])
    kept[:1] = kept[-2:] = True
    chosen = np.flatnonzero(kept)
    return pd.DataFrame({name: column[chosen] for name, column in curve.items()})
