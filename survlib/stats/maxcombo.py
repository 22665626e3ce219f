"""The MaxCombo test: the largest of four weighted log-rank statistics (Lin and others 2020)."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from survlib.stats.arrays import Flags, Floats, Ints, ratio_or_nan
from survlib.stats.risk import FollowUp
from survlib.stats.risk_sets import risk_sets
from survlib.stats.tails import normal_tail

POWERS = ((0, 0), (0, 1), (1, 0), (1, 1))  # Fleming and Harrington's rho and gamma
RANK = 3  # of their covariance, since the first weight is the sum of the next two
DIRECTIONS = 40_000  # neighbours are 0.013 radians apart, against a peak about 1/z wide


@dataclass(frozen=True)
class MaxCombo:
    """`z` has a value for each of `POWERS`, which is below 0 if the group had fewer events.

    It is NaN where the weight is 0 at every event that compares the groups.
    """

    z: Floats
    p: float

    @property
    def largest(self) -> float:
        """The largest |z|, or NaN if there is none."""
        return float(np.fmax.reduce(np.abs(self.z)))


def maxcombo(subjects: FollowUp, member: Flags, stratum: Ints) -> MaxCombo:
    """Compare the group that `member` marks with the other subjects, within strata."""
    sets = risk_sets(subjects, stratum)
    own = sets.take(member)
    failed, total = sets.sum_failing(), sets.sum_at_risk()
    share = own.sum_at_risk() / total
    excess = own.sum_failing() - failed * share
    variance = share * (1 - share) * failed * (total - failed) / np.maximum(total - 1, 1)

    stratum_of_set = np.empty(sets.size, dtype=np.int64)
    stratum_of_set[sets.failing_in] = stratum[sets.failing]
    after = pd.Series(1 - failed / total).groupby(stratum_of_set).cumprod()
    before = after.groupby(stratum_of_set).shift(fill_value=1).to_numpy()
    weights = np.array([before**rho * (1 - before) ** gamma for rho, gamma in POWERS])

    covariance = np.einsum("it,jt->ij", weights * variance, weights)
    se = np.sqrt(np.diag(covariance))
    z, varies = ratio_or_nan((weights * excess).sum(axis=1), se), se > 0
    if not varies.any():
        return MaxCombo(z, math.nan)
    correlation = covariance[np.ix_(varies, varies)] / np.outer(se[varies], se[varies])
    return MaxCombo(z, chance_of_any_beyond(np.abs(z[varies]).max(), correlation))


def chance_of_any_beyond(limit: float, correlation: Floats) -> float:
    """The chance that any of some standard normals, of rank 3 or less, is beyond ±`limit`.

    They are the shadows of one normal point in space. Given its direction, the chance is a
    chi-square tail of its length, and that is averaged over an even grid of directions. No tail is
    found by subtraction, so a tiny p has the same relative error as a large one.
    """
    amounts, axes = np.linalg.eigh(correlation)
    loadings = (axes * np.sqrt(np.maximum(amounts, 0)))[:, ::-1][:, :RANK]
    loadings *= np.where(loadings[0] < 0, -1, 1)  # an eigenvector's sign is the library's choice
    shadows = np.einsum("ik,kd->id", loadings, _half_sphere()[: loadings.shape[1]])
    length = limit / np.abs(shadows).max(axis=0)
    tail = 2 * normal_tail(length) + math.sqrt(2 / math.pi) * length * np.exp(-(length**2) / 2)
    return min(float(tail.mean()), 1.0)


def _half_sphere() -> Floats:
    """Unit vectors, one to a column, spread evenly over half the sphere on a golden spiral."""
    step = np.arange(DIRECTIONS) + 0.5
    height, angle = step / DIRECTIONS, step * math.pi * (3 - math.sqrt(5))
    radius = np.sqrt(1 - height**2)
    return np.array([height, radius * np.cos(angle), radius * np.sin(angle)])
