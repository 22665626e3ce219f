"""A study's copies of released templates say what the built-in ones do."""

import re

import pytest

from tests.helpers import section_from
from tests.reports import page_of, released, words

pytestmark = pytest.mark.slow

DATA = "t,e,g,s,x,y " + " ".join(
    f"{k % 17 + 1},{min(k % 4, 2)},{'abc'[k % 3]},{k % 2},{k * k % 11},{2000 + k % 5}"
    for k in range(60)
)
EVERYTHING = {"group": "g", "strata": "s", "covariates": "x", "subgroups": "s", "recruited": "y"}
EVERYTHING |= {"landmarks": [4], "tests": "late", "actuarial_interval": 5, "permutations": 40}


def sentences(page):
    return set(re.split(r"(?<=\D\.) ", words(page)))


@pytest.mark.parametrize(
    "keys",
    [{"event_values": ["1", "2"]}, {"competing_values": "2", "from_time": 0.5, "match": "r"}],
)
def test_all_of_them_together_and_the_macros_alone(tmp_path, keys):
    section = section_from(tmp_path, DATA, **EVERYTHING | keys)
    ours, theirs = page_of(section), page_of(section, released(""))
    assert words(page_of(section, released("parts.html"))) == words(ours)
    assert re.findall("<td.*", theirs) == re.findall("<td.*", ours)
    # Only the explanation of the product-limit table stands elsewhere.
    assert not [
        s for s in sentences(theirs) - sentences(ours) if not re.search(r"imit table|\(q\)", s)
    ]
