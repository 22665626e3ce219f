"""Events, censorings and the presets."""

import pytest

from tests.cohort.writers import load_text, refusal, subjects_of


def events(folder, values, column="e", **settings):
    text = "|".join([f"t;{column}", *(f"1;{value}" for value in values)])
    return load_text(folder, text, **settings).event.astype(int).tolist()


@pytest.mark.parametrize(
    ("values", "settings", "expected"),
    [
        (["1", "0", "TRUE", "false", " Yes", "NO", "1,0"], {}, [1, 0, 1, 0, 1, 0, 1]),
        (["2", "1", "2.0"], {"event_values": "2"}, [1, 0, 1]),
        (["DEAD", "Alive", "alive "], {"event_values": "dead"}, [1, 0, 0]),
        (["Y", "N"], {"event_values": "y"}, [1, 0]),
        (["Alive"], {"event_values": "Dead"}, [0]),
        (["a", "b", "c"], {"event_values": ["a", "b"], "censor_values": "c"}, [1, 1, 0]),
        (["x", "", "NA"], {"event_values": "x", "censor_values": ["", "NA"]}, [1, 0, 0]),
        (["1", "0", "9"], {"censor_values": "9"}, [1, 0, 0]),
        (["0", "1", "3", "no", "yes"], {"censor": "e"}, [1, 0, 0, 1, 0]),
    ],
)
def test_codings(tmp_path, values, settings, expected):
    assert events(tmp_path, values, **settings) == expected


@pytest.mark.parametrize(
    ("values", "settings", "message"),
    [
        (
            ["1", "2"],
            {},
            '"2" (line 3). Which of its values ("1", "2") are events would be a guess',
        ),
        (["Dead", "Alive"], {}, "event_values"),
        (["Dead", "Alive", "Lost"], {"event_values": "Dead"}, '"Lost" (line 4)'),
        (["Dead", "Deceased"], {"event_values": "Dead"}, '"Deceased" (line 3)'),
        (["0", "1", "2"], {"event_values": "1"}, "censor_values"),
        (["a", "b", "0"], {"event_values": "a", "censor_values": "b"}, '"0" (line 4)'),
        (["a"], {"event_values": "a", "censor_values": "A"}, "in both"),
        (["0", "-1", "0.5"], {"censor": "e"}, '"-1" (line 3), "0.5" (line 4)'),
        (range(300), {}, "300 different values"),
    ],
)
def test_codings_that_need_a_guess(tmp_path, values, settings, message):
    with refusal(message):
        events(tmp_path, values, **settings)


@pytest.mark.parametrize("column", ["CNSR", "censored", "os_cens", "osCens", "censure"])
def test_a_censoring_flag_is_not_taken_for_events(tmp_path, column):
    with refusal(f"write censor: {column}"):
        events(tmp_path, "01", column, event=column)
    assert events(tmp_path, "01", column, event=column, event_values="1") == [0, 1]


def test_the_coding_is_judged_before_where(tmp_path):
    with refusal("would be a guess"):
        load_text(tmp_path, "t,e,k|1,1,x|2,2,y", where={"k": "x"})


@pytest.mark.parametrize(
    ("text", "event", "caution"),
    [
        ("t,alive|1,1|2,0", "alive", "the name suggests survival"),
        ("t,e|1,1|2,", "e", "If a blank there means censored"),
    ],
)
def test_a_likely_misreading_is_cautioned(tmp_path, text, event, caution):
    [found] = load_text(tmp_path, text, event=event).account.cautions
    assert caution in found


ADTTE = (
    "USUBJID,PARAMCD,TRTP,TRTA,AVAL,AVALU,CNSR|1,OS,A,B,730.5,DAYS,0|2,OS,B,B,365.25,DAYS,2|"
    "1,PFS,A,B,6,Months,0|2,PFS,B,B,3,MONTH,1"
)


def test_adtte(tmp_path):
    def read(**keys):
        return load_text(tmp_path, ADTTE, preset="adtte", **keys)

    assert subjects_of(read(endpoint="os", report_unit="years")) == [
        (2, True, "A"),
        (1, False, "B"),
    ]
    assert read(endpoint="PFS", report_unit="years").time.tolist() == [0.5, 0.25]
    assert read(endpoint="PFS").unit == "months"
    assert [read(endpoint="OS", group=g).groups for g in ("TRTA", None)] == [["B"], ["All"]]


@pytest.mark.parametrize(
    ("text", "settings", "message"),
    [
        (ADTTE, {"preset": "adtte"}, 'the endpoints "OS", "PFS"'),
        (ADTTE, {"time": "AVAL", "censor": "CNSR"}, "as in where: {PARAMCD: OS}"),
        (ADTTE, {"preset": "adtte", "endpoint": "PSF"}, 'has no "PSF". Did you mean "PFS"?'),
        (ADTTE, {"preset": "adtte", "endpoint": "PFS", "unit": "days"}, "but unit says days"),
        (ADTTE.replace("PFS", "OS"), {"preset": "adtte"}, "Give every time in one unit"),
        (ADTTE.replace("PFS", "OS"), {"preset": "adtte"}, '"1" (lines 2, 4)'),
        (ADTTE.replace("PARAMCD", "PARAM"), {"preset": "adtte"}, "as in where: {PARAM: OS}"),
        ("AVAL,AVALU,CNSR,TRTP|1,HOURS,0,A", {"preset": "adtte", "unit": "days"}, "unit says days"),
        ("AVAL,CNSR,TRTP|1,0,A", {"preset": "adtte", "report_unit": "years"}, "needs unit"),
    ],
)
def test_adtte_refusals(tmp_path, text, settings, message):
    with refusal(message):
        load_text(tmp_path, text, **settings)


def portal(folder, endpoint, statuses, **keys):
    comments = "#Patient\tMonths\tStatus|#STRING\tNUMBER\tSTRING|#1\t1\t1"
    rows = "|".join(f"P{k}\t1.5\t{status}" for k, status in enumerate(statuses))
    text = f"{comments}|PATIENT_ID\t{endpoint}_MONTHS\t{endpoint}_STATUS|{rows}"
    return load_text(folder, text, preset="cbioportal", endpoint=endpoint, **keys)


@pytest.mark.parametrize(
    ("endpoint", "event", "censoring"),
    [
        ("OS", "1:DECEASED", "0:LIVING"),
        ("OS", "DECEASED", "LIVING"),
        ("OS", "1", "0"),
        ("DFS", "Recurred/Progressed", "DiseaseFree"),
        ("DSS", "1:DEAD WITH TUMOR", "0:ALIVE OR DEAD TUMOR FREE"),
        ("DSS", "DEAD WITH TUMOR", "ALIVE OR DEAD TUMOR FREE"),
        ("RFS", "1:Recurred", "0:Not Recurred"),
    ],
)
def test_cbioportal(tmp_path, endpoint, event, censoring):
    cohort = portal(tmp_path, endpoint, [event, censoring, "[Not Available]"])
    assert (cohort.event.tolist(), cohort.unit) == ([True, False], "months")
    assert cohort.account.rows.missing["status"] == 1


@pytest.mark.parametrize("status", ["1:LIVING", "0:DECEASED", "1:Alive"])
def test_cbioportal_refuses_a_word_that_denies_its_code(tmp_path, status):
    with refusal(f'"{status}" (line 6)'):
        portal(tmp_path, "OS", ["0:LIVING", status])


@pytest.mark.parametrize("status", ["2:DECEASED", "NOT DECEASED"])
def test_cbioportal_never_reads_a_word_inside_a_status(tmp_path, status):
    with refusal(f'"{status}" (line 6)'):
        portal(tmp_path, "OS", ["0:LIVING", status])
    assert portal(tmp_path, "OS", ["0:LIVING", status], event_values=status).event[1]
