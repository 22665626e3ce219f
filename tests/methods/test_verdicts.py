"""Whatever the data and the protocol, the words follow the `verdict` and `noninferiority` rows."""

import numpy as np
import pytest

from survlib.methods.cox import report as cox
from survlib.methods.reporting import ALL_METHODS
from survlib.methods.verdict import report as verdict
from survlib.methods.verdict.report_comparison import comparisons
from survlib.methods.verdict.report_headlines import headlines
from tests.helpers import example, plain, section_from
from tests.reports import page_of, words

STORED = {-1: "lower event rate", 0: "no evidence of a difference", 1: "higher event rate"}


def random_section(folder, seed):
    rng = np.random.default_rng(seed)

    def pick(*choices):
        return choices[rng.integers(len(choices))]

    size, primary = pick(4, 12, 60, 200), pick("logrank", "adjusted", "rmst", "maxcombo")
    group = np.arange(size) % pick(2, 2, 3, 4)
    time = np.ceil(rng.exponential(np.exp(rng.normal(2, 0.5, 4))[group]))
    status = rng.choice(3, size, p=pick([0.2, 0.6, 0.2], [0.8, 0.1, 0.1]))
    columns = time, status, group, rng.integers(2, size=size), rng.normal(group, 1).round(2)
    data = " ".join(["t,e,g,s,x", *map("{},{},g{},{},{}".format, *columns)])
    good, competing = pick(True, False), primary != "rmst" and pick(True, False, False)
    keys = {
        "primary": primary,
        "alpha": pick(0.001, 0.05, 0.2),
        "sided": 2 if primary == "maxcombo" else pick(1, 2),
        "confidence": pick(None, None, 0.8, 0.99),
        "good_event": good,
        "margin": pick(None, 0.7 if good else 1.4),
        "interim": pick(None, None, {"planned_events": pick(5, 300, 5000)}),
        "pairwise": pick(True, False),
        "all_pairs": pick(True, False),
        "strata": pick(None, "s"),
        "covariates": "x" if primary == "adjusted" else pick(None, "x"),
        "subgroups": pick(None, "s"),
        "periods": pick(None, [3, 900]),
        "from_time": pick(None, None, 0.5),
        "rmst_horizon": pick(4, 500),
        "landmarks": pick(None, [4]),
        "event_name": pick(None, "death", "recovery"),
    }
    keys |= {"competing_values": "2"} if competing else {"event_values": ["1", "2"]}
    return section_from(folder, data, group="g", permutations=0, **keys)


@pytest.mark.parametrize("seed", range(120))
def test_every_conclusion_is_its_rows(tmp_path, seed):
    section = random_section(tmp_path, seed)
    stored = {
        tuple(row.values())[:3]: row["value"] for row in headlines(section, section.groups)["rows"]
    }
    told = [each for each in verdict.paragraphs(section) if each.conclusion]
    for pair, paragraph in zip(comparisons(section) if told else [], told, strict=True):
        row, text = pair.row("verdict"), plain(paragraph.text)
        found = "no test is possible" if not row.known else STORED[row.estimate]
        assert stored[pair.group, pair.versus, "conclusion"] == found
        for sign, ways in ((-1, ("lower", "longer")), (1, ("higher", "shorter"))):
            assert any(f"was {w} in {pair.group} than" in text for w in ways) == (
                row.estimate == sign
            )
        assert ("no evidence" in text.lower()) == (row.estimate == 0)
        for test in pair.rows("noninferiority"):
            shown = test.p < pair.level / section.settings.sided
            assert ("was non-inferior" in paragraph.conclusion) == shown
        if row.known and pair.quoted.known and pair.side_of(pair.quoted) != row.estimate:
            cautions = " ".join(ALL_METHODS.first_page_cautions(section))
            assert ", but it " in text or "the other way" in cautions
    table = verdict.summary([section])
    everything = [
        *(table.text_of(cell) for row in table.rows for cell in row),
        verdict.rule(section),
    ]
    everything += [*ALL_METHODS.cautions(section), *ALL_METHODS.methods_text([section])]
    assert "nan" not in " ".join(everything).split()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_the_whole_report_has_each_paragraph(tmp_path, seed):
    section = random_section(tmp_path, seed)
    text = words(page_of(section)).replace(" :", ":")
    assert all(plain(paragraph) in text for paragraph in verdict.findings(section))


def page_one_cautions(section):
    return plain(" ".join(ALL_METHODS.first_page_cautions(section)))


def runs(*lines):
    """Each line is how many subjects, and then their row of time, status, group and x."""
    return " ".join(["t,e,g,x", *(row for count, row in lines for _ in range(count))])


def test_early_harm_is_a_caution_beside_a_verdict_of_benefit(tmp_path):
    early, late = [(60, "1,1,b,"), (2, "1,1,a,")], [(170, "5,1,a,"), (2, "5,1,b,")]
    data = runs(*early, *late, (28, "9,0,a,"), (138, "9,0,b,"))
    section = section_from(tmp_path, data, group="g", primary="maxcombo", unit="years")
    assert section.pair("verdict", "b").estimate == -1
    said = "the curves show a smaller share event-free in b between 1 and 5 years and a larger"
    assert said in page_one_cautions(section)
    assert said in plain(" ".join(ALL_METHODS.first_page_cautions(section, brief=True)))


def test_a_group_that_is_lost_to_the_competing_event_is_a_caution(tmp_path):
    data = runs(
        (40, "2,1,a,"), (5, "1,2,a,"), (55, "9,0,a,"), (2, "2,1,b,"), (70, "1,2,b,"), (28, "9,0,b,")
    )
    section = section_from(tmp_path, data, group="g", competing_values="2")
    assert "it occurred in 70 of 100 in b against 5 of 100 in a" in page_one_cautions(section)
    # One time, at which 75 of 200 fail: (70 − 37.5)² over 75 × 125 / 199 / 4.
    expected = 32.5**2 / (75 * 125 / 199 / 4)
    assert section.pair("logrank_competing", "b").estimate == pytest.approx(expected)


def test_a_ratio_from_fewer_subjects_says_so(tmp_path):
    data = "t,e,g,x 1,1,a,1 2,1,b,4 3,1,a,3 4,1,b,2 5,1,a,5 6,1,b,"
    section = section_from(tmp_path, data, group="g", covariates="x", primary="adjusted")
    assert ", in 5 of the 6 subjects; Wald p" in plain(verdict.findings(section)[0])
    assert "adjusted ratio, in 5 of the 6 subjects" in verdict.summary([section]).blocks[0].note


def test_the_methods_text_names_no_other_level_for_a_conclusion():
    text = " ".join(ALL_METHODS.methods_text([example("colon-death"), example("glioma")]))
    assert "one-sided for a lower rate at 0.025 in analysis 1, and the log-rank test, two" in text
    assert "taken as evidence" not in text


def test_the_cox_table_has_wald_p_values():
    table = cox.ratios(example("glioma"))
    assert [table.text_of(cell) for cell in table.rows[0][1:]] == ["2.53", "1.27 to 5.01", "0.008"]


def test_a_ratio_for_one_small_unit_suggests_per(tmp_path):
    rng = np.random.default_rng(0)
    level = rng.normal(5000, 1000, 200).round()
    lines = map("{:.3f},1,{}".format, rng.exponential(np.exp(level / 2000)), level)
    data = " ".join(["t,e,x", *lines])
    assert "{x: {per: 1000}}" in cox.larger_steps(section_from(tmp_path, data, covariates="x"))
    section = section_from(tmp_path, data, covariates="x", variables={"x": {"per": 1000}})
    assert not cox.larger_steps(section)
    assert cox.ratios(section).rows[0][0] == "x, for each 1,000 units more"


@pytest.mark.slow
def test_the_forest_says_why_all_subjects_is_not_the_headline():
    assert "“All subjects” is unadjusted like the rest, so it differs from the stratified" in words(
        page_of(example("colon-death"))
    )


def test_a_presets_words_give_way_to_the_settings(tmp_path):
    data = "PATIENT_ID,OS_MONTHS,OS_STATUS p,1,1:DECEASED q,2,0:LIVING"
    keys = {"preset": "cbioportal", "time": "OS_MONTHS", "event": "OS_STATUS"}
    assert section_from(tmp_path, data, **keys).rate == "rate of death"
    assert section_from(tmp_path, data, **keys, event_name="exitus").rate == "rate of exitus"
