import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import survlib
from tests.helpers import ROOT


def test_kaplan_meier():
    frame = survlib.kaplan_meier([3, 1, 2], [False, True, True]).to_frame()
    assert ",".join(frame) == "time,at_risk,events,censored,survival,se,lower,upper"
    assert frame["survival"].tolist() == pytest.approx([2 / 3, 1 / 3, 1 / 3])


def test_piecewise_hazard():
    data = pd.read_csv(ROOT / "data" / "simple.csv")
    frame = survlib.piecewise_hazard(data["years"], data["failed"]).to_frame()
    assert ",".join(frame) == "start,end,patient_time,events,hazard,se"
    assert frame.iloc[0].tolist() == pytest.approx([0, 7, 42.5, 4, 4 / 42.5, 5**0.5 / 42.5])


def test_logrank():
    result = survlib.logrank([2, 3, 1, 4], [1, 1, 1, 0], ["b", "a", "a", "b"])
    assert (result.chi_square, result.df) == pytest.approx((8 / 13, 1))
    expected = result.to_frame().set_index("group")["expected_events"]
    assert expected.to_dict() == pytest.approx({"a": 4 / 3, "b": 5 / 3})


def test_cox():
    data = pd.read_csv(ROOT / "data" / "veteran.csv")
    frame = survlib.cox(data["time"], data["status"], data[["trt", "karno", "celltype"]]).to_frame()
    assert ",".join(frame) == "variable,level,coefficient,se,hazard_ratio,lower,upper,p,note"
    assert frame["level"].tolist() == ["", "", "large", "smallcell", "squamous"]
    # R: coxph(Surv(time, status) ~ trt + karno + as.character(celltype), veteran)
    assert frame["coefficient"].tolist() == pytest.approx(
        [0.2617441, -0.0312713, -0.759369, -0.3290142, -1.153994]
    )
    assert frame["se"].tolist() == pytest.approx(
        [0.2009231, 0.00516509, 0.2986566, 0.2690579, 0.2950377]
    )


def test_cox_takes_arrow_columns():
    data = pd.read_csv(ROOT / "data" / "veteran.csv", dtype_backend="pyarrow")
    frame = survlib.cox(data["time"], data["status"], data[["trt", "karno", "celltype"]]).to_frame()
    assert frame["coefficient"].iloc[-1] == pytest.approx(-1.153994)  # R's, as above


def test_cox_keeps_a_categorical_order_and_explains_what_it_cannot_estimate():
    arm = pd.Categorical(list("abab"), categories=["unused", "b", "a"])
    frame = survlib.cox([1, 3, 2, 4], [1, 0, 1, 0], pd.DataFrame({"arm": arm})).to_frame()
    assert frame["level"].tolist() == ["a"]
    assert frame["hazard_ratio"].isna().all()
    assert "diverges" in frame["note"][0]


@pytest.mark.parametrize(
    ("covariates", "message"),
    [
        ([1, 2], "must be a DataFrame"),
        (pd.DataFrame({"x": [1, None]}), "'x' has missing values"),
        (pd.DataFrame({"x": [1, float("inf")]}), "must be finite"),
        (pd.DataFrame({"x": [1, "b"]}), "neither numbers nor text"),
        (pd.DataFrame({"x": [1, 2, 3]}), "one length"),
    ],
)
def test_bad_covariates(covariates, message):
    with pytest.raises(ValueError, match=message):
        survlib.cox([1, 2], [1, 0], covariates)


@pytest.mark.parametrize(
    ("time", "event", "message"),
    [
        ([1, 2], [1, 2], "event must be 1"),
        ([1, None], [1, 0], "missing values"),
        ([-1], [1], "not negative"),
        ([1, 2], [1], "one length"),
        ([], [], "not empty"),
        (pd.to_timedelta([1], unit="D"), [1], "divide a duration"),
        (pd.Series([1, 2]), pd.Series([1, 0], index=[1, 0]), "different indexes"),
    ],
)
def test_bad_arguments(time, event, message):
    with pytest.raises(ValueError, match=message):
        survlib.kaplan_meier(time, event)


def test_a_curve_is_drawn_from_1_with_its_censorings_on_the_axes_given():
    axes = Figure().add_subplot()
    assert survlib.kaplan_meier([3, 1, 2], [0, 1, 1]).plot(ax=axes) is axes
    steps, marks = axes.lines
    assert steps.get_drawstyle() == "steps-post"
    assert steps.get_xydata() == pytest.approx(np.array([[0, 3], [1, 2], [2, 1], [3, 1]]) / [1, 3])
    assert marks.get_xydata() == pytest.approx(np.array([[3, 1 / 3]]))


def test_the_hazard_is_drawn_level_on_a_new_figure():
    data = pd.read_csv(ROOT / "data" / "simple.csv")
    axes = survlib.piecewise_hazard(data["years"], data["failed"]).plot()
    pyplot.close(axes.figure)
    assert axes.lines[0].get_xydata() == pytest.approx(np.array([[0, 4 / 42.5], [7, 4 / 42.5]]))


def test_a_test_draws_each_groups_curve_under_its_name_as_the_data_were():
    time, names = np.array([2.0, 3, 1, 4]), ["$\\frac$", "_a"]
    result = survlib.logrank(time, [1, 1, 1, 0], [names[k] for k in (1, 0, 0, 1)])
    time[:] = 0
    axes = result.plot(Figure().add_subplot())
    axes.figure.draw_without_rendering()
    assert [text.get_text() for text in axes.get_legend().get_texts()] == names
    assert [line.get_xydata().tolist() for line in axes.lines[::2]] == [
        [[0, 1], [1, 0.5], [3, 0]],
        [[0, 1], [2, 0.5], [4, 0.5]],
    ]


def test_hazard_ratios_are_drawn_on_a_log_scale_and_say_what_is_not_estimable():
    data = pd.read_csv(ROOT / "data" / "veteran.csv").assign(same=1)
    result = survlib.cox(data["time"], data["status"], data[["karno", "same"]])
    axes = result.plot(Figure().add_subplot())
    axes.figure.draw_without_rendering()
    assert [n.get_text() for n in axes.get_yticklabels()] == ["karno", "same (not estimable)"]
    assert axes.get_xscale() == "log"
    assert axes.lines[0].get_xdata()[0] == pytest.approx(0.96713, abs=1e-5)  # R's coxph


def test_a_notebook_gets_a_table_that_is_escaped_and_short():
    table = survlib.logrank([1, 2], [1, 1], ["<i>", "b"])._repr_html_()
    assert "<th>expected_events</th>" in table
    assert "<td>&lt;i&gt;</td>" in table
    long = survlib.kaplan_meier(np.arange(5000), np.ones(5000))._repr_html_()
    assert long.count("<tr") < 20
    assert "5000 rows" in long
