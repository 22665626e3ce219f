"""Running init on a small file, and reading what it drafted."""

import pytest

from survlib.cli import main
from survlib.cohort.loading import load_cohort
from survlib.config import read_study
from survlib.config.reading import SettingsError
from tests.cohort.writers import subjects_of
from tests.runs import edit


def draft(study, text, name="d.csv"):
    """Run init on a file of this text, in which | is a line break, and return config.yaml."""
    if text is not None:
        write(study, text, name)
    assert main(["init", str(study), "--data", str(study.parent / name)]) == 0
    return (study / "config.yaml").read_text(encoding="utf-8")


def write(study, text, name):
    (study.parent / name).write_text(text.replace("|", "\n"), encoding="utf-8")


def cohorts(study):
    analyses = read_study(study).analyses
    return {name: load_cohort(study, name, own) for name, own in analyses.items()}


def only_cohort(study):
    (cohort,) = cohorts(study).values()
    return cohort


def subjects(study):
    """The time, event and group of each subject of the one analysis, in order of time."""
    return sorted(subjects_of(only_cohort(study)))


def questions(study):
    """The keys that are left open."""
    with pytest.raises(SettingsError) as refusal:
        read_study(study)
    assert all("replace <CHOOSE>" in problem for problem in refusal.value.problems)
    return [problem.split(": ")[2] for problem in refusal.value.problems]


def answer(study, key, value):
    """Answer the one question, which must be about this key."""
    assert questions(study) == [key]
    edit(study / "config.yaml", f"{key}: <CHOOSE>", f"{key}: {value}")
