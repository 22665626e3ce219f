import math

import numpy as np
import pytest
from scipy import integrate, stats

from survlib.stats.maxcombo import chance_of_any_beyond, maxcombo
from survlib.stats.risk import FollowUp
from tests.helpers import late_entrants

LIMITS = [0.1, 1, 2.2, 5, 10, 20, 37]


def compare(time, event, member, stratum=None):
    subjects = FollowUp(np.array(time, float), np.array(event, bool))
    return maxcombo(subjects, np.array(member, bool), np.array(stratum or [0] * len(time)))


def within_a_percent(p):
    return pytest.approx(p, rel=0.01, abs=0)


def test_worked_on_paper():
    # The group is 2 of 4 at risk at time 1, 1 of 3 at time 2, and 1 of 2 at time 3.
    excess, variance = np.array([1 / 2, -1 / 3, 1 / 2]), np.array([1 / 4, 2 / 9, 1 / 4])
    before = np.array([1, 3 / 4, 1 / 2])
    weights = np.array([np.ones(3), 1 - before, before, before * (1 - before)])
    result = compare([3, 1, 2, 4], [1, 1, 1, 0], [1, 1, 0, 0])
    assert result.z == pytest.approx(weights @ excess / np.sqrt(weights**2 @ variance))


def test_with_one_event_time_it_is_the_log_rank_test():
    result = compare([1, 2, 2, 2], [1, 0, 0, 0], [1, 1, 0, 0])
    assert result.z == pytest.approx([1, math.nan, 1, math.nan], nan_ok=True)
    assert result.p == within_a_percent(2 * stats.norm.sf(1))


def test_groups_that_share_no_stratum_have_no_test():
    result = compare([3, 1, 2, 4], [1, 1, 1, 0], [1, 1, 0, 0], stratum=[0, 0, 1, 1])
    assert np.isnan([result.largest, result.p]).all()


def test_no_difference_at_all_has_a_p_of_1():
    result = compare([1, 2, 3] * 2, [1] * 6, [1, 1, 1, 0, 0, 0])
    assert (result.largest, result.p) == pytest.approx((0, 1))


@pytest.mark.parametrize("seed", range(5))
def test_it_depends_on_neither_the_order_of_rows_nor_the_reference(seed):
    subjects, random = late_entrants(seed), np.random.default_rng(seed)
    size = len(subjects.time)
    member, stratum = random.random(size) < 0.5, random.integers(3, size=size)
    order = random.permutation(size)
    one = maxcombo(subjects, member, stratum)
    other = maxcombo(subjects.take(order), ~member[order], stratum[order])
    assert [*one.z, one.p] == pytest.approx([*-other.z, other.p])


@pytest.mark.parametrize("limit", LIMITS)
def test_copies_of_one_normal_have_its_tail(limit):
    assert chance_of_any_beyond(limit, np.ones((4, 4))) == within_a_percent(
        2 * stats.norm.sf(limit)
    )


@pytest.mark.parametrize("limit", LIMITS)
@pytest.mark.parametrize("count", [1, 2, 3])
def test_independent_normals_have_sidaks_tail(limit, count):
    p = -math.expm1(count * math.log1p(-2 * stats.norm.sf(limit)))
    assert chance_of_any_beyond(limit, np.eye(count)) == within_a_percent(p)


@pytest.mark.parametrize("limit", LIMITS)
@pytest.mark.parametrize("angles", [(0, 0.02, 0.05, 0.1), (0, 0.3, 0.9, 1.2)])
def test_normals_in_one_plane_have_the_tail_of_a_polygon(limit, angles):
    # Each side is the nearest for half of the gap to each neighbour, and the chance that a normal
    # point in the plane is further out than r is exp(−r²/2).
    def beyond(angle):
        return math.exp(-((limit / math.cos(angle)) ** 2) / 2)

    gaps = np.diff(angles, append=math.pi)
    p = sum(integrate.quad(beyond, 0, gap / 2, epsabs=0)[0] for gap in gaps) * 2 / math.pi
    correlation = np.cos(np.subtract.outer(angles, angles))
    assert chance_of_any_beyond(limit, correlation) == within_a_percent(p)
