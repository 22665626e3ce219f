"""The settings that shape data, and the limits on settings."""

import re

import pytest

from survlib.config import limits, yaml_text
from survlib.config.reading import parse_study
from survlib.text.errors import StudyError

DEFAULTS = "defaults: {file: d.csv, time: t, event: e, group: g}\n"


def analysis(keys):
    return parse_study(f"{DEFAULTS}analyses: {{a: {{{keys}}}}}".encode()).analyses["a"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("repeats: merge", "repeats needs id"),
        ("id: i, repeats: mean", "merge"),
        ("join: {file: s.csv, on: id}", 'unknown key "on"'),
        ("where: {age: {from: 1, above: 2}}", "give from or above, not both"),
        ("where: {age: {from: young}}", "young"),
        ("where: {age: {}}", "give a value, or from"),
        ("event: e, no_censoring: true", "not both"),
        ("event: e, censor_mark: +", "not both"),
        ("event_count: d", "need each other"),
        ("event_count: d, censor_count: c, count: n", "not both"),
        ("event_times: [d]", "event_times needs censor_times"),
        ("event_times: [d], censor_times: [D]", "only one of"),
        ("group: [g, G]", "names a column twice"),
        ("group: g, group_columns: [a, b]", "not both"),
        ("variables: {g: {cuts: [2, 1]}}", "above the one before"),
        ("variables: {g: {cuts: median, names: [a, b, c]}}", "make 2 categories"),
        ("from_time: 5, censor_at: 5", "censor_at must come after from_time"),
        ("start: s, end: z, unit: hours, inclusive: true", "inclusive adds a day"),
    ],
)
def test_keys_that_contradict_each_other(keys, message):
    with pytest.raises(StudyError, match=re.escape(message)):
        analysis(keys)


def test_an_analysiss_own_layout_replaces_the_defaults():
    assert not analysis("group_columns: [a, b]").group
    own = analysis("event_times: [d], censor_times: [c]")
    assert (own.time, own.event, own.group) == ([], None, "g")


@pytest.mark.parametrize(
    ("key", "most"),
    [
        ("landmarks", limits.MOST_LANDMARKS),
        ("covariates", limits.MOST_VARIABLES),
        ("subgroups", limits.MOST_VARIABLES),
        ("strata", limits.MOST_COLUMNS),
        ("time", limits.MOST_COLUMNS),
        ("file", limits.MOST_FILES),
    ],
)
def test_each_list_that_multiplies_work_has_a_limit(key, most):
    assert len(getattr(analysis(f"{key}: {list(range(most))}"), key)) == most
    with pytest.raises(
        StudyError, match=f"{key}: there are {most + 1:,}, and the limit is {most:,}"
    ):
        analysis(f"{key}: {list(range(most + 1))}")


def test_the_limit_on_analyses():
    listed = "".join(f"  a{k}:\n" for k in range(limits.MOST_ANALYSES + 1))
    with pytest.raises(StudyError, match="analyses: there are 1,001, and the limit is 1,000"):
        parse_study(f"{DEFAULTS}analyses:\n{listed}".encode())


def test_an_oversized_file_is_refused_unparsed():
    with pytest.raises(StudyError, match="this passes the limit of 1,000,000 characters"):
        parse_study(b"]" * (limits.MOST_SETTINGS_CHARACTERS + 1))


def test_long_settings_are_read_as_short_ones_are():
    text = "a: &x {No: 007, b: [~, null, '1', é], c: null}\nd: {<<: *x}\n"
    own = {"No": "007", "b": ["~", "null", "1", "é"], "c": None}
    for padding in ("", "# comment\n" * 10_000):
        assert yaml_text.parse_yaml((text + padding).encode()) == {"a": own, "d": own}
