import pytest

from survlib.archive.headline_changes import Headlines, flips
from survlib.methods.verdict.report_headlines import headlines
from tests.helpers import section_from

# Five events in one arm before any in the other: the log-rank chi-square is 9.7.
A_FIRST = "t,e,g " + " ".join(f"{t},1,{'a' if t < 6 else 'b'}" for t in range(1, 11))
B_FIRST = A_FIRST.translate(str.maketrans("ab", "ba"))
WAS = "b against a, which was: non-inferior"


@pytest.mark.parametrize(
    ("rows", "settings", "renamed", "expected"),
    [
        (A_FIRST, {}, {}, []),
        (A_FIRST, {"reference": "b"}, {}, []),
        (B_FIRST, {}, {}, ["flipped for b against a: lower event rate → higher event rate"]),
        (B_FIRST, {"reference": "b"}, {}, ["flipped for a against b: higher event rate → lower"]),
        (
            B_FIRST,
            {"labels": {"a": "Placebo", "b": "Drug"}},
            {"a": "Placebo", "b": "Drug"},
            ["flipped for Drug against Placebo: lower event rate → higher"],
        ),
        (
            A_FIRST,
            {"group": None},
            {},
            ["no longer a conclusion for b against a, which was: lower"],
        ),
    ],
)
def test_a_conclusion_is_followed_through_new_names_and_references(
    tmp_path, rows, settings, renamed, expected
):
    def stored(text, **keys):
        section = section_from(tmp_path, text, **{"group": "g", "permutations": 0} | keys)
        return headlines(section, section.groups)

    found = flips(Headlines(stored(A_FIRST), renamed), Headlines(stored(rows, **settings), {}))
    for finding, words in zip(found, expected, strict=True):
        assert words in finding.what
        assert finding.alarming != finding.unchecked


@pytest.mark.parametrize(
    ("margin", "expected"),
    [
        (1e5, []),
        (1.01, ["Conclusion flipped for b against a: non-inferior → non-inferiority not shown"]),
        (None, [f"There is no longer a test of non-inferiority for {WAS}"]),
    ],
)
def test_non_inferiority_is_a_conclusion_too(tmp_path, margin, expected):
    """The arms are the same, so the ratio is 1, and with 10 events its upper limit is near 3.5."""

    def stored(margin):
        rows = "t,e,g " + " ".join(f"{t},1,{g}" for t in range(1, 6) for g in "ab")
        section = section_from(tmp_path, rows, group="g", permutations=0, margin=margin)
        return Headlines(headlines(section, section.groups), {})

    assert [finding.what for finding in flips(stored(10), stored(margin))] == expected
