"""The pydantic types of the settings' values, each with the spellings that it accepts."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from survlib.config.limits import MOST_PERMUTATIONS
from survlib.text import encodings

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}


def lower(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


def as_list(value: object) -> object:
    return [value] if isinstance(value, str) else value


@dataclass(frozen=True, eq=False)
class Spelling:
    """A validator that puts a choice into its standard spelling.

    It takes a choice in any letter case, or one of `others` with any hyphens, underscores or
    spaces.
    """

    others: Mapping[str, str] = field(default_factory=dict)

    def __call__(self, value: object) -> object:
        word = lower(value)
        return self.others.get(re.sub("[-_ ]", "", word), word) if isinstance(word, str) else word


def _separator(value: object) -> object:
    """Validate a separator, and give its name if it has one: the model strips spaces from text."""
    names = {mark: name for name, mark in SEPARATORS.items()}
    names |= {"\\t": "tab", "pipe": "bar", "whitespace": "space"}
    if not isinstance(value, str):
        return value
    name = names.get(value.lower(), value.lower())
    if name in SEPARATORS or re.fullmatch(r"[!#-/:-@\[-`{-~]", name):
        return name
    raise ValueError(f"give one punctuation mark in quotes, or one of {', '.join(SEPARATORS)}")


def _encoding(name: str) -> str:
    try:
        b"time,event".decode(name, "replace")
    except (LookupError, ValueError):
        raise ValueError(f'"{name}" is not known. Try utf-8, utf-16, {encodings.COMMON}') from None
    return name


def _iso_date(value: object) -> date:
    try:
        return date.fromisoformat(str(value).strip())
    except ValueError:
        raise ValueError(f'"{value}" should be a date with the year first: 2021-03-31') from None


def _bound(value: object) -> float | date:
    text = str(value).strip()
    try:
        bound = (
            date.fromisoformat(text) if text.count("-") == 2 and len(text) == 10 else float(text)
        )
        if isinstance(bound, date) or math.isfinite(bound):
            return bound
    except ValueError:
        pass
    raise ValueError(f'"{value}" should be a number such as 17.5, or a date such as 2021-03-31')


def _count_column(value: object) -> object:
    if value is True or lower(value) == "true":
        raise ValueError("name the column that holds the counts, or write false if none does")
    if not isinstance(value, str | bool) or not str(value).strip():
        raise ValueError("should be the name of one column, or false")
    return False if lower(value) == "false" else value


def _censor_mark(mark: str) -> str:
    if re.search(r"[\d.,]$", mark):
        raise ValueError(f'"{mark}" could be the end of a number, so it cannot mark one')
    return mark


def at_most(most: int) -> Any:
    """The limit of a list or a mapping, to annotate it with."""
    return Field(max_length=most)


def _level(share: float) -> float:
    if not 0.5 <= share < 1:
        raise ValueError(f"{share:g} should be at least 0.5 and below 1. For 95%, write 0.95")
    return share


def plain_name(title: str) -> str:
    """A key that is equal for two spellings of a column's name, whatever their case and spacing."""
    return " ".join(title.casefold().split())


Text = Annotated[str, Field(min_length=1)]
Names = Annotated[list[Text], BeforeValidator(as_list)]
Texts = Annotated[Names, Field(min_length=1)]
Cells = Annotated[list[str], BeforeValidator(as_list)]
Time = Annotated[float, Field(ge=0)]
Times = Annotated[list[Time], BeforeValidator(as_list)]
Duration = Annotated[float, Field(gt=0)]
Level = Annotated[
    float, AfterValidator(_level), Field(json_schema_extra={"minimum": 0.5, "exclusiveMaximum": 1})
]
Draws = Annotated[int, Field(ge=0, le=MOST_PERMUTATIONS)]
Seed = Annotated[int, Field(ge=0)]
Day = Annotated[date, BeforeValidator(_iso_date)]
Bound = Annotated[float | date, BeforeValidator(_bound)]
CountColumn = Annotated[Literal[False] | Text, BeforeValidator(_count_column)]
CensorMark = Annotated[Text, AfterValidator(_censor_mark)]
Repeats = Annotated[Literal["merge", "first", "last"], BeforeValidator(Spelling())]
Encoding = Annotated[Text, AfterValidator(_encoding)]
Separator = Annotated[Text, BeforeValidator(_separator)]
Preset = Annotated[Literal["adtte", "cbioportal"], BeforeValidator(Spelling())]
Test = Annotated[
    Literal["gehan", "tarone_ware", "early", "late", "trend", "peto", "maxcombo"],
    BeforeValidator(Spelling({"taroneware": "tarone_ware", "maxcombo": "maxcombo"})),
]
Tests = Annotated[list[Test], BeforeValidator(as_list)]
Scale = Annotated[
    Literal["log-log", "log", "plain"], BeforeValidator(Spelling({"loglog": "log-log"}))
]
Format = Annotated[Literal["svg", "pdf", "png", "tiff"], BeforeValidator(Spelling({"tif": "tiff"}))]
Formats = Annotated[list[Format], BeforeValidator(as_list)]
Ties = Annotated[Literal["efron", "breslow"], BeforeValidator(Spelling())]
Program = Annotated[Literal["r", "sas"], BeforeValidator(Spelling())]
DecimalMark = Annotated[
    Literal[".", ","], BeforeValidator(Spelling({"point": ".", "dot": ".", "comma": ","}))
]
DateOrder = Annotated[
    Literal["dmy", "mdy", "ymd"],
    BeforeValidator(Spelling({"dayfirst": "dmy", "monthfirst": "mdy", "yearfirst": "ymd"})),
]
