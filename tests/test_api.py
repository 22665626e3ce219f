import pandas as pd
import pytest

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
