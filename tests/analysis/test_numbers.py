import math

import pytest

from survlib.analysis import numbers
from survlib.analysis.rows import Row


@pytest.mark.parametrize(
    ("write", "value", "text"),
    [
        (numbers.two_decimals, 2.675, "2.68"),  # the float is a little under 2.675
        (numbers.two_decimals, -0.001, "0.00"),
        (numbers.two_decimals, -1234.5, "−1,234.50"),
        (numbers.two_decimals, math.nan, "–"),
        (numbers.p_value, 0.00099, "<0.001"),
        (numbers.p_value, 0.0065, "0.007"),
        (numbers.p_value, 0.04996, "0.04996"),
        (numbers.p_value, 0.0503, "0.0503"),
        (numbers.p_value, math.nan, "–"),
        (numbers.percent, 0.9999, ">99.9"),
        (numbers.percent, 0.0001, "<0.1"),
        (numbers.percent, 1, "100.0"),
        (numbers.duration, 8, "8"),
        (numbers.duration, 100, "100"),
        (numbers.duration, 5.70294, "5.70"),
        (numbers.duration, 0.0041234, "0.00412"),
        (numbers.duration, 1379.8603, "1,379.9"),
        (numbers.significant, 0.0941176, "0.0941"),
    ],
)
def test_writing(write, value, text):
    assert write(value) == text


@pytest.mark.parametrize(
    ("p", "level", "text"),
    [
        (0.02504, 0.025, "0.02504"),
        (0.0012, 0.001, "0.0012"),
        (0.0009, 0.001, "<0.001"),
        (0.0006, 0.000404, "0.00060"),
        (0.0004, 0.000404, "0.000400"),
        (0.00005, 0.000404, "<0.0001"),
        (3.21e-9, 6.26e-17, "3.2e−9"),
        (1e-20, 6.26e-17, "<1e−17"),
        (0.024, 0, "0.024"),
        (0.9999, 0.025, ">0.999"),
        (1, 0.05, "1.000"),
    ],
)
def test_a_p_shows_on_which_side_of_its_level_it_lies(p, level, text):
    assert numbers.p_value(p, level) == text


def test_a_nominal_level_has_digits_enough_for_the_p_beside_it():
    assert numbers.nominal_level(0.0222372, [0.002]) == "0.0222"
    assert numbers.nominal_level(0.0222372, [0.02222]) == "0.02224"
    assert numbers.nominal_level(6.2649e-17, [0.02, math.nan]) == "6.26e−17"


@pytest.mark.parametrize(
    ("median", "text"),
    [
        ((5.70294, 4.23819, 6.98699), "5.7 4.2 7.0"),
        ((11.2742, 10.9158, 12.5722), "11.3 10.9 12.6"),
        ((5.70294, 5.65123, 5.75345), "5.70 5.65 5.75"),
        ((1379.86, 1101.2, 1720.7), "1,380 1,101 1,721"),
        ((8, 4, 11), "8 4 11"),
        ((0.0412, 0.0213, 3.01), "0.04 0.02 3.01"),
        ((math.nan, 7.4634, math.nan), "– 7.5 –"),
    ],
)
def test_a_median_has_the_digits_that_its_interval_supports(median, text):
    write = numbers.quantile_rounding(Row("", estimate=median[0], lower=median[1], upper=median[2]))
    assert " ".join(map(write, median)) == text


def test_a_limit_shows_on_which_side_of_1_and_of_the_margin_it_lies():
    row = Row("", estimate=0.8, lower=0.641, upper=0.9982)
    assert numbers.ratio_interval(row) == "0.64 to 0.998"
    assert numbers.ratio_within(row._replace(upper=1.2512), 1.2512, margin=1.25) == "1.251"
