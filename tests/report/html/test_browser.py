"""The HTML report in headless Chromium."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.helpers import ROOT
from tests.runs import run

pytestmark = pytest.mark.browser

HEBREW, LONG = "קבוצה", "Levamisole with fluorouracil every week for a year, or <b>longer"
SETTINGS = f"""\
defaults: {{file: colon.csv, time: time, unit: days, report_unit: years, permutations: 40}}
analyses:
  death:
    where: {{etype: 2}}
    event: status
    group: rx
    labels: {{Obs: Observation, Lev: {HEBREW}, Lev+5FU: "{LONG}"}}
    covariates: [age]
    subgroups: [sex]
    landmarks: [1, 5]
  mgus:
    file: mgus.csv
    time: months
    unit: months
    event: outcome
    event_values: [progression]
    competing_values: [death]
"""
SCREENS = {
    "small phone": (320, 568),
    "phone": (390, 844),
    "tablet": (820, 1180),
    "wide": (1920, 1080),
}


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    study = tmp_path_factory.mktemp("study")
    (study / "config.yaml").write_text(SETTINGS, encoding="utf-8")
    for name in ("colon.csv", "mgus.csv"):
        shutil.copy(ROOT / "data" / name, study)
    run(study)
    return (study / "results/report.html").rename(tmp_path_factory.mktemp("alone") / "report.html")


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("google-chrome")
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program)


@pytest.fixture(params=SCREENS)
def page(browser, report, request):
    width, height = SCREENS[request.param]
    with browser.new_page(viewport={"width": width, "height": height}, offline=True) as page:
        page.asked, page.complaints = [], []
        page.on("request", lambda asked: page.asked.append(asked.url))
        page.on("console", lambda message: page.complaints.append(message.text))
        page.goto(report.as_uri())
        yield page


def test_it_loads_nothing_else_and_has_its_own_font(page, report):
    fonts = page.evaluate("document.fonts.ready.then(all => [...all].map(font => font.status))")
    assert fonts == ["loaded", "loaded"]
    assert [url for url in page.asked if not url.startswith("data:")] == [report.as_uri()]
    assert page.complaints == []


def test_nothing_is_wider_than_the_screen_or_too_small_to_read(page):
    width = page.viewport_size["width"]
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    boxes = page.locator("p, figure > svg, figcaption, caption, h1, h2, h3").evaluate_all(
        "all => all.map(each => each.getBoundingClientRect().toJSON())"
    )
    assert all(0 <= box["left"] < box["right"] <= width for box in boxes)
    assert max(box["width"] for box in boxes) <= 900  # a line that the eye can follow
    sizes = page.locator("p, td, figcaption").evaluate_all(
        "all => all.map(each => parseFloat(getComputedStyle(each).fontSize))"
    )
    assert min(sizes) >= 12


def test_each_link_of_the_contents_leads_to_its_heading_and_back(page):
    links, back = page.get_by_role("navigation").get_by_role("link"), page.locator(".to-contents")
    assert links.count() == 7  # the summary, two analyses and four appendices
    for link in links.all():
        if back.is_visible():
            back.click()
        assert 0 <= link.bounding_box()["y"] < page.viewport_size["height"]
        link.click()
        heading = page.get_by_role("heading", level=2, name=link.inner_text(), exact=True)
        assert 0 <= heading.bounding_box()["y"] < page.viewport_size["height"] - 30


def test_each_figure_has_a_text_alternative_and_labels_stay_within_it(page):
    described = page.get_by_role("img", name="death: ").or_(page.get_by_role("img", name="mgus: "))
    assert described.count() == page.locator("figure").count() > 15
    curves = page.locator("#figure-1-km")
    # As R's survfit counts them.
    assert f"{LONG}: 123 events in 304 subjects" in curves.locator("svg").get_attribute(
        "aria-label"
    )
    assert curves.locator("svg").get_by_text(HEBREW).first.is_visible()
    assert not curves.locator(".label").first.is_visible()
