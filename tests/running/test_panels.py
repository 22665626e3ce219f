"""The study's `panels`, from the settings to results/ and the archive."""

import json
from xml.etree import ElementTree

import pytest

from tests.helpers import survlib
from tests.runs import edit, run, write_study


@pytest.mark.slow
def test_panels_are_sealed_published_and_removed_with_their_setting(tmp_path):
    study, panels = write_study(tmp_path), "panels: {figure-2: [pilot, trial]}\n"
    edit(study / "config.yaml", "title:", f"{panels}figure_formats: pdf\ntitle:")
    edit(study / "config.yaml", "trial: {", "trial: {title: $A <b>, colors: {C: red}, ")
    assert 'analysis "trial": colors: "C" is not a group' in run(study)
    folder, sealed = study / "results/figures", study / "archive/0001/data/results/figures"
    for name in ("figure-2.svg", "figure-2.pdf"):
        assert (folder / name).read_bytes() == (sealed / name).read_bytes()
    crate = json.loads((sealed.parents[1] / "ro-crate-metadata.json").read_bytes())
    (report,) = (each for each in crate["@graph"] if each["@id"] == "#report")
    assert {"@id": "results/figures/figure-2.svg"} in report["result"]
    root = ElementTree.parse(folder / "figure-2.svg").getroot()
    texts = [each.text for each in root.iterfind(".//{*}text")]
    assert texts[:2] == ["A", "pilot"]
    assert texts[texts.index("$A <b>") - 1] == "B"

    edit(study / "config.yaml", panels, "")
    run(study)
    assert not folder.exists()
    assert survlib("verify", study).returncode == 0
