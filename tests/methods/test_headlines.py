from survlib.methods.verdict.report_headlines import headlines
from tests.helpers import colon_by_the_usual_rule, example, plain, section_from


def told(section, what):
    rows = headlines(section, section.groups)["rows"]
    return {row["group"]: plain(row["value"]) for row in rows if row["what"] == what}


def test_the_headlines_are_the_papers_numbers():
    section = example("remission")
    assert told(section, "conclusion") == {"6-MP": "lower event rate"}
    assert told(section, "events") == {"Placebo": "21", "6-MP": "9"}
    assert told(section, "median")["Placebo"].startswith("8 weeks")
    assert told(section, "p") == {"6-MP": "<0.001"}


def test_three_groups_have_an_overall_verdict_too():
    assert told(colon_by_the_usual_rule(), "conclusion") == {
        "": "event rates differ",
        "Levamisole": "no evidence of a difference",
        "Levamisole + 5-FU": "lower event rate",
    }


def test_no_test_is_not_a_finding_of_no_difference(tmp_path):
    section = section_from(tmp_path, "t,e,g 1,0,a 2,0,b", group="g")
    assert told(section, "conclusion") == {"b": "no test is possible"}
