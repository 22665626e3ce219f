"""The keys that a preset stands for, and which keys take the place of others."""

from typing import Any

ADTTE = {"time": "AVAL", "censor": "CNSR", "group": "TRTP", "id": "USUBJID"}
ENDPOINT_COLUMN, ENDPOINT_TITLE_COLUMN, UNIT_COLUMN = "PARAMCD", "PARAM", "AVALU"

# Setting a key drops these from what is inherited, since they give the same thing another way.
# `unit` and `cutoff` are not here: to drop one unasked would change the numbers.
_BY_EVENT = ("event", "event_values", "censor_values", "competing_values")
_REPLACES = {
    "time": ("start", "end", "inclusive"),
    "start": ("time",),
    "event": ("censor",),
    "censor": _BY_EVENT,
}
_OF_A_PRESET = ("time", "censor", *_BY_EVENT)


def inherit(inherited: dict[Any, Any], own: dict[Any, Any]) -> dict[Any, Any]:
    """Lay `own` keys over the `inherited` ones, dropping any that they take the place of."""
    dropped = {rival for key, rivals in _REPLACES.items() if own.get(key) for rival in rivals}
    return {key: value for key, value in inherited.items() if key not in dropped} | own


def with_defaults(defaults: dict[Any, Any], own: dict[Any, Any]) -> dict[Any, Any]:
    """An analysis's keys, with those that it inherits from `defaults`.

    An analysis's own preset beats the columns in `defaults`.
    """
    if own.get("preset"):
        defaults = {key: value for key, value in defaults.items() if key not in _OF_A_PRESET}
    return inherit(defaults, own)


def preset_keys(preset: object, endpoint: object) -> dict[str, str]:
    if preset == "adtte":
        return ADTTE
    if preset == "cbioportal":
        name = str(endpoint or "OS").strip().upper()
        return {"time": f"{name}_MONTHS", "event": f"{name}_STATUS", "id": "PATIENT_ID"}
    return {}
