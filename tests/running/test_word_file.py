"""The Word file among a run's results."""

import subprocess
import sys
import zipfile

import pytest
from rocrate.rocrate import ROCrate

from survlib.cli import main
from tests.runs import contents, edit, jobs_in, run, write_study

ON = "manuscript: true\ndefaults:"


def test_it_is_sealed_described_and_exported_and_goes_when_turned_off(sealed, built):
    file = sealed / "results/manuscript.docx"
    edit(sealed / "config.yaml", "defaults:", ON)
    output = run(sealed)
    assert f"The Word file is {file}\n" in output
    assert not [job for job in jobs_in(output) if job.startswith(("Loading", "Analysing"))]
    added = contents(sealed / "results").keys() - contents(built / "results").keys()
    assert added - {"changes.html", ".gitignore"} == {"manuscript.docx"}

    crate = ROCrate(sealed / "archive/0002/data")
    described = crate.get("results/manuscript.docx")
    assert described["encodingFormat"].endswith("wordprocessingml.document")
    assert described in crate.get("#report")["result"]
    assert main(["export", str(sealed), "--public", "-o", str(sealed / "copy.zip")]) == 0
    with zipfile.ZipFile(sealed / "copy.zip") as packed:
        assert packed.read("edition-0002-public/data/results/manuscript.docx") == file.read_bytes()

    edit(sealed / "config.yaml", ON, "defaults:")
    assert "Word" not in run(sealed)
    assert not file.exists()


def test_an_identifier_that_only_the_word_file_has_stops_a_public_export(sealed, capsys):
    (own := sealed / "own/sections").mkdir(parents=True)
    (own / "summary.html").write_text("<h1>No subtitle here</h1>")
    edit(sealed / "config.yaml", "defaults:", f"templates: own\nsubtitle: Without PT-03\n{ON}")
    run(sealed)
    assert main(["export", str(sealed), "--public", "-o", str(sealed / "copy.zip")]) != 0
    assert 'The manuscript has the identifier "PT-03"' in capsys.readouterr().err


@pytest.mark.slow
def test_a_study_that_asks_for_none_does_not_pay_for_it(tmp_path):
    script = (
        "import sys, pathlib; from tests.reports import build; "
        "build(pathlib.Path(sys.argv[1])); print(*sys.modules)"
    )
    command = [sys.executable, "-c", script, write_study(tmp_path)]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "survlib.running.jobs.render" in loaded
    assert not {"docx", "survlib.report.word", "survlib.figures.exporting"} & set(loaded)
    assert list(tmp_path.rglob("*.png")) == []
