"""A figure of a large cohort strays from the exact curve by less than print shows."""

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import KDTree

from survlib.analysis.thinning import thinned
from survlib.config import Analysis
from survlib.figures.drawing import draw_figures
from survlib.figures.scene import Scene
from survlib.figures.sheet import in_millimetres
from survlib.figures.style import house_style
from survlib.methods.costella import figures as smooth
from survlib.methods.drawing import figure_types
from survlib.methods.kaplan_meier import figures as kaplan_meier
from survlib.methods.registry import CSV_COLUMNS
from tests.helpers import COLUMNS, section_of

pytestmark = pytest.mark.slow

MOST_ERROR = 0.1  # mm, as docs/report.md promises
SIZE = 100_000


@pytest.fixture(autouse=True)
def _style():
    with house_style():
        yield


def cohort(folder, size, decimals, **settings):
    rng = np.random.default_rng(size)
    failure, censoring = 5 * rng.weibull(0.7, size), rng.uniform(0, 15, size)
    time = np.minimum(failure, censoring).round(decimals)
    pd.DataFrame({"t": time, "e": failure < censoring}).to_csv(folder / "d.csv", index=False)
    section = section_of(folder, Analysis(**COLUMNS | settings))
    return Scene(section.tables, section.settings)


def staircase(x, y):
    return np.column_stack([np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]])


def traced(axes, corners):
    """Points on paper along a line, 0.005 mm apart, as far as it is in view."""
    corners = in_millimetres(axes, corners[np.isfinite(corners).all(axis=1)])
    along = np.append(0, np.cumsum(np.hypot(*np.diff(corners, axis=0).T)))
    places = np.union1d(along, np.arange(0, along[-1], 0.005))
    points = np.column_stack([np.interp(places, along, own) for own in corners.T])
    (_, _), (right, top) = in_millimetres(axes, np.transpose([axes.get_xlim(), axes.get_ylim()]))
    return points[(points[:, 0] <= right) & (points[:, 1] <= top)]


def furthest(one, other):
    """The Hausdorff distance."""
    return max(KDTree(a).query(b)[0].max() for a, b in ((one, other), (other, one)))


@pytest.mark.parametrize("settings", [{}, {"axis_limit": 0.05}])
@pytest.mark.parametrize("size", [300, SIZE])
def test_the_curve_its_band_and_its_marks(tmp_path, size, settings):
    scene = cohort(tmp_path, size, 6, **settings)
    exact, (axes,) = scene.tables.frames["km"], kaplan_meier.km(scene).axes
    *lines, marks = axes.lines
    drawn = np.concatenate([traced(axes, line.get_xydata()) for line in lines])
    curve = staircase([0, *exact["time"]], [1, *exact["survival"]])
    assert furthest(drawn, traced(axes, curve)) < MOST_ERROR

    (band,) = axes.patches
    foot, top = (staircase(exact["time"], exact[limit]) for limit in ("lower", "upper"))
    known = np.isfinite(foot[:, 1])
    outline = np.concatenate([foot[known], top[known][::-1], foot[known][:1]])
    assert furthest(traced(axes, band.get_xy()), traced(axes, outline)) < MOST_ERROR

    shown = exact[(exact["censored"] > 0) & (exact["time"] <= axes.get_xlim()[1])]
    middles = marks.get_xydata().reshape(-1, 3, 2)[:, :2].mean(axis=1)
    censored = in_millimetres(axes, shown[["time", "survival"]].to_numpy())
    assert np.isin(middles[:, 0], exact["time"][exact["censored"] > 0]).all()
    if len(shown):
        assert KDTree(in_millimetres(axes, middles)).query(censored)[0].max() < MOST_ERROR


def test_a_hazard_of_thousands_of_pieces_keeps_every_spike(tmp_path):
    scene = cohort(tmp_path, SIZE, 2)
    pieces, (axes,) = scene.tables.frames["pieces"], smooth.hazard(scene).axes
    assert len(pieces) > 1000
    exact = staircase([0, *pieces["end"]], [*pieces["hazard"], pieces["hazard"].iloc[-1]])
    drawn = np.concatenate([traced(axes, line.get_xydata()) for line in axes.lines])
    assert furthest(drawn, traced(axes, exact)) < MOST_ERROR


def test_a_hundred_times_the_subjects_take_under_twice_the_drawing(tmp_path):
    scenes = [cohort(tmp_path, size, 6) for size in (SIZE // 100, SIZE)]
    saved = (Scene.of(s.tables.abridged(CSV_COLUMNS), s.settings) for s in scenes)
    small, large = (draw_figures(scene, figure_types(scene)) for scene in saved)
    assert sum(map(len, large.values())) < 2 * sum(map(len, small.values()))
    assert len(scenes[1].tables.frames["km"]) > 0.95 * SIZE  # the table has every time


def test_a_gap_in_a_band_stays_where_it_is():
    x = np.linspace(0, 1, 100_001)
    curve = thinned({"x": x, "lower": np.where((x > x[5]) & (x < x[8]), np.nan, 1)})
    assert curve["x"][:3].tolist() == [0, x[6], x[8]]
