"""The settings. An unknown key is an error, since a misspelt one would otherwise be ignored."""

import re
from typing import Annotated, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, field_validator, model_validator

from survlib.units import Unit

# An analysis's id names a folder and appears in commands.
ID_PATTERN = r"[A-Za-z0-9][A-Za-z0-9_-]{0,99}"


def _as_list(value: object) -> object:
    return [value] if isinstance(value, str) else value


Text = Annotated[str, Field(min_length=1)]
Texts = Annotated[list[Text], BeforeValidator(_as_list), Field(min_length=1)]
Times = Annotated[list[Annotated[float, Field(ge=0)]], BeforeValidator(_as_list)]
Duration = Annotated[float, Field(gt=0)]


class _Settings(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, str_strip_whitespace=True, allow_inf_nan=False
    )


class Analysis(_Settings):
    """One cohort, one endpoint and one grouping."""

    title: Text | None = None
    description: str | None = None

    file: Text
    where: dict[Text, Texts] = {}
    id: Text | None = None
    time: Text
    unit: Unit | None = None
    report_unit: Unit | None = None
    event: Text
    group: Text | None = None
    labels: dict[Text, Text] = {}
    reference: Text | None = None
    recruited: Text | None = None

    landmarks: Times = []
    axis_limit: Duration | None = None
    km_denominator: Literal["standard", "midpoint"] = "standard"
    actuarial_interval: Duration | None = None

    @property
    def output_unit(self) -> Unit | None:
        return self.report_unit or self.unit

    @property
    def midpoint(self) -> bool:
        return self.km_denominator == "midpoint"

    @property
    def columns(self) -> list[tuple[str, str]]:
        """Each column that is needed, after the key that names it."""
        keys = ("id", "time", "event", "group", "recruited")
        named = [(key, column) for key in keys if (column := getattr(self, key))]
        return named + [("where", column) for column in self.where]

    @field_validator("landmarks")
    @classmethod
    def _in_order(cls, times: list[float]) -> list[float]:
        return sorted(set(times))

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if self.report_unit and not self.unit:
            raise ValueError("report_unit needs unit, which says what the time column is in")
        if not self.group and (self.labels or self.reference):
            raise ValueError("labels and reference need group, the column that they describe")
        return self


class Study(_Settings):
    """A report and its analyses, each with the study's `defaults` already filled in."""

    title: Text = "Survival report"
    subtitle: str | None = None
    authors: Annotated[list[Text], BeforeValidator(_as_list)] = []
    paper: Literal["A4", "Letter"] = "A4"
    analyses: Annotated[dict[str, Analysis], Field(min_length=1)]

    @field_validator("analyses")
    @classmethod
    def _ids_can_name_folders(cls, analyses: dict[str, Analysis]) -> dict[str, Analysis]:
        seen: dict[str, str] = {}
        for name in analyses:
            if not re.fullmatch(ID_PATTERN, name):
                raise ValueError(
                    f'"{name}" cannot name an analysis. Use up to 100 of a-z, A-Z, 0-9, - and _, '
                    "starting with a letter or digit; its title may hold any text"
                )
            if (twin := seen.setdefault(name.lower(), name)) != name:
                raise ValueError(f'"{twin}" and "{name}" would share a folder on some systems')
        return analyses
