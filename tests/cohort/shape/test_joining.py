import pytest

from survlib.cohort.account.sentences import rows_sentences
from survlib.config import Analysis
from tests.cohort.writers import write_xlsx
from tests.helpers import COLUMNS, cohort_from, refusal_from, write_data

JOIN = {"join": {"file": "s.csv", "by": "id"}, "group": "g"}
TIMES = "id,t,e a,1,1 b,2,0 c,3,1"


def groups_of(cohort):
    return [cohort.groups[code] for code in cohort.group]


def test_each_row_gets_the_cells_of_its_key(tmp_path):
    write_data(tmp_path, "ID;g;itt;x z;C;Y;1,5 c;A;Y;2,5 b;B;N;3,5 a;B;Y;4,5", "s.csv")
    keys = JOIN | {"where": {"itt": "Y"}, "covariates": ["x"]}
    cohort = cohort_from(tmp_path, TIMES, **keys)
    assert (cohort.time.tolist(), groups_of(cohort)) == ([1, 3], ["B", "A"])
    assert cohort.variables.measures["x"].tolist() == [4.5, 2.5]
    assert [file.name for file in cohort.account.files] == ["d.csv", "s.csv"]
    assert rows_sentences(cohort.account, Analysis(**COLUMNS | keys)) == (
        "The file “d.csv” has 3 rows. Each was joined by “id” to its row of “s.csv”, which has 1 "
        "more row. Of the joined rows, there are 2 in which “itt” is Y. None was left out."
    )


def test_a_key_may_have_several_columns_and_a_decimal(tmp_path):
    write_data(tmp_path, "site,id,g 1,1,A 2,1,B 1,2,C", "s.csv")
    join = {"file": "s.csv", "by": ["site", "id"]}
    cohort = cohort_from(tmp_path, "site,id,t,e 2,1.0,1,1 1,2.0,2,1", join=join, group="g")
    assert groups_of(cohort) == ["B", "C"]


def test_the_start_may_be_in_the_joined_file_in_another_style(tmp_path):
    write_data(tmp_path, "id,g,s a,A,25/12/2020 b,B,01/02/2021", "s.csv")
    data = "id,last,e b,2021-02-11,1 a,2021-01-01,0"
    cohort = cohort_from(tmp_path, data, **JOIN, time=None, start="s", end="last")
    assert cohort.time.tolist() == [10, 7]


def test_a_column_in_both_may_differ_in_spelling_or_be_blank_in_one(tmp_path):
    write_data(tmp_path, "id,g,t,note a,A,1.0,x b,B,2,y c,,,z", "s.csv")
    cohort = cohort_from(tmp_path, "id,g,t,e,note a,A,1,1,p b,,2,0,q c,A,3,1,r", **JOIN)
    assert (cohort.time.tolist(), groups_of(cohort)) == ([1, 2, 3], ["A", "B", "A"])


def test_a_pattern_does_not_stack_the_joined_file(tmp_path):
    write_data(tmp_path, "id,g a,A b,B c,A", "s.csv")
    assert cohort_from(tmp_path, TIMES, **JOIN, file="*.csv").account.rows.read == 3


def test_two_sheets_of_one_workbook(tmp_path):
    times, arms = (
        [["id", "t", "e"], ["a", 1, 1], ["b", 2, 0]],
        [["id", "g"], ["b", "B"], ["a", "A"]],
    )
    write_xlsx(tmp_path / "w.xlsx", times=times, arms=arms)
    join = {"file": "w.xlsx", "by": "id", "sheet": "arms"}
    cohort = cohort_from(tmp_path, "", file="w.xlsx", sheet="times", join=join, group="g")
    assert groups_of(cohort) == ["A", "B"]


@pytest.mark.parametrize(
    ("joined", "words"),
    [
        ("id,g a,A b,B c,A b,B", ['"b" (s.csv lines 3, 5)', "only one row in s.csv"]),
        ("id,g a,A c,A", ['"b" (d.csv line 3)', "s.csv has no row"]),
        ("id,g a,A B,B c,A", ['"b" (d.csv line 3)', "letter case"]),
        ("id,g,t a,A,1 b,B,20 c,A,3", ['"2" (d.csv line 3) and "20" (s.csv line 3) for "b"']),
        ("key,g a,A", ['join: there is no column "id"']),
        ("id,arm a,A", ['group: there is no column "g"']),
        ("id,g a,A b,#REF! c,A", ['"#REF!" (s.csv line 3)']),
    ],
)
def test_refusals(tmp_path, joined, words):
    write_data(tmp_path, joined, "s.csv")
    refusal = refusal_from(tmp_path, TIMES, **JOIN)
    assert [word for word in words if word not in refusal] == []


def test_blank_keys_never_match(tmp_path):
    write_data(tmp_path, "id,g a,A ,B", "s.csv")
    assert "has no row with that key" in refusal_from(tmp_path, "id,t,e a,1,1 ,2,1", **JOIN)
