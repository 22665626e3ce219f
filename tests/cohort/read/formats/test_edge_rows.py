"""Rows of units under the header, and of totals at the end."""

import csv
import random

import pytest

from survlib.cohort.read.formats import text as text_format
from survlib.drafting.tables import profile_tables
from tests.cohort.writers import load, load_text, refusal, write_xls, write_xlsx

HEADER = "id,g,t,e"
# The times add up to 210, with mean 35, median 35 and SD √350 = 18.71. There are 4 events.
BODY = "P1,a,10,1|P2,b,20,0|P3,a,30,1|P4,b,40,1|P5,a,50,0|P6,b,60,1"
TIMES = [10, 20, 30, 40, 50, 60]


def typed(cell):
    try:
        return float(cell)
    except ValueError:
        return cell or None


@pytest.fixture(params=["csv", "xlsx", "xls"])
def saved(request, tmp_path):
    def save(text):
        path, lines = tmp_path / f"d.{request.param}", text.split("|")
        if request.param == "csv":
            path.write_text("\n".join(lines), encoding="utf-8")
        else:
            write = write_xlsx if request.param == "xlsx" else write_xls
            write(path, data=[list(map(typed, row)) for row in csv.reader(lines)])
        return path

    return save


@pytest.mark.parametrize(
    "units",
    [
        ",,(days),(1=yes)",
        ",,days,",
        "-,-,[d],0/1",
        ",,Tage",
        'text,arm,days,"1 = dead, 0 = alive"',
        "Subject,Treatment,Follow-up (days),Died",
        "Subject,Treatment,Time in days,Died",
    ],
)
def test_units_are_passed_over(saved, units):
    path = saved(f"{HEADER}|{units}|{BODY}")
    cohort, place = load(path, group="g", unit="days"), "line" if path.suffix == ".csv" else "row"
    assert (cohort.time.tolist(), cohort.account.rows.read) == (TIMES, 6)
    assert f"units in {place} 2 passed over" in cohort.account.files[0].notes
    [warning] = cohort.account.warnings
    assert f"{place} 2 (" in warning


def test_the_form_of_dates_is_a_unit(saved):
    path = saved("s,z,e|dd/mm/yyyy,TT.MM.JJJJ,|25/01/2020,27.01.2020,1")
    assert load(path, start="s", end="z").time.tolist() == [2]


def test_units_that_deny_the_settings_are_refused(saved):
    with refusal('2 says that column "t" is in months, but unit is days'):
        load(saved(f"{HEADER}|,,(months),|{BODY}"), unit="days")


@pytest.mark.parametrize(
    "subject",
    ["P0,,days,", ",a,days,", ",,days,1", ",,days,yes", "X,c,few days,", ",,D,", ",,(unknown),"],
)
def test_a_first_row_that_could_be_a_subject_is_kept(saved, subject):
    with refusal('column "t" has'):
        load(saved(f"{HEADER}|{subject}|{BODY}"))


@pytest.mark.parametrize(
    "totals",
    [
        "Total,,210,4",
        "|TOTAL:,,210,4",
        "Total,,210",
        ",Summe,210,",
        "Total (n=6),,,4",
        ",,Total,4",
        "Total,,,",
        "Total,,500,9",  # from before some rows were deleted
        ",,210,4",
        "7,Total,210,4",
        "Total,both arms,210,4",
        "Mean,,35,0.67",
        "Median,,35,1",
        "Mean,,35,|SD,,18.7,|Min,,10,0|Max,,60,1",
        "Min,,10,0|Max,,60,1",
        "N,,6,6",
        "Total,,210,4|Source: the registry,,,",
    ],
)
def test_totals_are_passed_over(saved, totals):
    cohort = load(saved(f"{HEADER}|{BODY}|{totals}"))
    assert cohort.time.tolist() == TIMES
    assert cohort.account.rows.read == 6 + ("Source" in totals)
    assert "totals in" in cohort.account.files[0].notes[-1]
    assert f" {8 + totals.startswith('|')} (" in cohort.account.warnings[0]


def test_a_total_cannot_pass_for_a_subject_where_any_status_would_do(saved):
    # Under censor, the total of 4 would be a censoring at day 210.
    assert load(saved(f"{HEADER}|{BODY}|Total,,210,4"), censor="e").time.tolist() == TIMES


@pytest.mark.parametrize(
    ("last", "times"),
    [
        ("P7,Total,210,1", [210]),
        ("Total,a,210,1", [210]),
        (",Total,25,1|,Total,235,1", [25, 235]),
        ("Max,,60,1", [60]),
        ("Max,,60,1|Total,,270,5", [60]),
        ("SD,,19,0", [19]),
        ("Smith,Total,210,1", [210]),
        (",,210,1", [210]),
        (",Total gastrectomy,210,1", [210]),
    ],
)
def test_a_last_row_that_could_be_a_subject_is_kept(saved, last, times):
    assert load(saved(f"{HEADER}|{BODY}|{last}")).time.tolist() == TIMES + times


def test_the_only_subject_with_a_rare_status_is_kept(saved):
    path = saved(f"{HEADER}|{BODY}|Max,,60,2")
    assert load(path, event_values="1", competing_values="2").time.tolist() == [*TIMES, 60]


def test_a_label_alone_gets_a_warning(saved):
    cohort = load(saved(f"{HEADER}|{BODY}|,Total,45,1"))
    assert cohort.time.tolist() == [*TIMES, 45]
    assert "is labelled as a summary" in cohort.account.warnings[0]


def test_a_group_named_total_is_seen_anywhere_in_its_column(tmp_path):
    rows = ["Partial,1,0"] * 100
    text = "|".join(["g,t,e", *rows, "Total,1,0", *rows, "Total,201,0"])
    assert len(load_text(tmp_path, text, group="g").time) == 202


def test_later_messages_have_the_true_line(saved):
    with refusal(" 5). "):
        load(saved(f"{HEADER}|,,days,||P0,a,5,1|P9,a,-5,1|{BODY}||Total,,210,6"))


def test_a_stamp_on_every_row_makes_none_a_subject(saved):
    rows = f",,days,|{BODY}|Total,,210,4".replace("|", "|Study 7,")
    assert load(saved(f"study,{HEADER}|Study 7,{rows}")).time.tolist() == TIMES


def test_totals_with_a_decimal_comma(tmp_path):
    assert load_text(tmp_path, "id;t;e|A;1,5;0|B;2,25;1|Summe;3,75;1").time.tolist() == [1.5, 2.25]


@pytest.mark.parametrize("block", [40, 70, 300, 5000])
def test_where_blocks_end_changes_nothing(tmp_path, monkeypatch, block):
    monkeypatch.setattr(text_format, "BLOCK", block)
    text = "|".join([HEADER, ",,days,", *[BODY] * 20, "Total,,4200,80"])
    cohort = load_text(tmp_path, text)
    assert cohort.time.tolist() == TIMES * 20
    assert cohort.account.files[0].notes[-1] == "totals in line 123 passed over"


def test_no_subject_of_a_random_cohort_is_passed_over(tmp_path):
    rng = random.Random(0)
    for _ in range(200):
        names = rng.sample(["Total", "Max", "Min", "SD", "N", "All", "Partial", "d", "days"], 3)
        rows = [f"{name},{rng.randint(1, 9)},{rng.randint(0, 1)}" for name in names * 2]
        rng.shuffle(rows)
        assert len(load_text(tmp_path, "|".join(["g,t,e", *rows])).time) == 6


def test_a_draft_sees_only_the_subjects(saved):
    [table] = profile_tables(saved(f"{HEADER}|text,mg,(days),(1=yes)|{BODY}|Total,,210,4"))
    assert ([each.name for each in table.columns], len(table)) == (["id", "g", "t", "e"], 6)
