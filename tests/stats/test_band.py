import math

import numpy as np
import pytest
from scipy import stats

from survlib.stats.band import Band, simultaneous_band
from survlib.stats.intervals import Span
from survlib.stats.risk import FollowUp, risk_table
from tests.helpers import late_entrants, risk, section_from


def band_of(one, other, confidence=0.95):
    return simultaneous_band(one, other, confidence, seed=1)


def failing(times, survivors):
    """These failures, and some subjects who outlast them all."""
    return risk([*times, *[1e6] * survivors], [1] * len(times) + [0] * survivors)


def entering(*batches):
    """Each batch is an entry, a time, whether it ends in the event, and how many subjects."""
    entry, time, event, count = np.array(batches, dtype=float).T
    subjects = FollowUp(time, event == 1, entry)
    return risk_table(subjects.take(np.repeat(np.arange(len(count)), count.astype(int))))


@pytest.mark.parametrize("confidence", [0.8, 0.95])
def test_at_one_time_it_joins_two_exact_binomial_intervals(confidence):
    band = band_of(failing([1] * 4, 16), failing([1] * 15, 15), confidence)
    assert band.threshold == pytest.approx(stats.norm.isf((1 - confidence) / 2), abs=0.06)
    level = 1 - 2 * stats.norm.sf(band.threshold)
    one, other = (stats.binomtest(*counts).proportion_ci(level) for counts in ((16, 20), (15, 30)))
    assert band.difference == pytest.approx([0.3])
    assert band.lower == pytest.approx([0.3 - math.hypot(0.8 - one.low, other.high - 0.5)])
    assert band.upper == pytest.approx([0.3 + math.hypot(one.high - 0.8, 0.5 - other.low)])


def test_a_curve_at_0_or_1_has_the_limits_of_its_number_at_risk():
    band = band_of(failing([1] * 5 + [2] * 12, 0), failing([], 20))
    assert (band.time.tolist(), band.difference.tolist(), band.lower.tolist()) == ([2], [-1], [-1])
    tail = stats.norm.sf(band.threshold)
    assert band.upper == pytest.approx([math.hypot(1 - tail ** (1 / 12), 1 - tail ** (1 / 20)) - 1])
    assert band.threshold == pytest.approx(stats.norm.isf(0.025))


def test_it_runs_from_the_tenth_event_until_a_group_has_under_ten_at_risk():
    band = band_of(failing(range(1, 16), 0), failing(np.arange(1, 16) + 0.5, 30))
    assert band.time.tolist() == [5.5, 6]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (failing(range(1, 6), 50), failing(range(1, 5), 50)),
        (failing(range(1, 30), 50), failing([], 9)),
        (failing([], 50), failing([], 50)),
        (entering((0, 1, 1, 30)), entering((1, 2, 1, 30))),
    ],
    ids=["nine events", "nine subjects", "no events", "never at risk together"],
)
def test_too_few_have_no_band(one, other):
    assert band_of(one, other) is None


def test_of_many_times_it_keeps_a_thousand_spread_evenly_by_rank():
    times = np.arange(1, 3008.0) ** 1.5  # 2,998 from the tenth, which is 1 + 3 × 999
    band = band_of(failing(times[::2], 500), failing(times[1::2], 500))
    assert band.time.tolist() == times[9::3].tolist()
    assert band.difference[-1] == pytest.approx(500 / 2004 - 500 / 2003)


def test_the_events_between_kept_times_count_towards_the_threshold():
    times = np.arange(1, 3008.0)
    band = band_of(failing(times, 500), failing([], 20))
    # The second curve has no error, so the first's S cancels. Each event has its own normal here.
    at_risk = 3507 - np.arange(3007)
    terms = 1 / (at_risk * (at_risk - 1))
    errors = np.cumsum(np.sqrt(terms) * np.random.default_rng(0).normal(size=(4000, 3007)), axis=1)
    largest = np.abs(errors / np.sqrt(np.cumsum(terms)))[:, 9::3].max(axis=1)
    assert np.mean(largest > band.threshold) == pytest.approx(0.05, abs=0.015)


@pytest.mark.parametrize("seed", range(6))
def test_swapping_the_groups_mirrors_it(seed):
    cohorts = [late_entrants(seed + 10 * k, most=2000) for k in (1, 2)]
    one, other = (risk_table(c if seed % 2 else FollowUp(c.time, c.event)) for c in cohorts)
    band, swapped = band_of(one, other), band_of(other, one)
    assert (band.threshold, band.start) == (swapped.threshold, swapped.start)
    assert band.lower.tolist() == (-swapped.upper).tolist()
    assert [-span.sign for span in band.spans()] == [span.sign for span in swapped.spans()]


def test_the_order_of_rows_does_not_matter(tmp_path):
    random = np.random.default_rng(0)
    rows = [f"{random.integers(20)},{int(random.random() < 0.7)},{'ab'[k % 2]}" for k in range(90)]
    one, other = (
        section_from(tmp_path, " ".join(["t,e,g", *lines]), group="g", permutations=0).tables.frames
        for lines in (rows, random.permutation(rows))
    )
    assert len(one["difference"])
    assert one["difference"].equals(other["difference"])


def test_with_delayed_entry_the_curves_start_once_both_groups_have_ten_at_risk():
    early = entering((0, 1, 1, 20), (0, 2, 1, 5), (0, 3, 1, 6), (0, 9, 0, 14))
    late = entering((0, 1, 1, 1), (0, 9, 0, 1), (2, 3, 1, 4), (2, 9, 0, 5))
    band = band_of(early, late)
    assert (band.start, band.events_before_start, band.time.tolist()) == (2, 26, [3])
    assert band.difference == pytest.approx([14 / 20 - 6 / 10])


def test_a_span_ends_at_the_next_time_that_includes_0_or_at_the_last():
    middle = np.array([2, 2, 0, 1, -2, 0, -2, -2.0])
    band = Band(np.arange(1, 9.0), middle, middle - 1, middle + 1, 2.5, 0, 0)
    ends = [(1, 3, -1), (5, 6, 1), (7, 8, 1)]
    assert band.spans() == [Span(start=start, end=end, sign=sign) for start, end, sign in ends]
