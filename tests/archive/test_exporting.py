import hashlib
import shutil
import zipfile

import bagit
import pytest
from rocrate.rocrate import ROCrate

from survlib.cli import main
from tests.runs import contents, edit, log_of, run


def exported(study, *options):
    target = study.parent / "copy.zip"
    assert main(["export", str(study), *options, "-o", str(target)]) == 0
    with zipfile.ZipFile(target) as packed:
        packed.extractall(study.parent / "unpacked")
    (folder,) = (study.parent / "unpacked").iterdir()
    bagit.Bag(str(folder)).validate()
    return folder


def test_a_whole_export_is_the_edition_and_stands_alone(kept, capsys):
    folder = exported(kept, "--edition", "1")
    assert contents(folder) == contents(kept / "archive/0001")
    assert (kept.parent / "copy.zip").stat().st_mode & 0o077 == 0
    assert "holds patient data" in capsys.readouterr().err
    assert (
        main(["log", str(folder)])
        == main(["verify", str(folder)])
        == main(["reproduce", str(folder)])
        == 0
    )
    assert log_of(kept)[0]["hash"] in capsys.readouterr().out


def test_a_public_export_has_checksums_in_place_of_subjects(kept):
    files = contents(folder := exported(kept, "--public", "--edition", "1"))
    assert [name for name in files if b"S-00" in files[name] or "subjects/" in name] == []
    assert {"data/results/report.pdf", "data/config.yaml", "data/edition.json"} <= files.keys()
    crate = ROCrate(folder / "data")
    assert all((folder / "data" / file.id).is_file() for file in crate.data_entities)

    def checksum(content):
        return hashlib.sha256(content).hexdigest().encode()

    data = (kept / "archive/0001/data/inputs/data/trial.csv").read_bytes()
    assert crate.get("#withheld/inputs/data/trial.csv")["sha256"].encode() == checksum(data)
    # From the hash that a paper cites, down to the data and the report.
    manifest, tags = (files[f"sealed/{name}manifest-sha256.txt"] for name in ("", "tag"))
    assert checksum(tags).decode() == log_of(kept)[0]["hash"]
    assert checksum(manifest) in tags
    assert checksum(data) in manifest
    assert checksum(files["data/results/report.pdf"]) in manifest


def test_a_note_that_names_a_removed_subject_is_withheld(kept, capsys):
    files = contents(exported(kept, "--public"))
    assert 'data/edition.json names the subject "S-009"' in capsys.readouterr().err
    assert [name for name in files if b"S-00" in files[name]] == []


def test_it_says_when_it_had_no_identifiers_to_look_for(sealed, capsys):
    edit(sealed / "config.yaml", "id: id, ", "")
    edit(sealed / "trial.csv", "id,", "MRN,")
    shutil.rmtree(sealed / "archive")
    run(sealed, "--note", "PT-01 corrected")
    exported(sealed, "--public")
    warnings = capsys.readouterr().err
    assert "there is no id column" in warnings
    assert "has the edition's note: “PT-01 corrected”" in warnings


def test_settings_that_name_a_subject_are_withheld(sealed):
    edit(sealed / "config.yaml", "title: A small", "# pt-04's date was queried\ntitle: A checked")
    run(sealed)
    assert "data/config.yaml" not in contents(exported(sealed, "--public"))


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("baseline: id", "baseline"),
        ("reason: id", "reason"),
        ("description: Without PT-02.", 'The report has the identifier "PT-02"'),
        ("where: {ID: [PT-01, PT-02]}", "where names the id column"),
    ],
)
def test_a_report_that_names_a_subject_is_refused(sealed, capsys, setting, words):
    edit(sealed / "config.yaml", "id: id", f"id: id, {setting}")
    run(sealed)
    assert main(["export", str(sealed), "--public", "-o", str(sealed / "copy.zip")]) == 1
    assert words in capsys.readouterr().err
    assert not (sealed / "copy.zip").exists()


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("archive/log.jsonl", "exists already"),
        ("archive/0001/copy.zip", "inside the archive"),
        ("absent/copy.zip", "There is no folder"),
    ],
)
def test_an_export_harms_nothing(kept, capsys, target, words):
    before = contents(kept)
    assert main(["export", str(kept), "-o", str(kept / target)]) == 1
    assert words in capsys.readouterr().err
    assert contents(kept) == before


def test_a_reason_that_one_subject_has_is_pointed_out(sealed, capsys):
    rows = (sealed / "trial.csv").read_text().splitlines()
    reasons = ["why", "Moved to her son's", *["Routine"] * 5]
    (sealed / "trial.csv").write_text(
        "".join(f"{a},{b}\n" for a, b in zip(rows, reasons, strict=True))
    )
    edit(sealed / "config.yaml", "id: id", "id: id, reason: why")
    run(sealed)
    exported(sealed, "--public")
    assert "only one subject has: “Moved to her son's”." in capsys.readouterr().err
