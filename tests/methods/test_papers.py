"""The figures printed in Costella (2010), Bland and Altman (1998) and Kleinbaum's chapter."""

import pytest

from tests.helpers import example


def steps(name, group):
    table = example(name).tables.of("km", group)
    return table[table["events"] > 0]


def test_costella_kaplan_meier():
    assert steps("simple", "All")["survival"].round(3).tolist() == [0.889, 0.741, 0.593, 0.296]


def test_costella_patient_time():
    curve = example("simple").tables.curve("patient_time", "All").set_index("x")["estimate"]
    assert curve[[1.0, 1.2, 7.0]].tolist() == pytest.approx([10, 11.8, 42.5])


def test_costella_constant_hazard():
    (piece,) = example("simple").statistics.all("piece_hazard", "All")
    assert (round(piece.estimate, 3), round(piece.se, 3)) == (0.094, 0.053)


def test_only_glioblastoma_breaks_and_at_ten_weeks():
    pieces = example("glioma").tables.frames["pieces"]
    assert pieces[["group", "start", "end", "patient_time", "events"]].to_numpy().tolist() == [
        ["Astrocytoma", 0, 219, 1462, 14],
        ["Glioblastoma", 0, 10, 310, 2],
        ["Glioblastoma", 10, 181, 1012, 26],
    ]


def test_glioma_difference_in_cumulative_hazard():
    z = example("glioma").pair("cumhaz_z", "Glioblastoma")
    assert (z.time, round(z.estimate, 2), round(z.p, 4)) == (181, 2.72, 0.0065)


def test_glioma_simple_logrank():
    assert round(example("glioma").value("logrank_simple"), 2) == 6.88


def test_bland_and_altman_conception():
    assert steps("conception", "All")["survival"].round(3).tolist()[:2] == [0.842, 0.711]


def test_kleinbaum_table():
    table = example("remission").tables.of("product-limit", "6-MP")
    assert table.drop(columns="group").round(4).to_numpy().tolist() == [
        [0, 21, 0, 0, 21, 21, 1],
        [6, 21, 3, 1, 18, 21, 0.8571],
        [7, 17, 1, 1, 16, 17, 0.8067],
        [10, 15, 1, 2, 14, 15, 0.7529],
        [13, 12, 1, 0, 11, 12, 0.6902],
        [16, 11, 1, 3, 10, 11, 0.6275],
        [22, 7, 1, 0, 6, 7, 0.5378],
        [23, 6, 1, 5, 5, 6, 0.4482],
    ]
