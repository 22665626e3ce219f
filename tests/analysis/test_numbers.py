import math

import pytest

from survlib.analysis import numbers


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
