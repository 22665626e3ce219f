"""A random cohort gives the same statistics in every layout, row order and dialect."""

import csv
import random
from collections import Counter
from datetime import date, datetime, timedelta

import pandas as pd
import pytest

from survlib.config import Analysis
from tests.helpers import section_of

ARMS = ["Contrôle", "Drug, new"]
COMMON = {"file": "d.txt", "permutations": 0, "landmarks": [3]}
USUAL = {"time": "t", "event": "e", "group": "g"}


def random_subjects(rng):
    arms = ARMS + rng.choices(ARMS, k=rng.randint(8, 30))
    return [(rng.randint(1, 12), int(rng.random() < 0.6), arm) for arm in arms]


def plain(subjects, rng):
    return [("t", "e", "g"), *subjects], USUAL


def counted(subjects, rng):
    rows = [(*subject, n) for subject, n in Counter(subjects).items()]
    return [("t", "e", "g", "n"), *rows, (50, 1, ARMS[0], 0)], USUAL | {"count": "n"}


def census(subjects, rng):
    n = Counter(subjects)
    rows = [(t, g, n[t, 1, g], n[t, 0, g]) for t in range(1, 13) for g in ARMS]
    keys = {"time": "t", "group": "g", "event_count": "dead", "censor_count": "lost"}
    return [("t", "g", "dead", "lost"), *rows], keys


def wide(subjects, rng):
    rows = [(t, *(e if g == arm else "" for arm in ARMS)) for t, e, g in subjects]
    return [("t", *ARMS), *rows], {"time": "t", "group_columns": ARMS}


def marked(subjects, rng):
    rows = [(f"{t}{'' if e else rng.choice(['+', ' +'])}", g) for t, e, g in subjects]
    return [("t", "g"), *rows], {"time": "t", "group": "g", "censor_mark": "+"}


def visits(subjects, rng):
    rows = []
    for k, (t, e, g) in enumerate(subjects):
        gap = rng.choice(["", "'--", "NA"])
        rows += [
            (f"P{k}", gap, gap, g),
            *[(f"P{k}", t, e, rng.choice([g, gap]))] * rng.randint(1, 3),
        ]
    return [("id", "t", "e", "g"), *rows], USUAL | {"id": "id", "repeats": "merge"}


def dated(subjects, rng):
    rows = []
    for t, e, g in subjects:
        start = date(2020, 1, 1) + timedelta(rng.randrange(900))
        end, later = start + timedelta(t), start + timedelta(t + rng.randint(0, 5))
        events = rng.sample([end, rng.choice([later, ""])], 2) if e else ["", ""]
        rows.append((start, *events, *rng.sample([later if e else end, start], 2), g))
    keys = {"start": "s", "event_times": ["p", "d"], "censor_times": ["scan", "call"], "group": "g"}
    return [("s", "p", "d", "scan", "call", "g"), *rows], keys


def clocked(subjects, rng):
    rows = []
    for t, e, g in subjects:
        start = datetime(2020, 1, 1) + timedelta(minutes=rng.randrange(500_000))
        rows.append((start, start + timedelta(hours=t), e, g))
    keys = {"start": "s", "end": "z", "event": "e", "group": "g", "report_unit": "hours"}
    return [("s", "z", "e", "g"), *rows], keys


def save(path, rows, rng):
    header, *body = rows
    rng.shuffle(body)
    case = rng.choice([str, str.upper, str.lower])
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    with path.open("w", encoding=encoding, newline="") as stream:
        csv.writer(stream, delimiter=rng.choice(",;\t|")).writerows([map(case, header), *body])


def assert_same_as_plain(folder, keys, subjects, rng):
    def statistics(keys):
        frame = section_of(folder, Analysis(**COMMON | keys)).tables.frames["statistics"]
        return frame[~frame["statistic"].isin(["rows_read", "rows_repeated"])].reset_index(
            drop=True
        )

    found = statistics(keys)
    save(folder / "d.txt", plain(subjects, rng)[0], rng)
    pd.testing.assert_frame_equal(found, statistics(USUAL), rtol=1e-9, check_categorical=False)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("layout", [counted, census, wide, marked, visits, dated, clocked])
def test_a_layout_equals_its_plain_rows(tmp_path, layout, seed):
    rng = random.Random(f"{layout.__name__} {seed}")
    subjects = random_subjects(rng)
    rows, keys = layout(subjects, rng)
    save(tmp_path / "d.txt", rows, rng)
    assert_same_as_plain(tmp_path, keys, subjects, rng)


@pytest.mark.parametrize("seed", range(6))
def test_joined_and_merged_rows_equal_plain_ones(tmp_path, seed):
    rng = random.Random(seed)
    subjects = random_subjects(rng)
    rows, keys = visits(subjects, rng)
    save(tmp_path / "d.txt", [row[:3] for row in rows], rng)
    arms = [(f"P{k}", g) for k, (_, _, g) in enumerate(subjects)]
    save(tmp_path / "s.txt", [("id", "g"), *arms, ("unused", "Other")], rng)
    assert_same_as_plain(tmp_path, keys | {"join": {"file": "s.txt", "by": "id"}}, subjects, rng)
