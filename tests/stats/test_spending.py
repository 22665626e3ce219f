import math

import pytest
from scipy import integrate, stats

from survlib.stats.spending import boundaries

ALPHA = 0.025
SPENT = {
    "obrien_fleming": lambda t: 2 * stats.norm.sf(stats.norm.isf(ALPHA / 2) / math.sqrt(t)),
    "pocock": lambda t: ALPHA * math.log(1 + (math.e - 1) * t),
}


def critical(events, planned, spending):
    return boundaries(events, [count / planned for count in events], ALPHA, spending)


def first_crossing_at_second(events, z):
    """The chance of being below z[0] and then above z[1], as an integral over the second."""
    r = math.sqrt(events[0] / events[1])
    spread = math.sqrt(1 - r**2)

    def density(x):
        return stats.norm.pdf(x) * stats.norm.cdf((z[0] - r * x) / spread)

    end = min(z[1] + 10, (z[0] + 10 * spread) / r)
    return integrate.quad(density, z[1], end, epsabs=0, epsrel=1e-10)[0]


def test_five_equal_looks_give_the_published_boundaries():
    found = critical([100, 200, 300, 400, 500], 500, "obrien_fleming")
    assert found == pytest.approx([4.877, 3.357, 2.680, 2.290, 2.031], abs=5e-4)


@pytest.mark.parametrize("spending", SPENT)
def test_one_last_look_is_the_plain_test(spending):
    assert critical([80], 80, spending) == pytest.approx([stats.norm.isf(ALPHA)])


@pytest.mark.parametrize("spending", SPENT)
@pytest.mark.parametrize(
    "events",
    [(5000, 10_000), (100, 200), (100, 101), (1000, 1001), (9999, 10_000), (50, 10_000)],
    ids=str,
)
def test_two_looks_spend_what_is_planned_however_early_or_close(events, spending):
    z = critical(events, 10_000, spending)
    first, both = (SPENT[spending](count / 10_000) for count in events)
    assert stats.norm.sf(z[0]) == pytest.approx(first, rel=1e-9, abs=0)
    assert first_crossing_at_second(events, z) == pytest.approx(both - first, rel=1e-6, abs=0)


def test_a_look_that_spends_less_than_any_float_has_a_boundary_and_changes_no_other():
    first, *later = critical([1, 2, 5000, 10_000], 10_000, "obrien_fleming")
    # Φ(−z) = 2Φ(−x), and far out Φ(−x) falls by the factor e for each step of 1/x.
    x = 100 * stats.norm.isf(ALPHA / 2)
    assert first == pytest.approx(x - math.log(2) / x)
    assert later[1:] == pytest.approx(critical([5000, 10_000], 10_000, "obrien_fleming"))


@pytest.mark.parametrize("spending", SPENT)
def test_a_look_just_after_another_hardly_moves_the_last_boundary(spending):
    with_it = critical([5000, 5001, 10_000], 10_000, spending)
    assert with_it[-1] == pytest.approx(critical([5001, 10_000], 10_000, spending)[-1], abs=1e-4)
