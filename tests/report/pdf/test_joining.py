"""The report joined from chapters, against the same HTML typeset whole by WeasyPrint."""

import io
import json
import re
import shutil
from collections import Counter
from contextlib import chdir
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from pypdf import PdfReader

from survlib.running.plan import Job
from tests.helpers import pdf_pages
from tests.reports import build, pdf_of, released, words
from tests.runs import edit, write_study

pytestmark = pytest.mark.slow

HOUSE_STYLE = """
@page { @top-center { content: "{{ study.title }}, sheet " counter(page); } }
@page :first { margin-top: 60mm; }
tbody tr:nth-child(even) { background: #eee; text-align:left; }
h3::after { content: " ¶"; }
"""


@pytest.fixture(scope="module")
def drawn(tmp_path_factory):
    study = write_study(tmp_path_factory.mktemp("drawn"))
    build(study)
    return study


@pytest.fixture
def report(drawn, tmp_path):
    """Builds the study with these templates. Also says which chapters were typeset alone."""

    def report(templates):
        study = Path(shutil.copytree(drawn, tmp_path / "study"))
        for name, text in templates.items():
            (study / "house" / name).parent.mkdir(parents=True, exist_ok=True)
            (study / "house" / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        if templates:
            edit(study / "config.yaml", "title:", "templates: house\ntitle:")
        page, pdf, plan = build(study)
        with chdir(study):
            alone = [
                n for n in plan.files if (plan.folder(Job("typeset", n)) / "chapter.pdf").exists()
            ]
        return page, pdf, alone

    return report


def navigation(pdf):
    """The page of each bookmark and of each link's target, and each link's own page."""
    reader = PdfReader(pdf)

    def marks(outline):
        for mark in outline:
            if isinstance(mark, list):
                yield list(marks(mark))
            else:
                yield mark.title, reader.get_destination_page_number(mark), round(mark.top)

    targets = {
        n: reader.get_destination_page_number(d) for n, d in reader.named_destinations.items()
    }
    links = [
        (number, targets[link["/Dest"]] if "/Dest" in link else link["/A"]["/URI"])
        for number, page in enumerate(reader.pages)
        for link in (each.get_object() for each in page.get("/Annots", []))
    ]
    return list(marks(reader.outline)), links


def assert_as_if_typeset_whole(page, pdf):
    whole = pdf_of(page)
    assert navigation(pdf) == navigation(io.BytesIO(whole))
    # Figures and footers come in another order, so compare each page's characters.
    letters = [
        [Counter(text.replace(" ", "")) for text in pdf_pages(each)]
        for each in (pdf, io.BytesIO(whole))
    ]
    assert letters[0] == letters[1]


def test_the_joined_report_is_the_one_that_would_be_typeset_whole(report):
    page, pdf, alone = report({})
    assert alone == ["trial", "pilot"]
    assert_as_if_typeset_whole(page, pdf)


def test_a_chapter_starts_a_page_and_numbers_its_own_tables_and_figures(report):
    _, pdf, _ = report({})
    pages = pdf_pages(pdf)
    for heading in ("1. trial", "2. pilot", "Appendix A. Worked tables"):
        (_, number, top), *_ = (mark for mark in navigation(pdf)[0] if mark[0] == heading)
        assert top == round((297 - 16) * 72 / 25.4)  # the top margin of A4
        assert pages[number].count(heading) == 2  # in the footer too
    tables = re.findall(r"Table ([A-D]?[\d.]+)\. ", " ".join(pages))
    assert [n for n in tables if not re.search(r"\.[2-9]", n)] == [
        "1",
        "1.1",
        "2.1",
        "A1.1",
        "A2.1",
        "D1",
    ]
    assert len(tables) == len(set(tables))


def test_a_house_style_and_replaced_sections_are_typeset_by_chapter(report):
    own = {
        "custom.css": HOUSE_STYLE,
        "sections/fit.html": "",
        "sections/smooth.html": '<p><a href="#methods">Methods</a> of {{ section.title }}, <a '
        'href="https://example.org/plan">the plan</a> and <a href="#figure-1-km">a figure</a></p>',
    }
    page, pdf, alone = report(own)
    assert alone == ["trial", "pilot"]
    assert_as_if_typeset_whole(page, pdf)
    pages = pdf_pages(pdf)
    assert all(
        text.count(f"A small trial, sheet {k}") == 1 for k, text in enumerate(pages, start=1)
    )
    assert "Who was counted ¶" in pages[1]
    assert "How the smooth model was fitted" not in " ".join(pages)


@pytest.mark.parametrize(
    ("templates", "printed"),
    [
        ({"sections/cautions.html": "<p>One of {{ sections | length }}</p>"}, "One of 2"),
        ({"sections/cautions.html": "{{ versions.survlib if versions is defined }}!"}, "0.1.0!"),
        ({"custom.css": 'body::before { content: "DRAFT"; display: block; }'}, "DRAFT A small"),
        ({"custom.css": 'body::after { content: "The end"; }'}, ". The end"),
        ({"custom.css": "body { background: white; }"}, "Who was counted"),
        ({"sections/summary.html": "<style>h3 { text-transform: uppercase }</style>"}, "WHO WAS"),
        ({"sections/fit.html": '<ul><li><a href="#gone">Gone</a></li><li>Kept</li></ul>'}, "Kept"),
        ({"custom.css": 'caption::before { content: "Tabelle " counter(table) ":"; }'}, "lle 12:"),
        ({"custom.css": 'h3::after { content: " of {{ fingerprint }}"; }'}, "Who was counted of "),
        (
            {
                "custom.css": "body { counter-reset: h; } h3 { counter-increment: h; } "
                'h3::before { content: "§" counter(h) " "; }'
            },
            "§12 ",
        ),
    ],
)
def test_templates_that_need_the_whole_report_get_it(report, templates, printed):
    _, pdf, alone = report(templates)
    assert alone == []
    assert printed in " ".join(pdf_pages(pdf))


def test_emptied_appendices_leave_the_pdf_and_its_contents(report):
    _, pdf, _ = report(dict.fromkeys(("sections/worked.html", "sections/methods.html"), ""))
    assert not re.search("Appendix [AB]", " ".join(pdf_pages(pdf)))


def test_a_studys_own_page_numbers_its_figures_through_the_report(report, tmp_path):
    page, pdf, alone = report(released("report.html"))
    assert alone == []
    assert "Who was counted" in words(page)
    files = (tmp_path / "study").glob(".survlib/steps/fill/*/figure-labels.json")
    labels = json.loads(max(files, key=lambda file: file.stat().st_mtime).read_bytes())
    printed = re.findall(r"Figure ([\d.]+)\. ", " ".join(pdf_pages(pdf)))
    assert [label for _, label in labels] == printed == [str(k + 1) for k in range(1 + 12 + 10)]


def test_copies_of_released_appendices_number_their_own_tables(report):
    _, pdf, alone = report(released("sections/worked.html", "sections/provenance.html"))
    assert alone == ["trial", "pilot"]
    tables = re.findall(r"Table ([A-D]?[\d.]+)\. ", " ".join(pdf_pages(pdf)))
    assert [n for n in tables if "." not in n] == ["1", "A1", "A2", "A3", "A4", "D1"]


def test_a_watermark_in_the_margins_is_painted_over_a_chapter(report):
    box = 'content: ""; background: red; transform: translateY(150mm); width: 170mm'
    _, pdf, alone = report({"custom.css": f"@page {{ @top-center {{ {box} }} }}"})
    assert alone == ["trial", "pilot"]
    pixels = np.asarray(pypdfium2.PdfDocument(pdf)[1].render(scale=25.4 / 72).to_pil())  # 1 a mm
    assert (pixels[152:164, 25:185, :3] == (255, 0, 0)).all()


@pytest.mark.parametrize(
    "templates",
    [
        {"sections/fit.html": "<p><b>Checked</p>"},
        {"sections/fit.html": "</section><div><b>Checked"},
        {"sections/contents.html": "<p><b>Checked"},
        {"sections/contents.html": '<div style="display: flex">Checked'},
    ],
)
def test_an_element_left_open_loses_no_page(report, templates):
    text = " ".join(pdf_pages(report(templates)[1]))
    assert (text.count("Who was counted"), text.count("Product-limit table,")) == (2, 2)
    assert "Checked" in text
