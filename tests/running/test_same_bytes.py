"""The report as a function of data, settings and software alone."""

import getpass
import hashlib
import json
import os
import platform
import re
import shutil
from datetime import UTC, datetime

from pypdf import PdfReader

from tests.helpers import pdf_pages, survlib
from tests.runs import TRIAL, contents, edit, jobs_in, jobs_of, log_of, record_of, run, write_study

FONT_RULES = """<fontconfig><match target="font">
<edit name="embolden" mode="assign"><bool>true</bool></edit>
<edit name="fontfeatures" mode="append"><string>kern off</string></edit>
<edit name="matrix" mode="assign"><matrix><double>1.2</double><double>0</double>
<double>0</double><double>1</double></matrix></edit>
</match><match target="pattern">
<edit name="family" mode="assign" binding="strong"><string>monospace</string></edit>
</match></fontconfig>"""


def test_nothing_in_the_surroundings_moves_a_byte(sealed, tmp_path):
    study, home = write_study(tmp_path / "ailleurs é" / "deep"), tmp_path / "home"
    for each in (study, sealed):
        edit(each / "config.yaml", "defaults:", "manuscript: true\ndefaults:")
    shutil.rmtree(sealed / "archive")
    run(sealed)
    for name, text in {
        ".config/matplotlib/matplotlibrc": "font.size: 20\nsvg.hashsalt: x\nlines.linewidth: 9",
        ".config/fontconfig/fonts.conf": FONT_RULES,
        ".fonts.conf": FONT_RULES,
    }.items():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_text(text)
    surroundings = {
        **dict.fromkeys(("LANG", "LANGUAGE", "LC_ALL"), "tr_TR.ISO-8859-9"),
        **dict.fromkeys(("USER", "LOGNAME"), "analyst"),
        "HOME": str(home),
        "XDG_CONFIG_HOME": str(home / ".config"),
        "TZ": "Pacific/Kiritimati",
        "OPENBLAS_NUM_THREADS": "4",
        "PYTHONHASHSEED": "7",
        "SOURCE_DATE_EPOCH": "1000000000",
    }
    run(study, "--", "--cores", "1", **surroundings)
    theirs, ours = contents(study / "results"), contents(sealed / "results")
    assert {"report.pdf", "manuscript.docx"} <= ours.keys()
    assert [name for name in theirs | ours if theirs.get(name) != ours.get(name)] == []
    assert log_of(study)[0]["user"] == "analyst"
    assert log_of(study)[0]["fingerprint"] == log_of(sealed)[0]["fingerprint"]


def test_the_pdf_is_pdf_a_3_with_each_table_attached(built):
    pdf = PdfReader(built / "results/report.pdf")
    root = pdf.trailer["/Root"]
    declared = root["/Metadata"].get_data().decode()
    assert re.search(r'part="3" \w+:conformance="B"', declared)
    assert root["/OutputIntents"][0]["/S"] == "/GTS_PDFA1"
    assert "/ID" in pdf.trailer
    assert dict(pdf.attachments) == {
        f"{name}-statistics.csv": [(built / "results" / name / "statistics.csv").read_bytes()]
        for name in ("pilot", "trial")
    }
    for file in (each.get_object() for each in root["/AF"]):
        assert (file["/AFRelationship"], file["/EF"]["/F"]["/Subtype"]) == ("/Data", "/text/csv")


def test_each_page_has_the_fingerprint_that_the_log_shows(built):
    (fingerprint,) = re.findall(r"fingerprint (\w{12})\b", survlib("log", built).stdout)
    pages = pdf_pages(built / "results/report.pdf")
    assert all(f"Fingerprint {fingerprint}" in page for page in pages)
    assert hashlib.sha256(TRIAL.encode()).hexdigest() in pages[-1]


def test_time_user_and_place_are_in_the_record_and_not_in_the_report(sealed, tmp_path):
    (sealed / "trial.csv").rename(outside := tmp_path / "trial.csv")
    edit(sealed / "config.yaml", "trial.csv", json.dumps(str(outside)))
    edit(sealed / "config.yaml", "pilot/*.csv", json.dumps(str(sealed / "pilot/*.csv")))
    (sealed / "pilot/two.csv").write_text("t,e\n9,1\n")
    run(sealed)
    record = record_of(sealed, 2)
    assert (record["user"], record["host"]) == (getpass.getuser(), platform.node())
    assert os.path.samefile(record["folder"], sealed)  # noqa: PTH121
    assert abs(datetime.now(UTC) - datetime.fromisoformat(record["sealed"])).days == 0
    page = (sealed / "results/report.html").read_text()
    assert "The file “trial.csv” has 6 rows" in page
    assert tmp_path.name not in page
    assert record["sealed"][:10] not in page
    assert "/CreationDate" not in PdfReader(sealed / "results/report.pdf").metadata

    outside.write_text("overwritten")
    assert "is identical" in survlib("reproduce", sealed).stdout


def test_jobs_do_without_the_server_that_preloads_for_them(sealed, built, tmp_path):
    """A socket's path can be only about 100 bytes long."""
    (deep := tmp_path / ("deep" * 40)).mkdir()
    for made in ("results", ".survlib/steps/render", *sealed.glob(".survlib/steps/*/pilot")):
        shutil.rmtree(sealed / made)
    output = run(sealed, TMPDIR=str(deep), HOME="/dev/null")
    assert "Warning" not in output
    assert jobs_in(output)[:4] == jobs_of("pilot")
    assert contents(sealed / "results") == contents(built / "results")
    assert list(deep.iterdir()) == []
