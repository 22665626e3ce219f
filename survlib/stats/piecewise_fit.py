"""Choosing the pieces of Costella's model (section 2.3 of the paper).

The cumulative failure graph is a staircase against patient-time. A piece is a straight line that
stays within two standard errors of it, with failures and patient-time counted from the piece's
own start. One staircase may have thousands of pieces, and the permutation test has thousands of
staircases. So the rule is written once, and walked in two ways.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from survlib.stats.arrays import Flags, Floats, Ints
from survlib.stats.piecewise import PiecewiseHazard, count_se
from survlib.stats.risk import RiskTable

# In failures. A line that touches a limit passes, whatever round-off the unit of time brings.
TOUCH = 1e-9
FIRST_WINDOW, WINDOW_GROWTH = 48, 3


def fit_piecewise_hazard(risk: RiskTable, begin: float | None = None) -> PiecewiseHazard | None:
    """Fit the model from `begin` (by default the first entry). None if there is no patient-time."""
    if risk.last_time == 0:
        return None
    tau, failures = risk.patient_time, np.cumsum(risk.events)
    # Failures at time 0 have no patient-time; the running count carries them into the first step.
    steps = np.flatnonzero((risk.events > 0) & (risk.time > 0))
    along, up = (np.append(0.0, values[steps]) for values in (tau, failures))
    closes = steps[_closing_steps(along, up, float(tau[-1]), float(failures[-1]))]
    closes = np.union1d(closes, [len(tau) - 1])
    return PiecewiseHazard(
        risk.first_entry if begin is None else begin,
        risk.time[closes],
        np.diff(tau[closes], prepend=0.0),
        np.diff(failures[closes], prepend=0),
    )


def _test_steps(x: Floats, count: Floats) -> tuple[Flags, Floats, Floats]:
    """Which steps pass, and the least and greatest slopes that are consistent at them all.

    The steps run along the last axis, and may end in NaN. `x` is their patient-time since the
    piece began. `count` is the failures since then, and has the beginning's own 0 in front.
    """
    top, bottom = count[..., 1:], count[..., :-1]
    margin = 2 * count_se(count) + TOUCH
    # The range of slopes that are consistent at each step and at every earlier one.
    least = np.fmax.accumulate((top - margin[..., 1:]) / x, axis=-1)
    most = np.fmin.accumulate((bottom + margin[..., :-1]) / x, axis=-1)
    to_top = top / x
    passes = (least <= to_top) & (to_top <= most)
    # The line to a step's bottom meets the lower limit at earlier steps only. It is below the
    # line to the top, so the upper limits need no second test.
    passes[..., 1:] &= least[..., :-1] <= bottom[..., 1:] / x[..., 1:]
    return passes, least[..., -1], most[..., -1]


def _closing_steps(tau: Floats, failures: Floats, all_tau: float, all_failures: float) -> Ints:
    """The steps at which pieces close, for one staircase that starts with its origin.

    It looks only as far ahead as it must.
    """
    closes, first, size = [], 0, FIRST_WINDOW
    while first < len(tau) - 1:
        start, before, stop = tau[first], failures[first], first + size + 1
        passes, least, most = _test_steps(
            tau[first + 1 : stop] - start, failures[first:stop] - before
        )
        is_last = float(least) <= (all_failures - before) / (all_tau - start) <= float(most)
        failed = int(passes.argmin())
        if (is_last or passes[failed]) and stop < len(tau):
            size *= WINDOW_GROWTH
        elif is_last:
            break
        else:
            held = len(passes) if passes[failed] else max(failed, 1)
            first += held
            closes.append(first - 1)
            size = max(FIRST_WINDOW, (size + 3 * held) // 2)  # neighbours tend to be of a size
    return np.array(closes, dtype=np.int64)


def piece_ends(tau: Floats, failures: Ints, steps: Flags) -> Flags:
    """The steps at which a piece closes. Whatever follows the last of them is one more piece.

    Each row is a staircase: patient-time and failures so far, to the end of its follow-up.
    """
    stairs = _Staircases(tau, failures, steps)
    closes = np.zeros(stairs.present.shape, dtype=bool)
    first = np.zeros(len(tau), dtype=np.int64)
    rows = np.flatnonzero(stairs.length)
    while len(rows):
        held = stairs.next_piece(rows, first[rows], FIRST_WINDOW)
        first[rows] += held
        rows = rows[held > 0]
        closes[rows, first[rows] - 1] = True
        rows = rows[first[rows] < stairs.length[rows]]
    ends = np.zeros(steps.shape, dtype=bool)
    ends[steps] = closes[stairs.present]
    return ends


class _Staircases:
    """Many staircases, padded to one length so that they can be fitted together.

    Each row has its origin, then its steps, then room for a window that starts at any.
    """

    def __init__(self, tau: Floats, failures: Ints, steps: Flags) -> None:
        self.length = steps.sum(axis=1)
        longest = self.length.max()
        self.present = np.arange(longest) < self.length[:, None]
        self._end_tau, self._end_top = tau[:, -1], failures[:, -1]
        self._tau = np.full((len(tau), 1 + 2 * longest), np.nan)
        self._top = np.repeat(self._end_top[:, None].astype(float), 1 + 2 * longest, axis=1)
        for padded, values in ((self._tau, tau), (self._top, failures)):
            padded[:, 0] = 0
            padded[:, 1 : 1 + longest][self.present] = values[steps]
        self._windows = [
            sliding_window_view(padded, longest + 1, axis=1) for padded in (self._tau, self._top)
        ]

    def next_piece(self, rows: Ints, first: Ints, size: int) -> Ints:
        """How many steps the piece from `first` holds, or 0 if it runs to the end of follow-up.

        It looks `size` steps ahead, and further only where those leave the answer open.
        """
        ahead = self.length[rows] - first
        size = min(size, ahead.max())
        tau, count = (windows[rows, first, : size + 1] for windows in self._windows)
        to_end = (self._end_top[rows] - count[:, 0]) / (self._end_tau[rows] - tau[:, 0])
        passes, least, most = _test_steps(tau[:, 1:] - tau[:, :1], count - count[:, :1])
        is_last = (least <= to_end) & (to_end <= most)
        unbroken = passes.all(axis=1)
        held: Ints = np.where(unbroken, size, np.maximum(passes.argmin(axis=1), 1)) * ~is_last
        if (more := (is_last | unbroken) & (ahead > size)).any():
            held[more] = self.next_piece(rows[more], first[more], WINDOW_GROWTH * size)
        return held
