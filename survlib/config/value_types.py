"""The pydantic types of the settings' values, each with the spellings that it accepts."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Annotated, Literal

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
Encoding = Annotated[Text, AfterValidator(_encoding)]
Separator = Annotated[Text, BeforeValidator(_separator)]
Preset = Annotated[Literal["adtte", "cbioportal"], BeforeValidator(Spelling())]
Test = Annotated[
    Literal["gehan", "tarone_ware", "early", "late", "trend"],
    BeforeValidator(Spelling({"taroneware": "tarone_ware"})),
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
