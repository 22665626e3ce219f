"""Dates and times that a file stores as such, with and without their clock times."""

import json
from datetime import UTC, date, datetime

import pandas as pd
import pyarrow as pa
import pyreadstat
import pytest
from pyarrow import parquet

from survlib.cohort.read.required_columns import RequiredColumns
from survlib.cohort.read.table import read_tables
from survlib.config import Analysis
from survlib.text.errors import Problems
from tests.cohort.writers import (
    dataset_json,
    rewrite_parts,
    write_strict,
    write_xls,
    write_xlsx,
)

MOMENTS = [datetime(2021, 3, 25, 14, 30, 5), datetime(1959, 12, 31, 23, 59, 59, 123_000), None]
WITH_CLOCK = ["2021-03-25 14:30:05", "1959-12-31 23:59:59.123", ""]
WITHOUT = ["2021-03-25", "1959-12-31", ""]
ROWS = [["s", "z", "e"], *([moment, None, 1] for moment in MOMENTS)]


def starts(path, unit):
    """The text of the column s, as an analysis that reports in this unit reads it."""
    settings = Analysis(file=path.name, start="s", end="z", event="e", report_unit=unit)
    needed, problems = RequiredColumns(settings), Problems()
    [table] = read_tables({path.name: path}, path.name, settings, needed, problems)
    problems.raise_any()
    cells = table.columns["s"].cells
    return cells.values.take(cells.codes).to_pylist()


def counted(write, day_zero, per_second, shown_as):
    counts = [(m - day_zero).total_seconds() * per_second if m else None for m in MOMENTS]
    frame = pd.DataFrame({"s": counts, "z": 0.0, "e": 1.0})
    return lambda path: write(frame, path, variable_format={"s": shown_as})


def write_parquet(path, values, kind):
    ones = [1] * len(values)
    parquet.write_table(pa.table({"s": pa.array(values, kind), "z": ones, "e": ones}), path)


def write_json(path, values):
    columns = {"s": "datetime", "z": "datetime", "e": "integer"}
    path.write_text(json.dumps(dataset_json(columns, [[value, None, 1] for value in values])))


WRITERS = {
    "xlsx": lambda path: write_xlsx(path, data=ROWS),
    "strict.xlsx": lambda path: write_strict(path, ROWS),
    "xpt": counted(pyreadstat.write_xport, datetime(1960, 1, 1), 1, "DATETIME20."),
    "sav": counted(pyreadstat.write_sav, datetime(1582, 10, 14), 1, "DATETIME20"),
    "dta": counted(pyreadstat.write_dta, datetime(1960, 1, 1), 1000, "%tc"),
    "ms.parquet": lambda path: write_parquet(path, MOMENTS, pa.timestamp("ms")),
    "ns.parquet": lambda path: write_parquet(path, MOMENTS, pa.timestamp("ns")),
    "json": lambda path: write_json(path, [m and m.isoformat() for m in MOMENTS]),
}


@pytest.mark.parametrize("extension", WRITERS)
def test_the_clock_is_kept_only_for_hours_and_minutes(tmp_path, extension):
    WRITERS[extension](path := tmp_path / f"d.{extension}")
    assert starts(path, "hours") == starts(path, "minutes") == WITH_CLOCK
    assert starts(path, "days") == WITHOUT


def test_the_clock_in_an_old_workbook(tmp_path):
    write_xls(tmp_path / "d.xls", data=ROWS[:2])  # xlwt writes no fractions of a second
    assert starts(tmp_path / "d.xls", "hours") == WITH_CLOCK[:1]


def test_a_time_with_a_zone_is_given_in_utc(tmp_path):
    # Tokyo is 9 hours ahead.
    moment, kind = datetime(2020, 1, 1, 23, tzinfo=UTC), pa.timestamp("us", "Asia/Tokyo")
    write_parquet(tmp_path / "d.parquet", [moment], kind)
    write_json(tmp_path / "d.json", ["2020-01-02T08:00+09:00"])
    for name in ("d.parquet", "d.json"):
        assert starts(tmp_path / name, "hours") == ["2020-01-01 23:00:00Z"]
        assert starts(tmp_path / name, "days") == ["2020-01-02"]


def test_a_date_is_not_given_a_clock(tmp_path):
    write_parquet(tmp_path / "d.parquet", [date(2021, 3, 25)], pa.date32())
    assert starts(tmp_path / "d.parquet", "hours") == ["2021-03-25"]


@pytest.mark.parametrize(
    ("written", "clock", "day"),
    [
        ("2021-03-25T14:29:59.99999999999680225", "2021-03-25 14:30:00", "2021-03-25"),
        ("2021-03-25T23:59:59.9999999", "2021-03-26 00:00:00", "2021-03-26"),
        ("2021-03-25T23:59:59.999", "2021-03-25 23:59:59.999", "2021-03-25"),
        ("2021-03-25", "2021-03-25", "2021-03-25"),
    ],
)
def test_iso_dates_in_a_strict_workbook(tmp_path, written, clock, day):
    write_strict(path := tmp_path / "d.xlsx", ROWS[:2])
    rewrite_parts(path, {"2021-03-25T14:30:05": written})
    assert (starts(path, "hours"), starts(path, "days")) == ([clock], [day])
