"""The light axes, ticks and text draw what matplotlib's own would."""

import io
import pickle

import matplotlib
import numpy as np
import pytest
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.text import Text

from survlib.figures.artists import BareAxes, Label, Ticks
from survlib.figures.compacting import compact
from survlib.figures.style import house_style

POSITIONS, TEXTS = np.array([0, 2.5, 10, 12]), ["0", "2.5", "10", "beyond"]


@pytest.fixture(autouse=True)
def _style():
    with house_style():
        yield


def axes_of(kind):
    figure = Figure((3, 2))
    axes = figure.add_axes(kind(figure, (0.2, 0.2, 0.6, 0.6)))
    axes.plot([0, 10], [1, 9])
    return axes


def with_light_ticks():
    axes = axes_of(BareAxes)
    for side in ("bottom", "left", "top"):
        Ticks(axes, side, POSITIONS, grid=side == "left").add_labels(TEXTS)
    return axes


def with_matplotlibs_ticks():
    axes = axes_of(Axes)
    axes.set_xticks(POSITIONS, TEXTS)
    axes.set_yticks(POSITIONS, TEXTS)
    axes.tick_params(top=True, labeltop=True)
    axes.grid(axis="y")
    return axes


def saved(figure, kind, **options):
    figure.savefig(content := io.BytesIO(), format=kind, **options)
    return content.getvalue()


def pixels(figure):
    return np.frombuffer(saved(figure, "rgba", dpi=300), np.uint8)


@pytest.mark.parametrize("limits", [(0, 10), (2, 13), (10, -1), (4, 5)])
def test_ticks_are_drawn_as_matplotlibs_within_any_limits(limits):
    light, usual = with_light_ticks(), with_matplotlibs_ticks()
    for axes in (light, usual):
        axes.set(xlim=limits, ylim=limits)
    assert np.array_equal(pixels(light.figure), pixels(usual.figure))


def test_a_figure_can_be_copied_titled_and_cropped_as_in_a_notebook():
    axes = with_light_ticks()
    axes.set_title("Survival")
    copy = pickle.loads(pickle.dumps(axes.figure))
    assert np.array_equal(pixels(copy), pixels(axes.figure))
    assert saved(copy, "png", bbox_inches="tight").startswith(b"\x89PNG")
    label = axes.findobj(Ticks)[1].labels[2.5]
    assert axes.figure.get_tightbbox().x0 * axes.figure.dpi <= label.get_window_extent().x0


def svg_of(kind, text="Hazard", **style):
    figure = Figure((3, 2))
    figure.add_artist(kind(0.4, 0.5, text, **{"clip_on": False} | style))
    return compact(saved(figure, "svg").decode())


@pytest.mark.parametrize(
    "style",
    [
        {},
        {"ha": "right", "color": "red", "alpha": 0.5, "weight": 600},
        {"color": (1, 0, 0, 0.5)},
        {"ha": "center", "rotation": 90, "rotation_mode": "anchor"},
        {"rotation": 30},
        {"va": "top"},
        {"text": "two\nlines"},
        {"text": "$x^2$", "parse_math": True},
        {"text": ""},
        {"visible": False},
        {"bbox": {"facecolor": "red"}},
        {"path_effects": [withStroke(linewidth=2)]},
        {"url": "methods.html"},
    ],
)
@pytest.mark.parametrize("fonttype", ["none", "path"])
def test_a_label_is_saved_as_any_text_is(style, fonttype):
    with matplotlib.rc_context({"svg.fonttype": fonttype}):
        assert svg_of(Label, **style) == svg_of(Text, **style)


def test_a_plain_label_is_not_measured_for_svg(monkeypatch):
    monkeypatch.delattr("matplotlib.textpath.TextToPath.get_text_width_height_descent")
    assert ">Hazard</text>" in svg_of(Label)
    with pytest.raises(AttributeError, match="get_text_width_height_descent"):
        svg_of(Text)
