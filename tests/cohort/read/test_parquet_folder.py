"""A folder of Parquet files as one input."""

import shutil
from decimal import Decimal

import pyarrow as pa
import pytest
from pyarrow import parquet

from survlib.config.reading import parse_study
from survlib.running.module import Module
from tests.cohort.writers import load, refusal, subjects_of
from tests.helpers import survlib
from tests.runs import run

SUBJECTS = {"t": [1, 2, 1, 2, 5], "e": [1, 0, 1, 0, 1], "g": ["a/b", "a/b", "é 2", "é 2", None]}
EXPECTED = [(1, True, "a/b"), (1, True, "é 2"), (2, False, "a/b"), (2, False, "é 2")]
SETTINGS = "analyses: {a: {file: cohort, time: t, event: e, group: g, permutations: 0}}"


@pytest.fixture
def folder(tmp_path):
    """Two of its parts have the same bytes, and differ only by their folders."""
    parquet.write_to_dataset(pa.table(SUBJECTS), tmp_path / "cohort", partition_cols=["g"])
    for marker in ("_SUCCESS", "._SUCCESS.crc", "_common_metadata", "README.md"):
        (tmp_path / "cohort" / marker).write_bytes(b"PAR1" * marker.endswith("data"))
    return tmp_path / "cohort"


def a_part(folder):
    return next(folder.glob("g=a*/*.parquet"))


@pytest.mark.parametrize("typed", ["cohort", "cohort/", "./cohort", "cohort\\", "{}"])
def test_subfolders_become_columns(folder, typed):
    cohort = load(folder, file=typed.format(folder), group="g")
    assert sorted(subjects_of(cohort)) == EXPECTED
    assert (cohort.account.rows.missing["group"], cohort.account.warnings) == (1, [])


def test_every_column_may_be_a_subfolder(tmp_path):
    table = pa.table({"t": [1.125, 2.5], "e": [True, False], "x": [0, 0]})
    parquet.write_to_dataset(table, tmp_path / "d", partition_cols=["t", "e"])
    assert subjects_of(load(tmp_path / "d")) == [(1.125, True, "All"), (2.5, False, "All")]


def test_parts_with_no_extension_or_with_the_folders_column(tmp_path):
    (tmp_path / "d/g=a").mkdir(parents=True)
    for k in (1, 2):
        parquet.write_table(pa.table({"t": [k], "e": [1], "g": ["a"]}), tmp_path / f"d/g=a/0_{k}")
    assert subjects_of(load(tmp_path / "d", group="g")) == [(1, True, "a"), (2, True, "a")]


@pytest.mark.parametrize(
    ("stray", "message"),
    [
        ("_delta_log/0.json", "is a Delta table"),
        ("metadata/v1.metadata.json", "is an Iceberg table"),
        (".hoodie/hoodie.properties", "is a Hudi table"),
        ("_temporary/0/part", "is still being written"),
        ("more.csv", '"more.csv" among its Parquet files'),
        ("old.parquet", "may be from two exports"),
        ("g=c/cut.parquet", "g=c/cut.parquet: is empty"),
    ],
)
def test_a_folder_that_may_not_hold_the_table_is_refused(folder, stray, message):
    (folder / stray).parent.mkdir(parents=True, exist_ok=True)
    (folder / stray).touch()
    with refusal(message):
        load(folder)


def test_a_piece_of_a_delta_table_is_refused(folder):
    (folder / "_delta_log").mkdir()
    with refusal("is a Delta table"):
        load(a_part(folder).parent)


def test_a_copied_part_is_refused(folder):
    shutil.copy(a_part(folder), a_part(folder).with_name("copy.parquet"))
    with refusal("so its subjects would count twice"):
        load(folder)


def test_a_folder_of_other_files(tmp_path):
    (tmp_path / "d").mkdir()
    (tmp_path / "d/a.csv").write_text("t,e\n1,1")
    with refusal("is a folder with no Parquet files"):
        load(tmp_path / "d")


def test_a_wrong_column_is_reported_once(folder):
    with refusal("there is no column") as refused:
        load(folder, group="arm")
    assert len(refused.value.problems) == 1


def test_decimals_with_many_places(tmp_path):
    def decimals(*texts):
        return pa.array(list(map(Decimal, texts)), pa.decimal128(38, 10))

    columns = {"t": decimals("0", "1e-7", "20"), "e": decimals("0", "1", "1")}
    parquet.write_table(pa.table(columns), path := tmp_path / "d.parquet")
    assert subjects_of(load(path, group="e")) == [
        (0, False, "0"),
        (1e-7, True, "1"),
        (20, True, "1"),
    ]
    assert load(path, where={"e": "0"}).time.tolist() == [0]
    assert load(path, censor="e").event.tolist() == [True, False, False]
    assert len(load(path, where={"e": "1.0000000000"}).time) == 2


def test_another_workflow_waits_for_the_folder_and_sees_a_part_move(folder):
    module = Module(folder.parent, parse_study(SETTINGS.encode()), SETTINGS)
    before = module.state()
    assert module.inputs() == [str(folder)]
    a_part(folder).parent.rename(folder / "g=a")
    assert module.state() != before


@pytest.mark.slow
def test_it_is_sealed_verified_and_reproduced(folder):
    study = folder.parent
    (study / "config.yaml").write_text(SETTINGS)
    run(study)
    assert len(list(study.glob("archive/*/data/inputs/cohort/*/*.parquet"))) == 3
    shutil.rmtree(folder)
    for command in ("verify", "reproduce"):
        done = survlib(command, study)
        assert done.returncode == 0, done.stderr
