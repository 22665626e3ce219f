import math

import pytest

from survlib.analysis import numbers
from survlib.analysis.rows import Row
from survlib.report import cells
from survlib.report.cells import Count, Limits, NotEstimable, Percentage, Phrase, PValue, Time
from survlib.report.html.table_layout import aligned, aligned_header
from survlib.report.table import LEFT_OUT, Block, Table, plain_table


def test_each_kind_of_cell_keeps_its_number_and_rounds_it_by_its_own_rule():
    row = [Count(1234), Time(5.70294), Percentage(0.9999), PValue(0.0004), Time(math.nan)]
    assert [cell.text for cell in row] == ["1,234", "5.70", ">99.9", "<0.001", "–"]
    assert row[3].value == 0.0004
    ratio = Row("", estimate=0.0934, lower=0.031, upper=1234)
    assert [cell.text for cell in cells.ratio_with_limits(ratio)] == ["0.093", "0.031 to >1,000"]
    median = Row("", lower=7.5)
    assert [cell.text for cell in cells.quantile_with_limits(median)] == ["NR", "7.5 to NR"]


def test_each_reason_for_a_cell_that_is_not_estimable_gets_one_footnote():
    title = Phrase("Sex (interaction ", NotEstimable("one subgroup"), ")")
    rows = [[NotEstimable("no events")], LEFT_OUT, [NotEstimable("one subgroup")], [NotEstimable()]]
    table = Table(["x"], [Block(title, rows)], text_columns=0)
    assert table.text_of(title) == "Sex (interaction NE (1))"
    assert [table.text_of(*row) for row in rows if row] == ["NE (2)", "NE (1)", "NE"]
    assert table.footnote == "NE, not estimable: (1) one subgroup; (2) no events."
    assert table.shortened


def paddings(*column):
    ((_, rows),) = aligned(plain_table(["", "x"], [["", cell] for cell in column]))
    return [row[1].padding for row in rows]


def test_cells_are_padded_to_line_up_on_the_point():
    """A digit is half an em wide, and the point a quarter."""
    column = Time(1.25), Time(10.5), Count(7), Time(math.nan, unknown="NR")
    assert paddings(*column) == pytest.approx([0, 0.5, 1.25, 1.25], abs=0.02)
    limits = (Limits(Row("", lower=lower, upper=9), numbers.duration) for lower in (1.5, 2))
    assert paddings(*limits) == pytest.approx([0, 0.75], abs=0.02)


def test_words_that_look_like_a_number_are_not_lined_up_as_one():
    assert paddings("1.2345", Count(7)) == [0, 0]


def test_a_header_stands_over_its_numbers():
    def header(*column):
        return aligned_header(plain_table(["", "0"], [["", cell] for cell in column]))[1].padding

    assert header(Count(100), Count(7)) == pytest.approx(0.5, abs=0.05)  # over the middle digit
    # Among long cells, it starts where they all do, so as to be over the short one too.
    long = Phrase(Count(7), "0" * 10)
    assert header(long, Count(7)) == pytest.approx(5, abs=0.08)
