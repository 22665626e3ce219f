"""Files that are damaged, locked or too large get a message."""

import bz2
import gzip
import io
import random
import signal
import zipfile

import pytest

from survlib.cohort.read.formats.isolation import isolated
from survlib.config import limits
from survlib.text.errors import StudyError
from tests.cohort.writers import EXTENSIONS, FILES, load, load_text, refusal, write_subjects

EVERY_FORMAT = pytest.mark.parametrize("extension", EXTENSIONS)


# Plain text that is cut inside a row's last cell still looks whole; test_text.py has other cuts.
@pytest.mark.parametrize("extension", [e for e in EXTENSIONS if e != "csv"])
@pytest.mark.parametrize("share", [0.03, 0.31, 0.62])
def test_cut_short(tmp_path, extension, share):
    path = write_subjects(tmp_path, extension)
    content = path.read_bytes()
    path.write_bytes(content[: int(len(content) * share)])
    with refusal(f'analysis "a": {path.name}: '):
        load(path, group="g")


def test_a_transport_file_cut_at_the_end_of_a_record(tmp_path):
    path = write_subjects(tmp_path, "xpt")
    content = path.read_bytes()
    path.write_bytes(content[: content.index(b"OBS     HEADER") + 60 + 80])
    with refusal("ends in the middle of a row"):
        load(path)


def test_a_transport_file_with_two_data_sets(tmp_path):
    path = write_subjects(tmp_path, "xpt")
    path.write_bytes(path.read_bytes() + path.read_bytes()[240:])
    with refusal("holds 2 data sets"):
        load(path)


@EVERY_FORMAT
@pytest.mark.parametrize(
    ("content", "message"), [(b"", "is empty"), (random.Random(0).randbytes(900), "may be damaged")]
)
def test_empty_or_noise(tmp_path, extension, content, message):
    (path := tmp_path / f"d.{extension}").write_bytes(content)
    with refusal(message):
        load(path)


@EVERY_FORMAT
def test_changed_bytes_never_give_a_traceback(tmp_path, extension):
    path, rng, refused = write_subjects(tmp_path, extension), random.Random(1), 0
    content = path.read_bytes()
    for _ in range(15):
        at = rng.randrange(min(len(content), 1200))
        path.write_bytes(content[:at] + rng.randbytes(20) + content[at + 20 :])
        try:
            load(path, group="g")
        except StudyError:
            refused += 1
    assert refused


@EVERY_FORMAT
def test_a_wrong_extension_is_read_by_content_with_a_warning(tmp_path, extension):
    wrong = "x.sav" if "sv" in extension else "x.csv"
    cohort = load(write_subjects(tmp_path, extension).rename(tmp_path / wrong))
    assert cohort.time.tolist() == [31, 59.5, 0, 366]
    [warning] = cohort.account.warnings
    assert warning.startswith(f"{wrong}: is named .{wrong[2:]}, but its content was taken for")


def test_password_protected_workbooks(tmp_path):
    with refusal("is password-protected"):
        load(FILES / "protected.xlsx")
    # An .xls file is marked by a FILEPASS record (0x2F), put here in place of the author's name.
    path = write_subjects(tmp_path, "xls")
    path.write_bytes(path.read_bytes().replace(b"\x5c\x00\x70\x00", b"\x2f\x00\x70\x00", 1))
    with refusal("Workbook is encrypted"):
        load(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\x1c\0\0\0\0\0\0\0ENCRYPTEDSAV\x15" + bytes(50), "is password-protected"),
        (b"PARE\x15\x00" + bytes(50) + b"PARE", "is password-protected"),
        (b"**COMPRESSED** " * 5, "PROC CPORT"),
        (bz2.compress(b"t,e\n1,1\n"), "Unpack it"),
        (gzip.compress(b"RDX3\nX\n"), "R's own format"),
        (b"<!DOCTYPE html><title>Log in</title>", "is a document"),
        ("t,e\n1,1\n".encode("utf-16")[:-1], "line 2 is not valid UTF-16"),
        (b"\n \n", "is empty"),
    ],
)
def test_other_kinds_of_file_are_named(tmp_path, content, message):
    with refusal(message):
        load_text(tmp_path, content)


def test_a_zip_that_is_no_workbook(tmp_path):
    with zipfile.ZipFile(tmp_path / "d.zip", "w") as archive:
        archive.writestr("d.csv", "t,e\n1,1\n")
    with refusal("Unpack it"):
        load(tmp_path / "d.zip")


@EVERY_FORMAT
def test_the_limit_on_rows(tmp_path, extension, monkeypatch):
    path = write_subjects(tmp_path, extension)
    monkeypatch.setattr(limits, "MOST_ROWS", 4)
    assert len(load(path).time) == 4
    monkeypatch.setattr(limits, "MOST_ROWS", 3)
    with refusal("million rows, which is the limit"):
        load(path)


def test_the_limit_on_rows_is_for_all_files_together(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 7)
    for extension in ("csv", "sav"):
        write_subjects(tmp_path, extension)
    with refusal("d.*: has more than"):
        load(tmp_path / "d.*")


@pytest.mark.parametrize("extension", ["tsv.gz", "xlsx", "parquet"])
def test_the_limit_on_unpacking(tmp_path, extension, monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", 50)
    with refusal("unpacks to more than"):
        load(write_subjects(tmp_path, extension))


def test_a_stata_file_that_has_lost_its_value_labels(tmp_path):
    path = write_subjects(tmp_path, "dta")
    path.write_bytes(path.read_bytes().partition(b"<value_labels>")[0])
    with refusal("cut short"):
        load(path)


def test_a_library_that_crashes_takes_only_its_own_process_down():
    with pytest.raises(RuntimeError, match="crash"):
        isolated(lambda: signal.raise_signal(signal.SIGKILL), io.BytesIO())
