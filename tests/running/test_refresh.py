"""What a second run redoes."""

import os
import shutil

from tests.helpers import ROOT, pdf_pages, survlib
from tests.reports import jobs_to_do
from tests.runs import (
    REFRESHED,
    REPORT_JOBS,
    contents,
    edit,
    jobs_in,
    jobs_of,
    log_of,
    pretend_version,
    run,
)

CHAPTERS = ["Typesetting pilot", "Typesetting trial"]


def stamps(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path: (path.stat().st_ino, path.stat().st_mtime_ns) for path in files}


def test_dates_comments_and_snakemakes_memory_count_for_nothing(sealed):
    before = stamps(sealed / "results")
    edit(sealed / "config.yaml", "title:", "# A comment\ntitle:")
    shutil.rmtree(sealed / ".snakemake")
    for number, path in enumerate(sorted(sealed.rglob("*"))):
        if not path.is_relative_to(sealed / "results"):
            os.utime(path, (0, 4_000_000_000 * (number % 2)))
    assert run(sealed) == f"The report is {sealed}/results/report.pdf\n"
    assert stamps(sealed / "results") == before
    assert len(log_of(sealed)) == 1


def test_new_data_of_the_same_size_and_date_redoes_only_its_analysis(sealed):
    facts, untouched = (sealed / "trial.csv").stat(), stamps(sealed / "results/pilot")
    (sealed / "trial.csv").write_text(REFRESHED)
    os.utime(sealed / "trial.csv", ns=(facts.st_atime_ns, facts.st_mtime_ns))
    first = contents(sealed / "archive/0001")

    assert jobs_in(run(sealed, "--note", "March <b>")) == [*jobs_of("trial"), *REPORT_JOBS]
    assert "trial,events,A,,,,,3," in (sealed / "results/trial/statistics.csv").read_text()
    assert stamps(sealed / "results/pilot") == untouched
    assert contents(sealed / "archive/0001") == first
    one, two = log_of(sealed)
    assert (two["note"], two["previous"]) == ("March <b>", one["hash"])
    assert two["fingerprint"] != one["fingerprint"]
    page = (sealed / "results/changes.html").read_text()
    assert "New event: 1 subject: PT-03 (censored → event)." in page
    assert "March &lt;b&gt;" in page
    (sealed / "results/changes.html").unlink()
    (sealed / "results/changes.html").write_text("All is well")
    run(sealed)
    assert (sealed / "results/changes.html").read_text() == page


def test_a_file_added_to_a_pattern_is_seen_but_no_copy_of_it_is(sealed):
    edit(sealed / "config.yaml", "pilot/*.csv", "'**/[o2]*.csv'")
    shutil.copytree(sealed / "archive", sealed / "backup")
    (sealed / "archive/2024").mkdir()  # the user's own folder, which is no edition
    (sealed / "archive/2024/2.csv").write_text("t,e\n7,1\n")
    assert jobs_in(run(sealed)) == [*jobs_of("pilot"), *REPORT_JOBS]
    assert "pilot,subjects,All,,,,,4," in (sealed / "results/pilot/statistics.csv").read_text()
    assert jobs_in(run(sealed)) == []
    assert survlib("verify", sealed).returncode == 0


def test_a_studys_template_redoes_only_the_report_and_is_sealed(sealed):
    (own := sealed.parent / "shared/contents.html").parent.mkdir()
    (sealed / "house").mkdir()
    (sealed / "house/sections").symlink_to(own.parent)
    own.write_text("<p>For the board of {{ study.title }}</p>")
    (sealed / "house/misspelt.css").write_text("")
    edit(sealed / "config.yaml", "title:", "templates: house\ntitle:")
    output = run(sealed)
    assert sorted(jobs_in(output)) == sorted([*CHAPTERS, *REPORT_JOBS])
    assert 'no use for "misspelt.css"' in output
    assert "For the board of A small trial" in pdf_pages(sealed / "results/report.pdf")[0]
    edit(own, "board", "sponsor")
    assert len(jobs_to_do(sealed)) == len(CHAPTERS) + 2
    shutil.rmtree(sealed / "house")
    assert "is identical" in survlib("reproduce", sealed, "--edition", 2).stdout


def test_survlibs_own_files_redo_what_they_affect(sealed, tmp_path):
    """test_steps.py has which file belongs to which step."""
    checkout = tmp_path / "checkout"
    for folder in ("survlib", "workflow", "templates"):
        shutil.copytree(ROOT / folder, checkout / folder)
    shutil.copy(ROOT / "Snakefile", checkout)
    for file in (checkout / "survlib/cli.py", checkout / "survlib/figures/marks.py"):
        file.write_text(file.read_text() + "\n")
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    done = survlib("run", "--", "--dry-run", cwd=sealed, env=environment)
    assert done.returncode == 0, done.stderr
    redone = {job.split()[0] for job in jobs_in(done.stdout + done.stderr)}
    assert redone == {"Drawing", "Typesetting", "Filling", "Rendering", "Sealing"}


def test_editing_words_computes_nothing_again(sealed):
    edit(sealed / "config.yaml", "trial: {", "trial: {title: Deaths, description: By arm., ")
    edit(sealed / "config.yaml", "A small", "A tiny")
    assert jobs_in(run(sealed)) == ["Typesetting trial", *REPORT_JOBS]
    first, second, *_ = pdf_pages(sealed / "results/report.pdf")
    assert first.startswith("A tiny trial")
    assert "1. Deaths By arm." in second


def test_a_library_redoes_what_it_affects(sealed, tmp_path):
    output = run(sealed, **pretend_version(tmp_path, "matplotlib", "3.99"))
    assert sorted(jobs_in(output)) == ["Drawing pilot", "Drawing trial", *REPORT_JOBS, *CHAPTERS]
    assert "→ 3.99" in survlib("diff", sealed).stdout


def test_results_that_were_edited_or_deleted_come_back_with_no_new_edition(sealed):
    before = contents(sealed / "results")
    edit(sealed / "results/trial/statistics.csv", "events,A,,,,,2", "events,A,,,,,9")
    (sealed / "results/report.pdf").unlink()
    output = run(sealed, "--note", "Again")
    assert jobs_in(output) == ["Sealing"]
    assert "nothing differs from edition 1, so the note was not recorded" in output
    assert contents(sealed / "results") == before
    assert len(log_of(sealed)) == 1


def test_a_removed_analysis_leaves_results_but_the_users_files_stay(sealed):
    edit(sealed / "config.yaml", "  pilot: {file: pilot/*.csv}\n", "")
    (sealed / "results/pilot/mine.txt").write_text("notes")
    edit(sealed / "results/pilot/km.csv", "group", "arm")
    assert jobs_in(run(sealed)) == REPORT_JOBS
    assert {path.name for path in (sealed / "results/pilot").iterdir()} == {"mine.txt", "km.csv"}
    assert not (sealed / ".survlib/steps/load/pilot").exists()
    assert 'in full: analysis "pilot": It was removed' in survlib("diff", sealed).stdout


def test_leftovers_that_no_edition_holds_do_not_pass_for_results(sealed):
    shutil.rmtree(sealed / "archive")
    edit(sealed / "config.yaml", "  pilot: {file: pilot/*.csv}\n", "")
    edit(sealed / "config.yaml", "group: arm, ", "")
    assert "Warning: results/pilot is of no analysis in this report" in run(sealed)
    assert (sealed / "results/pilot/statistics.csv").exists()
    assert not (sealed / "results/trial/figures/difference.svg").exists()


def test_forcing_a_step_that_is_done_does_not_hide_one_that_is_not(sealed):
    (sealed / "trial.csv").write_text(REFRESHED)
    run(sealed, "--", "--forcerun", "load")
    assert len(log_of(sealed)) == 2


def test_a_result_can_be_asked_for_by_name(sealed):
    (sealed / "trial.csv").write_text(REFRESHED)
    (mine := sealed / "results/pilot/figures/mine.svg").touch()
    output = run(sealed, "--", "results/trial/km.csv", "results/pilot/figures")
    assert "this run stopped short, so nothing was sealed" in output
    assert mine.exists()
    assert "\nA,8," in (sealed / "results/trial/km.csv").read_text()
    assert (sealed / "results/pilot/figures/km.svg").exists()
    assert len(log_of(sealed)) == 1

    run(sealed, "--", "results/report.pdf")
    pdf = (sealed / "results/report.pdf").read_bytes()
    assert pdf == (sealed / "archive/0002/data/results/report.pdf").read_bytes()

    edit(sealed / "trial.csv", "PT-03,8", "PT-03,-8")
    assert survlib("run", sealed, "--", "results/report.pdf").returncode == 1
    assert (sealed / "results/report.pdf").read_bytes() == pdf
