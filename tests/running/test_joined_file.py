"""A joined file is an input like any other."""

import pytest

from tests.helpers import pdf_pages, plain, survlib
from tests.runs import REPORT_JOBS, edit, jobs_in, jobs_of, record_of, run, write_study

SETTINGS = """\
defaults: {time: t, event: e, permutations: 0}
analyses:
  trial: {file: trial.csv, id: id, join: {file: arms.csv, by: id}, group: given}
  pilot: {file: pilot/*.csv}
"""
ARMS = "id,given,ITTFL\n" + "".join(f"PT-0{k},{'XY'[k % 2]},{'YN'[k == 4]}\n" for k in range(1, 7))


@pytest.mark.slow
def test_it_is_sealed_refreshed_compared_and_reproduced(tmp_path):
    study = write_study(tmp_path / "study")
    (study / "config.yaml").write_text(SETTINGS)
    (study / "arms.csv").write_text(ARMS)
    assert "“ITTFL” is N in 1 row (arms.csv line 5)" in run(study)
    assert "“ITTFL” is N in 1 row" in plain(pdf_pages(study / "results/report.pdf")[0])
    assert "arms.csv" in record_of(study)["inputs"]

    edit(study / "arms.csv", "PT-01,Y", "PT-01,X")
    assert jobs_in(run(study)) == [*jobs_of("trial"), *REPORT_JOBS]
    changes = plain(survlib("diff", study).stdout)
    assert "arms.csv" in changes
    assert "PT-01" in changes

    (study / "arms.csv").unlink()
    assert "is identical" in survlib("reproduce", study).stdout
