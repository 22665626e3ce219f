import random

import pandas as pd
import pyreadstat
import pytest

from survlib.cohort.interpret.numbered_names import ranks_by_number
from survlib.methods.logrank.report import REPORT
from survlib.report.method_report import Shown
from tests.helpers import cohort_from, section_from

ORDERED = [
    "0.25 mg|0.5 mg|1 mg|10 mg",
    "0,25 mg|0,5 mg|1 mg",
    "<50|50-64|65+",
    "<= 50|51 - 64|>=65",
    "under 50|50 to 64 years|65 and over",
    "<1 year|1–5 years|>5 years",
    "(-Inf,9]|(9,10.5]|(10.5, Inf]",
    "-10|-2|0|3",
    "<0|0|>0",
    "Stage I|Stage IIA|Stage IIB|Stage III|Stage IV",
    "T1|T2a|T2b|T10",
    "ABC-123 5 mg|ABC-123 10 mg|ABC-123 100 mg",
    "Drug 5 mg/m2|Drug 10 mg/m2|Drug 20 mg/m2",
    "0.5 g|2.5 g|1,000 g",
]
UNORDERED = [
    "Low|Medium|High",
    "500 µg|1 mg|2 mg",
    "5 mg|500 mg|1,000 mg",
    "Drug 5 mg|Other 10 mg|Drug 20 mg",
    "<50|40-64|65+",
    "1|2|Unknown",
    "5 mg x 3|10 mg x 1|20 mg x 2",
]


@pytest.mark.parametrize("listed", ORDERED)
def test_names_are_ordered_by_their_numbers(listed):
    names = listed.split("|")
    shuffled = random.Random(listed).sample(names, len(names))
    assert ranks_by_number(shuffled) == list(map(names.index, shuffled))


@pytest.mark.parametrize("listed", UNORDERED)
def test_no_order_is_guessed(listed):
    assert ranks_by_number(listed.split("|")) is None


def order_of(cohort):
    return cohort.account.order.arrange(cohort.groups)


@pytest.mark.parametrize(
    ("rows", "keys", "order", "doubted"),
    [
        ("lo,1 mid,2 hi,3", {}, "lo mid hi", False),
        ("lo,1 mid,2 hi,3", {"labels": {"mid": "M", "hi": "H", "lo": "L"}}, "M H L", False),
        ("lo,1 mid,1 hi,3", {}, "hi lo mid", True),
        ("lo,1 lo,4 mid,2 hi,3", {}, "hi lo mid", True),
        ("5mg,2 10mg,1 20mg,3", {}, "10mg 5mg 20mg", True),
        ("5mg, 10mg, Placebo,", {}, "Placebo 5mg 10mg", True),
        ("0.5, 0.25, 1,", {}, "0.25 0.5 1", False),
        ("lo, hi,", {}, "hi lo", False),
        (
            "1,9 7,8 4,7",
            {"variables": {"g": {"cuts": [2, 5], "names": list("cab")}}},
            "c a b",
            False,
        ),
    ],
)
def test_where_the_order_comes_from(tmp_path, rows, keys, order, doubted):
    data = "t,e,g,gN " + " ".join(f"1,1,{row}" for row in rows.split())
    cohort = cohort_from(tmp_path, data, group="g", **keys)
    assert (order_of(cohort), bool(cohort.account.order.doubt)) == (order.split(), doubted)


def test_value_labels_are_in_the_order_of_their_codes(tmp_path):
    frame = pd.DataFrame({"t": 1.0, "e": 1.0, "g": [10.0, 2.0, 3.0]})
    labels = {"g": {2: "Low", 3: "Medium", 10: "High"}}
    pyreadstat.write_sav(frame, tmp_path / "d.sav", variable_value_labels=labels)
    cohort = cohort_from(tmp_path, "", file="d.sav", group="g")
    assert (order_of(cohort), cohort.account.order.doubt) == (["Low", "Medium", "High"], "")


def test_the_trend_follows_the_order_and_the_reference_does_not(tmp_path):
    """Deaths at 1, 2, 3 with scores 1, 2, 3: U = -1 - 1/2, V = 2/3 + 1/4, so χ² = 27/11."""
    data = "t,e,g 1,1,<50 2,1,50-64 3,1,65+"
    section = section_from(tmp_path, data, group="g", tests="trend", permutations=0)
    assert section.statistics.one("logrank_trend").estimate == pytest.approx(27 / 11)
    assert section.tables.reference == "50-64"


@pytest.mark.parametrize("tests", [["trend"], []])
def test_no_order_is_told_on_page_one_and_to_the_user_if_it_matters(tmp_path, capsys, tests):
    data = "t,e,g 1,1,lo 2,1,mid 3,1,hi"
    section = section_from(tmp_path, data, group="g", tests=tests, permutations=0)
    told = [c.text for c in REPORT.cautions(section) if c.shown is Shown.IN_BOTH]
    for text in ("".join(told), capsys.readouterr().err):
        assert ("“g” has no order to follow" in text and "labels" in text) == bool(tests)
