import re

import pytest

from survlib.config import read_study
from survlib.text.errors import StudyError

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
        ("start: s, end: z", "by time or by start and end, not both"),
        ("censor: c", "by event or by censor, not both"),
        ("cutoff: 2020-01-01", "need start and end"),
        ("cutoff: 01/02/2020", "should be a date with the year first"),
        ("preset: cbioportal, endpoint: DFS", "time and event name other columns"),
        ("title: !Kung San", "put single quotes"),
        ("endpoint: OS", "endpoint needs preset"),
        ("encoding: klingon", '"klingon" is not known. Try utf-8'),
        ("encoding: zip", '"zip" is not known'),
        ("separator: ab", "give one punctuation mark"),
        ("date_order: ddmmyy", 'Did you mean "dmy"?'),
        ("inclusive: maybe", "should be true or false"),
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
        ("analyses:\n  a: {}\n  b: {}\n  a: {}", 'line 4: "a" is given twice'),
        ("analyses: &loop {a: *loop}", "with its aliases"),
        ("[" * 5000, "nested too deeply"),
        (
            "analyses: {a: {file: d, start: s, end: z, event: e, unit: years}}",
            "follow-up is in days",
        ),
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


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_settings_saved_on_windows(tmp_path, encoding):
    text = f"title: Étude – 5 µg\r\nanalyses:\r\n  a: {{{NEEDED}}}\r\n"
    (tmp_path / "config.yaml").write_bytes(text.encode(encoding))
    assert read_study(tmp_path).title == "Étude – 5 µg"


def test_settings_in_another_code_page_are_not_garbled(tmp_path):
    (tmp_path / "config.yaml").write_bytes("title: Выживаемость".encode("cp1251"))
    with pytest.raises(StudyError, match="Save it as UTF-8"):
        read_study(tmp_path)


@pytest.mark.parametrize("use", ["[{}]", "{{<<: [{}]}}"])
def test_aliases_that_multiply_are_refused_before_they_are_expanded(tmp_path, use):
    levels = [f"k{n}: &k{n} " + use.format(", ".join([f"*k{n - 1}"] * 9)) for n in range(1, 30)]
    with pytest.raises(StudyError, match="passes the limit of 1,000,000 characters"):
        study(tmp_path, "\n".join(["k0: &k0 {a: b}", *levels]))


def test_null_is_a_word_in_a_list_or_as_a_key(tmp_path):
    keys = "missing: [NULL, ~], group: g, labels: {null: !!int x}"
    found = study(tmp_path, f"analyses: {{a: {{{NEEDED}, {keys}}}}}").analyses["a"]
    assert (found.missing, found.labels) == (["NULL", "~"], {"null": "x"})


def test_one_way_of_giving_a_thing_replaces_the_other_from_defaults(tmp_path):
    defaults = f"defaults: {{{NEEDED}, event_values: [2]}}\n"
    found = study(tmp_path, defaults + "analyses: {a: {start: s, end: z, censor: c}}").analyses["a"]
    assert (found.time, found.event, found.event_values, found.status) == ([], None, [], "c")


def test_an_analysiss_preset_replaces_default_columns(tmp_path):
    text = (
        f"defaults: {{{NEEDED}, group: g}}\nanalyses: {{a: {{preset: cbioportal, endpoint: dfs}}}}"
    )
    found = study(tmp_path, text).analyses["a"]
    assert (found.time, found.event, found.group) == (["DFS_MONTHS"], "DFS_STATUS", "g")


@pytest.mark.parametrize(
    "keys",
    ["time: DFS_MONTHS", "endpoint: DFS, time: OS_MONTHS", "endpoint: dfs, event: os_status"],
)
def test_one_endpoints_time_never_goes_with_anothers_status(tmp_path, keys):
    with pytest.raises(StudyError, match="mixes the endpoints DFS and OS"):
        study(tmp_path, f"analyses: {{a: {{file: d.csv, preset: cbioportal, {keys}}}}}")
