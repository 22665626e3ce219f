"""What the lead figure shows under each option, and what its caption then says."""

import numpy as np
import pytest

from survlib.analysis.counts import counts_at
from survlib.figures.scene import Scene
from survlib.figures.style import COLOURS, DASHES, house_style
from survlib.methods.drawing import figure_warnings
from survlib.methods.landmarks.figures_lead import lead
from survlib.methods.landmarks.report_lead_figure import lead_caption, page_one_caption
from survlib.methods.verdict.report_findings import findings
from tests.figures.looking import texts_of
from tests.helpers import example, late_entrants, plain, section_from
from tests.reports import figures_of

# In a, survival is 3/4 from time 1, 3/8 from 3 and 0 from 4. In b it is 3/4 from time 2.
DATA = "t,e,g 1,1,a 2,0,a 3,1,a 4,1,a 2,1,b 5,0,b 6,0,b 6,0,b"


@pytest.fixture(autouse=True)
def _style():
    with house_style():
        yield


@pytest.fixture
def small(tmp_path):
    return lambda data=DATA, **keys: section_from(tmp_path, data, group="g", **keys)


def scene(section):
    return Scene.of(section.tables, section.settings)


def drawn(section):
    return lead(scene(section)).figure()


def words(section):
    return " ".join(texts_of(drawn(section)))


def test_it_carries_the_ratio_and_the_p_of_the_verdict():
    section = example("remission")
    text = words(section)
    assert "6-MP against Placebo" in text
    # With Efron's ties, R's ratio for placebo is 4.817, with the limits 2.147 and 10.81.
    assert "Unadjusted hazard ratio 0.21 (95% CI 0.093 to 0.47) Log-rank p < 0.001" in text


def test_several_groups_get_a_table_with_the_reports_numbers():
    section = example("colon-death")
    text, told = words(section), plain(" ".join(findings(section)))
    assert "Against Observation" in text
    for heading in ("One-sided stratified", "Holm-adjusted", "Stratified hazard"):
        assert heading in text
    cells = texts_of(drawn(section))
    ratios = [cell for cell in cells if " to " in cell and cell.startswith("0.")]
    assert len(ratios) == 2
    for cell in ratios:
        ratio, limits = cell.removesuffix(")").split(" (")
        assert f"{ratio}, 95% CI {limits}" in told.replace(" on average over time", "")
        assert f"p = {cells[cells.index(cell) + 1]}, Holm-adjusted" in told


def test_a_verdict_on_restricted_means_quotes_their_difference(small):
    """Up to time 4 the areas are 1 + 2(3/4) + 3/8 and 2 + 2(3/4), which differ by 0.625."""
    text = words(small(primary="rmst", rmst_horizon=4, unit="years", margin=1.5))
    assert "Unadjusted difference in restricted means up to 4 years: 0.6 years" in text
    assert "Two-sided Wald p = " in text
    assert "Non-inferiority (margin 1.5): one-sided p = " in text


def test_what_cannot_be_estimated_is_said_to_be_so(small):
    text = words(small("t,e,g 1,0,a 2,0,b", figure={"inset": True, "scale": "events"}))
    assert "hazard ratio not estimable Log-rank test not possible" in text


def test_events_are_one_minus_survival_with_medians_and_landmarks(small):
    options = {"scale": "events", "annotate": ["median", "landmarks"], "intervals": False}
    figure = drawn(small(figure=options, landmarks=[3.5, 99]))
    (axes,), texts = figure.axes, texts_of(figure)
    assert np.unique(axes.lines[0].get_ydata()) == pytest.approx([0, 1 / 4, 5 / 8, 1])
    assert [text.split()[0] for text in texts if text.endswith(")") and " to " in text] == [
        *("3", "62.5", "NR", "25.0")
    ]
    *_, across, down, in_a, in_b = (line.get_xydata() for line in axes.lines)
    assert (across.tolist(), down[:, 0].tolist()) == ([[0, 0.5], [3, 0.5]], [3, 3])
    assert np.ravel([in_a, in_b]) == pytest.approx([3.5, 5 / 8, 3.5, 1 / 4])
    assert not any("hazard" in text or text == "95% CI" for text in texts)


@pytest.mark.parametrize("ends", [[80, 100], [0.8, 1]])
def test_a_cut_axis_has_a_zero_below_a_break(small, ends):
    figure = drawn(small(figure={"y_limits": ends, "counts": "none", "annotate": []}))
    curves, foot = figure.axes
    assert curves.get_ylim() == pytest.approx((0.8, 1), abs=0.005)
    assert not foot.spines["left"].get_visible()
    assert "80 85 90 95 100" in " ".join(texts_of(figure))
    assert texts_of(figure).count("0") == 2


def test_an_inset_enlarges_what_the_whole_axis_shows(small):
    data = " ".join(["t,e,g", *["1,1,a"] * 3, *["2,0,a"] * 97])
    whole, inset = drawn(
        small(data, figure={"scale": "events", "inset": True, "intervals": False})
    ).axes
    assert (whole.get_ylim()[1], inset.get_ylim()[1]) == pytest.approx((1, 0.03), rel=0.03)
    assert whole.bbox.contains(*inset.bbox.min)


@pytest.mark.parametrize(
    ("ticks", "counts"), [([0, 2, 2.5, 5.5], "4 3 2 0 4 4 3 2"), (3, "4 2 0 4 3 2")]
)
def test_counts_stand_at_the_ticks_that_are_asked_for(small, ticks, counts):
    texts = texts_of(drawn(small(figure={"ticks": ticks, "counts": "at_risk", "annotate": []})))
    assert " ".join(filter(str.isdigit, texts[texts.index("At risk") :])) == counts


def test_counts_are_exact_at_any_time(tmp_path):
    subjects = late_entrants(4, most=400)
    time, entry, group = subjects.time, subjects.entry, np.arange(len(subjects.time)) % 2
    status = subjects.event * (1 + (np.arange(len(time)) % 3 == 0))
    lines = (",".join(map(str, row)) for row in zip(time, status, entry, group, strict=True))
    keys = {"entry": "in", "group": "g", "competing_values": "2"}
    frames = section_from(tmp_path, " ".join(["t,e,in,g", *lines]), **keys).tables.frames
    times = np.concatenate([time[:20], entry[:20], np.linspace(0.1, 40, 20)])
    for place in (0, 1):
        left, entered = ((each < times[:, None]) & (group == place) for each in (time, entry))
        expected = {"at_risk": entered & ~left, "waiting": ~entered & (group == place)}
        ways = ("censored", "events", "competing")
        expected |= {way: left & (status == code) for code, way in enumerate(ways)}
        counts = counts_at(frames, place, times)
        assert {k: own.tolist() for k, own in counts.items()} == {
            k: own.sum(axis=1).tolist() for k, own in expected.items()
        }


def test_marks_intervals_and_counts_can_be_left_out(small):
    options = {"censor_marks": False, "intervals": False, "counts": "none", "annotate": []}
    figure = drawn(small(figure=options))
    assert not {"Censored", "95% CI", "At risk"} & set(texts_of(figure))
    assert {"a", "b"} <= set(texts_of(figure))
    assert len(figure.axes[0].lines) == 2
    assert not figure.axes[0].patches


@pytest.mark.parametrize(
    ("keys", "group"),
    [
        ({"colors": {"1": "Navy"}}, "g\xa0=\xa01"),
        ({"colors": {"1": "navy"}, "labels": {"0": "Old", "1": "New"}}, "New"),
        (
            {"colors": {"new": "navy", "2": "red"}, "labels": {"0": "Old", "1": "New", "2": "X"}},
            "New",
        ),
    ],
)
def test_a_colour_is_found_by_value_or_by_label(small, keys, group):
    drawn_from = scene(small("t,e,g 1,1,0 2,1,1", **keys))
    assert drawn_from.pen(group).colour == "navy"
    assert not figure_warnings(drawn_from)


def test_a_colour_that_is_taken_is_not_another_groups_too(small):
    drawn_from = scene(small(colors={"b": COLOURS[0]}))
    assert drawn_from.pen("a").colour != drawn_from.pen("b").colour == COLOURS[0]


@pytest.mark.slow
def test_colours_hold_in_every_figure(small):
    data = " ".join(["t,e,g,s", *(f"{k + 1},1,{'ab'[k % 2]},{k % 3}" for k in range(30))])
    for kind, figure in figures_of(
        small(data, colors={"a": "#123", "b": "teal"}, subgroups="s")
    ).items():
        assert "#008080" in figure.svg, kind
        assert not any(colour in figure.svg for colour in COLOURS), kind


def test_every_dashed_line_is_mostly_ink():
    assert all(sum(dashes[::2]) >= 2 / 3 * sum(dashes) for dashes in DASHES)


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        (
            {"colors": {"c": "red"}},
            '"c" is not a group, so its colour is unused. The groups are "a", "b"',
        ),
        ({"figure": {"y_limits": [50, 100]}}, "hides a part of the curves, which run from 0.0% to"),
        ({"figure": {"ticks": [0, 7]}}, "ticks off the time axis, which runs from 0 to 6,"),
        ({"figure": {"annotate": "landmarks"}}, "but the analysis has none"),
        (
            {"figure": {"annotate": "landmarks"}, "landmarks": [1, 7]},
            "leaves out the landmarks at 7.",
        ),
    ],
)
def test_what_cannot_be_shown_is_warned_of(small, keys, warning):
    (told,) = figure_warnings(scene(small(**keys)))
    assert warning in told


@pytest.mark.parametrize(
    ("options", "said", "unsaid"),
    [
        ({}, "Kaplan–Meier survival, and its pointwise 95% confidence interval.", "axis"),
        ({}, "and of censorings and events before it.", "smaller plot"),
        ({"scale": "events"}, "has occurred, as one minus Kaplan–Meier survival", "To survive"),
        ({"intervals": False}, "Kaplan–Meier survival.", "interval"),
        ({"counts": "at_risk"}, "Counts are of those at risk at each time.", "censorings"),
        ({"counts": "none", "inset": True}, "The smaller plot", "Counts"),
        ({"y_limits": [0.8, 1]}, "The vertical axis runs from 80% to 100%.", "NR"),
        ({"annotate": "median"}, "NR, not reached.", "Circles"),
    ],
)
def test_the_caption_follows_the_options(small, options, said, unsaid):
    caption = lead_caption(small(figure=options))
    assert said in caption
    assert unsaid not in caption


def test_page_ones_caption_follows_them_too(small):
    options = {"scale": "events", "intervals": False, "y_limits": [0, 20], "inset": True}
    assert page_one_caption(small(figure=options, event_name="stroke")) == (
        "share in whom stroke has occurred, as one minus Kaplan–Meier survival. "
        "The vertical axis runs from 0% to 20%."
    )
