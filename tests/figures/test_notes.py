"""What a lead figure must say for itself, since a journal may print it without our caption."""

from survlib.figures.scene import Scene, with_shared_pens
from survlib.methods.landmarks.figures_notes import notes
from tests.helpers import plain, section_from

DATA = "t,e,g " + " ".join(f"{k + 1},1,{'abc'[k % 3]}" for k in range(15))
PAIR = {"group": "g", "where": {"g": ["b", "c"]}}


def scene(folder, **keys):
    section = section_from(folder, DATA, permutations=0, **keys)
    return Scene.of(section.tables, section.settings)


def said(folder, **keys):
    found = notes(scene(folder, **PAIR | keys))
    return plain(
        " ".join(text for note in found for text in (*(r[0] for r in note.rows), note.footer))
    )


def test_only_a_one_sided_p_is_called_one_for_superiority(tmp_path):
    assert "Superiority: one-sided" in said(tmp_path, margin=1.5, sided=1)
    two_sided = said(tmp_path, margin=1.5)
    assert "Two-sided log-rank p" in two_sided
    assert "Superiority" not in two_sided


def test_it_names_a_looks_level_and_the_time_that_results_are_conditional_on(tmp_path):
    """Pocock's function spends 0.05 × ln(1 + (e − 1) / 2) = 0.0310 by half way."""
    plan = {"planned_events": 20, "spending": "pocock"}
    assert "At this look, p must be below 0.0310" in said(tmp_path, interim=plan)
    assert said(tmp_path, from_time=1.5, figure={"annotate": []}).endswith("at risk at time 1.5")


def test_a_group_has_one_pen_in_all_panels(tmp_path):
    three, two = with_shared_pens([scene(tmp_path, group="g"), scene(tmp_path, **PAIR)])
    assert [two.pen(group) for group in "bc"] == [three.pen(group) for group in "bc"]
