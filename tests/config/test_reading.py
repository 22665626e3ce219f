import re

import pytest

from survlib.config import read_study
from survlib.errors import StudyError

NEEDED = "file: d.csv, time: t, event: e"


def study(folder, text):
    (folder / "config.yaml").write_text(text, encoding="utf-8")
    return read_study(folder)


def test_an_analysis_may_replace_or_unset_a_default(tmp_path):
    defaults = f"defaults: {{{NEEDED}, group: g, landmarks: [5, 1]}}\n"
    found = study(tmp_path, defaults + "analyses:\n  a:\n  b: {group: null, landmarks: 2}").analyses
    assert (found["a"].group, found["a"].landmarks) == ("g", [1, 5])
    assert (found["b"].group, found["b"].landmarks) == (None, [2])


def test_labels_are_text_as_typed(tmp_path):
    text = f"analyses: {{a: {{{NEEDED}, group: g, labels: {{No: None, 007: 1.50}}}}}}"
    assert study(tmp_path, text).analyses["a"].labels == {"No": "None", "007": "1.50"}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("landmark: 1", 'analysis "a": unknown key "landmark". Did you mean "landmarks"?'),
        ("unit: day", 'unit: "day" is not known. Did you mean "days"?'),
        ("landmarks: [soon]", '"soon" should be a number'),
        ("landmarks: [-1]", "greater than or equal to 0"),
        ("axis_limit: .inf", "axis_limit"),
        ("report_unit: years", "report_unit needs unit"),
        ("reference: x", "need group"),
        ("time: u", 'line 1: "time" is given twice'),
    ],
)
def test_bad_analysis_keys(tmp_path, keys, message):
    with pytest.raises(StudyError, match=re.escape(message)):
        study(tmp_path, f"analyses: {{a: {{{NEEDED}, {keys}}}}}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "should be a set of key: value lines"),
        ("a: b: c", "line 1: this is not valid YAML"),
        ("analysis: {}", 'Did you mean "analyses"?'),
        ("analyses: {a: {file: d.csv, time: t}}", 'the key "event" is needed'),
        (f"defaults: {{{NEEDED}, grup: g}}\nanalyses: {{a: }}", 'defaults: unknown key "grup"'),
        (f"analyses: {{../a: {{{NEEDED}}}}}", "cannot name an analysis"),
        (f"defaults: {{{NEEDED}}}\nanalyses: {{os: , OS: }}", "would share a folder"),
    ],
)
def test_bad_studies(tmp_path, text, message):
    with pytest.raises(StudyError, match=re.escape(message)):
        study(tmp_path, text)
