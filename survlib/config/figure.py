"""The settings of an analysis's lead figure, and of its groups' colours."""

# Pydantic copies each default, which the linter cannot see through a base in another file.
# ruff: noqa: RUF012

from typing import Annotated, Literal

from pydantic import BeforeValidator

from survlib.config.parts import Settings
from survlib.config.value_types import Spelling, Text, as_list

Annotation = Annotated[Literal["hazard_ratio", "median", "landmarks"], BeforeValidator(Spelling())]
Colours = dict[Text, Text]


class LeadFigure(Settings):
    """How `km`, or with competing risks `incidence`, is drawn. None of it changes a number."""

    intervals: bool = True
    censor_marks: bool = True
    counts: Annotated[Literal["all", "at_risk", "none"], BeforeValidator(Spelling())] = "all"
    annotate: Annotated[list[Annotation], BeforeValidator(as_list)] = ["hazard_ratio"]
