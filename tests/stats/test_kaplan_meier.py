"""Small cases, worked on paper."""

import math

import numpy as np
import pytest

from survlib.stats.kaplan_meier import kaplan_meier
from survlib.stats.life_tables import actuarial_table, product_limit_table
from survlib.stats.roundoff import merge_near_ties
from tests.helpers import risk

SIMPLE = risk([1, 1.2, 3.4, 3.7, 3.9, 4.1, 5.8, 6.1, 6.3, 7], [0, 1, 0, 0, 1, 1, 0, 0, 1, 0])


def test_event_comes_before_a_tied_censoring_and_counts_at_time_zero():
    curve = kaplan_meier(risk([2, 0, 2, 5], [0, 1, 1, 0])).curve
    assert curve.estimate == pytest.approx([3 / 4, 1 / 2, 1 / 2])
    assert curve.se[1] == pytest.approx(math.sqrt(1 / 12 + 1 / 6) / 2)


def test_round_off_does_not_split_a_tie():
    time = merge_near_ties(np.array([0.1 + 0.2, 0.3, 1]))
    assert kaplan_meier(risk(time, [1, 0, 0])).curve.at(0.3).estimate == pytest.approx(2 / 3)


def test_a_curve_at_zero_has_no_error_and_stays_there():
    curve = kaplan_meier(risk([1, 2], [1, 1])).curve
    value = curve.at(99)
    assert curve.reaches(99)
    assert value.estimate == 0
    assert np.isnan([value.se, value.lower, value.upper]).all()


def test_survival_is_unknown_past_follow_up():
    curve = kaplan_meier(SIMPLE).curve
    assert curve.at(7).estimate == pytest.approx(8 / 27)
    assert [curve.reaches(time) for time in (7, 7 + 1e-9, 7.01)] == [True, True, False]


def test_restricted_mean_is_the_area_and_each_event_adds_error_for_the_area_after_it():
    km = kaplan_meier(risk([1, 2, 3, 5], [1, 0, 1, 0]))  # 1, then 3/4 from 1, then 3/8 from 3
    variance = (3 / 2 + 3 / 8) ** 2 / (4 * 3) + (3 / 8) ** 2 / (2 * 1)
    assert km.restricted_mean(0, 4) == pytest.approx((1 + 3 / 2 + 3 / 8, math.sqrt(variance)))
    variance = (3 / 4 + 3 / 8) ** 2 / (4 * 3) + (3 / 8) ** 2 / (2 * 1)
    assert km.restricted_mean(2, 4) == pytest.approx((3 / 4 + 3 / 8, math.sqrt(variance)))


@pytest.mark.parametrize(
    ("event", "median"),
    [([1, 1, 1, 1], 2.5), ([1, 1, 0, 1], 3), ([1, 1, 0, 0], math.nan), ([0, 1, 1, 0], 3)],
)
def test_median_of_a_flat_curve(event, median):
    found = kaplan_meier(risk([1, 2, 3, 4], event)).quantile(0.5).estimate
    assert found == pytest.approx(median, nan_ok=True)


def test_midpoint_denominator():
    # Halfway back from each failure, at 0.6, 2.55, 4 and 5.2, there are 10, 8, 5 and 4 at risk.
    table = product_limit_table(kaplan_meier(SIMPLE, midpoint=True))
    assert table.denominator.tolist() == [10, 10, 8, 5, 4]
    assert table.survival == pytest.approx([1, 0.9, 0.7875, 0.63, 0.4725])


def test_actuarial_table_counts_the_censored_as_half():
    table = actuarial_table(SIMPLE, 3.5)
    assert table.entering.tolist() == [10, 7, 1]
    assert table.at_risk.tolist() == [9, 5.5, 0.5]
    assert table.survival == pytest.approx([8 / 9, 8 / 9 * 2.5 / 5.5, 8 / 9 * 2.5 / 5.5])
    assert table.se[0] == pytest.approx(8 / 9 * math.sqrt(1 / 72))
