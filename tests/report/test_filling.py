import html
import re

import pytest

from survlib.config import Study
from survlib.errors import StudyError
from survlib.figures.drawing import draw_figures
from survlib.report.filling import fill_report
from survlib.report.rendering import render_pdf
from tests.helpers import plain, section_from


def page_of(section, **study):
    figures = {"a": draw_figures(section.tables, section.settings)}
    settings = Study(analyses={"a": section.settings}, **study)
    return fill_report(settings, {"a": section.tables}, figures)


def words(page):
    return plain(html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", page, flags=re.DOTALL)))


@pytest.mark.parametrize(
    "data", ["1,0,a 2,0,b", "0,1,a 0,0,a 0,1,b", "0,1,a 1e-4,1,b 5e-4,0,c", "3,1,a"]
)
def test_degenerate_data_never_shows_nan(tmp_path, data):
    page = page_of(section_from(tmp_path, f"t,e,g {data}", group="g", landmarks=[0, 1, 9]))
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
    assert text.count("sex = 1 minus sex = 0") == 2  # the figure's panel, and its sentence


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


def test_a_character_that_no_font_has_is_reported():
    pdf, (warning,) = render_pdf("<p>\U0010fffd</p>")
    assert pdf.startswith(b"%PDF")
    assert 'no installed font has "\U0010fffd"' in warning


def test_a_broken_figure_stops_the_pdf():
    with pytest.raises(StudyError, match="could not be made whole"):
        render_pdf('<img src="data:image/svg+xml,<svg">')
