import re

import pytest

from survlib.report.html.users_text import printable
from tests.helpers import example, section_from
from tests.reports import page_of, pdf_of, words

MODELS = {"strata": "x", "covariates": ["x", "g"], "subgroups": "x", "tests": ["late", "trend"]}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("data", "settings"),
    [
        *((data, {}) for data in ("1,0,a 2,0,b", "0,1,a 0,0,a 0,1,b", "3,1,a")),
        ("0,1,a 1e-4,1,b 5e-4,0,c", {}),
        ("1,0,gone,1 5,1,one,2 3,1,ref,1 4,1,ref, 8,0,none,2", MODELS | {"rmst_horizon": 7}),
        ("1,1,a, 2,1,b,", MODELS),
        ("1,2,a,1 2,2,b,1 3,0,b,2", MODELS | {"competing_values": "2", "match": "r"}),
        ("2,1,a,1 9,1,b,5 9,0,b,8", {"entry": "x"}),  # never at risk together
        ("2,1,a,1 9,2,b,5 9,1,b,8", {"entry": "x", "from_time": 1.5, "competing_values": "2"}),
    ],
)
def test_degenerate_data_never_shows_nan(tmp_path, data, settings):
    header = "t,e,g,x" if settings else "t,e,g"
    section = section_from(tmp_path, f"{header} {data}", group="g", landmarks=[0, 1, 9], **settings)
    rows = section.tables.frames["statistics"]
    assert (rows["note"] != "")[rows["estimate"].isna()].all()
    page = page_of(section)
    without_fonts = re.sub("base64,[^)]*", "", page)
    assert not re.search(r"\b(nan|inf)\b", without_fonts, re.IGNORECASE)
    assert "None" not in words(page).replace("None was left out", "")
    assert "Caution." in words(page)


def test_users_text_stays_text_and_the_page_stands_alone(tmp_path):
    labels = {"a": "<img src=x> & {{ 7*7 }}", "b": "_$5 to $10 </style>"}
    section = section_from(tmp_path, "t,e,g 1,1,a 2,1,b", group="g", labels=labels)
    page = page_of(section, title="<script>x</script> <!-- fonts -->")
    assert all(label in words(page) for label in labels.values())
    assert "<script>x</script> <!-- fonts -->" in words(page)
    assert not re.search("<(script|img|link)", page)

    ids = re.findall(r' id="([^"]*)"', page)
    assert len(ids) == len(set(ids))
    targets = set(re.findall(r'href="([^"]*)"', page) + re.findall(r"url\((?!data:)(.*?)\)", page))
    assert targets <= {f"#{name}" for name in ids}


def test_groups_that_are_bare_codes_are_named_for_their_column(tmp_path):
    text = words(page_of(section_from(tmp_path, "t,e,sex 1,1,0 2,1,1 3,,1", group="sex")))
    assert "between sex = 1 and sex = 0" in text
    assert "Left out: 1 with no status. Of those, 1 in sex = 1." in text
    assert text.count("sex = 1 minus sex = 0") == 2  # a panel and a sentence
    assert "Against sex = 0" in text


@pytest.mark.slow
@pytest.mark.parametrize(("groups", "in_full"), [(2, True), (9, False)])
def test_the_caption_names_only_the_counts_that_are_drawn(tmp_path, groups, in_full):
    data = " ".join(["t,e,g", *(f"{k + 1},1,g{k}" for k in range(groups))])
    figure, _, caption = words(page_of(section_from(tmp_path, data, group="g"))).partition(
        "Kaplan–Meier survival, and its pointwise"
    )
    assert ("Censored" in figure.partition("Kaplan–Meier estimates")[2]) == in_full
    assert ("censorings and events before it" in caption) == in_full


def test_methods_name_only_what_was_run(tmp_path):
    data = "t,e,y 1,1,2001 2,0,2001 3,1,2002 4,0,2002"
    bare = words(page_of(section_from(tmp_path, data)))
    extras = {"km_denominator": "midpoint", "actuarial_interval": 2, "recruited": "y"}
    full = words(page_of(section_from(tmp_path, data, **extras)))
    for method in ("mid-point", "actuarial", "log-rank"):
        assert method not in bare
        assert method in full.partition("Survival was estimated")[2]
    assert "This was not tested" in bare
    assert "Survival, mid-point denominator (%)" in full
    assert "mid-point" in full.partition("Contents")[0]


def test_methods_name_each_model_and_choice():
    section = example("veteran")
    methods = words(page_of(section)).partition("Survival was estimated")[2]
    for phrase in (
        "stratified by “Cell type”.",
        "Fleming–Harrington (1, 0) weights and Fleming–Harrington (0, 1) weights.",
        "ties handled by Efron’s method.",
        "complete data, and added “Karnofsky score”.",
        "Grambsch and Therneau",
        "2,000 permutations (seed 1).",
    ):
        assert phrase in methods
    assert not re.search("Holm|Gray|Subgroup|delayed|SAS", methods)


def test_another_confidence_level_is_named_everywhere(tmp_path):
    data = "t,e,g,s 1,1,a,u 2,1,b,u 3,1,a,v 4,0,b,v 5,1,a,u 6,1,b,v"
    keys = {"confidence": 0.9, "match": "sas", "landmarks": [2], "subgroups": "s"}
    text = words(page_of(section_from(tmp_path, data, group="g", **keys)))
    assert "95%" not in text
    assert "Confidence intervals are 90%" in text
    assert "Breslow’s method" in text
    assert "SAS itself was not run" in text


def test_scripts_that_join_or_run_from_the_right_are_set_as_whole_lines(tmp_path):
    arabic, hindi = "علاج", "समूह"
    data = f"t,e,g 1,1,{arabic} 2,1,{hindi} ,1,{arabic} ,1,{hindi} 3,1,a\x1bb"
    page = page_of(section_from(tmp_path, data, group="g"))
    for label in (arabic, hindi):
        assert re.search(f'<span class="label"[^>]*>{label}</span>', page)
        assert not re.search(f'<text(?![^>]* display="none")[^>]*>[^<]*{label}', page)
    assert "\x1b" not in page
    assert printable(f"1 in {arabic}, 2 in B") == f"1 in {arabic}\N{LEFT-TO-RIGHT MARK}, 2 in B"


def test_the_report_accounts_for_every_row_and_status(tmp_path):
    rows = "01/01/2020,Dead 02/01/2020,Alive 25/01/2020,Dead 13/13/2020,Dead 03/01/2020,"
    data = "z,s,e " + " ".join(
        f"2020-01-{end},{row}" for end, row in zip((10, 30, 30, 30, 30), rows.split(), strict=True)
    )
    keys = {"time": None, "start": "s", "end": "z", "cutoff": "2020-01-20", "event_values": "Dead"}
    section = section_from(tmp_path, data, **keys, invalid_rows="exclude")
    text = words(page_of(section))
    for sentence in (
        "Missing or invalid values left out 2 of the 5 rows.",
        "Left out: 1 with a negative or unreadable time, 1 recruited after the cut-off, "
        "1 with no status.",
        "Follow-up runs from “s” to “z”, in days. It was cut off at 2020-01-20",
        "read as an event: “Dead” (3 rows). Read as censored: “Alive” (1 row). "
        "Read as missing: a blank (1 row).",
        "d.csv: text in UTF-8, commas between cells, dates day first",
    ):
        assert sentence in text
    counts = ("rows_excluded", "rows_invalid", "rows_after_cutoff", "events_after_cutoff")
    assert [section.value(name) for name in counts] == [3, 1, 1, 0]


def test_any_sections_can_be_left_out_or_replaced(tmp_path):
    section = section_from(tmp_path, "t,e 1,1 2,0")
    own = dict.fromkeys(("sections/worked.html", "sections/summary.html"), b"")
    page = page_of(section, own | {"sections/methods.html": b"<h2>Our methods</h2>"})
    assert re.findall('href="#(.*?)"', page) == [
        "analysis-1",
        "assumptions",
        "provenance",
        "contents",
    ]
    assert pdf_of(page).startswith(b"%PDF")
    assert 'href="#contents"' not in page_of(section, {"sections/contents.html": b""})
