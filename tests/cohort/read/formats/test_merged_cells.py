"""Merged cells in workbooks."""

from datetime import date

import pytest
import xlrd

from survlib.drafting.headers import likely_headers
from tests.cohort.writers import load, refusal, subjects_of, write_merged, write_strict

_ = None
ARMS = [["g", "t", "e"], ["a", 1, 1], [_, 2, 0], ["b", 3, 1], [_, 4, 1]]
FOUR = [(1, True, "a"), (2, False, "a"), (3, True, "b"), (4, True, "b")]


@pytest.fixture(params=["d.xlsx", "d.xls"])
def path(request, tmp_path):
    return tmp_path / request.param


def test_a_merged_group_is_that_of_all_its_rows(path):
    cohort = load(write_merged(path, ARMS, "A2:A3", "A4:A5"), group="g")
    assert subjects_of(cohort) == FOUR
    assert cohort.account.files[0].notes[1:] == ["merged cells filled"]
    assert not cohort.account.warnings


def test_in_a_strict_workbook(tmp_path):
    write_strict(tmp_path / "d.xlsx", ARMS, "A2:A3", "A4:A5")
    assert subjects_of(load(tmp_path / "d.xlsx", group="g")) == FOUR


def test_an_empty_cell_that_is_not_merged_stays_missing(path):
    cohort = load(write_merged(path, ARMS, "A2:A3"), group="g")
    assert (subjects_of(cohort), cohort.account.rows.missing["group"]) == (FOUR[:3], 1)


def test_a_merge_past_the_last_subject_adds_none(path):
    assert load(write_merged(path, ARMS, "A2:A3", "A4:A30"), group="g").account.rows.read == 4


def test_a_title_above_the_header_is_not_spread(path):
    rows = [[2021], [], *ARMS]
    cohort = load(write_merged(path, rows, "A1:C2", "A4:A5", "A6:A7"), group="g")
    assert (subjects_of(cohort), cohort.account.warnings) == (FOUR, [])


@pytest.mark.parametrize(
    ("header", "ranges"),
    [
        ([["g", "Outcome", _], [_, "t", "e"]], ["A1:A2", "B1:C1"]),
        ([["g", "t", "e"], []], ["A1:A2", "B1:B2", "C1:C2"]),
        ([["g", "t", "e", "Labs"], [_, _, _, "Hb", "WBC"]], ["A1:A2", "B1:B2", "C1:C2", "D1:E1"]),
    ],
)
def test_a_header_of_two_rows(path, header, ranges):
    cohort = load(write_merged(path, header + ARMS[1:], *ranges, "A3:A4", "A5:A6"), group="g")
    assert (subjects_of(cohort), cohort.account.rows.read) == (FOUR, 4)
    with path.open("rb") as stream:
        assert next(likely_headers(stream)).titles[:3] == ["g", "t", "e"]


def test_a_title_merged_across_names_one_column(path):
    rows = [["t", _, "e"], [5, _, 1]]
    assert load(write_merged(path, rows, "A1:B1", "A2:B2")).time.tolist() == [5]


def test_a_value_merged_across_is_in_both_columns(path):
    rows = [["s", "z", "e"], [date(2020, 1, 1), _, 1], [date(2020, 1, 1), date(2020, 1, 4), 0]]
    assert load(write_merged(path, rows, "A2:B2"), start="s", end="z").time.tolist() == [0, 3]


def test_headings_and_comments_are_no_values(path):
    rows = [["id", "note", "t", "e"], [2020], ["P1", _, 1, 1], ["P2", "Withdrew", _, _]]
    cohort = load(write_merged(path, rows, "A2:D2", "B4:D4"))
    assert (cohort.time.tolist(), cohort.account.rows.missing["time"]) == ([1], 2)


@pytest.mark.parametrize("first", ["id", "x"])
def test_a_subject_over_several_rows_counts_once(path, first):
    rows = [[first, "t", "e", "drug"], ["P1", 5, 1, "a"], [_, _, _, "b"], ["P2", 6, 0, "a"]]
    cohort = load(write_merged(path, rows, "A2:A3", "B2:B3", "C2:C3"))
    assert (cohort.time.tolist(), cohort.account.rows.read) == ([5, 6], 2)
    assert "in row 3 are merged with those above" in cohort.account.warnings[0]
    assert load(path, group="drug", id=first).time.tolist() == [5, 6]


def test_subjects_who_share_a_merged_outcome_all_count(path):
    rows = [["id", "t", "e"], ["P1", 5, 1], ["P2", _, _], ["P3", _, 0]]
    cohort = load(write_merged(path, rows, "B2:B4", "C2:C3"))
    assert subjects_of(cohort) == [(5, True, "All"), (5, True, "All"), (5, False, "All")]


def test_a_filled_cell_is_reported_in_its_own_row(path):
    with refusal('"late" (rows 2, 3)'):
        load(write_merged(path, [["t", "e"], ["late", 1], [_, 0]], "A2:A3"))


def test_an_old_workbook_whose_formats_cannot_be_read(tmp_path, monkeypatch):
    def cells_only(formatting_info=False, real=xlrd.open_workbook, **options):
        assert not formatting_info
        return real(**options)

    monkeypatch.setattr(xlrd, "open_workbook", cells_only)
    cohort = load(write_merged(tmp_path / "d.xls", ARMS, "A2:A3"))
    assert "any merged cell fills only its first row" in cohort.account.warnings[0]
