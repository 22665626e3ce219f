import pytest

from survlib.cli import main
from survlib.config.reading import parse_study
from survlib.text.errors import StudyError
from tests.helpers import write_data


def study(keys):
    return f"analyses: {{a: {{file: d.csv, time: t, event: e, group: g, {keys}}}}}"


def settings(keys):
    return parse_study(study(keys).encode()).analyses["a"]


@pytest.mark.parametrize(
    ("keys", "confidence"),
    [
        ("alpha: 0.01", 0.99),
        ("alpha: 0.025, sided: 1", 0.95),
        ("sided: 1", 0.9),
        ("alpha: 0.01, confidence: 0.95", 0.95),
        ("alpha: 0.01, confidence: null", 0.99),
    ],
)
def test_intervals_follow_the_level_unless_they_are_set(keys, confidence):
    assert settings(keys).confidence == confidence


def test_choices_may_be_spelt_as_in_a_protocol():
    own = settings(
        "primary: MaxCombo, fleming_harrington: [1, 0.5], periods: [3, 1, 3], "
        "interim: {planned_events: 9, earlier_events: 4, spending: O'Brien-Fleming}"
    )
    assert (own.primary, own.maxcombo, own.periods) == ("maxcombo", True, [1, 3])
    assert own.fleming_harrington == [[1, 0.5]]
    assert (own.interim.spending, own.interim.earlier_events) == ("obrien_fleming", [4])
    assert settings("primary: Log-rank").primary == "logrank"


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("alpha: 5", "For 5%, write 0.05"),
        ("alpha: 0.95", "For 5%, write 0.05"),
        ("alpha: five", "should be a number"),
        ("sided: 3", "should be 1 or 2"),
        ("primary: cox", '"cox" is not known'),
        ("primary: adjusted", "needs covariates"),
        ("primary: rmst", "needs rmst_horizon"),
        ("primary: rmst, rmst_horizon: 2, competing_values: 2", "does not allow competing risks"),
        ("primary: rmst, rmst_horizon: 2, from_time: 2", "rmst_horizon must come after"),
        ("primary: maxcombo, sided: 1", "is two-sided"),
        ("margin: 1", "other than 1"),
        ("margin: -0.1", "above 0"),
        ("margin: 1.25, good_event: true", "margin must be below 1"),
        ("margin: 0.8, good_event: false", "needs good_event: true"),
        ("margin: 0.8, sided: 1", "needs good_event: true"),
        ("interim: {earlier_events: [5]}", '"planned_events" is needed'),
        ("interim: {planned_events: 9, earlier: [5]}", "earlier_events"),
        ("interim: {planned_events: 9, earlier_events: [5, 3]}", "above the one before"),
        ("interim: {planned_events: 9, earlier_events: [9]}", "left no alpha"),
        ("interim: {planned_events: 9, earlier_events: [0.5]}", "whole number"),
        ("fleming_harrington: [[1, 1, 1]]", "pairs of rho and gamma"),
        ("fleming_harrington: [[-1, 1]]", "greater than or equal to 0"),
        ("periods: [0]", "greater than 0"),
        ("periods: [1], from_time: 1", "after from_time"),
        ("periods: [1, 5], censor_at: 5", "before censor_at"),
        ("variables: {x: {per: 10, cuts: [1]}}", "per is for a number"),
        ("covariates: x, categorical: x, variables: {x: {per: 10}}", "per does not apply"),
        ("primary: rmst, rmst_horizon: 3, censor_at: 2", "is after censor_at"),
        ("event_name: Overall survival", "names the endpoint"),
        ("role: main", '"main" is not known'),
    ],
)
def test_what_is_invalid_or_contradictory_is_refused_once(keys, words):
    with pytest.raises(StudyError, match=words) as refusal:
        settings(keys)
    assert len(refusal.value.problems) == 1


@pytest.mark.parametrize(
    "keys", ["margin: 1.2", "primary: maxcombo", "interim: {planned_events: 9}"]
)
def test_a_rule_for_a_comparison_needs_groups(keys):
    with pytest.raises(StudyError, match="needs group"):
        parse_study(study(keys).replace("group: g, ", "").encode())


@pytest.mark.parametrize("command", ["check", "analyze"])
@pytest.mark.parametrize(
    ("keys", "status", "words"),
    [
        ("interim: {planned_events: 99, earlier_events: 13}", 2, "but these data have 13."),
        ("all_pairs: true", 2, "there are 13 groups, and the limit is 12"),
        ("margin: 25", 0, "25 is a very wide one"),
        ("margin: 0.8", 0, "set good_event: true"),
        ("covariates: x, variables: {x: {per: 10}}", 0, "per is not used"),
    ],
)
def test_what_only_the_data_can_show(tmp_path, capsys, command, keys, status, words):
    write_data(tmp_path, "t,e,g,x " + " ".join(f"{k + 1},1,g{k},{'uv'[k % 2]}" for k in range(13)))
    (tmp_path / "config.yaml").write_text(study(f"permutations: 0, {keys}"))
    assert main([command, str(tmp_path)]) == status
    assert words in capsys.readouterr().err
