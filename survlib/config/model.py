"""The settings. An unknown key is an error, since a misspelt one would otherwise be ignored."""

import re
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationInfo, field_validator, model_validator

from survlib.config import value_types
from survlib.config.presets import inherit, preset_keys
from survlib.config.units import Unit
from survlib.config.value_types import Cells, Duration, Names, Text, Texts, Times, plain_name
from survlib.text.errors import listing

# An analysis's id names a folder and appears in commands.
ID_PATTERN = r"[A-Za-z0-9][A-Za-z0-9_-]{0,99}"
_COLUMN_LISTS = ("strata", "covariates", "subgroups", "categorical")


class _Settings(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, str_strip_whitespace=True, allow_inf_nan=False
    )


class Variable(_Settings):
    """How to show one of the strata, covariates or subgroups."""

    title: Text | None = None
    labels: dict[Text, Text] = {}


class Analysis(_Settings):
    """One cohort, one endpoint and one grouping, with its preset's keys filled in."""

    title: Text | None = None
    description: str | None = None

    file: Texts
    sheet: Text | None = None
    encoding: value_types.Encoding | None = None
    separator: value_types.Separator | None = None
    decimal: value_types.DecimalMark | None = None
    row_names: bool | None = None
    date_order: value_types.DateOrder | None = None
    missing: Cells | None = None

    preset: value_types.Preset | None = None
    endpoint: Text | None = None
    where: dict[Text, Texts] = {}
    id: Text | None = None

    time: Texts = []
    unit: Unit | None = None
    start: Text | None = None
    end: Texts = []
    inclusive: bool = False
    cutoff: value_types.Day | None = None
    report_unit: Unit | None = None
    invalid_rows: Literal["refuse", "exclude"] = "refuse"
    entry: Text | None = None
    from_time: value_types.Time | None = None

    event: Text | None = None
    event_values: Texts = []
    censor_values: Cells = []
    competing_values: Texts = []
    censor: Text | None = None

    group: Text | None = None
    labels: dict[Text, Text] = {}
    reference: Text | None = None
    recruited: Text | None = None

    strata: Names = []
    covariates: Names = []
    subgroups: Names = []
    categorical: Names = []
    variables: dict[Text, Variable] = {}

    landmarks: Times = []
    rmst_horizon: Duration | None = None
    axis_limit: Duration | None = None
    km_denominator: Literal["standard", "midpoint"] = "standard"
    actuarial_interval: Duration | None = None

    tests: value_types.Tests = []
    confidence: value_types.Level = 0.95
    ci: value_types.Scale | None = None
    ties: value_types.Ties | None = None
    match: value_types.Program | None = None
    permutations: value_types.Draws | None = None
    seed: value_types.Seed = 1

    @property
    def delayed(self) -> bool:
        """Whether follow-up can start after time 0."""
        return bool(self.entry) or self.from_time is not None

    @property
    def midpoint(self) -> bool:
        return self.km_denominator == "midpoint" and not self.delayed

    @property
    def scale(self) -> value_types.Scale:
        return self.ci or ("log" if self.match == "r" else "log-log")

    @property
    def efron(self) -> bool:
        return self.ties == "efron" if self.ties else self.match != "sas"

    @property
    def described(self) -> list[str]:
        """The columns of the baseline table."""
        return list(dict.fromkeys((*self.strata, *self.covariates, *self.subgroups)))

    def variable(self, name: str) -> Variable:
        alike = (v for k, v in self.variables.items() if plain_name(k) == plain_name(name))
        return next(alike, Variable())

    def title_of(self, name: str) -> str:
        return self.variable(name).title or name

    def without(self, keys: list[str], variable_keys: list[str]) -> Self:
        """A copy in which these keys, and those of each of `variables`, are as if never set."""
        unset = {key: Variable.model_fields[key].default for key in variable_keys}
        variables = {name: own.model_copy(update=unset) for name, own in self.variables.items()}
        # An entry that says nothing still has its column looked for, unless another key does that.
        described = set(map(plain_name, self.described))
        variables = {
            name: own
            for name, own in variables.items()
            if own != Variable() or plain_name(name) not in described
        }
        defaults = {key: type(self).model_fields[key].default for key in keys}
        return self.model_copy(update=defaults | {"variables": variables})

    def may_be_number(self, name: str) -> bool:
        """Whether a column enters the models as a number, if all its values are numbers."""
        named = name in self.categorical or self.variable(name).labels
        return name in self.covariates and not named

    @property
    def files_title(self) -> str:
        """How a message names all the files together."""
        return ", ".join(self.file)

    @property
    def status(self) -> str:
        """The column that tells events from censorings."""
        return self.event or self.censor or ""

    @property
    def delimiter(self) -> str | None:
        return self.separator and value_types.SEPARATORS.get(self.separator, self.separator)

    @property
    def unit_is_in_the_file(self) -> bool:
        return self.preset == "adtte" and self._time_is_presets

    @property
    def stated_unit(self) -> Unit | None:
        """What follow-up is measured in, as far as the settings tell."""
        if self.start:
            return "days"
        return "months" if self.preset == "cbioportal" and self._time_is_presets else self.unit

    @property
    def _time_is_presets(self) -> bool:
        own = preset_keys(self.preset, self.endpoint)["time"]
        return [name.upper() for name in self.time] == [own]

    @property
    def _endpoint_is_used(self) -> bool:
        own = preset_keys(self.preset, self.endpoint)["event"]
        return self._time_is_presets or self.status.upper() == own

    @property
    def _portal_endpoints(self) -> set[str]:
        """The endpoints that `endpoint` names, and that columns such as OS_MONTHS imply."""
        columns = (name.upper().rpartition("_") for name in (*self.time, self.status))
        named = {endpoint for endpoint, _, kind in columns if kind in ("MONTHS", "STATUS")}
        return (named | {(self.endpoint or "").upper()}) - {""}

    @model_validator(mode="before")
    @classmethod
    def _fill_in_preset(cls, typed: object) -> object:
        """A key set to null is not set, which is how an analysis undoes a default or a preset."""
        if not isinstance(typed, dict):
            return typed
        keys = inherit(
            preset_keys(value_types.lower(typed.get("preset")), typed.get("endpoint")), typed
        )
        return {key: value for key, value in keys.items() if value is not None}

    @field_validator("landmarks")
    @classmethod
    def _in_order(cls, times: list[float]) -> list[float]:
        return sorted(set(times))

    @field_validator("tests")
    @classmethod
    def _each_once(cls, tests: list[str]) -> list[str]:
        return list(dict.fromkeys(tests))

    @field_validator(*_COLUMN_LISTS)
    @classmethod
    def _spelt_as_at_first(cls, names: list[str], info: ValidationInfo) -> list[str]:
        earlier = [name for key in _COLUMN_LISTS for name in info.data.get(key, [])]
        first = {plain_name(name): name for name in reversed((*earlier, *names))}
        return list(dict.fromkeys(first[plain_name(name)] for name in names))

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if problems := [problem for broken, problem in self._rules() if broken]:
            raise ValueError(".\n".join(problems))
        return self

    def _rules(self) -> list[tuple[object, str]]:
        dated = self.start or self.end
        unused = [name for name in self.categorical if name not in self.described]
        return [
            (not (self.time or dated), 'the key "time" is needed, or else start and end'),
            (self.time and dated, "give follow-up by time or by start and end, not both"),
            (dated and not (self.start and self.end), "start and end need each other"),
            (
                not dated and (self.cutoff or self.inclusive),
                "cutoff and inclusive need start and end, the dates that follow-up runs between",
            ),
            (
                self.unit not in (None, self.stated_unit) and not (dated and self.report_unit),
                f"this follow-up is in {self.stated_unit}, but unit says {self.unit}. Write "
                f"unit: {self.stated_unit}, and report_unit: {self.unit} if that is wanted",
            ),
            (
                self.report_unit and not (self.stated_unit or self.unit_is_in_the_file),
                "report_unit needs unit, which says what the time column is in",
            ),
            (not self.status, 'the key "event" is needed, or else censor'),
            (self.event and self.censor, "give the status by event or by censor, not both"),
            (
                not self.event and (self.event_values or self.censor_values),
                "event_values and censor_values need event, the column that holds them",
            ),
            (
                self.preset == "cbioportal" and self.endpoint and not self._endpoint_is_used,
                f"endpoint is {self.endpoint}, but time and event name other columns. Remove those",
            ),
            (
                self.preset == "cbioportal" and len(self._portal_endpoints) > 1,
                f"this mixes the endpoints {' and '.join(sorted(self._portal_endpoints))}. Choose "
                "one with endpoint, and remove time and event",
            ),
            (self.endpoint and not self.preset, "endpoint needs preset. Without one, use where"),
            (
                not self.group and (self.labels or self.reference),
                "labels and reference need group, the column that they describe",
            ),
            (unused, f"categorical names {listing(unused)}. Add that to covariates, or remove it"),
            (
                self.axis_limit and self.from_time and self.axis_limit <= self.from_time,
                "axis_limit must come after from_time. Both count from time 0",
            ),
        ]


class Study(_Settings):
    """A report and its analyses, each with the study's `defaults` already filled in."""

    title: Text = "Survival report"
    subtitle: str | None = None
    authors: Names = []
    paper: Literal["A4", "Letter"] = "A4"
    figure_formats: value_types.Formats = []
    templates: Text | None = None
    analyses: Annotated[dict[str, Analysis], Field(min_length=1)]

    @field_validator("figure_formats")
    @classmethod
    def _beside_svg(cls, formats: list[str]) -> list[str]:
        return sorted(set(formats) - {"svg"})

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
