"""Several files in one analysis."""

import hashlib

import pytest

from tests.cohort.writers import load, refusal, subjects_of, write_xlsx


@pytest.fixture
def sites(tmp_path):
    (tmp_path / "site-1.csv").write_text("id,t,e,g\nA,1.5,1,x\n")
    (tmp_path / "site-2.csv").write_text("G;E;T;ID;more\ny;0;2,5;B;\n", encoding="utf-16")
    write_xlsx(tmp_path / "site-3.xlsx", data=[["t", "e", "g", "id"], [3, 1, "x", "C"]])
    return tmp_path


@pytest.mark.parametrize("file", ["site-*", ["site-1.csv", "*.csv", "./site-3.xlsx"], "**/*"])
def test_files_stack_by_column_name_each_in_its_own_dialect(sites, file):
    (sites / "results").mkdir()
    for stray in ("~$site-3.xlsx", "._site-1.csv", "results/km.csv"):
        (sites / stray).write_text("not a cohort")
    cohort = load(sites / "-", file=file, group="g", id="id")
    assert subjects_of(cohort) == [(1.5, True, "x"), (2.5, False, "y"), (3, True, "x")]
    second = cohort.account.files[1]
    assert second.sha256 == hashlib.sha256((sites / second.name).read_bytes()).hexdigest()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,t,e\nC,4,1", '"C" (site-3.xlsx row 2; site-4.csv line 2)'),
        ("id,t,e\n7,4,1\n7.0,5,1", '"7" (site-4.csv lines 2, 3)'),
        ("id,t,e\nD,4,1\nE,,0\nF,,0\nG,,0", "site-4.csv: time: there is no time for any censored"),
        ("id,t,e\nD,4,2", '"2" (site-4.csv line 2)'),
        ("id,t,e\nD,-4,1", 'column "t" has "-4" (site-4.csv line 2)'),
        ("id,days,e\nD,4,1", 'site-4.csv: time: there is no column "t"'),
        ("id,t,e,g\nA,1.5,1,x\n", "site-4.csv: is a copy of site-1.csv"),
    ],
)
def test_problems_name_their_file(sites, text, message):
    (sites / "site-4.csv").write_text(text)
    with refusal(message):
        load(sites / "site-*", id="id")


def test_a_site_with_no_subjects_yet(sites):
    for name in ("site-4.csv", "site-5.csv"):
        (sites / name).write_text("t,e,g\n")
    cohort = load(sites / "site-*", group="g")
    assert [file.rows for file in cohort.account.files] == [1, 1, 1, 0, 0]


def test_a_pattern_that_matches_nothing(sites):
    with refusal("centre-*: there is no such file"):
        load(sites / "-", file=["site-1.csv", "centre-*"])


@pytest.mark.parametrize("file", ["my data/a[1].csv", "my data\\a[1].csv"])
def test_a_name_is_tried_as_it_is_before_as_a_pattern(tmp_path, file):
    (tmp_path / "my data").mkdir()
    (tmp_path / "my data/a[1].csv").write_text("t,e\n1,1")
    (tmp_path / "my data/a1.csv").write_text("t,e\n2,1")
    assert load(tmp_path / "-", file=file).time.tolist() == [1]
