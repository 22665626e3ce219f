"""Dates with the months' names in other languages."""

from datetime import date

import pyarrow as pa
import pytest

from survlib.cohort.read import month_names
from survlib.cohort.read.date_text import possible_days, without_times
from tests.cohort.writers import load_text, refusal

DATES = {"start": "s", "end": "z"}


@pytest.mark.parametrize("case", [str, str.upper, str.title])
@pytest.mark.parametrize(
    "year",
    [
        "Jän Feb Mrz Apr Mai Jun Jul Aug Sep Okt Nov Dez",
        "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
        "ene feb mar abr may jun jul ago sep oct nov dic",
        "gen feb mar apr mag giu lug ago set ott nov dic",
        "jan fev mar abr mai jun jul ago set out nov dez",
        "jan feb mrt apr mei jun jul aug sep okt nov dec",
        "jan feb mars apr maj juni juli aug sep okt nov des",
        "tammi helmi maalis huhti touko kesä heinä elo syys loka marras joulu",
        "sty lut mar kwi maj cze lip sie wrz paź lis gru",
        "ledna února března dubna května června července srpna září října listopadu prosince",
        "led úno bře dub kvě čvn čvc srp zář říj lis pro",
        "sij velj ožu tra svi lip srp kol ruj lis stu pro",
        "Ocak Şubat Mart Nisan May\u0131s Haziran Temmuz Ağustos Eylül Ekim Kas\u0131m Aral\u0131k",
    ],
)
def test_a_year_of_months(tmp_path, year, case):
    rows = [f"2021-01-01,1-{case(month)}-2021,1" for month in year.split()]
    cohort = load_text(tmp_path, "|".join(["s,z,e", *rows]), **DATES)
    assert cohort.time.tolist() == [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334]


@pytest.mark.parametrize(
    "text",
    [
        *("1. März 2021", "1 MAERZ 2021", "01MÄR2021", "Montag, 1. März 2021", "1.Mrz.2021"),
        *("1er mars 2021", "le 1er mars 2021", "lundi 1 mars 2021", "1\xa0mars\u202f2021"),
        *("1 de marzo de 2021", "1º de março de 2021", "1 de marzo del 2021", "marzo 1, 2021"),
        *("1° marzo 2021", "den 1 mars 2021", "1 marca 2021 r.", "1. maaliskuuta 2021"),
        *("2021. március 1.", "1st of March 2021", "01MÄR2021:10:30:00", "1. März 2021, 10:30"),
    ],
)
def test_forms(text):
    [day] = without_times(pa.array([text])).to_pylist()
    assert text.startswith(day)
    assert set(possible_days(day).values()) == {date(2021, 3, 1).toordinal()}


@pytest.mark.parametrize(
    "text", ["1 jui 2021", "1 ma 2021", "1 čer 2021", "1 lis 2021", "marzo de 2021", "1o/3/2021"]
)
def test_what_may_be_two_days_is_no_date(text):
    assert not possible_days(text)


def test_only_these_names_mean_two_months():
    assert {"lip", "srp", "lis", "listopad", "listopada"} == month_names.AMBIGUOUS


@pytest.mark.parametrize(("january", "days"), [("stycznia", 304), ("siječnja", 273)])
def test_the_other_months_show_the_language(tmp_path, january, days):
    text = f"s,z,e|1 {january} 2021,1 listopada 2021 10:30,1"
    assert load_text(tmp_path, text, **DATES).time.tolist() == [days]


def test_without_them_it_is_refused_even_if_invalid_rows_are_excluded(tmp_path):
    text = "s,z,e|2021-01-01,2021-02-01,1|2021-01-01,1 lis 2021,1"
    with refusal('"1 lis 2021" (line 3). That name is one month in Croatian'):
        load_text(tmp_path, text, **DATES, invalid_rows="exclude")
