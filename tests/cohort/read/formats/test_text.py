"""Text files as they are saved."""

import pytest

from survlib.cohort.read.formats import text as text_format
from tests.cohort.writers import FILES, load, load_text, refusal, subjects_of

TWO = [(1.5, True, "a"), (2, False, "b")]


@pytest.mark.parametrize(
    "text",
    [
        "t,e,g\r1.5,1,a\r2,0,b",
        "t,e,g\r\r|1.5,1,a\r\r|2,0,b\r\r|\x1a",
        "sep=;|t;e;g|1,5;1;a|2;0;b",
        "sep=^|t^e^g|1.5^1^a|2^0^b",
        "t\te\tg|1.5\t1\ta|2\t0\tb",
        "  t  e\tg |1.5  1  a|  2  0  b",
        '"My trial|t,e,g|1.5,1,a|2,0,b',
        "Exported,2021-01-01,|# columns: ,t,e,g||t,e,g|1.5,1,a|2,0,b",
        "# t e g|1.5 1 a|2 0 b",
        "#t,e,g|1.5,1,a|2,0,b",
        "#,t,e,g|#1,1.5,1,a|#2,2,0,b",
        ",,,,|,T , E,g,|,1.5,1,a,|,,,,|   |,2,0,b,|,,,,",
        "t,e,g|1.5,1,a,|2,0,b,",
        "t,e,g,,|1.5,1,a|2,0,b,,",
        't, e, note, g|1.5, 1, "x, y", "a" |2, 0, 5" nail,\xa0b\0',
        't,e,g,"a|note"|1.5,1,a,"one,|two"|2,0,b,',
        "Columns: id, t, e, g|t\te\tg|1.5\t1\ta|2\t0\tb",
        "Columns: id, t, e, g|t,e,g|1.5,1,a|2,0,b",
        "The t and e by g of all|t e g|1.5 1 a|2 0 b",
        '"x" "t" "e" "g" "note"|"1" 7 1.5 1 "a" |"2" 8 2 0 "b" ',
        '"x"\t"t"\t"e"\t"g"\t"note"|"1"\t7\t1.5\t1\t"a"\t|"2"\t8\t2\t0\t"b"\t',
        '"id" "at" "t" "e" "g"|"P1" 2020-01-05 10:30:00 1.5 1 "a"|"P2" NA 2 0 "b"',
        '"at" "t" "e" "g"|"1" 2020-01-05 10:30:00 1.5 1 "a"|"2" 2020-01-06 10:30:00 2 0 "b"',
        '"t" "note" "e" "g"|1.5  1 "a"|2 "x" 0 "b"',
        "day hour t e g|2020-01-05 10:30 1.5 1 a|2020-01-06 10:30 2 0 b",
        "t\te\tg|TCGA-1\t1.5\t1\ta|TCGA-2\t2\t0\tb",
        "id\tt\te\tg|1\t1.5\t1\ta\t|2\t2\t0\tb\t|3\t2\t\t\t",
        '"t","e","g","path"|1.5,1,"a","C:\\x\\"|2,0,"b",""',
        pytest.param(f't,e,g,note|1.5,1,a,"{"x" * 200_000}"||2,0,b,', id="long cell"),
        "t,e,g,x,x|1.5,1.0,a,1,2|2e0,0.0,b,1,2",
    ],
)
def test_layouts(tmp_path, text):
    assert subjects_of(load_text(tmp_path, text, group="g")) == TWO


@pytest.mark.parametrize("path", sorted(FILES.glob("write-*.txt")), ids=lambda path: path.stem)
def test_as_r_writes_them(path):
    cohort = load(path, group="g", where={"start": ["2020-01-01", "2020-02-13"]})
    assert subjects_of(cohort) == [(31, True, "Drug A"), (59.5, False, "Contrôle")]
    assert 'said "no", twice' in load(path, group="note").groups


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("title||t,e,g|1,1,a||2,0|3,1,a", "line 6 has 2 cells instead of 3, so it is cut short"),
        ("t,e,g|1,1,a|2,0,a,b", "line 3 has 4 cells instead of 3"),
        ("t,e,g,note|1,1,a,|1,1,a,|2,0,a,b,", "line 4 has 5 cells instead of 4"),
        ("t,e|12,5,1|13,5,0|12,5,1", "line 2 has 3 cells instead of 2"),
        ("n,t,e|1,12,5,1|2,8,3,0|3,30,7,1", "row_names"),
        ("id\tt\te|P1\t5\t1\t0|P2\t6\t0\t1", "row_names"),
        ("id t e|1 5 1 0|2 5 0 1", "row_names"),
        ("x\tt\te\tnote|1\t7\t5\t1\t|2\t8\t6\t0\t", "row_names"),
        ('"d" "h" "t" "e"|"1" 2020-01-05 10:30:00 5 1', "row_names"),
        ('n,t,e,note|"Wu, B",20,0,"|X,30,1,"|Y,40,1,', "line 2 has a quote that is not closed"),
        ('t  e  note|20  0  "|30  1  "|40  1  x', "line 2 has a quote that is not closed"),
        ('t,e,g|1,1,"a|2,0,b|3,1,b', "line 2 has a quote that is not closed"),
        ('t,e,g|1,1,a|2,0,"b', "line 3 has a quote that is not closed"),
        ('t,e,note|1,1,"|2,0,"|3,1,x', "line 2 has a quote that is not closed"),
        ('t,e,note|1,1,"x|y"|-2,0,', '"-2" (line 4)'),
        ("1,1|2,0|t,e|3,1", "2 rows above the header look like data"),
        ("t,e,T|1,1,2", '2 columns are named "t"'),
        ("t,e", "no rows under the header"),
        ("t:e|1:1", "say what parts them with separator"),
        ("t,e|" + "1|" * 25, "5 more rows cannot be split"),
    ],
)
def test_faults_have_the_editors_line(tmp_path, text, message):
    with refusal(message):
        load_text(tmp_path, text)


@pytest.mark.parametrize("block", range(12, 50, 3))
def test_where_blocks_end_changes_nothing(tmp_path, monkeypatch, block):
    monkeypatch.setattr(text_format, "BLOCK", block)
    text = "t,e,note|" + '1,1,x|2,0,"a|b"||3,1,y|' * 5
    assert load_text(tmp_path, text).time.tolist() == [1, 2, 3] * 5
    with refusal('"x" (line 27)'):
        load_text(tmp_path, f"{text}x,1,z")


@pytest.mark.parametrize(("separator", "mark"), [(":", ":"), ("tab", "\t"), (" ", " "), ("|", "|")])
def test_a_given_separator(tmp_path, separator, mark):
    content = f"t{mark}e\n5{mark}1".encode()
    assert load_text(tmp_path, content, separator=separator).time.tolist() == [5]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_that_need_no_setting(tmp_path, encoding):
    content = "durée,e,g\n1,1,Größe 5 µg\n2,1,à l’œil".encode(encoding)
    assert load_text(tmp_path, content, time="durée", group="g").groups == ["Größe 5 µg", "à l’œil"]


@pytest.mark.parametrize(
    ("label", "encoding"),
    [
        ("Контроль", "cp1251"),
        ("Ж", "cp1251"),
        ("mężczyzna", "cp1250"),
        ("Thérapie", "mac_roman"),
        ("男", "gbk"),
        ("対照群", "cp932"),
        ("대조군", "cp949"),
    ],
)
def test_other_code_pages_must_be_named(tmp_path, label, encoding):
    content = f"t,e,g\n1,1,{label}".encode(encoding)
    with refusal("line 2 is not UTF-8"):
        load_text(tmp_path, content, group="g")
    assert load_text(tmp_path, content, group="g", encoding=encoding).groups == [label]
    assert load_text(tmp_path, content).time.tolist() == [1]  # the label is not needed


def test_a_file_pasted_from_two_encodings_keeps_one_group(tmp_path):
    content = "t,e,g\n1,1,Contrôle\n".encode() + "2,1,Contrôle".encode("cp1252")
    assert load_text(tmp_path, content, group="g").groups == ["Contrôle"]


def test_a_newer_export_in_utf8_beats_the_named_code_page(tmp_path):
    assert load_text(tmp_path, "t,e,g|1,1,Ж", group="g", encoding="cp1251").groups == ["Ж"]


def test_row_names_settles_an_extra_cell(tmp_path):
    assert load_text(tmp_path, "t,e|1,5,1|2,6,0", row_names=True).time.tolist() == [5, 6]
    assert load_text(tmp_path, "t\te|1\t1\t|2\t0\t", row_names=False).time.tolist() == [1, 2]


@pytest.mark.parametrize("label", ['5" coil', 'coil 5"', 'a "b", c'])
def test_rs_escaped_quotes_with_commas(tmp_path, label):
    escaped = label.replace('"', '\\"')
    text = f'"t","e","g"|1,1,"{escaped}"|2,0,"{escaped}"'
    assert load_text(tmp_path, text, group="g").groups == [label]


@pytest.mark.parametrize("day", ["05-Jan-2020", "05JAN2020:10:30:00", "January 5 2020"])
def test_subjects_with_any_style_of_date_never_vanish(tmp_path, day):
    row, header, keys = f"{day},2021-01-01,1,", "s,z,e,note", {"start": "s", "end": "z"}
    with refusal("2 rows above the header look like data"):
        load_text(tmp_path, f"{row}|{row}|{header}|{row}", **keys)
    with refusal("line 2 has a quote that is not closed"):
        load_text(tmp_path, f'{header}|{row}"|{row}"|{row}', **keys)
    [warning] = load_text(tmp_path, f"{row}|{header}|{row}", **keys).account.warnings
    assert "a row above the header looks like data" in warning
