"""CDISC's Dataset-JSON."""

import gzip
import json

import pytest

from survlib.drafting.tables import profile_tables
from tests.cohort.writers import as_ndjson, dataset_json, load, refusal, subjects_of

COLUMNS = {"t": "integer", "e": "integer", "g": "string"}
ROWS = [[1, 1, "Contrôle"], [2, 0, "b"], [None, 1, "b"], [4, 1, ""]]
DOCUMENT = dataset_json(COLUMNS, ROWS)


@pytest.fixture
def saved(tmp_path):
    def save(content):
        text = content if isinstance(content, str | bytes) else json.dumps(content)
        (tmp_path / "d.json").write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / "d.json"

    return save


def version_1_0(items, rows, holder="clinicalData"):
    described = [{"OID": "ITEMGROUPDATASEQ", "name": "ITEMGROUPDATASEQ", "type": "integer"}]
    described += [{"OID": f"IT.{name}", "name": name} | own for name, own in items.items()]
    numbered = [[k, *row] for k, row in enumerate(rows, start=1)]
    data_set = {"records": len(rows), "name": "D", "items": described, "itemData": numbered}
    return {holder: {"studyOID": "S", "itemGroupData": {"IG.D": data_set}}}


OLD_COLUMNS = {name: {"type": kind} for name, kind in COLUMNS.items()}


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(DOCUMENT, indent=2, sort_keys=True),
        json.dumps(dict(reversed(DOCUMENT.items()))),
        *(json.dumps(DOCUMENT, ensure_ascii=False).encode(e) for e in ("utf-8-sig", "utf-16")),
        as_ndjson(DOCUMENT).replace("\n", "\r\n\r\n"),
        gzip.compress(as_ndjson(DOCUMENT).encode()),
        version_1_0(OLD_COLUMNS, ROWS),
        version_1_0(OLD_COLUMNS, ROWS, "referenceData"),
    ],
    ids=range(8),
)
def test_every_form(saved, content):
    cohort = load(saved(content), group="g")
    assert subjects_of(cohort) == [(1, True, "Contrôle"), (2, False, "b")]
    assert cohort.account.rows.missing == {"time": 1, "entry": 0, "status": 0, "group": 1}
    assert not cohort.account.warnings


def test_a_decimal_has_a_point_and_its_comma_parts_thousands(saved):
    columns = {"t": "decimal", "e": "boolean", "g": "decimal"}
    path = saved(dataset_json(columns, [["1.983", True, "1.0"], ["1,983", False, "1"]]))
    cohort = load(path, group="g", decimal=",")
    assert subjects_of(cohort) == [(1.983, True, "1"), (1983, False, "1")]


def test_dates_of_version_1_0_are_counted_as_in_sas(saved):
    # 1 January 2020 is 60 years and 15 leap days after 1 January 1960.
    formats = {"s": "DATE9.", "z": "E8601DT19.", "e": "8."}
    items = {name: {"type": "integer", "displayFormat": own} for name, own in formats.items()}
    path = saved(version_1_0(items, [[21_915, 21_925.5 * 86_400, 1], [None, None, 1]]))
    assert load(path, start="s", end="z").time.tolist() == [10]
    assert load(path, start="s", end="z", cutoff="2020-01-04").time.tolist() == [3]


def test_a_partial_date_is_unreadable(saved):
    document = dataset_json(
        {"s": "date", "z": "date", "e": "integer"}, [["2020-01", "2021-01-01", 1]]
    )
    with refusal('"2020-01" (row 1)'):
        load(saved(document), start="s", end="z")


def test_labels_describe_the_columns(saved):
    [table] = profile_tables(saved(DOCUMENT))
    assert [each.caption for each in table.columns] == ["Label of t", "Label of e", "Label of g"]


def with_two_data_sets():
    document = version_1_0(OLD_COLUMNS, ROWS)
    return document | version_1_0(OLD_COLUMNS, ROWS, "referenceData")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (DOCUMENT | {"records": 5}, "states 5 records, but has 4 rows"),
        (DOCUMENT | {"records": 3}, "states 3 records, but has 4 rows"),
        (as_ndjson(DOCUMENT).rsplit("[", 1)[0], "states 4 records, but has 3 rows"),
        (as_ndjson(DOCUMENT)[:-4], "row 4 is not valid JSON"),
        (json.dumps(DOCUMENT)[:-9], "cannot be read as Dataset-JSON"),
        (f"{json.dumps(DOCUMENT)}\n" * 2, "has more text after its data set"),
        (dataset_json(COLUMNS, [[1, 1, "a"], [1, 1]]), "row 2 is not a list of 3 values"),
        (dataset_json(COLUMNS, [[[1], 1, "a"]]), 'column "t" has lists or objects'),
        (dataset_json(COLUMNS, [[1, 1, "a"], ["x", 1, "a"]]), '"x" (row 2)'),
        (dataset_json(COLUMNS, []), "there are no rows"),
        (with_two_data_sets(), "holds the data sets"),
    ],
    ids=range(11),
)
def test_faults(saved, content, message):
    with refusal(message):
        load(saved(content))
