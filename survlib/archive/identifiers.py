"""Finding subjects' identifiers where people have typed them: in settings, notes and names."""

import csv
import html
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from survlib.archive.edition import Edition
from survlib.archive.record import RESULTS, SUBJECTS
from survlib.config.value_types import plain_name

# These cannot be told from a word, a count, a year or a measurement.
_TOO_PLAIN = r"^(.{0,3}|\d{4,5}|\D{4,5}|[+-]?\d*[.,]\d+)$"
_WORD = re.compile(r"[^\W_]+")
_MARKUP = re.compile(r"<style.*?</style>|<[^>]*>", re.DOTALL)
_MOST_WORDS = 6  # in one identifier
_PRINTED = ("where", "group", "strata", "covariates", "subgroups", "baseline", "reason")


class Identifiers:
    """The subjects' identifiers in some editions, less those too plain to search a text for."""

    def __init__(self, editions: Iterable[Edition]) -> None:
        columns = [pa.array([], pa.large_string())]
        for edition in editions:
            for name in edition.record.files:
                subjects = _subjects(edition, name)
                if "id" in subjects.schema_arrow.names:
                    columns += subjects.read(["id"])["id"].chunks
        every = pc.utf8_lower(pa.concat_arrays(columns).drop_null().unique())
        self._known = every.filter(pc.invert(pc.match_substring_regex(every, _TOO_PLAIN)))

    def __bool__(self) -> bool:
        return len(self._known) > 0

    def first_in(self, text: str) -> str | None:
        words = [found.span() for found in _WORD.finditer(text)]
        phrases = pa.array(
            dict.fromkeys(
                text[start:end]
                for k, (start, _) in enumerate(words)
                for _, end in words[k : k + _MOST_WORDS]
                if not re.fullmatch(
                    r"\d[.]", text[max(start - 2, 0) : start]
                )  # a number's decimals
            ),
            pa.large_string(),
        )
        found = phrases.filter(pc.is_in(pc.utf8_lower(phrases), self._known))
        return found[0].as_py() if len(found) else None


def visible_text(page: str) -> str:
    return html.unescape(_MARKUP.sub("\n", page))


def text_of_word_file(path: Path) -> str:
    """Its paragraphs, each whole though it may be in several runs; its alt texts and properties."""
    lines = []
    with zipfile.ZipFile(path) as packed:
        for name in packed.namelist():
            if name.endswith(".xml"):
                part = ElementTree.fromstring(packed.read(name))
                for paragraph in part.iterfind(".//{*}p"):
                    lines.append("".join(run.text or "" for run in paragraph.iterfind(".//{*}t")))
                lines += [picture.get("descr", "") for picture in part.iterfind(".//{*}docPr")]
                if name.startswith("docProps/"):
                    lines += part.itertext()
    return "\n".join(lines)


def keys_that_print_ids(edition: Edition, analysis: str) -> list[str]:
    """Settings that use the id column in a way that puts its values into the report."""
    column = _subjects(edition, analysis).schema_arrow.metadata.get(b"id", b"").decode()
    settings = edition.record.settings["analyses"][analysis]

    def names(value: Any) -> list[str]:
        return [plain_name(name) for name in ([value] if isinstance(value, str) else value)]

    return [key for key in _PRINTED if plain_name(column) in names(settings.get(key, []))]


def reason_counts(edition: Edition) -> dict[str, float]:
    """The values of `reason`, which may be free text, and the most subjects that any analysis has.

    The report prints only the commonest, but statistics.csv has them all.
    """
    most: dict[str, float] = {}
    for analysis in edition.record.files:
        totals: dict[str, float] = defaultdict(float)
        table = edition.file(f"{RESULTS}{analysis}/statistics.csv")
        with table.open(encoding="utf-8", newline="") as lines:
            for row in csv.DictReader(lines):
                if row["statistic"] == "reason_count":
                    totals[row["level"]] += float(row["estimate"])
        most |= {reason: max(total, most.get(reason, 0)) for reason, total in totals.items()}
    return most


def _subjects(edition: Edition, analysis: str) -> Any:
    return pq.ParquetFile(edition.file(SUBJECTS.format(analysis=analysis)))
