"""Tests and their tail probabilities, computed directly so that a small p is never 0."""

from dataclasses import dataclass
from types import ModuleType

import numpy as np
from numpy.typing import ArrayLike

from survlib.stats.arrays import Floats

ALPHA = 0.05
RANK_TOLERANCE = 1e-9


@dataclass(frozen=True)
class ChiSquare:
    """A chi-square test. With no degrees of freedom there is nothing to test, and it is NaN."""

    statistic: float = np.nan
    df: int = 0

    @property
    def p(self) -> float:
        return float(special().chdtrc(self.df, self.statistic))


def normal_p(z: float) -> float:
    """The two-sided p of a standard normal z."""
    return float(2 * special().ndtr(-abs(z)))


def normal_tail(z: ArrayLike) -> Floats:
    """The chance that a standard normal is above each z."""
    return np.asarray(special().ndtr(np.negative(z)))


def normal_quantile(share: float) -> float:
    return float(special().ndtri(share))


def score_test(score: Floats, covariance: Floats, sizes: Floats | None = None) -> ChiSquare:
    """The score test U V⁻¹ U, whose degrees of freedom are the rank of V.

    Round-off is judged beside `sizes`, by default each score's own variance, so that a tiny group
    beside a huge one is not taken for it.
    """
    sizes = np.diag(covariance) if sizes is None else sizes
    informative = sizes > 0
    scale = np.sqrt(sizes[informative])
    scaled = covariance[np.ix_(informative, informative)] / np.outer(scale, scale)
    variances, directions = np.linalg.eigh(scaled)
    kept = variances > RANK_TOLERANCE
    if not kept.any() or variances[0] < -RANK_TOLERANCE:
        return ChiSquare()
    scores = directions.T @ (score[informative] / scale)
    return ChiSquare(float(np.sum(scores[kept] ** 2 / variances[kept])), int(kept.sum()))


def holm(p: Floats) -> Floats:
    """Holm's step-down adjustment. A test that could not be made, NaN, is not counted."""
    order = np.argsort(p)[: np.count_nonzero(~np.isnan(p))]
    adjusted = p.copy()
    adjusted[order] = np.minimum(np.maximum.accumulate(p[order] * np.arange(len(order), 0, -1)), 1)
    return adjusted


def special() -> ModuleType:
    """scipy.special, imported on first use to spare steps that only show results 0.2 seconds."""
    from scipy import special

    return special
