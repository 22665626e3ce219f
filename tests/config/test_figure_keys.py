"""The keys `figure`, `colors` and `panels`."""

import pytest

from survlib.config.reading import parse_study
from survlib.text.errors import StudyError


def study(keys="", top="", name="a"):
    columns = "defaults: {file: d.csv, time: t, event: e}"
    return parse_study(f"{top}\n{columns}\nanalyses: {{{name}: {{{keys}}}}}".encode())


def test_each_form_is_read():
    typed = "scale: Events, inset: [0, 5], ticks: 6, counts: at risk, annotate: Hazard ratio"
    figure = study(f"figure: {{{typed}, intervals: null}}").analyses["a"].figure
    assert (figure.scale, figure.inset, figure.ticks) == ("events", [0, 5], 6)
    assert (figure.counts, figure.annotate, figure.intervals) == ("at_risk", ["hazard_ratio"], True)
    figure = study("figure: {inset: true, ticks: [6]}").analyses["a"].figure
    assert (figure.inset, figure.ticks) == (True, [6])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("figure: {tick: 2}", 'figure: unknown key "tick". Did you mean "ticks"?'),
        ("figure: {scale: event}", 'Did you mean "events"?'),
        ("figure: {scale: survival}, competing_values: 2", "so its scale cannot be survival"),
        ("figure: {y_limits: 80}", "y_limits: give the lower and the upper end in percent"),
        ("figure: {y_limits: [100, 80]}", "give the lower end first"),
        ("figure: {inset: [0, 120]}", "inset: give the lower end first, and both from 0 to 100"),
        ("figure: {inset: large}", 'inset: "large" should be true or false'),
        ("figure: {ticks: 0}", 'ticks: "0" should be greater than 0'),
        ("figure: {ticks: []}", "ticks: is empty"),
        (
            "colors: {A: navvy}",
            'colors: A: "navvy" is neither a CSS colour nor like "#0072b2". Did',
        ),
        ("colors: {A: 0072b2}", "should be # and 3 or 6 hex digits"),
        ("colors: {A: }", "A # needs the quotes"),
    ],
)
def test_a_mistake_is_refused_with_its_remedy(keys, message):
    with pytest.raises(StudyError) as refusal:
        study(keys)
    assert message in str(refusal.value)
    assert "?." not in str(refusal.value)


@pytest.mark.parametrize(
    ("panels", "name", "message"),
    [
        ("f: [deth]", "death", 'panels: f: there is no analysis "deth". Did you mean "death"?'),
        ("../f: [a]", "a", '"../f" cannot name a figure'),
        ("f.svg: [a]", "a", "no suffix such as .svg"),
        ("f: [a], F: [a]", "a", "would share a file"),
        ("f: [a, a]", "a", "f: an analysis is named twice"),
        ("f: []", "a", "panels: f: is empty"),
        ("f: [Figures]", "Figures", "Give that analysis another id"),
    ],
)
def test_panels_need_safe_names_and_known_analyses(panels, name, message):
    with pytest.raises(StudyError) as refusal:
        study(top=f"panels: {{{panels}}}", name=name)
    assert message in str(refusal.value)


def test_without_panels_an_analysis_may_be_called_figures():
    assert "figures" in study(name="figures").analyses
