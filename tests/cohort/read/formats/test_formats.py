"""Excel, SAS, SPSS, Stata and Parquet."""

import gzip
import zipfile
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pandas as pd
import pyarrow as pa
import pyreadstat
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from pyarrow import parquet

from tests.cohort.writers import (
    EXTENSIONS,
    SUBJECTS,
    load,
    refusal,
    subjects_of,
    write_subjects,
    write_xls,
    write_xlsx,
)

EXPECTED = [(31, True, "Drug A"), (59.5, False, "Contrôle"), (0, True, "Drug A")]
EXPECTED += [(366, False, "Contrôle")]
DATES = {"start": "start", "end": "end"}
WORKBOOKS = pytest.mark.parametrize(
    ("write", "name"), [(write_xlsx, "d.xlsx"), (write_xls, "d.xls")]
)
LABELLED = pytest.mark.parametrize(
    ("write", "name"), [(pyreadstat.write_sav, "d.sav"), (pyreadstat.write_dta, "d.dta")]
)


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_every_format_gives_the_same_subjects_and_dates(tmp_path, extension):
    path = write_subjects(tmp_path, extension)
    assert subjects_of(load(path, group="g")) == EXPECTED
    # 2020 is a leap year, and 366 days from 28 February span its extra day.
    assert load(path, **DATES).time.tolist() == [31, 59, 0, 366]
    assert load(path, **DATES, cutoff="2020-03-01").time.tolist() == [31, 17, 0, 2]


@pytest.mark.parametrize("extension", ["xpt", "xlsx", "parquet"])
def test_any_format_may_be_gzipped(tmp_path, extension):
    path = tmp_path / f"d.{extension}.gz"
    path.write_bytes(gzip.compress(write_subjects(tmp_path, extension).read_bytes()))
    assert subjects_of(load(path, group="g")) == EXPECTED


def test_spss_portable(tmp_path):
    pyreadstat.write_por(SUBJECTS[["t", "e"]], tmp_path / "d.por")
    assert load(tmp_path / "d.por").time.tolist() == [31, 59.5, 0, 366]


@LABELLED
def test_value_labels_name_and_order_groups_and_statuses(tmp_path, write, name):
    frame = pd.DataFrame({"t": [1, 2, 3], "e": [1, 2, 2], "g": [10, 2, 3]})
    labels = {"e": {1: "Alive", 2: "Dead"}, "g": {2: "Placebo", 10: "Drug"}}
    write(frame, path := tmp_path / name, variable_value_labels=labels)
    for events in (["dead"], ["2"]):
        cohort = load(path, group="g", event_values=events, reference="10")
        assert subjects_of(cohort) == [(1, False, "Drug"), (2, True, "Placebo"), (3, True, "3")]
        assert (cohort.groups, cohort.reference) == (["Placebo", "3", "Drug"], "Drug")
    keys = {"event_values": "2", "group": "g", "labels": {"Drug": "D", "2": "P"}}
    assert load(path, **keys, where={"g": ["Placebo", "10"]}).groups == ["D", "P"]


@LABELLED
@pytest.mark.parametrize(
    ("codes", "labels"),
    [
        ([0, 1], {0: "Dead", 1: "Alive"}),
        ([0, 1], {0: "Yes", 1: "No"}),
        ([0, 1], {0: "Died of disease", 1: "Alive at last contact"}),
        ([0, 1], {0: "Relapse", 1: "No relapse"}),
        ([1, 1], {1: "a", 2: "b"}),
    ],
)
def test_labels_that_deny_the_usual_coding_are_refused(tmp_path, write, name, codes, labels):
    frame = pd.DataFrame({"t": [1, 2], "e": codes})
    write(frame, tmp_path / name, variable_value_labels={"e": labels})
    with refusal("event_values"):
        load(tmp_path / name)


def test_files_may_not_label_one_code_two_ways(tmp_path):
    frame = pd.DataFrame({"t": [1], "e": [1], "g": [1]})
    for name in ("Drug", "Placebo"):
        labels = {"g": {1: name}}
        pyreadstat.write_sav(frame, tmp_path / f"{name}.sav", variable_value_labels=labels)
    with refusal('"1" means "Drug" in Drug.sav but "Placebo" in Placebo.sav'):
        load(tmp_path / "*.sav", group="g")


def test_declared_missing_codes(tmp_path):
    frame = pd.DataFrame({"t": [5, 999, 7, 8], "e": [1, 1, 9, 0], "g": ["a", "a", "a", "X"]})
    declared = {"t": [{"lo": 900, "hi": 1000}], "e": [9], "g": ["X"]}
    pyreadstat.write_sav(frame, tmp_path / "d.sav", missing_ranges=declared)
    cohort = load(tmp_path / "d.sav", group="g")
    assert cohort.account.rows.missing == {"time": 1, "entry": 0, "status": 1, "group": 1}

    frame = pd.DataFrame({"t": [5, "a"], "e": [1, 1]})
    pyreadstat.write_dta(frame, tmp_path / "d.dta", missing_user_values={"t": ["a"]})
    assert load(tmp_path / "d.dta").time.tolist() == [5]


@pytest.mark.parametrize(
    ("write", "name", "shown_as", "noon_on_new_year_2020"),
    [
        # 1 January 2020 is 60 years and 15 leap days after SAS's and Stata's day zero.
        (pyreadstat.write_xport, "d.xpt", "E8601DA10.", 21_915),
        (pyreadstat.write_xport, "d.xpt", "DATETIME20.", 21_915.5 * 86_400),
        (pyreadstat.write_xport, "d.xpt", "BEST12.", 21_915),
        (pyreadstat.write_dta, "d.dta", "%tdDD/NN/CCYY", 21_915),
        (pyreadstat.write_dta, "d.dta", "%tc", 21_915.5 * 86_400_000),
    ],
)
def test_date_formats(tmp_path, write, name, shown_as, noon_on_new_year_2020):
    frame = pd.DataFrame({"start": [float(noon_on_new_year_2020), None], "e": 1.0})
    write(frame.assign(end="2020-01-11"), tmp_path / name, variable_format={"start": shown_as})
    assert load(tmp_path / name, **DATES).time.tolist() == [10]


def test_a_32_bit_number_is_the_decimal_that_was_typed(tmp_path):
    frame = pd.DataFrame({"t": [0.1, 1.983], "e": [1, 0]}).astype("float32")
    frame.to_stata(tmp_path / "d.dta", write_index=False)
    frame.to_parquet(tmp_path / "d.parquet")
    for name in ("d.dta", "d.parquet"):
        assert load(tmp_path / name, decimal=",").time.tolist() == [0.1, 1.983]


def test_a_transport_file_in_a_code_page(tmp_path):
    path = write_subjects(tmp_path, "xpt")
    path.write_bytes(path.read_bytes().replace("ôle".encode(), "ôle ".encode("cp1252")))
    assert subjects_of(load(path, group="g")) == EXPECTED


def test_parquet_types(tmp_path):
    columns = {
        "t": [Decimal("1.50"), Decimal("2.00"), None],
        "e": [True, False, True],
        "g": pa.array(["b", "a", None]).dictionary_encode(),
        "start": [date(2020, 1, 1)] * 3,
        # It is already 2 January in Tokyo.
        "end": pa.array(
            [datetime(2020, 1, 1, 23, tzinfo=UTC)] * 3, pa.timestamp("s", "Asia/Tokyo")
        ),
        "gap": [timedelta(days=1)] * 3,
        "nothing": [None] * 3,
    }
    parquet.write_table(pa.table(columns), path := tmp_path / "d.parquet", row_group_size=1)
    cohort = load(path, time=["nothing", "t"], group="g")
    assert subjects_of(cohort) == [(1.5, True, "b"), (2, False, "a")]
    assert load(path, **DATES).time.tolist() == [1, 1, 1]
    with refusal("is of the type duration"):
        load(path, time="gap")


@WORKBOOKS
def test_a_table_is_found_in_a_workbook(tmp_path, write, name):
    rows = [["My trial"], [], [None, " T", "E", "G"], [None, 1.5, True, 1], []]
    rows += [[None, " 2 ", 0, "1"], [None, "late", 1, 2]]
    write(path := tmp_path / name, notes=[["Read me"]], data=rows)
    with refusal('column "T" has "late" (row 7)'):
        load(path)
    cohort = load(path, group="g", invalid_rows="exclude")
    assert subjects_of(cohort) == [(1.5, True, "1"), (2, False, "1")]
    assert cohort.account.files[0].notes == ["Excel, sheet “data”", "header in row 3"]


@WORKBOOKS
def test_the_sheet_is_never_guessed(tmp_path, write, name):
    write(path := tmp_path / name, old=[["t", "e"], [1, 1]], new=[["t", "e"], [2, 1]])
    with refusal('the sheets "old", "new" all have these columns. Choose with sheet'):
        load(path)
    assert [load(path, sheet=sheet).time[0] for sheet in ("NEW", "1")] == [2, 1]
    with refusal('no sheet "nw". Did you mean "new"?'):
        load(path, sheet="nw")


def test_stored_numbers_ignore_the_decimal_mark_of_text(tmp_path):
    write_xlsx(tmp_path / "d.xlsx", data=[["t", "e"], [1.234, 1], ["2,5", 1], ["1.234", 1]])
    assert load(tmp_path / "d.xlsx").time.tolist() == [1.234, 2.5, 1234]


def test_a_formulas_error_is_unreadable_rather_than_missing(tmp_path):
    write_xlsx(tmp_path / "d.xlsx", data=[["t", "e"], [1, 1], ["#N/A", 1], ["#DIV/0!", 1]])
    with refusal('column "t" has "#DIV/0!" (row 4).'):
        load(tmp_path / "d.xlsx")


def test_a_workbook_that_counts_days_from_1904(tmp_path):
    # 42,369 days after 1 January 1904 is 1 January 2020: 116 years and 29 leap days.
    rows = [["start", "end", "e"], [42_369, date(2020, 1, 11), 1]]
    book = write_xlsx(tmp_path / "d.xlsx", data=rows)
    book.epoch = CALENDAR_MAC_1904
    book.save(tmp_path / "d.xlsx")
    assert load(tmp_path / "d.xlsx", **DATES).time.tolist() == [10]


def test_dates_that_a_spreadsheet_half_converted_are_refused(tmp_path):
    starts = [date(2020, month, 3) for month in range(1, 7)] + ["25/03/2020"]
    write_xlsx(
        tmp_path / "d.xlsx", data=[["start", "end", "e"]] + [[s, "2022-01-01", 1] for s in starts]
    )
    with refusal("probably swapped their days and months"):
        load(tmp_path / "d.xlsx", **DATES)


def test_a_sheet_that_understates_its_size_loses_no_rows(tmp_path):
    honest = write_subjects(tmp_path, "xlsx")
    with zipfile.ZipFile(honest) as source, zipfile.ZipFile(tmp_path / "x.xlsx", "w") as copy:
        assert b'"A1:E5"' in source.read("xl/worksheets/sheet1.xml")
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(b'"A1:E5"', b'"A1:B2"'))
    assert subjects_of(load(tmp_path / "x.xlsx", group="g")) == EXPECTED


@pytest.mark.parametrize("extension", ["xlsx", "xls", "xpt", "sas7bdat", "sav", "dta", "parquet"])
def test_a_stored_whole_number_has_no_decimal_point(tmp_path, extension):
    assert load(write_subjects(tmp_path, extension), group="e").groups == ["0", "1"]


@LABELLED
def test_labels_that_agree_with_the_usual_coding_or_say_missing(tmp_path, write, name):
    labels = {"e": {0: "No relapse", 1: "Relapse"}, "t": {9999: "NA"}}
    frame = pd.DataFrame({"t": [1, 2, 9999], "e": [0, 1, 1]})
    write(frame, tmp_path / name, variable_value_labels=labels)
    assert subjects_of(load(tmp_path / name)) == [(1, False, "All"), (2, True, "All")]


def test_a_duration_in_seconds_cannot_pass_for_days(tmp_path):
    frame = pd.DataFrame({"t": [86_400.0], "e": [1]})
    pyreadstat.write_sav(frame, tmp_path / "d.sav", variable_format={"t": "DTIME11"})
    with refusal('"86400 seconds" (row 1)'):
        load(tmp_path / "d.sav")


@pytest.mark.parametrize("extension", ["sav", "dta", "xpt", "sas7bdat"])
def test_a_named_code_page_does_not_garble_unicode(tmp_path, extension):
    assert (
        subjects_of(load(write_subjects(tmp_path, extension), group="g", encoding="latin-1"))
        == EXPECTED
    )


@pytest.mark.parametrize("encoding", ["mac_roman", "latin-1", "cp850"])
def test_a_named_code_page_in_a_file_that_states_none(tmp_path, encoding):
    pandas_file = tmp_path / "old.dta"
    SUBJECTS[["t", "e", "g"]].to_stata(pandas_file, version=114, write_index=False)
    for path, written in ((write_subjects(tmp_path, "xpt"), "utf-8"), (pandas_file, "latin-1")):
        old = "ôle".encode(written)
        path.write_bytes(path.read_bytes().replace(old, "ôle".encode(encoding).ljust(len(old))))
        assert subjects_of(load(path, group="g", encoding=encoding)) == EXPECTED
