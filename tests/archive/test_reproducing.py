import os

import pytest

from survlib.archive import record
from survlib.archive.chain import find_edition
from survlib.archive.reproduction import compare_rebuilt
from survlib.archive.sealing import Item, seal
from survlib.system import checksums
from tests.helpers import plain, survlib
from tests.runs import contents, pretend_version

KM, STATISTICS = "trial/km.csv", "trial/statistics.csv"


def resealed(study, table, old, new):
    """A second edition, as other software might have made it from the same inputs."""
    first = find_edition(study, 1)
    made = (record.RECORD, record.CRATE, record.REQUIREMENTS)
    items = {n: Item(first.folder / n, c) for n, c in first.payload.items() if n not in made}
    text = first.file(record.RESULTS + table).read_text()
    assert old in text
    (other := study / "other.csv").write_text(text.replace(old, new, 1))
    items[record.RESULTS + table] = Item(other, checksums.of_file(other))
    return first, seal(study, record.Run(**dict(first.record)), items)


def test_an_edition_is_rebuilt_from_itself_alone(sealed):
    for name in ("config.yaml", "trial.csv", "pilot/one.csv"):
        (sealed / name).unlink()
    before = contents(sealed)
    done = survlib("reproduce", sealed)
    assert (done.returncode, "is identical" in done.stdout) == (0, True)
    assert contents(sealed) == before


def test_other_software_is_named(built, tmp_path):
    done = survlib("reproduce", built, env=os.environ | pretend_version(tmp_path, "scipy", "1.99"))
    assert done.returncode == 0
    assert "has the same numbers, to 1e-9" in done.stdout
    assert plain(done.stdout).endswith("→ 1.99")
    assert "scipy" in done.stdout.splitlines()[-1]


def test_a_number_that_differs_is_named(sealed):
    resealed(sealed, STATISTICS, "trial,events,A,,,,,2,", "trial,events,A,,,,,5,")
    done = survlib("reproduce", sealed)
    assert done.returncode == 1
    assert "differs in 1 number" in done.stdout
    assert "trial/statistics.csv: events, A, estimate 5 → 2" in plain(done.stdout)


@pytest.mark.parametrize(
    ("table", "old", "new", "count"),
    [
        (KM, "0.666666666667", "0.666666666999", 0),
        (KM, "0.666666666667", "0.666666668", 1),
        (KM, "0.666666666667", "", 1),
        (KM, "\nB,", "\nA,9,1,0,1,0,,,\nB,", 1),
        (STATISTICS, "trial,rows_read", "trial,a_later_statistic,,,,,,1,,,,,,\ntrial,rows_read", 0),
        (
            STATISTICS,
            "trial,rows_read",
            "trial,span_calibrated,B,A,,,,1,,2,3,,,\ntrial,rows_read",
            1,
        ),
        (STATISTICS, "trial,rows_read", "trial,renamed", 1),
    ],
)
def test_what_counts_as_another_number(sealed, table, old, new, count):
    found = compare_rebuilt(*resealed(sealed, table, old, new))
    assert (found.files, found.count) == ([table], count)


def test_a_span_is_new_to_an_edition_from_before_its_method(sealed):
    first, earlier = resealed(sealed, STATISTICS, "band_threshold", "span_simultaneous")
    assert compare_rebuilt(first, earlier).count == 2  # a threshold went, and a span came
    _, without = resealed(sealed, STATISTICS, "band_threshold", "rows_of_no_band")
    assert compare_rebuilt(without, earlier).count == 1  # only that row went


def test_a_total_is_new_to_an_edition_that_has_only_the_groups(sealed):
    total = "trial,subjects,,,,,,6,,,,,,\ntrial,rows_read"
    assert compare_rebuilt(*resealed(sealed, STATISTICS, "trial,rows_read", total)).count == 0
