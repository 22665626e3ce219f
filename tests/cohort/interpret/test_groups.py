"""Groups from several columns and from cuts."""

from survlib.cohort.account.sentences import cuts_sentences
from survlib.config import Analysis
from tests.helpers import COLUMNS, cohort_from, refusal_from, section_from

AGES = "t,e,age 1,1,49.9 2,1,50 3,1,64 4,1,65 5,1, 6,1,9"


def groups_of(cohort):
    return [cohort.groups[code] for code in cohort.group]


def test_a_group_for_each_combination_that_occurs(tmp_path):
    data = "t,e,arm,sex 1,1,Placebo,2 2,1,Drug,1 3,1,Drug,2 4,1,Drug,"
    variables = {"sex": {"labels": {"2": "female", "1": "male"}}}
    keys = {"group": ["arm", "sex"], "variables": variables, "reference": "Placebo, female"}
    cohort = cohort_from(tmp_path, data, **keys)
    assert cohort.groups == ["Drug, female", "Drug, male", "Placebo, female"]
    assert (cohort.group.tolist(), cohort.account.rows.missing["group"]) == ([2, 1, 0], 1)


def test_labels_name_the_combinations(tmp_path):
    labels = {"b, x": "Other", "a, y": "Other", "a, x": "Both"}
    cohort = cohort_from(
        tmp_path, "t,e,g,h 1,1,a,x 2,1,a,y 3,1,b,x", group=["g", "h"], labels=labels
    )
    assert groups_of(cohort) == ["Both", "Other", "Other"]


def test_two_combinations_never_share_a_name(tmp_path):
    data = "t;e;g;h 1;1;a,~b;c 2;1;a;b,~c"
    assert 'both be named "a, b, c"' in refusal_from(tmp_path, data, group=["g", "h"])


def test_a_value_on_a_cut_goes_up_and_the_lowest_comes_first(tmp_path):
    keys = {"group": "age", "variables": {"age": {"cuts": [50, 65]}}}
    cohort = cohort_from(tmp_path, AGES, **keys)
    assert (cohort.groups, cohort.reference) == (["<50", "50 to <65", "≥65"], "<50")
    assert cohort.group.tolist() == [0, 1, 1, 2, 0]
    tables = section_from(tmp_path, AGES, **keys, permutations=0).tables
    assert tables.for_reading(Analysis(**COLUMNS | keys)).groups[0] == "age\xa0<50"


def test_the_median_is_of_the_analysed_subjects(tmp_path):
    data = "t,e,age,n 1,1,10,1 2,0,20,1 3,1,30,1 4,1,40,1 ,1,99,5 5,,99,5"
    variables = {"age": {"cuts": "median", "names": ["Young", "Old"]}}
    keys = {"group": "age", "covariates": "age", "variables": variables, "count": "n"}
    cohort = cohort_from(tmp_path, data, **keys)
    assert groups_of(cohort) == ["Young", "Young", "Old", "Old"]
    assert cohort.variables.factors["age"].codes.tolist() == [0, 0, 1, 1]
    assert not cohort.variables.measures
    told = cuts_sentences(cohort.account, Analysis(**COLUMNS | keys))
    assert told.startswith("“age” is cut at the analysed subjects’ median, 25.")


def test_a_median_with_many_digits_keeps_its_own_subject_above(tmp_path):
    data = "t,e,x 1,1,0.1 2,1,0.12345678901234567 3,1,0.2"
    cohort = cohort_from(tmp_path, data, group="x", variables={"x": {"cuts": "median"}})
    assert cohort.group.tolist() == [0, 1, 1]


def test_a_word_among_numbers_to_cut_is_refused(tmp_path):
    keys = {"subgroups": "age", "variables": {"age": {"cuts": "50"}}}
    assert '">89" (line 8)' in refusal_from(tmp_path, f"{AGES} 7,1,>89", **keys)
