"""What the tests share."""

import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader

from survlib.cohort.loading import load_cohort
from survlib.config import Analysis, read_study
from survlib.methods.analyzing import analyze
from survlib.report.section import Section
from survlib.stats.risk import FollowUp, risk_table
from survlib.text.errors import StudyError

ROOT = Path(__file__).parent.parent
COLUMNS = {"file": "d.csv", "time": "t", "event": "e"}


def section_of(folder, settings, name="a"):
    return Section(name, 1, settings, analyze(name, load_cohort(folder, name, settings), settings))


@cache
def example(name):
    return section_of(ROOT, read_study(ROOT).analyses[name], name)


@cache
def colon_by_the_usual_rule():
    """The example's deaths, judged two-sided at 0.05."""
    settings = read_study(ROOT).analyses["colon-death"]
    return section_of(ROOT, settings.without(["alpha", "sided"], []))


def write_data(folder, text, name="d.csv"):
    """A space in `text` stands for a line break, and ~ for a space."""
    (folder / name).write_text(text.replace(" ", "\n").replace("~", " "), encoding="utf-8")


def cohort_from(folder, text, **settings):
    write_data(folder, text)
    return load_cohort(folder, "a", Analysis(**COLUMNS | settings))


def refusal_from(folder, text, **settings):
    with pytest.raises(StudyError) as refusal:
        cohort_from(folder, text, **settings)
    return str(refusal.value)


def section_from(folder, text, **settings):
    write_data(folder, text)
    return section_of(folder, Analysis(**COLUMNS | settings))


def risk(time, event):
    return risk_table(FollowUp(np.array(time, dtype=float), np.array(event, dtype=bool)))


def random_follow_up(seed, most=150):
    """Falling, constant or rising hazards; every third seed has heavy ties and times of 0."""
    rng = np.random.default_rng(seed)
    size = rng.integers(2, most)
    failure, censoring = 10 * rng.weibull(rng.choice([0.5, 1, 3]), size), rng.uniform(1, 30, size)
    time = np.minimum(failure, censoring)
    time[0] += 1  # some patient-time, even after rounding
    return time.round(0 if seed % 3 == 0 else 4), failure <= censoring


def late_entrants(seed, most=150):
    """The same, but that most enter part of the way through their follow-up."""
    time, event = random_follow_up(seed, most)
    entry = np.floor(time * np.random.default_rng(seed).uniform(0, 1, len(time)))
    return FollowUp(time + 2, event, entry + 1)


def survlib(*words, **options):
    command = [sys.executable, "-m", "survlib", *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


def plain(text):
    """With any run of white space, no-break spaces included, as one space."""
    return " ".join(text.split())


def pdf_pages(path):
    return [plain(page.extract_text()) for page in PdfReader(path).pages]
