"""A random cohort, saved in a random way, comes back as it was."""

import csv
import gzip
import io
import random
from datetime import date, timedelta

import pandas as pd
import pytest

from tests.cohort.writers import WRITERS, load, subjects_of

LABELS = ["Placebo", "None", "007", "Contrôle", "a, b; c", 'the "new" one', "=1+1", "<65", "x y"]
STATUSES = [
    ("1", "0", {}),
    ("TRUE", "false", {}),
    ("Yes", "No", {}),
    ("2", "1", {"event_values": "2"}),
    ("Dead", "Alive", {"event_values": "dead"}),
    ("0", "3", {"censor": "e"}),
]
DATE_STYLES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d%b%Y", "%B %d, %Y", "%d-%b-%y"]


def random_subjects(rng, *, whole_days):
    """The first subject has a time and a date that can be read in only one way."""
    labels = rng.sample(LABELS, rng.randint(1, 4))
    subjects = [(date(2020, 1, 25), 7 if whole_days else 7.5, False, labels[0])]
    for _ in range(rng.randint(1, 30)):
        time = round(rng.uniform(0, 5000), 0 if whole_days else rng.choice([0, 1, 3]))
        start = date(1995, 1, 1) + timedelta(rng.randrange(10_000))
        subjects.append((start, time, rng.random() < 0.6, rng.choice(labels)))
    return subjects


def as_text(rng, subjects, event, censoring):
    separator, decimal = rng.choice([",.", ";,", ";.", "\t.", "\t,", " .", "|."])
    thousands = rng.choice(["", "", "\xa0", "," if decimal == "." else "."])
    style = rng.choice(DATE_STYLES) + rng.choice(["", " 13:45"])

    def number(time):
        plain = f"{time:,.3f}".rstrip("0").rstrip(".")
        return plain.translate({ord(","): thousands, ord("."): decimal})

    rows = [["t", "e", "g", "start", "end", "note"]]
    for start, time, failed, label in subjects:
        days = [day.strftime(style) for day in (start, start + timedelta(time))]
        note = rng.choice(["-", "two\nlines", "a,b;c d", '5" nail'])
        rows.append([number(time), event if failed else censoring, label, *days, note])
    rows.insert(
        rng.randint(1, len(rows)), [rng.choice(["NA", "."]), event, *rows[1][2:4], ".", "-"]
    )
    rows[0] = [rng.choice([str, str.upper])(title) for title in rows[0]]
    order, pad = rng.sample(range(6), 6), rng.choice(["{}", "{}", " {} "])
    rows = [[pad.format(row[k]) for k in order] for row in rows]
    rows.insert(rng.randint(0, len(rows)), [])

    text = io.StringIO()
    text.write(rng.choice(["", f"sep={separator}\n", "Étude 12\n\n", "# one\n# two, three\n"]))
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(text, delimiter=separator, quoting=quoting, lineterminator="\n").writerows(rows)
    lines = text.getvalue().replace("\n", rng.choice(["\n", "\r\n", "\r"]))
    content = lines.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return gzip.compress(content) if rng.random() < 0.2 else content


@pytest.mark.parametrize("seed", range(300))
def test_text_dialects(tmp_path, seed):
    rng, by_dates = random.Random(seed), seed % 2
    subjects = random_subjects(rng, whole_days=by_dates)
    event, censoring, keys = rng.choice(STATUSES)
    (tmp_path / "d").write_bytes(as_text(rng, subjects, event, censoring))
    dates = {"start": "start", "end": "end"} if by_dates else {}
    cohort = load(tmp_path / "d", group="g", **keys, **dates)
    assert subjects_of(cohort) == [subject[1:] for subject in subjects]
    assert (cohort.account.rows.read, cohort.account.rows.excluded) == (len(subjects) + 1, 1)


@pytest.mark.parametrize("seed", range(52))
def test_formats(tmp_path, seed):
    rng, extension = random.Random(seed), list(WRITERS)[seed % len(WRITERS)]
    subjects = [(*s[:3], s[3].lstrip("=")) for s in random_subjects(rng, whole_days=False)]
    frame = pd.DataFrame(subjects, columns=["start", "t", "e", "g"]).astype({"e": float})
    WRITERS[extension](frame, path := tmp_path / f"d.{extension}")
    assert subjects_of(load(path, group="g")) == [subject[1:] for subject in subjects]
