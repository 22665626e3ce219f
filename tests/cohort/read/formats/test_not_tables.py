"""Text that is no table gets one short refusal."""

import json

import pytest

from survlib.drafting.tables import profile_tables
from survlib.text.errors import StudyError
from tests.cohort.writers import load, load_text, refusal

RECORDS = [{"id": k, "time": k, "event": 1} for k in range(300)]
PROSE = """Dear colleague,

As agreed, the time and event of each subject follow next week.
There were 40 of them, in 2 arms, and none was lost.
Please tell us, if you can, which format you would like.

With best wishes
"""
XML = "<cohort>\n" + '  <subject time="1" event="1"/>\n' * 5 + "</cohort>"


@pytest.mark.parametrize("name", ["d.json", "d.xlsx"])
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (json.dumps(RECORDS), "is JSON"),
        (json.dumps(RECORDS, indent=2), "is JSON"),
        (json.dumps(RECORDS)[:-30], "is JSON"),
        ("\n".join(map(json.dumps, RECORDS)), "is JSON"),
        (json.dumps({"columns": ["id", "time", "event", "x"], "data": [[1, 2, 1, 3]]}), "is JSON"),
        (json.dumps({"rows": RECORDS}), "is JSON"),
        ("[" * 5000, "is JSON"),
        ("{}", "is JSON"),
        (XML, "is a document"),
        (f'\ufeff<?xml version="1.0"?>\n{XML}', "is a document"),
        ("<!-- saved -->\n<html>\n<p>No time, no event</p>\n</html>", "is a document"),
        (r"{\rtf1\ansi time event}", "is a document"),
        (PROSE, "is text, but not a table"),
        ("Your session has expired.", "is text, but not a table"),
    ],
    ids=range(14),
)
def test_one_short_refusal(tmp_path, name, text, message):
    (path := tmp_path / name).write_text(text, encoding="utf-8")
    with refusal(message) as refused:
        load(path, time="time", event="event", group="arm")
    [problem] = refused.value.problems
    assert len(problem) < 200
    with pytest.raises(StudyError) as refused:
        profile_tables(path)
    assert len(refused.value.problems) == 1


@pytest.mark.parametrize("text", [PROSE, f"We have the arm, time, event, and age.|{PROSE}"])
def test_a_sentence_with_the_columns_names_is_no_header(tmp_path, text):
    with refusal("is text, but not a table"):
        load_text(tmp_path, text, time="time", event="event")


@pytest.mark.parametrize(
    "text",
    [
        '{"exported": "today"}|t,e|5,1',
        "[id],t,e|[1],5,1",
        "<id>,t,e|<a>,5,1",
        "[1, 2] cited|t,e|5,1",
    ],
)
def test_a_table_may_start_as_they_do(tmp_path, text):
    assert load_text(tmp_path, text).time.tolist() == [5]


@pytest.mark.parametrize("mark", [",", ";", "\t", " "])
def test_a_table_with_other_columns_is_still_a_table(tmp_path, mark):
    with refusal('there is no column "t"'):
        load_text(tmp_path, 'days,died,arm|5,1,"Drug A"|6,0,"Drug B"'.replace(",", mark))
