"""The settings of an analysis's lead figure, and of its groups' colours."""

# Pydantic copies each default, which the linter cannot see through a base in another file.
# ruff: noqa: RUF012

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, model_validator

from survlib.config import limits
from survlib.config.parts import ONE, SEVERAL, Settings
from survlib.config.value_types import Duration, Spelling, Text, Time, as_list, at_most, lower
from survlib.text.errors import quoted, suggestion

_LEAST_RANGE = 1e-6  # as a share


def _two_values(typed: object) -> object:
    if not isinstance(typed, list | tuple) or len(typed) != 2:
        raise ValueError("give the lower and the upper end in percent, such as [80, 100]")
    return typed


def as_shares(ends: list[float]) -> tuple[float, float]:
    """An axis's ends, which were given in percent unless neither is above 1."""
    low, high = ends
    return (low, high) if high <= 1 else (low / 100, high / 100)


def _rising(ends: list[float]) -> list[float]:
    if not 0 <= ends[0] < ends[1] <= 100:
        raise ValueError("give the lower end first, and both from 0 to 100, such as [80, 100]")
    low, high = as_shares(ends)
    if high - low < _LEAST_RANGE:
        raise ValueError("the ends are too close together to draw an axis between them")
    return ends


def _colour(typed: object) -> str:
    if not isinstance(colour := lower(typed), str) or not colour:
        raise ValueError('give a colour, such as navy or "#0072b2". A # needs the quotes')
    if re.fullmatch(r"#([0-9a-f]{3}){1,2}", colour):
        return colour
    if re.fullmatch(r"#.*|[0-9a-f]{6}", colour):
        raise ValueError(f'{quoted(colour)} should be # and 3 or 6 hex digits, such as "#0072b2"')
    from PIL.ImageColor import colormap  # CSS's names, at a small part of matplotlib's cost

    if (name := colour.replace(" ", "")) in colormap:
        return name
    hint = suggestion(name, colormap).removesuffix(".")
    raise ValueError(f'{quoted(colour)} is neither a CSS colour nor like "#0072b2". {hint}')


def _form(typed: object) -> str:
    return SEVERAL if isinstance(typed, list | tuple) else ONE


_Ends = Annotated[
    list[float],
    Field(min_length=2, max_length=2),
    BeforeValidator(_two_values),
    AfterValidator(_rising),
]
_Inset = Annotated[Annotated[bool, Tag(ONE)] | Annotated[_Ends, Tag(SEVERAL)], Discriminator(_form)]
_TickList = Annotated[list[Time], Field(min_length=1), at_most(limits.MOST_TICKS)]
_Ticks = Annotated[
    Annotated[Duration, Tag(ONE)] | Annotated[_TickList, Tag(SEVERAL)], Discriminator(_form)
]
_Scale = Annotated[Literal["survival", "events"], BeforeValidator(Spelling())]
_Counts = Annotated[
    Literal["all", "at_risk", "none"], BeforeValidator(Spelling({"atrisk": "at_risk"}))
]
Annotation = Annotated[
    Literal["hazard_ratio", "median", "landmarks"],
    BeforeValidator(Spelling({"hazardratio": "hazard_ratio"})),
]
Colours = dict[Text, Annotated[str, BeforeValidator(_colour)]]


class LeadFigure(Settings):
    """How `km`, or with competing risks `incidence`, is drawn. None of it changes a number."""

    scale: _Scale | None = None
    y_limits: _Ends | None = None
    inset: _Inset = False
    ticks: _Ticks | None = None
    intervals: bool = True
    censor_marks: bool = True
    counts: _Counts = "all"
    annotate: Annotated[list[Annotation], BeforeValidator(as_list)] = ["hazard_ratio"]

    @model_validator(mode="before")
    @classmethod
    def _null_is_not_set(cls, typed: object) -> object:
        if not isinstance(typed, dict):
            return typed
        return {key: value for key, value in typed.items() if value is not None}
