"""Follow-up given as numbers."""

import pytest

from survlib.text.errors import StudyError
from tests.cohort.writers import load_text, refusal, write_xlsx
from tests.helpers import cohort_from


def times_file(separator, times, other="x"):
    rows = [("t", "e", "other"), *((f'"{time}"', "1", f'"{other}"') for time in times)]
    return "|".join(separator.join(row) for row in rows)


@pytest.mark.parametrize(
    ("separator", "times", "other", "expected"),
    [
        (",", ["1,983", "661"], "x", [1983, 661]),
        (",", ["1.983", "661"], "x", [1.983, 661]),
        (",", ["1,983", "66,1"], "x", [1.983, 66.1]),
        (",", ["1,983.5", "1,000,000"], "x", [1983.5, 1e6]),
        (";", ["1.983", "661,5"], "x", [1983, 661.5]),
        (";", ["1.983", "661.5"], "x", [1.983, 661.5]),
        (";", ["1,983", "661"], "70,5", [1.983, 661]),
        (";", ["1.983", "661"], "70,5", [1983, 661]),
        (";", ["0,983", "1,983"], "x", [0.983, 1.983]),
        (";", ["1 983,5", "2\u202f000", "3\xa0000"], "x", [1983.5, 2000, 3000]),
        (";", ["1'983.5", "2’000"], "x", [1983.5, 2000]),
        ("\t", ["1.983", "2.500"], "x", [1.983, 2.5]),
        ("\t", ["1,983", "661"], "70.5", [1983, 661]),
        ("\t", ["+1E2", ".5", "-0"], "x", [100, 0.5, 0]),
    ],
)
def test_marks(tmp_path, separator, times, other, expected):
    assert load_text(tmp_path, times_file(separator, times, other)).time.tolist() == expected


@pytest.mark.parametrize(
    ("separator", "times", "other", "with_point", "with_comma"),
    [
        (",", ["1,983", "661"], "70,5", 1983, 1.983),
        (",", ["1.983", "661"], "22,5", 1.983, 1983),
        ("\t", ["1,983", "661"], "1,2", 1983, 1.983),
        ("\t", ["1.983", "661"], "153.4", 1.983, 1983),
        (";", ["1,983", "661"], "x", 1983, 1.983),
        (";", ["1.983", "661"], "153.4", 1.983, 1983),
        ("\t", ["1.983", "661"], "x", 1.983, 1983),
        ("\t", ["1,983", "1.983"], "x", 1983, 1.983),
    ],
)
def test_a_mark_that_could_be_either(tmp_path, separator, times, other, with_point, with_comma):
    text = times_file(separator, times, other)
    with refusal("Say which is the decimal mark with decimal"):
        load_text(tmp_path, text)
    assert [load_text(tmp_path, text, decimal=m).time[0] for m in ".,"] == [with_point, with_comma]


def test_one_stray_comma_cannot_multiply_the_other_times(tmp_path):
    with refusal("decimal"):
        load_text(tmp_path, times_file(",", ["1.234", "2.345", "3,5"]))


@pytest.mark.parametrize("bad", ["-4", "inf", "1e999", ">60", "1_0", "12 days", "1,23,4", "#REF!"])
def test_invalid_times_are_refused_or_counted(tmp_path, bad):
    text = times_file(",", ["5", bad])
    with refusal(f'column "t" has "{bad}" (line 3)'):
        load_text(tmp_path, text)
    cohort = load_text(tmp_path, text, invalid_rows="exclude")
    assert cohort.time.tolist() == [5]
    assert (cohort.account.rows.invalid, cohort.account.rows.excluded) == (1, 1)


@pytest.mark.parametrize("word", ["", "na", "N/A", "NaN", "NULL", ".", "#N/A", "[Not Available]"])
def test_the_usual_spellings_of_missing(tmp_path, word):
    assert load_text(tmp_path, times_file(",", ["5", word])).account.rows.missing["time"] == 1


def test_missing_replaces_the_usual_spellings(tmp_path):
    text = "t,e,g|5,1,NA|-99.0,1,a|?,1,a|,1,a|6,-99,a"
    cohort = load_text(tmp_path, text, group="g", missing=["-99", "?"])
    assert (cohort.groups, cohort.account.rows.excluded) == (["NA"], 4)


def test_the_first_filled_time_counts(tmp_path):
    cohort = load_text(tmp_path, "t,u,e|1,9,1|NA,2,0|3,junk,1|,,0", time=["t", "u"])
    assert (cohort.time.tolist(), cohort.account.rows.excluded) == ([1, 2, 3], 1)
    with refusal('column "t" has "junk" (line 2)'):
        load_text(tmp_path, "t,u,e|junk,9,1", time=["t", "u"])


def test_times_in_rows_that_where_drops_are_not_judged(tmp_path):
    assert load_text(tmp_path, "t,e,k|1,1,x|-1,1,y", where={"k": "x"}).time.tolist() == [1]


def test_typed_thousands_beside_a_workbooks_whole_numbers_are_not_a_fraction(tmp_path):
    write_xlsx(tmp_path / "d.xlsx", one=[["t", "e"], [207, 1], ["1.028", 1]])
    with pytest.raises(StudyError, match="may be a decimal one or may part thousands"):
        cohort_from(tmp_path, "", file="d.xlsx")
    write_xlsx(tmp_path / "d.xlsx", one=[["t", "e"], [2.5, 1], [3, 1], ["1.028", 1]])
    assert cohort_from(tmp_path, "", file="d.xlsx").time.tolist() == [2.5, 3, 1.028]
