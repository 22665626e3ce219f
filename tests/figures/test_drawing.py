from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text

from survlib.figures import drawing, fitting, kaplan_meier, smooth
from survlib.figures.style import group_pen, house_style
from survlib.figures.subject import Subject
from survlib.ticks import round_ticks
from tests.helpers import example, section_from

KINDS = drawing.FIGURES | drawing.WITH_GROUPS


@pytest.fixture(autouse=True)
def _style():
    with house_style():
        yield


def subject(section):
    return Subject(section.tables, section.settings)


def crowded(folder, groups):
    rng = np.random.default_rng(groups)
    lines = (f"{rng.uniform(0, 4000):.0f},{k % 5 > 0},{k % groups}" for k in range(3000))
    long = "Pembrolizumab 200 mg every three weeks plus chemotherapy arm"
    labels = {str(k): f"{k}{'W' * 59 if k == 1 else long[1:]}" for k in range(groups)}
    settings = {"group": "g", "labels": labels, "unit": "days", "km_denominator": "midpoint"}
    return subject(section_from(folder, " ".join(["t,e,g", *lines]), **settings))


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


@pytest.mark.parametrize("groups", [1, 3, 8])
def test_no_text_overlaps_or_is_cut_off(tmp_path, groups):
    drawn_from = crowded(tmp_path, groups)
    for kind, draw in (KINDS if groups > 1 else drawing.FIGURES).items():
        figure = draw(drawn_from)
        boxes = text_boxes(figure)
        for text, box in boxes:
            assert all(figure.bbox.contains(*corner) for corner in box.corners()), (kind, text)
        for (text, box), (other, other_box) in combinations(boxes, 2):
            assert not box.overlaps(other_box), (kind, text, other)


def test_counts_stand_under_their_ticks():
    figure = kaplan_meier.km(subject(example("simple")))
    boxes = text_boxes(figure)
    level = next(box.y0 for text, box in boxes if text == "At risk")
    counts = [(text, box) for text, box in boxes if abs(box.y0 - level) < 3 and text.isdigit()]
    assert [text for text, _ in counts] == ["10", "10", "8", "8", "5", "4", "3", "1"]
    ticks = figure.axes[0].transData.transform([(year, 0) for year in range(8)])[:, 0]
    assert [(box.x0 + box.x1) / 2 for _, box in counts] == pytest.approx(ticks, abs=1)


def test_the_curve_steps_at_events_and_fades_in_the_thin_tail():
    solid, tail, marks = kaplan_meier.km(subject(example("simple"))).axes[0].lines
    assert (solid.get_xdata()[-1], tail.get_xdata()[0]) == (1, 1)  # when the tenth subject leaves
    assert tail.get_alpha() < solid.get_alpha()
    assert tail.get_ydata()[tail.get_xdata() == 3.9] == pytest.approx([8 / 9, 20 / 27])
    assert np.unique(marks.get_xdata()).tolist() == [1, 3.4, 3.7, 5.8, 6.1, 7]


def test_real_time_is_placed_by_patient_time():
    (top,) = fitting.failures(subject(example("simple"))).axes[0].child_axes
    assert top.get_xticks()[[0, 1, 2, 7]] == pytest.approx([0, 10, 11.8 + 8 * 0.8, 42.5])


def test_patient_time_stays_in_view_up_to_an_axis_limit(tmp_path):
    section = section_from(tmp_path, "t,e 20,1 30,1", axis_limit=10)
    assert fitting.patient_time(subject(section)).axes[0].get_yticks()[-1] == 2 * 10


def test_the_difference_marks_its_span():
    span = smooth.difference(subject(example("glioma"))).axes[0].lines[-1]
    assert span.get_xdata() == pytest.approx([28.55, 181], abs=0.005)


def test_a_group_keeps_its_pen_when_others_are_left_out(tmp_path):
    section = section_from(tmp_path, "t,e,g 1,1,b", group="g", labels={"a": "A", "b": "B"})
    assert subject(section).pen("B") == group_pen(1)
    assert len({group_pen(k) for k in range(50)}) == 50
    assert len({group_pen(k).dashes for k in range(8)}) == 8


def test_files_are_repeatable_and_hold_their_font(tmp_path):
    section = section_from(tmp_path, "t,e,g 1,1,_$1\x07<$2", group="g")
    files = drawing.draw_figures(section.tables, section.settings)
    assert files == drawing.draw_figures(section.tables, section.settings)
    assert "difference" not in files
    text = "".join(ElementTree.fromstring(files["km"]).itertext())
    assert "_$1 <$2" in text
    assert "@font-face" in text


@pytest.mark.parametrize(
    ("end", "unit", "step"), [(9.11, "years", 1), (219, "weeks", 20), (84, "months", 12)]
)
def test_ticks_are_round_in_the_unit(end, unit, step):
    assert round_ticks(end, unit).tolist() == list(range(0, int(end) + 1, step))
