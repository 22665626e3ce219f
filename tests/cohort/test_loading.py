import hashlib
import re

import pytest

from survlib.cohort.account.model import RowCounts
from survlib.text.errors import StudyError
from tests.helpers import cohort_from


def test_a_spreadsheets_csv_is_read_as_it_is(tmp_path):
    cohort = cohort_from(tmp_path, "\ufeffT~,E\r 1,Yes\r \r ~2.5,false\r 3,1.0\r ,\r ")
    assert (cohort.time.tolist(), cohort.event.tolist()) == ([1, 2.5, 3], [True, False, True])
    assert cohort.groups == ["All"]
    assert (
        cohort.account.files[0].sha256
        == hashlib.sha256((tmp_path / "d.csv").read_bytes()).hexdigest()
    )


def test_each_row_left_out_is_counted_once(tmp_path):
    data = "t,e,g,k 1,1,a,x 2,0,a,x NA,,a,x 3,.,a,x 4,1,,x 5,1,a,y"
    cohort = cohort_from(tmp_path, data, group="g", where={"k": "x"})
    assert cohort.account.rows == RowCounts(
        6, 5, {"time": 1, "entry": 0, "status": 1, "group": 1}, {"a": 2}
    )
    assert cohort.time.tolist() == [1, 2]


def test_groups_are_text_in_natural_order(tmp_path):
    cohort = cohort_from(tmp_path, "t,e,g 1,1,arm10 1,1,None 1,1,arm2 1,1,007", group="g")
    assert (cohort.groups, cohort.reference) == (["007", "arm2", "arm10", "None"], "007")
    assert cohort.group.tolist() == [2, 3, 1, 0]


@pytest.mark.parametrize("reference", ["p", "Control"])
def test_labels_name_order_and_merge_groups(tmp_path, reference):
    labels = {"x": "Drug", "unused": "Other", "p": "Control", "P": "Control"}
    data = "t,e,g 1,1,p 2,1,x 3,1,P"
    cohort = cohort_from(tmp_path, data, group="g", labels=labels, reference=reference)
    assert (cohort.groups, cohort.reference) == (["Drug", "Control"], "Control")
    assert cohort.group.tolist() == [1, 0, 1]


@pytest.mark.parametrize("twin", ["É~A", "é~a.", "é~~a", "é\xa0a", "é\u200b~a", "é~\uff41"])
def test_labels_that_look_alike_never_split_a_group(tmp_path, twin):
    with pytest.raises(StudyError, match="one group or several"):
        cohort_from(tmp_path, f"t,e,g 1,1,é~a 2,1,{twin}", group="g")


def test_both_forms_of_an_accent_are_one_label(tmp_path):
    data = "t,e,g 1,1,é 2,1,e\u0301 3,1,a"
    cohort = cohort_from(tmp_path, data, group="g", reference="e\u0301")
    assert (cohort.groups, cohort.reference) == (["a", "é"], "é")


def test_a_code_in_the_settings_matches_its_decimal(tmp_path):
    keys = {"group": "g", "labels": {"1": "A", "2": "B"}, "where": {"k": "2"}, "reference": "2"}
    cohort = cohort_from(tmp_path, "t,e,g,k 1,1,1.0,2.0 2,1,2.0,2 3,1,1.0,02x", **keys)
    assert (cohort.groups, cohort.reference, len(cohort.time)) == (["A", "B"], "B", 2)


def test_labels_can_keep_apart_what_differs_in_case(tmp_path):
    keys = {"group": "g", "labels": {"AA": "Homozygous", "Aa": "Carrier"}}
    assert cohort_from(tmp_path, "t,e,g 1,1,AA 2,1,Aa", **keys).group.tolist() == [0, 1]
    assert cohort_from(tmp_path, "t,e,g 1,1,AA 2,1,Aa", **keys, where={"g": "Aa"}).time == [2]


@pytest.mark.parametrize(
    ("second", "settings"), [("p1", {}), ("P1", {"id": "subject"}), ("0p1", {"id": "subject"})]
)
def test_subjects_who_may_count_twice_are_cautioned(tmp_path, second, settings):
    data = f"t,e,Subject 1,1,p1 2,0,{second} 3,1,NA 4,1,NA"
    [caution] = cohort_from(tmp_path, data, **settings).account.cautions
    assert "repeats a value in 1 row" in caution


def test_long_ids_that_only_end_alike_are_not_repeats(tmp_path):
    data = "t,e,Subject 1,1,A-00000001 2,0,B-00000001 3,1,é 4,1,00000001"
    assert not cohort_from(tmp_path, data).account.cautions
    [caution] = cohort_from(tmp_path, f"{data} 5,1,B-00000001").account.cautions
    assert "repeats a value in 1 row" in caution


def test_a_row_of_totals_is_cautioned(tmp_path):
    cohort = cohort_from(tmp_path, "id,t,e 1,5,0 2,6,1 Total,11,1 3,7,1")
    [caution] = cohort.account.cautions
    assert "marks 1 row (line 4) as a total" in caution


def test_report_unit(tmp_path):
    cohort = cohort_from(tmp_path, "t,e 365.25,1 730.5,0", unit="days", report_unit="months")
    assert cohort.time == pytest.approx([12, 24])


@pytest.mark.parametrize(
    ("data", "settings", "message"),
    [
        ("days,e 1,1", {"time": "day"}, 'time: there is no column "day". Did you mean "days"?'),
        ("t,e 1,1  soon,1", {}, 'column "t" has "soon" (line 4)'),
        ("t,e -1,1", {}, "cannot be negative"),
        ("t,e 1,1 ,0", {}, "no time for any censored subject"),
        ("t,e,i 1,1,7 2,0,7", {"id": "i"}, 'has "7" (lines 2, 3)'),
        ("t,e,k 1,1,death", {"where": {"k": "deth"}}, 'Did you mean "death"?'),
        ("t,e,k,j 1,1,a,b 1,1,b,a", {"where": {"k": "a", "j": "a"}}, "no row meets all"),
        ("t,e ,1 1,", {}, "left out: 1 with no time, 1 with no status"),
        ("t,e,k 1,1,os 1,1,OS", {"where": {"k": "os"}}, "another spelling"),
        ("t,e,g 1,1,1 1,1,1.0", {"group": "g"}, "one group or several"),
        ("t,e,g 1,1,a 1,1,b", {"group": "g", "labels": {"a": "A"}}, "must name every value"),
        ("t,e,g 1,1,drug", {"group": "g", "reference": "Drugs"}, 'Did you mean "drug"?'),
        ("t,e " + " ".join(f"{k},1" for k in range(51)), {"group": "t"}, "at most 50 groups"),
    ],
)
def test_refusals_say_where_and_why(tmp_path, data, settings, message):
    with pytest.raises(StudyError, match=r'analysis "a": d\.csv: .*' + re.escape(message)):
        cohort_from(tmp_path, data, **settings)
