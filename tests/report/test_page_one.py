"""Each kind of verdict, read back from the first page of the PDF.

The numbers are those of R's survival and mvtnorm packages, for the colon and veterans' trials.
"""

import io
import shutil

import numpy as np
import pytest
import yaml

from survlib.config import Analysis
from survlib.methods.verdict.report_page_one import in_order
from tests.helpers import ROOT, example, pdf_pages, section_from, section_of
from tests.reports import build, page_of, pdf_of

pytestmark = pytest.mark.slow

COLON = {"file": "data/colon.csv", "time": "time", "event": "status", "group": "rx"}
COLON |= {"unit": "days", "report_unit": "years", "reference": "Obs", "event_name": "death"}
BOTH_DRUGS = COLON | {"where": {"etype": "2", "rx": ["Obs", "Lev+5FU"]}}
ONE_DRUG = COLON | {"where": {"etype": "2", "rx": ["Obs", "Lev"]}}
THREE_ARMS = COLON | {"where": {"etype": "2"}}
VETERAN = {"file": "data/veteran.csv", "time": "time", "event": "status", "group": "trt"}
VETERAN |= {"unit": "days", "labels": {"1": "Standard", "2": "Test"}}
ONE_SIDED = {"alpha": 0.025, "sided": 1}
LOWER = "The rate of death was lower in Lev+5FU than in Obs"
# The chapters are left out, since only page one is read.
ALONE = {"chapter.html": b'<p id="analysis-1">', "sections/worked.html": b""}


def page_one(section, **study):
    pdf = pdf_of(page_of(section, ALONE, "page-one", **study))
    return pdf_pages(io.BytesIO(pdf))[0].replace("- ", "-")  # a line may break at a hyphen


VERDICTS = {
    "lower": (
        BOTH_DRUGS,
        [
            f"{LOWER} (unadjusted hazard ratio 0.69, 95% CI 0.55 to 0.87; log-rank p = 0.002).",
            "The verdict rests on the log-rank test, two-sided at 0.05.",
            "the gap itself may begin earlier and last longer",
            "was not reached against 5.7 years (95% CI 4.2 to 7.0)",
        ],
        ["No evidence", "Caution", "the event", "calibrated"],
    ),
    "higher": (
        BOTH_DRUGS | {"reference": "Lev+5FU"},
        ["The rate of death was higher in Obs than in Lev+5FU (unadjusted hazard ratio 1.45,"],
        ["No evidence"],
    ),
    "strict": (
        BOTH_DRUGS | {"alpha": 0.001},
        ["No evidence at the 0.001 level of a difference", "99.9% CI 0.47 to 1.02"],
        [LOWER],
    ),
    "wider interval": (
        BOTH_DRUGS | {"confidence": 0.999},
        [LOWER, "The 99.9% CI includes 1, but it asks for more evidence than a test at 0.05."],
        [],
    ),
    "one-sided": (
        BOTH_DRUGS | ONE_SIDED | {"strata": "node4"},
        [
            f"{LOWER} (stratified hazard ratio 0.69, 95% CI 0.54 to 0.87; one-sided stratified "
            "log-rank p < 0.001)",
            "one-sided for a lower rate at 0.025",
        ],
        ["Caution"],
    ),
    "the wrong way": (
        BOTH_DRUGS | ONE_SIDED | {"good_event": True},
        [
            "No evidence of a higher rate of death in Lev+5FU than in Obs",
            "“good_event” counts death as wanted",
            "Caution. For Lev+5FU, the data point clearly the other way, to a lower rate of death",
        ],
        [LOWER],
    ),
    "interim": (
        BOTH_DRUGS | {"interim": {"planned_events": 800, "earlier_events": [150]}},
        [
            "No evidence, at the level that this look requires, of a difference",
            "The boundary was not crossed, and this is not the final analysis.",
            "The 95% CI leaves out 1, but it makes no allowance for the several looks.",
            "interim look 2 (291 of 800 planned events, O’Brien–Fleming spending), where p must be "
            "below 0.000404",
        ],
        [LOWER, "evidence of a gap"],
    ),
    "crossed": (
        BOTH_DRUGS | {"interim": {"planned_events": 400, "spending": "pocock"}},
        [LOWER, "That crosses the boundary of this interim look."],
        [],
    ),
    "final": (
        BOTH_DRUGS
        | {
            "interim": {"planned_events": 300, "earlier_events": [100, 200], "final": True}
            | {"spending": "pocock"}
        },
        [LOWER, "the final look of 3", "p must be below 0.0222"],
        ["interim look"],
    ),
    "non-inferior": (
        ONE_DRUG | ONE_SIDED | {"margin": 1.25},
        [
            "events. Lev was non-inferior to Obs: a hazard ratio of 1.25 or more is ruled out "
            "(unadjusted hazard ratio 0.97, 95% CI 0.78 to 1.21; one-sided p = 0.012). No evidence"
        ],
        ["not shown"],
    ),
    "non-inferior at a look": (
        ONE_DRUG | ONE_SIDED | {"margin": 1.5, "interim": {"planned_events": 500}},
        [
            "Lev was non-inferior to Obs at this interim look",
            "That crosses the boundary for non-inferiority.",
            "The boundary for superiority was not crossed",
        ],
        [],
    ),
    "not shown non-inferior": (
        VETERAN | {"margin": 1.3, "strata": "celltype"},
        [
            "events. Non-inferiority of Test to Standard was not shown",
            "one-sided p = 0.319",
            "That does not show that they are alike.",
        ],
        ["was non-inferior"],
    ),
    "restricted mean": (
        BOTH_DRUGS | {"primary": "rmst", "rmst_horizon": 3},
        ["No evidence of a difference in the mean time alive up to 3 years", "Wald p = 0.179"],
        ["azard ratio", "evidence of a gap"],
    ),
    "longer mean": (
        BOTH_DRUGS | {"primary": "rmst", "rmst_horizon": 8},
        ["The mean time alive up to 8 years was longer in Lev+5FU than in Obs"],
        ["No evidence"],
    ),
    "maxcombo": (
        BOTH_DRUGS | {"primary": "maxcombo", "strata": "node4"},
        [
            f"{LOWER} for at least part of follow-up (stratified hazard ratio 0.69 on average",
            "stratified MaxCombo p = 0.001",
        ],
        [],
    ),
    "three arms": (
        THREE_ARMS,
        [
            "No evidence of a difference in the rate of death between Lev and Obs",
            "log-rank p = 0.003, Holm-adjusted",
            "Ratios are from one model of all 3 groups, and each test from its two groups alone. "
            "Each p is Holm-adjusted for 2 comparisons; intervals are not.",
        ],
        [],
    ),
    "all pairs": (
        THREE_ARMS | {"all_pairs": True, "pairwise": True},
        [
            "was lower in Lev+5FU than in Lev",
            "Each estimate and p is from its two groups alone. Each p is Holm-adjusted for 3",
            "Lev+5FU against Lev Lower rate 123/304 and 161/310",
        ],
        ["one model"],
    ),
    "too many for Holm": (
        THREE_ARMS | {"alpha": 0.002},
        ["The 99.8% CI leaves out 1, but it makes no allowance for the several comparisons."],
        [LOWER],
    ),
}


@pytest.mark.parametrize(("keys", "said", "unsaid"), VERDICTS.values(), ids=VERDICTS)
def test_a_verdict(keys, said, unsaid):
    text = page_one(section_of(ROOT, Analysis(**keys, permutations=0))).partition("Contents")[0]
    assert [words for words in said if words not in text] == [], text
    assert [words for words in unsaid if words in text] == [], text


@pytest.mark.parametrize(
    ("primary", "said"),
    [
        ("logrank", "Before adjustment, the event rate was higher in b than in a (unadjusted"),
        ("adjusted", "After adjustment, the event rate was lower in b than in a (adjusted"),
    ],
)
def test_a_confounded_cohort_shows_both_ratios(tmp_path, primary, said):
    """Among the ill and the well alike b has half the hazard, but most of b are ill."""
    rng, group = np.random.default_rng(0), np.repeat(["a", "b"], 500)
    ill = rng.random(1000) < np.where(group == "b", 0.9, 0.1)
    time = rng.exponential(np.where(ill, 1, 10) * np.where(group == "b", 2, 1))
    lines = map("{:.3f},{},{},{}".format, np.minimum(time, 5), time < 5, group, ill)
    keys = {"group": "g", "covariates": "ill", "primary": primary, "permutations": 0}
    text = page_one(section_from(tmp_path, " ".join(["t,e,g,ill", *lines]), **keys))
    assert said in text
    assert "For b, the adjusted and unadjusted hazard ratios disagree" in text
    assert ("Adjusted for “ill”, the hazard ratio was 0." in text) == (primary == "logrank")
    assert "evidence of a gap" not in text


def test_it_says_who_was_studied_from_when_and_until_when():
    words = {"time_origin": "randomisation", "population": "<b>ITT</b>", "role": "primary"}
    section = section_of(ROOT, Analysis(**BOTH_DRUGS, **words, censor_at=20, permutations=0))
    text = page_one(section, data_cutoff="31 March 2021")
    for said in (
        "Data cut-off: 31 March 2021",
        "(primary analysis) Time from randomisation to death in 619 subjects (<b>ITT</b>), with "
        "291 events. Follow-up was censored at 20 years.",
        "Time since randomisation (years)",
        "At risk",
    ):
        assert said in text


def test_with_eight_analyses_the_primary_leads_and_the_rest_fit_in_a_table(tmp_path):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    analyses = {f"other-{k}": VETERAN | {"covariates": "karno"} for k in range(5)}
    analyses["last"] = ONE_DRUG | ONE_SIDED | {"margin": 1.25, "role": "exploratory"}
    analyses["main"] = BOTH_DRUGS | {"role": "primary"}
    analyses["next"] = BOTH_DRUGS | {"role": "secondary", "interim": {"planned_events": 800}}
    study = {"defaults": {"permutations": 0}, "analyses": analyses}
    (tmp_path / "config.yaml").write_text(yaml.safe_dump(study, sort_keys=False))
    text = pdf_pages(build(tmp_path)[1])[0]
    order = [
        LOWER,
        "Table 1.",
        "8. next",
        "Boundary not crossed",
        "Caution. The 95% CI leaves",
        "1. other-0",
    ]
    order += ["The same, adjusted", "6. last", "Non-inferior"]
    assert [text.index(words) for words in order] == sorted(map(text.index, order))
    assert "Figure 1. Analysis 7: the share alive" in text
    assert "Test and Standard" not in text  # as their sentences would have it


def test_with_no_primary_analysis_the_first_leads():
    sections = [example(name) for name in ("veteran", "mgus", "colon-recurrence")]
    assert [each.name for each in in_order(sections)] == ["veteran", "colon-recurrence", "mgus"]
