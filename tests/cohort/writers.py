"""Small cohort files in every format."""

import gzip
import json
import re
import zipfile
from datetime import date
from pathlib import Path

import openpyxl
import pandas as pd
import pyreadstat
import pytest
import xlwt
from openpyxl.utils.cell import range_boundaries

from survlib.cohort.loading import load_cohort
from survlib.config import Analysis
from survlib.text.errors import StudyError

FILES = Path(__file__).parent / "files"
SUBJECTS = pd.DataFrame(
    {
        "t": [31, 59.5, 0, 366],
        "e": [1.0, 0, 1, 0],
        "g": ["Drug A", "Contrôle", "Drug A", "Contrôle"],
        "start": [date(2020, 1, 1), date(2020, 2, 13), date(1968, 12, 31), date(2020, 2, 28)],
        "end": [date(2020, 2, 1), date(2020, 4, 12), date(1968, 12, 31), date(2021, 2, 28)],
    }
)


def rows_of(frame):
    return [list(frame), *frame.astype(object).where(frame.notna(), None).to_numpy().tolist()]


def write_xlsx(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book


def write_xls(path, **sheets):
    book, as_date = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD/MM/YY")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell, *([as_date] if isinstance(cell, date) else []))
    book.save(path)
    return book


def write_merged(path, rows, *ranges):
    """Write a workbook of the kind that the path names, with ranges such as A2:A4 merged."""
    if path.suffix == ".xlsx":
        book = write_xlsx(path, data=rows)
        for cells in ranges:
            book["data"].merge_cells(cells)
    else:
        book = write_xls(path, data=rows)
        for left, top, right, bottom in map(range_boundaries, ranges):
            book.get_sheet(0).merged_ranges.append((top - 1, bottom - 1, left - 1, right - 1))
    book.save(path)
    return path


def rewrite_parts(path, replacements):
    """Replace texts in every part of a workbook."""
    with zipfile.ZipFile(path) as source:
        parts = {name: source.read(name).decode() for name in reversed(source.namelist())}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as copy:
        for name, xml in parts.items():
            for old, new in replacements.items():
                xml = xml.replace(old, new)
            copy.writestr(name, xml)


def write_strict(path, rows, *ranges):
    """Write a Strict Open XML workbook: it has the namespaces of ISO 29500-1, and ISO dates."""
    book = write_xlsx(path, data=rows)
    book.iso_dates = True
    for cells in ranges:
        book["data"].merge_cells(cells)
    book.save(path)
    usual, strict = "http://schemas.openxmlformats.org", "http://purl.oclc.org/ooxml"
    names = {
        f"{usual}/{part}/2006/": f"{strict}/{part}/"
        for part in ("spreadsheetml", "officeDocument", "drawingml")
    }
    rewrite_parts(path, names | {"<workbook ": '<workbook conformance="strict" '})


def dataset_json(columns, rows, **keys):
    """A Dataset-JSON 1.1 document. `columns` gives each one's type, or its attributes, by name."""
    described = [
        {"itemOID": f"IT.{name}", "name": name, "label": f"Label of {name}"}
        | (own if isinstance(own, dict) else {"dataType": own})
        for name, own in columns.items()
    ]
    facts = {"datasetJSONVersion": "1.1.0", "itemGroupOID": "IG.D", "records": len(rows)}
    return facts | {"name": "D", "label": "Data", "columns": described, "rows": rows} | keys


def as_ndjson(document):
    facts = {key: value for key, value in document.items() if key != "rows"}
    return "".join(f"{json.dumps(line, default=str)}\n" for line in (facts, *document["rows"]))


def _frame_as_dataset_json(frame):
    names, *rows = rows_of(frame)
    kinds = {"t": "double", "e": "integer", "start": "date", "end": "date"}
    return dataset_json({name: kinds.get(name, "string") for name in names}, rows)


WRITERS = {
    "csv": lambda frame, path: frame.to_csv(path, index=False),
    "tsv.gz": lambda frame, path: frame.to_csv(path, index=False, sep="\t"),
    "xlsx": lambda frame, path: write_xlsx(path, data=rows_of(frame)),
    "xls": lambda frame, path: write_xls(path, data=rows_of(frame)),
    "xpt": lambda frame, path: pyreadstat.write_xport(frame, path, file_format_version=5),
    "v8.xpt": pyreadstat.write_xport,
    "sav": pyreadstat.write_sav,
    "zsav": lambda frame, path: pyreadstat.write_sav(frame, path, compress=True),
    "dta": pyreadstat.write_dta,
    "parquet": lambda frame, path: frame.to_parquet(path),
    "strict.xlsx": lambda frame, path: write_strict(path, rows_of(frame)),
    "json": lambda frame, path: path.write_text(
        json.dumps(_frame_as_dataset_json(frame), default=str)
    ),
    "ndjson": lambda frame, path: path.write_text(as_ndjson(_frame_as_dataset_json(frame))),
}
EXTENSIONS = [*WRITERS, "sas7bdat"]


def write_subjects(folder, extension):
    path = folder / f"d.{extension}"
    if extension == "sas7bdat":
        path.write_bytes(gzip.decompress((FILES / "subjects.sas7bdat.gz").read_bytes()))
    else:
        WRITERS[extension](SUBJECTS, path)
    return path


def load(path, **settings):
    """Load a file as a cohort, with the columns t and e unless the settings give others."""
    usual = {} if "preset" in settings else {"time": "t", "event": "e"}
    if "start" in settings:
        usual.pop("time", None)
    if "censor" in settings:
        usual.pop("event", None)
    return load_cohort(path.parent, "a", Analysis(**{"file": path.name} | usual | settings))


def load_text(folder, text, **settings):
    """Write a file and load it. `text` is bytes, or text in which | stands for a line break."""
    content = text if isinstance(text, bytes) else text.replace("|", "\n").encode()
    (folder / "d.csv").write_bytes(content)
    return load(folder / "d.csv", **settings)


def subjects_of(cohort):
    groups = [cohort.groups[code] for code in cohort.group]
    return list(zip(cohort.time.tolist(), cohort.event.tolist(), groups, strict=True))


def refusal(text):
    """Expect a StudyError whose message has this text."""
    return pytest.raises(StudyError, match=re.escape(text))
