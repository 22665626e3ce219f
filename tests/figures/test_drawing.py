from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text

from survlib.analysis.ticks import round_ticks
from survlib.figures.artists import Ticks
from survlib.figures.scene import Scene
from survlib.figures.style import group_pen, house_style
from survlib.methods.band.figures import survival_difference
from survlib.methods.costella import figures as smooth
from survlib.methods.costella import figures_of_fit
from survlib.methods.cox.figures import log_log
from survlib.methods.drawing import figure_types
from survlib.methods.kaplan_meier import figures as kaplan_meier
from survlib.methods.subgroups.figures import forest
from tests.helpers import example, section_from
from tests.reports import figures_of


@pytest.fixture(autouse=True)
def _style():
    with house_style():
        yield


def scene(section):
    return Scene(section.tables, section.settings)


def crowded(folder, groups, **more):
    rng = np.random.default_rng(groups)
    lines = (
        f"{rng.uniform(0, 4000):.0f},{min(k % 5, 2)},{k % groups},{k % 7 > 2},{k / 9}"
        for k in range(3000)
    )
    long = "Pembrolizumab 200 mg every three weeks plus chemotherapy arm"
    labels = {str(k): f"{k}{'W' * 59 if k == 1 else long[1:]}" for k in range(groups)}
    settings = {"group": "g", "labels": labels, "unit": "days", "km_denominator": "midpoint"}
    settings |= {"subgroups": "s", "variables": {"s": {"title": long}}, "permutations": 40}
    settings |= {"competing_values": "2"}
    data = " ".join(["t,e,g,s,in", *lines])
    return scene(section_from(folder, data, **settings | more))


def ticks_of(axes, side):
    (ticks,) = (ticks for ticks in axes.findobj(Ticks) if ticks.side == side)
    return ticks


def text_boxes(figure):
    figure.set_dpi(300)
    renderer = FigureCanvasAgg(figure).get_renderer()
    figure.draw_without_rendering()
    texts = (text for text in figure.findobj(Text) if text.get_visible() and text.get_text())
    return [(text.get_text(), letters(text, text.get_window_extent(renderer))) for text in texts]


def letters(text, box):
    """matplotlib's box has air above and below the letters, which take one em."""
    em = text.get_fontsize() * 300 / 72
    if text.get_rotation():
        return box.expanded(em / box.width, 1)
    return box.expanded(1, em / box.height)


ONE_EVENT = {"competing_values": None, "event_values": ["1", "2"], "km_denominator": "standard"}
WORDS = {
    "event_name": "progression or death",
    "time_origin": "the first dose of any study treatment",
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("groups", "more"),
    [
        (1, WORDS),
        (2, {"entry": "in", "from_time": 123.5}),
        (3, {}),
        (8, {}),
        (2, ONE_EVENT | {"event_name": "W" * 60, "time_origin": "W" * 60}),
        (4, ONE_EVENT | WORDS | {"all_pairs": True}),
    ],
)
def test_no_text_overlaps_or_is_cut_off(tmp_path, groups, more):
    drawn_from = crowded(tmp_path, groups, **more)
    for kind, own in figure_types(drawn_from).items():
        figure = own.draw(drawn_from)
        boxes = text_boxes(figure)
        for text, box in boxes:
            assert all(figure.bbox.contains(*corner) for corner in box.corners()), (kind, text)
        for (text, box), (other, other_box) in combinations(boxes, 2):
            assert not box.overlaps(other_box), (kind, text, other)


def test_tick_labels_are_among_the_texts_checked_for_overlap():
    texts = [text for text, _ in text_boxes(figures_of_fit.failures(scene(example("simple"))))]
    bottom, left, top = ["0", "10", "20", "30", "40"], [*"012345"], [*"0123456"]
    assert sorted(filter(str.isdigit, texts)) == sorted(bottom + left + top)


@pytest.mark.parametrize(
    ("keys", "titles"),
    [
        ({"event_name": "Death", "time_origin": "surgery"}, {"Survival (%)", "Time since surgery"}),
        ({"event_name": "relapse"}, {"Without relapse (%)", "Time"}),
        ({"event_name": "انتكاس", "time_origin": "W" * 60}, {"Event-free (%)", "Time"}),
    ],
)
def test_axes_have_the_studys_words_where_they_can_be_set(tmp_path, keys, titles):
    figure = kaplan_meier.km(scene(section_from(tmp_path, "t,e 1,1 2,0", **keys)))
    assert titles <= {text for text, _ in text_boxes(figure)}


def test_each_pair_has_its_own_band_and_spans(tmp_path):
    """At time 1, none of 50 fail in a, 25 in b, and 26 in c. At 2, one more does in each."""
    runs = {"a": 0, "b": 25, "c": 26}
    lines = (
        f"{1 if k < n else 2 + (k > n)},{int(k <= n)},{g}"
        for g, n in runs.items()
        for k in range(50)
    )
    section = section_from(tmp_path, " ".join(["t,e,g", *lines]), group="g", all_pairs=True)
    panels = survival_difference(scene(section)).axes
    assert [axes.lines[1].get_ydata()[0] for axes in panels] == pytest.approx([-0.5, -0.52, -0.02])
    assert [len(axes.lines[2:]) for axes in panels] == [1, 1, 0]


def test_counts_stand_under_their_ticks():
    figure = kaplan_meier.km(scene(example("simple")))
    boxes = text_boxes(figure)
    level = next(box.y0 for text, box in boxes if text == "At risk")
    counts = [(text, box) for text, box in boxes if abs(box.y0 - level) < 3 and text.isdigit()]
    assert [text for text, _ in counts] == ["10", "10", "8", "8", "5", "4", "3", "1"]
    ticks = figure.axes[0].transData.transform([(year, 0) for year in range(8)])[:, 0]
    assert [(box.x0 + box.x1) / 2 for _, box in counts] == pytest.approx(ticks, abs=1)


def test_the_curve_steps_at_events_and_fades_in_the_thin_tail():
    solid, tail, marks = kaplan_meier.km(scene(example("simple"))).axes[0].lines
    assert (solid.get_xdata()[-1], tail.get_xdata()[0]) == (1, 1)  # when the tenth subject leaves
    assert tail.get_alpha() < solid.get_alpha()
    assert tail.get_ydata()[tail.get_xdata() == 3.9] == pytest.approx([8 / 9, 20 / 27])
    assert np.unique(marks.get_xdata()).tolist() == [1, 3.4, 3.7, 5.8, 6.1, 7]


def test_real_time_is_placed_by_patient_time():
    top = ticks_of(figures_of_fit.failures(scene(example("simple"))).axes[0], "top")
    assert top.positions[[0, 1, 2, 7]] == pytest.approx([0, 10, 11.8 + 8 * 0.8, 42.5])


def test_patient_time_stays_in_view_up_to_an_axis_limit(tmp_path):
    section = section_from(tmp_path, "t,e 20,1 30,1", axis_limit=10)
    assert (
        ticks_of(figures_of_fit.patient_time(scene(section)).axes[0], "left").positions[-1]
        == 2 * 10
    )


def test_the_difference_marks_its_threshold_and_both_kinds_of_span():
    section = example("glioma")
    _, below, above, *_, pointwise, calibrated = smooth.difference(scene(section)).axes[0].lines
    assert pointwise.get_xdata() == pytest.approx([28.55, 181], abs=0.005)
    start, end = calibrated.get_xdata()
    assert (start > 28.56, end) == (True, 181)
    assert np.interp(start, *below.get_data()) == pytest.approx(0, abs=1e-3)
    margin = section.pair("max_z_threshold", "Glioblastoma").estimate
    margin *= section.pair("cumhaz_difference", "Glioblastoma").se
    assert above.get_ydata()[-1] - below.get_ydata()[-1] == pytest.approx(2 * margin)


def test_log_log_places_times_by_their_logarithm(tmp_path):
    section = section_from(tmp_path, "t,e,g 1,1,a 10,1,a 100,0,a 100,0,a 5,1,b", group="g")
    (axes,) = log_log(scene(section)).axes
    labels = ticks_of(axes, "bottom").labels.values()
    ticks = {label.get_text(): label.get_position()[0] for label in labels}
    x, y = axes.lines[0].get_data()
    assert (x[0], x[2]) == pytest.approx((ticks["1"], ticks["10"]))
    assert (y[0], y[2]) == pytest.approx(np.log(-np.log([3 / 4, 1 / 2])))


def test_the_forest_draws_each_ratio_level_with_its_text():
    figure = forest(scene(example("colon-death")))
    box = dict(text_boxes(figure))["0.52 (0.37 to 0.74)"]  # R's, for men on both drugs
    (axes,) = figure.axes
    height = axes.transData.inverted().transform((0, (box.y0 + box.y1) / 2))[1]
    drawn = [line.get_xdata() for line in axes.lines[1:] if abs(line.get_ydata()[0] - height) < 1]
    assert np.exp(np.concatenate(drawn)) == pytest.approx([0.367743, 0.740817, 0.521948], rel=1e-5)


def test_a_thin_start_is_faint_too(tmp_path):
    data = " ".join(["t,e,in", "9,1,1", *["9,0,3"] * 12])
    head, solid = kaplan_meier.km(scene(section_from(tmp_path, data, entry="in"))).axes[0].lines[:2]
    assert (head.get_xdata()[0], solid.get_xdata()[0]) == (1, 3)
    assert head.get_alpha() < solid.get_alpha()


def test_a_group_keeps_its_pen_when_others_are_left_out(tmp_path):
    section = section_from(tmp_path, "t,e,g 1,1,b", group="g", labels={"a": "A", "b": "B"})
    assert scene(section).pen("B") == group_pen(1)
    assert len({group_pen(k) for k in range(50)}) == 50
    assert len({group_pen(k).dashes for k in range(8)}) == 8


def test_files_are_repeatable_and_hold_their_font(tmp_path):
    section = section_from(tmp_path, "t,e,g 1,1,_$1\x07<$2", group="g")
    files = figures_of(section)
    assert files == figures_of(section)
    assert "difference" not in files
    text = "".join(ElementTree.fromstring(files["km"].svg).itertext())
    assert "_$1 <$2" in text
    assert "@font-face" in text


@pytest.mark.parametrize(
    ("end", "unit", "step"), [(9.11, "years", 1), (219, "weeks", 20), (84, "months", 12)]
)
def test_ticks_are_round_in_the_unit(end, unit, step):
    assert round_ticks(end, unit).tolist() == list(range(0, int(end) + 1, step))
