"""The permutation test that calibrates Costella's comparison for looking along the whole curve."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from survlib.stats.arrays import Flags, Floats, Ints
from survlib.stats.piecewise import count_se
from survlib.stats.piecewise_fit import piece_ends
from survlib.stats.risk import FollowUp
from survlib.stats.tails import ALPHA

BATCH = 250_000  # draws times subjects: enough to hide Python's cost, and few enough for the cache
BAND = 10  # subjects, neighbours in order of entry
SAME = 1e-9  # a draw that misses the observed value by round-off is as large


@dataclass(frozen=True)
class Calibration:
    """The permutation test's p, and its critical value.

    The largest |z| is beyond `threshold` exactly when p is below ALPHA.
    """

    p: float
    threshold: float


def calibrate(observed: float, draws: Floats) -> Calibration:
    """Compare the observed largest |z| with those of the permutations.

    With too few draws for any p to be below ALPHA, the threshold is NaN.
    """
    p = (1 + np.count_nonzero(draws >= observed - SAME)) / (1 + len(draws))
    place = math.ceil(ALPHA * (1 + len(draws)) - SAME) - 1
    return Calibration(p, float(np.sort(draws)[-place]) if place else np.nan)


def exchangeable(subjects: FollowUp, stratum: Ints) -> Ints:
    """The strata, cut into bands of subjects who entered at about the same time.

    The model of a group that enters late is carried back over time that it barely saw. Shuffles
    that evened out entry would lose that bias, and so take it for a difference.
    """
    if subjects.entry is None:
        return stratum
    cells, cell, sizes = np.unique(
        np.column_stack([stratum, subjects.entry]), axis=0, return_inverse=True, return_counts=True
    )
    before = np.cumsum(sizes) - sizes
    first = before[np.searchsorted(cells[:, 0], cells[:, 0])]
    middle_rank = before - first + sizes // 2  # in the stratum, so that ties stay together
    return np.unique(first + middle_rank // BAND, return_inverse=True)[1][cell]


def permuted_max_z(
    subjects: FollowUp, member: Flags, stratum: Ints, origin: float, *, draws: int, seed: int
) -> Floats:
    """The largest |z| of each shuffle of `member`, which marks one of two groups, within strata."""
    entry = [] if subjects.entry is None else [subjects.entry]
    order = np.lexsort([stratum, *entry, subjects.event, subjects.time])
    pooled = PooledGroups(subjects.take(order), origin)
    batches = _shuffles(member[order], stratum[order], draws, seed)
    return np.concatenate([pooled.max_z(batch) for batch in batches])


def _shuffles(member: Flags, stratum: Ints, draws: int, seed: int) -> Iterator[Flags]:
    """Yield batches of permutations of `member` within strata, one to a row.

    They depend on how many each group has in each stratum, but not on which group is marked.
    """
    lead = np.bincount(stratum, 2.0 * member - 1)[stratum]
    if lead[np.argmax(lead != 0)] > 0:
        member = ~member
    labels = member[np.lexsort([member, stratum])]
    random, size = np.random.Generator(np.random.PCG64(seed)), max(BATCH // len(member), 1)
    for done in range(0, draws, size):
        keys = random.random((min(size, draws - done), len(member)))
        shuffled = np.empty(keys.shape, dtype=bool)
        np.put_along_axis(shuffled, np.argsort(keys + 2 * stratum, axis=1), labels[None], axis=1)
        yield shuffled


class PooledGroups:
    """Two groups' subjects in order of time, ready to be split between the groups in many ways."""

    def __init__(self, subjects: FollowUp, origin: float) -> None:
        self._subjects, self._origin = subjects, origin
        entry = np.zeros(len(subjects.time)) if subjects.entry is None else subjects.entry
        self._grid = np.union1d(subjects.time, entry)
        self._by_entry = np.argsort(entry, kind="stable")
        self._entered = np.searchsorted(entry[self._by_entry], self._grid, side="right")
        self._left = np.searchsorted(subjects.time, self._grid, side="right")
        failing = np.unique(subjects.time[subjects.event])
        self._looks = failing[failing > origin]
        # Pieces close only at events, so those times and the end are all that a fit needs.
        self._corners = np.searchsorted(self._grid, np.union1d(failing, self._grid[-1:]))

    def max_z(self, member: Flags) -> Floats:
        """The largest |z| for each row of `member`, which marks one group's subjects.

        It is 0 if the two groups are never followed together.
        """
        both = np.concatenate([member, ~member])
        time = self._subjects.time
        last = time[len(time) - 1 - both[:, ::-1].argmax(axis=1)]
        common = np.tile(np.minimum(*np.split(last, 2)), 2)[:, None]
        (one, other), variances = (np.split(v, 2) for v in self._cumulative_hazards(both, common))
        with np.errstate(invalid="ignore"):
            z = np.abs(one - other) / np.sqrt(np.add(*variances))
        z[:, :-1][self._looks > common[: len(member)]] = 0
        return np.where(common[: len(member), 0] > self._origin, z.max(axis=1), 0)

    def _cumulative_hazards(self, member: Flags, common: Floats) -> tuple[Floats, Floats]:
        """Λ and its variance for each row, at each event and then at the last common time."""
        end, hazard, se = self._pieces(member)
        start = np.maximum(np.insert(end[:, :-1], 0, 0, axis=1), self._origin)
        length = np.maximum(np.minimum(end, self._grid[-1]) - start, 0)
        place = np.arange(end.size).reshape(end.shape)
        looks_in = np.diff(np.searchsorted(self._looks, end, side="right"), axis=1, prepend=0)
        piece = np.column_stack(
            [
                np.repeat(place, looks_in.ravel()).reshape(len(end), -1),
                place[:, 0] + (end < common).sum(axis=1),
            ]
        )
        into = np.column_stack([np.tile(self._looks, (len(end), 1)), common]) - start.take(piece)

        def so_far(whole: Floats) -> Floats:
            return np.insert(np.cumsum(whole, axis=1)[:, :-1], 0, 0, axis=1).take(piece)

        return (
            so_far(hazard * length) + hazard.take(piece) * into,
            so_far((se * length) ** 2) + (se.take(piece) * into) ** 2,
        )

    def _pieces(self, member: Flags) -> tuple[Floats, Floats, Floats]:
        """Each row's ends, hazards and errors. Its last piece, and any padding, ends at ∞."""
        staying = _counts(member[:, self._by_entry], self._entered) - _counts(member, self._left)
        tau = np.zeros(staying.shape)
        np.cumsum(staying[:, :-1] * np.diff(self._grid), axis=1, out=tau[:, 1:])
        tau, time = tau[:, self._corners], self._grid[self._corners]
        failures = _counts(member & self._subjects.event, self._left[self._corners])
        steps = (np.diff(failures, axis=1, prepend=0) > 0) & (time > 0)
        closes = piece_ends(tau, failures, steps) & (tau < tau[:, -1:])

        count = closes.sum(axis=1, keepdims=True)
        closed = np.arange(count.max() + 1) < count
        column = np.full(closed.shape, len(time) - 1)
        column[closed] = closes.nonzero()[1]
        exposure, events = (
            np.diff(np.take_along_axis(totals, column, axis=1), axis=1, prepend=0)
            for totals in (tau, failures)
        )
        exposure[exposure == 0] = np.inf
        return (
            np.where(closed, time[column], np.inf),
            events / exposure,
            count_se(events) / exposure,
        )


def _counts(marks: Flags, among_first: Ints) -> Ints:
    """For each row, how many are marked among its first so many subjects."""
    running = np.zeros((len(marks), marks.shape[1] + 1), dtype=np.int64)
    np.cumsum(marks, axis=1, out=running[:, 1:])
    return running[:, among_first]
