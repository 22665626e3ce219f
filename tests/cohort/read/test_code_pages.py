"""The warning that a guessed code page may have changed a label's letters."""

import pandas as pd
import pytest

from tests.cohort.writers import load, load_text


@pytest.mark.parametrize(
    ("label", "encoding", "as_western"), [("Léčba", "cp1250", "Léèba"), ("İlaç", "cp1254", "Ýlaç")]
)
def test_a_label_that_a_related_code_page_reads_differently(tmp_path, label, encoding, as_western):
    content = f"t,e,g\n1,1,{label}\n2,1,Placebo".encode(encoding)
    account = load_text(tmp_path, content, group="g").account
    [warning] = account.warnings
    for words in ('column "g"', f'"{as_western}"', f'"{label}" in {encoding}', "encoding: cp1252"):
        assert words in warning
    assert not account.cautions
    for named in (encoding, "cp1252"):
        assert not load_text(tmp_path, content, group="g", encoding=named).account.warnings
    assert not load_text(tmp_path, content).account.warnings  # the column is not used


@pytest.mark.parametrize(
    "content",
    [
        "id,t,e,g\nA,1,1,Léèba".encode(),
        "id,t,e,g\nA,1,1,Contrôle\nB,2,1,Größe 5 µg\nC,3,1,5 mg/m²".encode("cp1252"),
        "id,t,e,g\nMuñoz,1,1,a".encode("cp1252"),
    ],
)
def test_ordinary_files_get_none(tmp_path, content):
    assert not load_text(tmp_path, content, group="g", id="id").account.warnings


def test_a_date_is_no_label(tmp_path):
    content = "s,z,e\n1 août 2020,3 août 2020,1".encode("cp1252")
    assert not load_text(tmp_path, content, start="s", end="z").account.warnings


def test_an_old_stata_file_states_no_code_page(tmp_path):
    frame = pd.DataFrame({"t": [1], "e": [1], "g": ["Léèba"]})
    frame.to_stata(tmp_path / "d.dta", version=114, write_index=False)
    assert '"Léčba" in cp1250' in load(tmp_path / "d.dta", group="g").account.warnings[0]
