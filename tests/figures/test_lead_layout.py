"""Under each option of `figure`, no text overlaps, is cut off, or lies on a curve or a band."""

import numpy as np
import pytest
from matplotlib.text import Text

from survlib.config.figure import LeadFigure
from survlib.figures.lettering import lettered
from survlib.figures.scene import Scene
from survlib.figures.style import house_style
from survlib.methods.landmarks.figures_lead import lead
from survlib.methods.verdict.figures import page_one
from tests.figures.looking import assert_legible, texts_of
from tests.helpers import section_from

LONG = "Pembrolizumab 200 mg every three weeks plus chemotherapy arm"
EVERYTHING = ["hazard_ratio", "median", "landmarks"]
# Each has its number of groups, the groups' Weibull scale and shapes, and more settings.
COHORTS = {
    "one": (1, 900, [1], {}),
    "crossing": (2, 900, [0.5, 3], {"margin": 1.25, "long": True}),
    "above 95%": (2, 150_000, [1], {"primary": "rmst", "margin": 1.25, "rmst_horizon": 1000}),
    "rising": (3, 2000, [1], {"competing_values": "2", "long": True}),
    "three": (3, 3000, [0.7, 1, 2], {"all_pairs": True, "sided": 1, "alpha": 0.025}),
    "eight": (8, 1500, [0.4, 1, 4], {"long": True}),
}
OPTIONS = {
    "default": {},
    "events": {"scale": "events", "annotate": EVERYTHING, "counts": "at_risk"},
    "cut": {"y_limits": [45, 100], "annotate": EVERYTHING, "counts": "none", "ticks": 50},
    "inset": {"inset": True, "counts": "at_risk", "ticks": [0, 1, 365, 730.5, 1500]},
    "own inset": {"inset": [0, 5], "scale": "events", "counts": "none", "annotate": EVERYTHING},
    "bare": {"intervals": False, "censor_marks": False, "counts": "none", "y_limits": [0.955, 1]},
}


@pytest.fixture(autouse=True)
def _style():
    with house_style():
        yield


@pytest.fixture(scope="module")
def sections(tmp_path_factory):
    def section(groups, scale, shapes, more):
        rng, lines, more = np.random.default_rng(groups), ["t,e,g"], dict(more)
        for k in range(480):
            time, end = (
                scale * rng.weibull(shapes[k % groups % len(shapes)]),
                rng.uniform(800, 2000),
            )
            cause = 1 + ("competing_values" in more and k % 5 == 0)
            lines.append(f"{min(time, end) + 1:.0f},{cause * (time < end)},{k % groups}")
        if more.pop("long", False):
            more["labels"] = {
                str(k): f"{k}{'W' * 59 if k == 1 else LONG[1:]}" for k in range(groups)
            }
        keys = {"unit": "days", "landmarks": [100, 365, 730, 1000, 1400], "permutations": 0}
        keys |= {"group": "g"} if groups > 1 else {}
        return section_from(tmp_path_factory.mktemp("data"), " ".join(lines), **keys | more)

    return {name: section(*own) for name, own in COHORTS.items()}


def scene(section, options):
    settings = section.settings.model_copy(update={"figure": LeadFigure(**options)})
    return Scene.of(section.tables, settings)


@pytest.mark.slow
@pytest.mark.parametrize("options", OPTIONS)
@pytest.mark.parametrize("cohort", COHORTS)
def test_the_lead_figure_is_legible(sections, cohort, options):
    figure = lead(scene(sections[cohort], OPTIONS[options])).figure()
    assert ("(95% CI" in " ".join(texts_of(figure))) == (
        cohort != "one" or "annotate" in OPTIONS[options]
    )
    assert_legible(figure)


@pytest.mark.slow
@pytest.mark.parametrize("options", ["events", "cut", "inset"])
@pytest.mark.parametrize("cohort", ["one", "above 95%", "rising"])
def test_page_one_is_legible_and_keeps_its_height(sections, cohort, options):
    usual, figure = (page_one(scene(sections[cohort], own)) for own in ({}, OPTIONS[options]))
    assert figure.get_figheight() == pytest.approx(usual.get_figheight())
    assert "At risk" in texts_of(figure)
    assert_legible(figure)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cohorts", "options", "columns"),
    [
        (["one", "above 95%"], "bare", 1),
        (["crossing", "rising", "above 95%", "three"], "events", 2),
        (["one", "three", "eight", "above 95%"], "inset", 2),
    ],
)
def test_panels_are_legible_at_a_journals_width(sections, cohorts, options, columns):
    figure = lettered([(LONG * 2, lead(scene(sections[c], OPTIONS[options]))) for c in cohorts])
    assert figure.get_figwidth() * 25.4 == pytest.approx(170)
    assert [text for text in texts_of(figure) if text in [*"ABCDE"]] == [*"ABCD"[: len(cohorts)]]
    assert any(axes.get_position().x0 > 0.5 for axes in figure.axes) == (columns == 2)
    assert_legible(figure)


def test_text_on_a_curve_would_be_noticed(sections):
    figure = lead(scene(sections["one"], {"counts": "none"})).figure()
    (axes,) = figure.axes
    x, y = axes.lines[0].get_xydata()[40]
    figure.add_artist(Text(x, y, "on the curve", va="center", transform=axes.transData))
    with pytest.raises(AssertionError, match="on the curve"):
        assert_legible(figure)
