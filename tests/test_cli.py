import csv

import pytest

from survlib.cli import main
from tests.helpers import ROOT, write_data

HEADER = "analysis,statistic,group,versus,variable,level,time,estimate,se,lower,upper,df,p,note"


@pytest.fixture
def study(tmp_path):
    write_data(tmp_path, "t,e 1,1 2,1 4,0")
    settings = "defaults: {file: d.csv, time: t, event: e}\nanalyses: {first: , second: }"
    (tmp_path / "config.yaml").write_text(settings)
    return tmp_path


def test_analyze_prints_statistics_and_writes_nothing(study, capsys):
    assert main(["analyze", str(study), "second"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == HEADER
    medians = [row for row in csv.DictReader(lines) if row["statistic"] == "median"]
    assert [(row["analysis"], row["estimate"]) for row in medians] == [("second", "2")]
    assert {path.name for path in study.iterdir()} == {"config.yaml", "d.csv"}


def test_analyze_needs_no_folder_inside_a_study(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    assert main(["analyze", "simple"]) == 0
    assert "simple,patient_time,All,,,,,42.5," in capsys.readouterr().out


def test_analyze_refuses_an_unknown_id(study, capsys):
    assert main(["analyze", str(study), "frist"]) == 2
    assert capsys.readouterr() == ("", 'There is no analysis "frist". Did you mean "first"?\n')


def test_run_refuses_a_folder_that_is_no_study(tmp_path, capsys):
    assert main(["run", str(tmp_path / "absent")]) == 1
    assert "A study is a folder with a config.yaml" in capsys.readouterr().err
    assert not (tmp_path / "absent").exists()
