"""The settings by which a trial is judged: their values, and which of them contradict others."""

# Pydantic copies each default, which the linter cannot see through a base in another file.
# ruff: noqa: RUF012

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from survlib.config import limits
from survlib.config.parts import Settings, refuse_broken
from survlib.config.value_types import Duration, Spelling, Text, as_list, at_most

if TYPE_CHECKING:
    from survlib.config.model import Analysis

# `diff` marks a change in any of these.
KEYS = (
    *("alpha", "sided", "good_event", "primary", "margin", "interim", "pairwise", "all_pairs"),
    *("tests", "fleming_harrington", "periods"),
)
USUAL_ALPHA, MOST_ALPHA = 0.05, 0.25
WIDE_MARGIN = 3
LEAST_ALPHA = 1e-10  # so that the level of the intervals can be told from 100%


def _alpha(level: float) -> float:
    if not LEAST_ALPHA <= level <= MOST_ALPHA:
        raise ValueError(
            f"{level:g} should be from {LEAST_ALPHA:g} to {MOST_ALPHA}. For 5%, write 0.05"
        )
    return level


def _sides(sides: int) -> int:
    if sides not in (1, 2):
        raise ValueError("should be 1 or 2")
    return sides


def _margin(ratio: float) -> float:
    if ratio <= 0 or ratio == 1:
        raise ValueError("should be a hazard ratio above 0 and other than 1, such as 1.25")
    return ratio


def _event_name(name: str) -> str:
    """Refuse an endpoint, since a lower rate of survival would be read as its opposite."""
    if re.search(r"^time to |\bsurvival$|^(os|pfs|dfs|efs|rfs)$", name, re.IGNORECASE):
        raise ValueError(f'"{name}" names the endpoint. Name the event that ends it, such as death')
    return name


def as_pairs(typed: object) -> object:
    """One pair may stand alone, as one value may for any other list."""
    if isinstance(typed, list) and typed and not any(isinstance(k, list | tuple) for k in typed):
        typed = [typed]
    if not isinstance(typed, list) or any(
        not isinstance(pair, list | tuple) or len(pair) != 2 for pair in typed
    ):
        raise ValueError("should be pairs of rho and gamma, as in [[0, 1], [1, 1]]")
    return typed


_Count = Annotated[int, Field(ge=1, le=limits.MOST_ROWS)]
_Power = Annotated[float, Field(ge=0, le=limits.MOST_POWER)]
_TwoPowers = Annotated[list[_Power], Field(min_length=2, max_length=2)]
Alpha = Annotated[
    float,
    AfterValidator(_alpha),
    Field(json_schema_extra={"minimum": LEAST_ALPHA, "maximum": MOST_ALPHA}),
]
Sides = Annotated[int, AfterValidator(_sides), Field(json_schema_extra={"enum": [1, 2]})]
Margin = Annotated[float, AfterValidator(_margin), Field(json_schema_extra={"exclusiveMinimum": 0})]
Primary = Annotated[
    Literal["logrank", "adjusted", "rmst", "maxcombo"],
    BeforeValidator(Spelling({"logrank": "logrank", "maxcombo": "maxcombo"})),
]
Spending = Annotated[
    Literal["obrien_fleming", "pocock"],
    BeforeValidator(Spelling(dict.fromkeys(("obrienfleming", "o'brienfleming"), "obrien_fleming"))),
]
EventName = Annotated[Text, AfterValidator(_event_name)]
Role = Annotated[Literal["primary", "secondary", "exploratory"], BeforeValidator(Spelling())]
Powers = Annotated[list[_TwoPowers], at_most(limits.MOST_IN_PROTOCOL), BeforeValidator(as_pairs)]
Periods = Annotated[list[Duration], at_most(limits.MOST_IN_PROTOCOL), BeforeValidator(as_list)]


class Interim(Settings):
    """The plan of a trial's looks at its data, of which this run is the latest."""

    planned_events: _Count
    earlier_events: Annotated[
        list[_Count], at_most(limits.MOST_IN_PROTOCOL), BeforeValidator(as_list)
    ] = []
    spending: Spending = "obrien_fleming"
    final: bool = False

    def is_last(self, events: float) -> bool:
        """Whether a look with this many events spends all the alpha that is left."""
        return self.final or events >= self.planned_events

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        earlier = self.earlier_events
        refuse_broken(
            (
                any(a >= b for a, b in pairwise(earlier)),
                "each of earlier_events must be above the one before, since they are totals",
            ),
            (
                max(earlier, default=0) >= self.planned_events,
                "an earlier look had all the planned_events, so it left no alpha for this one",
            ),
        )
        return self


def implied_confidence(typed: dict[str, Any]) -> dict[str, float]:
    """The `confidence` that goes with `alpha` and `sided`, or nothing if either is invalid."""
    try:
        alpha, sided = _alpha(float(typed.get("alpha", USUAL_ALPHA))), int(typed.get("sided", 2))
        return {"confidence": round(1 - 2 * alpha / _sides(sided), 12)}
    except (TypeError, ValueError, OverflowError):
        return {}


def doubts(keys: "Analysis") -> Iterator[str]:
    """Settings that can be meant, but more often are a slip."""
    margin = keys.margin or 1
    if margin < 1 and not keys.good_event:
        yield (
            "A margin below 1 guards against a lower rate, which is worse only if the event is "
            "wanted. If it is, set good_event: true; if not, give a margin above 1."
        )
    if not 1 / WIDE_MARGIN < margin < WIDE_MARGIN:
        yield (
            f"The margin is a hazard ratio, and {margin:g} is a very wide one. For a rate that may "
            "be 25% higher, or 20% lower, it would be 1.25 or 0.8."
        )


def rules(keys: "Analysis") -> list[tuple[object, str]]:
    """For each rule, a condition that is true if it is broken, and what to say then."""
    margin, primary = keys.margin or 1, keys.primary
    comparing = {"primary": primary != "logrank", "margin": keys.margin, "interim": keys.interim}
    # Without either of these, nothing else in the settings says that the event is unwanted.
    unwanted = not keys.good_event and (keys.sided == 1 or "good_event" in keys.model_fields_set)
    in_categories = [name for name in keys.covariates if not keys.may_be_number(name)]
    return [
        *(
            (given and not keys.grouped, f"{key} needs group, the column to compare by")
            for key, given in comparing.items()
        ),
        (primary == "adjusted" and not keys.covariates, "primary: adjusted needs covariates"),
        (
            primary == "rmst" and not keys.rmst_horizon,
            "primary: rmst needs rmst_horizon, the time that the protocol fixed for it",
        ),
        (
            primary == "rmst" and keys.competing,
            "primary: rmst does not allow competing risks, with which there is no restricted mean",
        ),
        (
            primary == "rmst" and 0 < (keys.rmst_horizon or 0) <= (keys.from_time or 0),
            "rmst_horizon must come after from_time. Both count from time 0",
        ),
        (
            primary == "rmst" and keys.censor_at and (keys.rmst_horizon or 0) > keys.censor_at,
            "rmst_horizon is after censor_at, where follow-up ends",
        ),
        (primary == "maxcombo" and keys.sided == 1, "primary: maxcombo is two-sided. Remove sided"),
        (
            margin > 1 and keys.good_event,
            "with good_event a lower rate is the worse one, so margin must be below 1",
        ),
        (
            margin < 1 and unwanted,
            "a margin below 1 guards against a lower rate, so it needs good_event: true. If the "
            "event is unwanted, give a margin above 1",
        ),
        (
            keys.periods and keys.periods[0] <= (keys.from_time or 0),
            "periods must come after from_time. Both count from time 0",
        ),
        (
            keys.periods and keys.censor_at and keys.periods[-1] >= keys.censor_at,
            "periods must come before censor_at, where follow-up ends",
        ),
        *(
            (keys.variable(name).per, f'"{name}" is in categories, so per does not apply to it')
            for name in in_categories
        ),
    ]
