"""survlib analyze: the statistics as CSV, with nothing written."""

import sys
from pathlib import Path

import pandas as pd

from survlib.analysis.csv_text import to_csv
from survlib.cohort.loading import load_cohort
from survlib.config import read_study
from survlib.methods.analyzing import analyze
from survlib.system import paths
from survlib.text.errors import Problems, StudyError, suggestion, warn


def print_statistics(folder: Path, ids: list[str]) -> None:
    here = Path(paths.SETTINGS).exists() and not (folder / paths.SETTINGS).exists()
    if here and str(folder) in read_study(Path()).analyses:  # DIR was left out
        folder, ids = Path(), [str(folder), *ids]
    analyses = read_study(folder).analyses
    frames = []
    problems = Problems()
    for name in dict.fromkeys(ids or analyses):
        with problems.gather():
            if name not in analyses:
                raise StudyError(f'There is no analysis "{name}". {suggestion(name, analyses)}')
            cohort = load_cohort(folder, name, analyses[name])
            for warning in cohort.account.warnings:
                warn(warning, name)
            frames.append(analyze(name, cohort, analyses[name]).frames["statistics"])
    problems.raise_any()
    sys.stdout.buffer.writelines(to_csv(pd.concat(frames)))
