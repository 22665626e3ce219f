"""The numbers here are R's (see tests/reference) or worked on paper."""

import numpy as np
import pytest

from survlib.methods.costella import report as costella
from survlib.methods.cox import report as cox
from survlib.methods.gray import report as gray
from survlib.methods.recruitment import report as recruitment
from survlib.methods.reporting import ALL_METHODS
from survlib.methods.subgroups import report as subgroups
from survlib.methods.verdict import report as verdict
from tests.helpers import colon_by_the_usual_rule, example, plain, section_from


def found(section):
    return plain(" ".join(verdict.findings(section)))


def warned(section):
    return plain(" ".join(ALL_METHODS.cautions(section)))


def rows(**groups):
    """Each group is a list of (how many, time, event)."""
    lines = (f"{t},{e},{g}" for g, runs in groups.items() for n, t, e in runs for _ in range(n))
    return " ".join(["t,e,g", *lines])


def test_a_sentence_for_each_comparison():
    text = found(colon_by_the_usual_rule())
    assert "differed among the 3 groups (stratified log-rank χ² = 10.93 on 2 df, p = 0.004)" in text
    assert "No evidence of a difference in the rate of death between Levamisole and Obs" in text
    assert (
        "lower in Levamisole + 5-FU than in Observation (stratified hazard ratio 0.70, 95% CI 0.55 "
        "to 0.88; stratified log-rank p = 0.004, Holm-adjusted). Adjusted for “Age (years)” and "
        "“Local spread”, the hazard ratio was 0.69 (95% CI 0.55 to 0.88). Without strata or "
        "covariates, at 5 years, an estimated 63.4% against 52.6% were alive, a difference of 10.8 "
        "percentage points (95% CI 3.1 to 18.6)."
    ) in text


@pytest.mark.parametrize(("reference", "words"), [("a", "lower in b"), ("b", "higher in a")])
def test_direction_follows_the_rate_not_the_count(tmp_path, reference, words):
    data = rows(a=[(10, 1, 1)], b=[(30, 9, 1)])
    assert words in found(section_from(tmp_path, data, group="g", reference=reference))


def test_the_landmark_quoted_is_not_in_the_thin_tail():
    assert "At 26 weeks" in found(example("glioma"))  # at 52, only 7 with glioblastoma are left


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("1,0,a 2,0,b", "There were no events"),
        ("1,1,a 2,0,a 3,0,a", "One group, so no comparison. The median time to the event was not"),
        ("1,0,a 2,1,b", "cannot compare b with a: no event occurred while the groups were both"),
        ("1,1,a 5,0,a 5,0,a 5,0,b", "Events occurred in 0 of 1 against 1 of 3"),
    ],
)
def test_too_little_data_gets_a_sentence(tmp_path, data, words):
    assert words in found(section_from(tmp_path, f"t,e,g {data}", group="g"))


def test_every_span_is_listed_with_its_direction_and_a_contrary_one_is_flagged():
    section = example("colon-death")
    text = plain(costella.pointwise(section, "Levamisole + 5-FU"))
    assert "above zero (higher than Observation) from 0 to 0.41" in text
    assert "and below zero (lower than Observation) from" in text
    assert "the verdict points the other way" in warned(section)


def test_a_landmark_that_contradicts_the_test_is_flagged_on_page_one(tmp_path):
    data = rows(a=[(5, 1, 1), (35, 20, 0)], b=[(1, 1, 1), (39, 5, 1)])
    section = section_from(tmp_path, data, group="g", landmarks=[2])
    assert "The curves cross" in " ".join(ALL_METHODS.first_page_cautions(section))


def test_a_landmark_that_differs_when_the_test_finds_nothing_is_flagged(tmp_path):
    data = rows(a=[(40, 1, 1), (60, 30, 0)], b=[(1, 1, 1), (49, 15, 1), (50, 30, 0)])
    section = section_from(tmp_path, data, group="g", landmarks=[10])
    assert "No evidence of a difference" in found(section)
    assert "can miss curves that cross" in " ".join(ALL_METHODS.first_page_cautions(section))


def test_a_landmark_at_100_percent_is_flagged_and_never_the_headline(tmp_path):
    data = rows(a=[(10, 1, 1), (10, 20, 1)], b=[(1, 30, 0)])
    section = section_from(tmp_path, data, group="g", landmarks=[10], unit="days")
    assert "The median time to the event was not reached against 10.5 days" in found(section)
    assert "still 100% at 10 days in b." in plain(verdict.overconfident_differences(section))


def test_a_group_that_loses_every_row_is_named_on_page_one(tmp_path):
    section = section_from(tmp_path, "t,e,g 1,1,a 2,1,b 3,,c", group="g")
    assert "Every row of c was left out" in " ".join(ALL_METHODS.first_page_cautions(section))


def test_events_at_time_zero_are_explained(tmp_path):
    assert "spreads them over" in warned(section_from(tmp_path, "t,e 0,1 2,1"))
    assert "spreads them over" not in warned(section_from(tmp_path, "t,e 0,0 2,1"))


def test_cautions_name_what_applies(tmp_path):
    data = "t,e,g 1,1,a 2,0,a 3,0,b ,1,b"
    text = warned(section_from(tmp_path, data, group="g", landmarks=[9], unit="days"))
    assert "Missing values left out 1 of the 4 rows" in text
    assert "There were no events in b" in text
    assert "Survival at 9 days in a and b is not estimable" in text
    assert "fewer than 5 expected events" in text
    assert "mid-point" not in text


def test_only_the_bands_spans_reach_the_summary():
    section = example("colon-death")
    text = found(section)
    assert text.count("simultaneous band") == 1
    assert "higher" not in text  # as the pointwise rule has it, for five months
    assert "calibrated" not in text
    assert "(lower in Levamisole + 5-FU); the gap itself may begin earlier" in plain(
        costella.calibrated(section, "Levamisole + 5-FU")
    )


def test_a_span_that_the_verdict_does_not_bear_out_has_its_direction(tmp_path):
    """40% of a fail at time 1, and b catches up at 15."""
    data = rows(a=[(40, 1, 1), (60, 30, 0)], b=[(1, 1, 1), (49, 15, 1), (50, 30, 0)])
    text = found(section_from(tmp_path, data, group="g", unit="days", event_name="death"))
    assert (
        "The verdict does not rest on the curves’ 95% simultaneous band, which shows a larger "
        "share alive in b between 1 and 15 days."
    ) in text


def test_the_direction_is_that_of_the_stratified_test(tmp_path):
    """b does worse within each stratum, but has most of its subjects in the safer one."""
    runs = {"2,1,a,ill": 90, "1,1,b,ill": 10, "9,1,a,well": 10, "8,1,b,well": 90}
    data = " ".join(["t,e,g,s", *(line for line, n in runs.items() for _ in range(n))])
    assert "lower in b" in found(section_from(tmp_path, data, group="g"))
    assert "higher in b" in found(section_from(tmp_path, data, group="g", strata="s"))


def test_the_verdict_on_one_of_several_pairs_is_holms(tmp_path):
    # One time, 40 at risk in a pair: χ² = 39 × 3² / (8 × 32 / 4) = 5.48, so p = 0.019 for b.
    same = [(1, 1, 1), (19, 2, 0)]
    data = rows(a=same, b=[(7, 1, 1), (13, 2, 0)], c=same, d=same)
    text = found(section_from(tmp_path, data, group="g", permutations=0))
    assert "No evidence of a difference between b and a" in text
    assert "p = 0.058, Holm-adjusted" in text


def test_hazards_that_are_not_proportional_point_to_the_restricted_mean(tmp_path):
    data = rows(a=[(40, 1, 1), (60, 30, 0)], b=[(1, 1, 1), (49, 15, 1), (50, 30, 0)])
    section = section_from(tmp_path, data, group="g", rmst_horizon=20, unit="days")
    text = plain(" ".join(ALL_METHODS.first_page_cautions(section)))
    assert "The hazards were not proportional" in text
    # (1 + 49 × 15 + 50 × 20) / 100, less (40 + 60 × 20) / 100.
    assert "restricted mean does not assume it: up to 20 days, its difference" in text
    assert "from a was 5.0 days" in text
    assert all(f"“{key}”" in text for key in ("periods", "primary: maxcombo", "primary: rmst"))
    assert "on average over time, 95% CI" in found(section)
    assert not ALL_METHODS.first_page_cautions(example("colon-death"))


def test_curves_that_the_strata_confound_are_labelled_and_do_not_overrule_the_model(tmp_path):
    """Within strata b has half the hazard at all times, but more of b are in the deadly one."""
    rng, group = np.random.default_rng(0), np.repeat(["a", "b"], 500)
    deadly = rng.random(1000) < np.where(group == "b", 0.8, 0.4)
    time = rng.exponential(np.where(deadly, 0.3, 10) * np.where(group == "b", 2, 1))
    lines = map("{:.3f},{},{},{}".format, np.minimum(time, 5), time < 5, group, deadly)
    data = " ".join(["t,e,g,s", *lines])
    section = section_from(tmp_path, data, group="g", strata="s", permutations=0)
    assert "lower in b" in found(section)
    assert "Without strata, the median" in found(section)
    text = plain(" ".join(ALL_METHODS.first_page_cautions(section)))
    assert "no evidence that a hazard ratio changed over time within strata" in text
    assert "Without strata the hazards were not proportional" in text
    assert "does not assume it" not in text
    assert "outside the stratified one’s interval" in text


def test_grays_test_says_that_it_ignores_the_strata(tmp_path):
    data = "t,e,g,s 1,1,a,u 2,2,b,u 3,1,b,v 4,1,a,v 5,0,a,v 6,0,b,u"
    section = section_from(tmp_path, data, group="g", strata="s", competing_values="2")
    assert "Gray’s test without strata" in gray.finding(section)


def test_what_holds_no_information_is_not_called_no_evidence(tmp_path):
    data = "t,e,g,x 1,1,a,u 2,1,a,v 3,0,b,u 4,0,b,v"
    section = section_from(tmp_path, data, group="g", strata="g", subgroups="x", landmarks=[0])
    assert "nothing can be shuffled" in costella.calibrated(section, "b")
    assert "not estimable: fewer than two groups had events" in subgroups.findings(section)
    assert "Survival was still" not in verdict.overconfident_differences(section)


def test_groups_that_are_never_at_risk_together_cannot_be_tested(tmp_path):
    data = "t,e,g,in 1,1,a,0 2,1,a,0 6,1,b,5 7,1,b,5"
    section = section_from(tmp_path, data, group="g", entry="in")
    assert "no event occurred while the groups were both at risk" in found(section)
    assert not section.statistics.one("logrank_simple").known


def test_competing_risks_are_named_and_survival_is_not():
    section = example("mgus")
    text = found(section)
    assert (
        "rate of progression between Men and Women (unadjusted cause-specific hazard ratio 0.94"
        in text
    )
    assert "in the cause-specific rate" in text
    assert "By 20 years, progression had occurred in an estimated 9.6% against 10.5%" in text
    assert "Gray’s test χ² = 1.19, p = 0.274" in plain(gray.finding(section))
    misleading = {"median", "q25", "survival", "smooth_survival", "rmst", "survival_difference"}
    assert not misleading & set(section.tables.frames["statistics"]["statistic"])


def test_each_model_states_its_subjects_and_what_it_left_out(tmp_path):
    data = "t,e,g,s,x 1,1,a,u,1 2,1,b,u,4 3,1,a,u,3 4,0,b,u,2 5,1,a,,5 6,1,b,v,"
    section = section_from(tmp_path, data, group="g", strata="s", covariates="x")
    sizes = [b.title.partition("(")[2] for b in cox.ratios(section).blocks]
    assert sizes == ["6 subjects, 5 events)", "5 subjects, 4 events)", "4 subjects, 3 events)"]
    assert "leave out 1 subject with a missing stratum" in warned(section)
    assert "adjusted model leaves out 2 subjects" in warned(section)


def test_a_value_carried_past_follow_up_is_flagged_and_never_the_headline(tmp_path):
    section = section_from(tmp_path, "t,e 1,1 2,0 3,0", landmarks=[9], match="r")
    assert "Survival at time 9 is only the last value carried on" in warned(section)
    assert "event-free" not in found(section)


def test_recruits_who_differ(tmp_path):
    data = " ".join(["t,e,y", *["1,1,2001"] * 5, *["9,0,2002"] * 5])
    section = section_from(tmp_path, data, recruited="y")
    # One time, at which 5 of 10 fail: (5 - 2.5)² over a variance of 25/36.
    assert "5 earlier and the 5 later recruits (log-rank χ² = 9.00" in plain(
        recruitment.finding(section)
    )
    assert "Earlier and later recruits fared differently" in warned(section)
