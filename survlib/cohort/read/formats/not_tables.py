"""Text that is no table. It gets one refusal, instead of one for each column and line."""

import json
import re
from collections import Counter
from collections.abc import Sequence

from survlib.cohort.read.formats.dialect import Dialect
from survlib.config.value_types import SEPARATORS
from survlib.text.errors import StudyError

OTHER_JSON = "is JSON, but not CDISC's Dataset-JSON. Save its table as CSV."
DOCUMENT = "is a document, not a table. Save it as CSV."
_PROSE = (
    "is text, but not a table. It needs a row of column names and a row for each subject. If it "
    "has those, say what parts the cells with separator."
)
_JSON_START = re.compile(r'\s*(\{\s*["}]|\[\s*([\[{"\]]|-?[\d.]+\s*,))')
_TAG = re.compile(r"\s*<[?!/]?[A-Za-z-][^<>]*(>|$)")
_FIGURE = re.compile(r"\s*[+-]?\d[\d.,/:-]*\s*")
_LINES, _LONGEST = 200, 10_000  # how much of the text is judged


class NotATableError(StudyError):
    """A refusal of the whole file, to which nothing is worth adding."""


def refuse_json(text: str) -> None:
    """Refuse text that starts a JSON file. A table may have one line of JSON above it."""
    if not _JSON_START.match(text):
        return
    text = text.strip()
    try:
        _, end = json.JSONDecoder().raw_decode(text)
        is_json = text[end:].lstrip()[:1] in ("", "[", "{")
    except json.JSONDecodeError as error:  # which is expected where this piece of the file ends
        is_json = "\n" not in text[error.pos :]
    except (RecursionError, ValueError):
        is_json = True
    if is_json:
        raise NotATableError(OTHER_JSON)


def refuse_markup_or_prose(lines: Sequence[str]) -> None:
    """Refuse a file's first lines, among which no header was found, unless they could be rows."""
    filled = [line[:_LONGEST] for line in lines if line.strip() and not line.startswith("#")]
    filled = filled[-_LINES:]
    if 2 * sum(bool(_TAG.match(line)) for line in filled) > len(filled):
        raise NotATableError(DOCUMENT)
    wordy = 2 * sum(" " in line.strip() for line in filled) > len(filled)
    if wordy and not any(_are_rows(filled, mark) for mark in SEPARATORS.values()):
        raise NotATableError(_PROSE)


def _are_rows(lines: Sequence[str], separator: str) -> bool:
    """Whether many lines split into as many cells, with a number or date in the same place.

    Few texts have a tab or a semicolon in every line, so with those no number is asked for.
    """
    rows = [row for row in map(Dialect(separator).despite_quotes, lines) if len(row) > 1]
    if separator not in " ," and len(rows) == len(lines):
        return True
    figures = Counter(
        (len(row), k) for row in rows for k, cell in enumerate(row) if _FIGURE.fullmatch(cell)
    )
    return 3 * max(figures.values(), default=0) >= len(lines)
