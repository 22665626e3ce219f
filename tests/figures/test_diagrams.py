"""The flow diagram, the forest plot and the log–log plot: what they say, and that it fits."""

import re
from collections import Counter
from itertools import combinations, pairwise

import numpy as np
import pytest
from matplotlib.patches import Polygon

from survlib.figures.scene import Scene
from survlib.figures.style import house_style
from survlib.methods.cox.figures import log_log
from survlib.methods.follow_up.figures import FIGURES, flow
from survlib.methods.follow_up.figures_stages import group_boxes, stages
from survlib.methods.subgroups import report as subgroups
from survlib.methods.subgroups.figures import forest
from tests.figures.test_drawing import text_boxes
from tests.helpers import example, plain, section_from, write_data
from tests.reports import page_of

LONG = "Pembrolizumab 200 mg every three weeks plus chemotherapy arm"


@pytest.fixture(autouse=True)
def _style():
    with house_style():
        yield


def scene(section):
    return Scene.of(section.tables, section.settings)


def texts(figure):
    return [plain(text) for text, _ in text_boxes(figure)]


def long_labels(folder, groups, **more):
    """Two subgroups with long names, and subjects who are left out for several reasons."""
    rng = np.random.default_rng(groups)
    lines = (
        f"{rng.exponential(900) + 1:.0f},{'' if k % 41 == 0 else int(k % 5 > 0)},"
        f"{'' if k % 53 == 0 else k % groups},{int(k % 7 > 2)},{k % 11},{rng.integers(1, 900)}"
        for k in range(200 + 30 * groups)
    )
    labels = {str(k): f"{k}{'W' * 58 if k == 1 else LONG[2:]}" for k in range(groups)}
    variable = {"title": LONG, "labels": {"0": LONG, "1": "W" * 60}}
    settings = {"group": "g", "labels": labels, "unit": "days", "permutations": 0}
    settings |= {"subgroups": "s", "variables": {"s": variable}, "from_time": 30}
    settings |= {"where": {LONG: {"below": 10}}, "censor_at": 2000, "time_origin": LONG[:50]}
    header = f"t,e,g,s,{LONG.replace(' ', '~')},n"
    return scene(section_from(folder, " ".join([header, *lines]), **settings | more))


def assert_text_is_clear(figure):
    boxes = text_boxes(figure)
    for text, box in boxes:
        assert all(figure.bbox.contains(*corner) for corner in box.corners()), text
    extents = np.array([box.extents for _, box in boxes])
    starts_first = (extents[:, None, :2] <= extents[None, :, 2:]).all(axis=2)
    touching = np.argwhere(np.triu(starts_first & starts_first.T, k=1))
    assert [(boxes[a][0], boxes[b][0]) for a, b in touching] == []
    return boxes


@pytest.mark.parametrize(
    ("groups", "more"),
    [
        (1, {"group": None, "labels": {}, "subgroups": [], "variables": {}}),
        (1, {}),
        (2, {"count": "n"}),
        (3, {}),
        (8, {}),
        pytest.param(50, {"subgroups": [], "variables": {}}, marks=pytest.mark.slow),
    ],
)
def test_the_flows_text_is_inside_boxes_that_stay_apart(tmp_path, groups, more):
    figure = flow(long_labels(tmp_path, groups, **more))
    boxes = assert_text_is_clear(figure)
    frames = [p.get_window_extent() for p in figure.findobj(Polygon) if not p.get_fill()]
    assert not any(one.overlaps(other) for one, other in combinations(frames, 2))
    assert all(figure.bbox.contains(*corner) for frame in frames for corner in frame.corners())
    for text, box in boxes:
        assert any(frame.contains(*box.min) and frame.contains(*box.max) for frame in frames), text


@pytest.mark.parametrize(
    ("groups", "more"),
    [
        (2, {}),
        (2, {"count": "n", "good_event": True}),
        (2, {"competing_values": "0", "event_values": "1"}),
        (3, {}),
        (8, {}),
    ],
)
def test_the_forests_text_is_clear_of_itself_and_of_the_plot(tmp_path, groups, more):
    figure = forest(long_labels(tmp_path, groups, **more))
    boxes, plot = assert_text_is_clear(figure), figure.axes[0].bbox
    assert [text for text, box in boxes if box.overlaps(plot)] == []
    assert plot.width / figure.dpi * 25.4 > 39


@pytest.mark.parametrize("groups", [2, 3, 8, pytest.param(50, marks=pytest.mark.slow)])
def test_the_log_log_plot_is_nearly_square_and_filled(tmp_path, groups):
    figure = log_log(long_labels(tmp_path, groups, subgroups=[], variables={}))
    assert_text_is_clear(figure)
    (axes,) = figure.axes
    assert axes.bbox.width < 1.5 * axes.bbox.height
    heights = np.concatenate([line.get_ydata() for line in axes.lines])
    assert np.nanmax(heights) - np.nanmin(heights) > 0.9 * np.ptp(axes.get_ylim())


def test_the_flow_tells_rows_from_subjects(tmp_path):
    """Of 8 rows, site x has one, and patient 1 has two. The other six stand for 21 subjects."""
    data = (
        "id,site,t,e,g,n 1,y,5,1,a,2 1,y,6,1,a,9 2,x,5,1,a,9 3,y,7,0,a,3 4,y,12,1,b,4 "
        "5,y,4,,c,5 6,y,,1,,1 7,y,2,1,b,6"
    )
    settings = {"where": {"site": "y"}, "id": "id", "repeats": "first", "count": "n"}
    drawn = scene(section_from(tmp_path, data, group="g", censor_at=10, unit="days", **settings))
    assert plain(FIGURES["flow"].alternative(drawn)) == (
        "A flow diagram. 8 rows read. 1 row not selected. Ruled out by “site”. 7 rows selected. "
        "1 repeated row dropped. Keeping the first row of each “id”. 6 rows remaining. "
        "21 subjects in those rows, by their counts. "
        "6 subjects left out: 1 with no time, 5 with no status. Of all these, 1 had no group. "
        "15 subjects analysed. 4 events after 10 days counted as censored. "
        "In a, 5 subjects analysed: 2 with the event, 3 censored. "
        "In b, 10 subjects analysed: 6 with the event, 4 censored. "
        "In c, 0 subjects analysed. 5 left out."
    )
    assert {"8 rows read", "6 subjects left out", "c", "5 left out"} <= set(texts(flow(drawn)))


def messy_study(folder, seed):
    """Random settings for shaping and leaving out, on two files of rows with gaps in them."""
    rng = np.random.default_rng(seed)

    def gappy(value):
        return "" if rng.random() < 0.06 else value

    def row():
        start = np.datetime64("2020-01-01") + rng.integers(0, 300)
        days, status = rng.integers(-10, 200), rng.integers(0, 3)
        cells = (days, status, rng.choice(list("aaabbbc")), rng.integers(0, 90), start + days)
        sure = (rng.integers(0, 90), rng.integers(0, 4), start)
        return ",".join(map(str, (*sure, *map(gappy, cells), gappy(rng.integers(20, 80)))))

    header = "id,n,start,t,e,g,in,end,age"
    first, second = (" ".join([header, *(row() for _ in range(60))]) for _ in range(2))
    write_data(folder, second, "more.csv")
    write_data(folder, " ".join(["id,site", *(f"{k},{k % 4}" for k in range(95))]), "sites.csv")
    settings = {"invalid_rows": "exclude", "permutations": 0, "unit": "days"}
    settings |= {"event_values": ["1", "2"]}
    for option in (
        {"file": ["d.csv", "more.csv"]},
        {"join": {"file": "sites.csv", "by": "id"}},
        {"where": {"age": {"from": 30}}},
        {"id": "id", "repeats": str(rng.choice(["first", "last"]))},
        {"count": "n"},
        {"group": "g"},
        {"event_values": "1", "competing_values": "2"},
        {"censor_at": 70},
        {"from_time": 20},
        {"time": None, "unit": None, "start": "start", "end": "end", "cutoff": "2020-09-01"}
        if seed % 2
        else {"entry": "in"},
    ):
        settings |= option if rng.random() < 0.6 else {}
    return section_from(folder, first, **{"count": False} | settings)


@pytest.mark.parametrize("seed", range(24))
def test_the_flows_numbers_add_up_at_every_step(tmp_path, seed):
    section = messy_study(tmp_path, seed)
    found = stages(section.tables, section.settings)
    groups = group_boxes(section.tables, section.settings).values()
    assert found[0].kept.count == 60 * len(section.settings.file)
    for before, stage in pairwise(found):
        if not stage.kept.fate.startswith("in those rows"):
            assert before.kept.count == stage.kept.count + (stage.lost.count if stage.lost else 0)
    for box in (*groups, *(box for stage in found for box in (stage.kept, stage.lost) if box)):
        assert not box.parts or sum(count for count, _ in box.parts) == box.count
    if groups:
        assert sum(box.count for box in groups) == found[-1].kept.count
        lost = found[-1].lost
        in_groups = sum(int(note.split()[0]) for box in groups for note in box.notes)
        groupless = Counter({text: count for count, text in lost.parts})["with no group"]
        groupless = int(re.findall(r"\d+", lost.notes[0])[0]) if lost.notes else groupless
        assert in_groups + groupless == lost.count


@pytest.mark.parametrize(
    ("data", "settings", "told"),
    [
        (
            "t,e,id 1,1,a 1,,a 2,0,b",
            {"id": "id", "repeats": "merge"},
            "1 repeated row merged. Into one row for each “id”. 2 rows remaining, one for each",
        ),
        (
            "t,a,b 1,1,0 2,,1",
            {"event": None, "group_columns": ["a", "b"]},
            "2 rows read. 3 subjects in those rows, by the groups’ columns. 3 subjects analysed",
        ),
    ],
)
def test_the_flow_says_how_rows_became_subjects(tmp_path, data, settings, told):
    assert told in FIGURES["flow"].alternative(scene(section_from(tmp_path, data, **settings)))


@pytest.mark.slow
@pytest.mark.parametrize(("last", "shown"), [("3,1,x", False), ("3,,y", True)])
def test_the_chapter_has_the_flow_only_if_selected_subjects_were_left_out(tmp_path, last, shown):
    section = section_from(tmp_path, f"t,e,site 1,1,y 2,0,y {last}", where={"site": "y"})
    assert ('id="figure-1-flow"' in page_of(section)) == shown


# With no censoring, the median of three is the second. In b's second subgroup nobody fails.
SUBGROUPS = "t,e,g,s 1,1,a,x 4,1,a,x 9,1,a,x 2,1,b,x 6,1,b,x 8,1,b,x 3,1,a,y 5,0,b,y 7,1,a,z"


@pytest.mark.parametrize(("good", "left", "right"), [(False, "b", "a"), (True, "a", "b")])
def test_each_side_of_1_favours_whoever_does_better_there(tmp_path, good, left, right):
    section = section_from(tmp_path, SUBGROUPS, group="g", subgroups="s", good_event=good)
    figure = forest(scene(section))
    boxes = dict(text_boxes(figure))
    one = figure.axes[0].transData.transform((0, 0))[0]
    assert boxes[f"Favours {left}"].x1 < one < boxes[f"Favours {right}"].x0
    opening = "Right of 1, b has a higher" if good else "Left of 1, b has a lower"
    assert f"{opening} event rate than a" in subgroups.forest_caption(section)


def line_of(figure, word):
    """The texts that are level with the last `word`, from left to right."""
    boxes = text_boxes(figure)
    level = dict(boxes)[word]
    own = [(box.x0, plain(text)) for text, box in boxes if abs(box.y0 - level.y0) < 8]
    return [text for _, text in sorted(own)]


def test_the_forest_and_its_table_have_each_arms_counts_and_median(tmp_path):
    section = section_from(tmp_path, SUBGROUPS, group="g", subgroups="s")
    figure, table = forest(scene(section)), subgroups.table(section)
    expected = {
        "x": ["3/3", "6", "3/3", "4"],
        "y": ["0/1", "NR", "1/1", "3"],
        "z": ["0/0", "–", "1/1", "7"],
    }
    assert {level: line_of(figure, level)[1:5] for level in expected} == expected
    assert {row[0]: [*map(table.text_of, row[2:6])] for row in table.rows} == expected


def test_the_interactions_p_stands_under_its_heading():
    figure = forest(scene(example("colon-death")))
    boxes, (_, p) = dict(text_boxes(figure)), line_of(figure, "Sex")
    assert p == "0.021"  # R's
    assert boxes[p].x1 == pytest.approx(boxes["interaction"].x1, abs=2)


def test_there_are_no_medians_with_competing_risks(tmp_path):
    section = section_from(
        tmp_path, f"{SUBGROUPS} 2,2,a,x", group="g", subgroups="s", competing_values="2"
    )
    assert not section.statistics.in_any_group("subgroup_median")
    table = subgroups.table(section)
    assert "Median" not in (*texts(forest(scene(section))), *table.header)
    assert {len(row) for row in table.rows} == {len(table.header)}
