"""Endpoints without a status column, censor_at, and follow-up by the clock."""

import pytest

from survlib.cohort.account import sentences
from survlib.config import Analysis
from tests.helpers import COLUMNS, cohort_from, refusal_from

LISTS = {"time": None, "event": None, "event_times": "p", "censor_times": ["scan", "call"]}
CLOCK = {"time": None, "start": "s", "end": "z", "report_unit": "hours"}


def outcomes_of(cohort):
    kinds = cohort.event + 2 * cohort.competing
    return list(zip(cohort.time.tolist(), kinds.tolist(), strict=True))


def test_the_earliest_event_counts_and_wins_a_tie_with_a_competing_one(tmp_path):
    data = "p,d,scan,call 2,5,9, 6,4,9, 3,3,, ,,7,8 ,,7, 9,,4,x ,,, 0.30000000000000004,0.3,,"
    cohort = cohort_from(tmp_path, data, **LISTS, competing_times="d")
    assert outcomes_of(cohort)[:6] == [(2, 1), (4, 2), (3, 1), (8, 0), (7, 0), (9, 1)]
    assert outcomes_of(cohort)[6] == (pytest.approx(0.3), 1)
    settings = Analysis(**COLUMNS | LISTS, competing_times="d")
    assert sentences.follow_up_sentences(cohort.account, settings) == (
        "Follow-up runs to the earliest of “p” and “d”, or else the latest of “scan” and “call”."
    )


def test_dates_are_cut_off_and_a_call_before_the_start_does_no_harm(tmp_path):
    data = "s,p,scan,call 2020-01-01,2020-03-01,, 2020-01-01,,2020-01-11,2019-12-01"
    cohort = cohort_from(tmp_path, data, **LISTS, start="s", cutoff="2020-01-31", inclusive=True)
    assert outcomes_of(cohort) == [(31, 0), (11, 0)]


@pytest.mark.parametrize(("row", "cell"), [("soon,5,", "soon"), (",x,5", "x"), ("-1,5,", "-1")])
def test_a_bad_cell_that_could_decide_is_refused(tmp_path, row, cell):
    assert f'"{cell}" (line 3)' in refusal_from(tmp_path, f"p,scan,call 1,2,3 {row}", **LISTS)


def test_marks(tmp_path):
    keys = {"event": None, "censor_mark": "+"}
    cohort = cohort_from(tmp_path, "t;x 1,5+;a 2;a 1e+1;a 3~+;a", **keys)
    assert outcomes_of(cohort) == [(1.5, 0), (2, 1), (10, 1), (3, 0)]
    assert '"4*" (line 3)' in refusal_from(tmp_path, "t,x 1+,a 4*,a", **keys)
    assert "No time ends in “+”" in cohort_from(tmp_path, "t,x 1,a", **keys).account.cautions[0]


def test_no_censoring(tmp_path):
    cohort = cohort_from(tmp_path, "t 1 2", event=None, no_censoring=True)
    assert (outcomes_of(cohort), cohort.account.cautions) == ([(1, 1), (2, 1)], [])


def test_censor_at_is_in_the_reports_unit_and_an_event_there_counts(tmp_path):
    keys = {"unit": "weeks", "report_unit": "days", "censor_at": 2.1, "competing_values": "2"}
    cohort = cohort_from(tmp_path, "t,e 0.1,1 0.3,1 0.31,1 4,2 5,0", **keys)
    assert cohort.time == pytest.approx([0.7, 2.1, 2.1, 2.1, 2.1])
    assert len(set(cohort.time)) == 2
    assert [kind for _, kind in outcomes_of(cohort)] == [1, 1, 0, 0, 0]
    assert cohort.account.rows.stopped_events == 2


def test_entry_after_censor_at_is_counted_apart(tmp_path):
    rows = cohort_from(tmp_path, "t,e,n 9,1,1 9,1,5 3,1,3", entry="n", censor_at=5).account.rows
    assert (rows.beyond, rows.unexposed, rows.excluded) == (1, 1, 2)


@pytest.mark.parametrize(
    ("start", "end", "hours"),
    [
        ("2020-01-31~22:30", "2020-02-01~01:00", 2.5),
        ("31/01/2020~11:00~PM", "01/02/2020~12:15~AM", 1.25),
        ("31JAN2020:08:00:00", "31JAN2020:08:00:36", 0.01),
        ("2020-03-29T01:00+01:00", "2020-03-29T04:00+02:00", 2),
        ("43861.75", "43862.25", 12),
    ],
)
def test_clock_times(tmp_path, start, end, hours):
    data = f"s,z,e {start},{end},1"
    assert cohort_from(tmp_path, data, **CLOCK).time == pytest.approx([hours], rel=1e-12)
    in_minutes = cohort_from(tmp_path, data, **CLOCK | {"report_unit": None, "unit": "minutes"})
    assert (in_minutes.time, in_minutes.unit) == (pytest.approx([60 * hours], rel=1e-12), "minutes")


def test_by_the_clock_all_of_the_cutoffs_day_counts(tmp_path):
    data = "s,z,e 2020-01-01~20:00,2020-01-01~23:30,1 2020-01-01~20:00,2020-01-02~00:00,1"
    cohort = cohort_from(tmp_path, data, **CLOCK, cutoff="2020-01-01")
    assert (cohort.time, cohort.event.tolist()) == (pytest.approx([3.5, 4]), [True, False])


@pytest.mark.parametrize(
    ("end", "words"),
    [
        ("09:00", "is before"),
        ("25:00", "not a whole, possible date"),
        ("11:00Z", "different zones"),
    ],
)
def test_clock_times_that_cannot_be_right(tmp_path, end, words):
    assert words in refusal_from(tmp_path, f"s,z,e 2020-01-01~10:00,2020-01-01~{end},1", **CLOCK)


def test_a_date_without_its_time_of_day_is_cautioned(tmp_path):
    [caution] = cohort_from(
        tmp_path, "s,z,e 2020-01-01~10:00,2020-01-03,1", **CLOCK
    ).account.cautions
    assert "“z” has no time of day in 1 row (line 2)" in caution
