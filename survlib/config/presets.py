"""The keys that a preset stands for, and which keys take the place of others."""

from typing import Any

ADTTE = {"time": "AVAL", "censor": "CNSR", "group": "TRTP", "id": "USUBJID"}
ENDPOINT_COLUMN, ENDPOINT_TITLE_COLUMN, UNIT_COLUMN = "PARAMCD", "PARAM", "AVALU"
REASON_COLUMN = "EVNTDESC"
ORIGIN_COLUMN = "STARTDT"

# Each way to tell events from censorings, with the keys that go with it.
_VALUES = ("event_values", "censor_values", "competing_values")
_TIMES = ("event_times", "competing_times", "censor_times")
STATUS_KEYS = {
    "event": ("event", *_VALUES),
    "censor": ("censor",),
    "no_censoring": ("no_censoring",),
    "censor_mark": ("censor_mark",),
    "event_count": ("event_count", "censor_count"),
    "event_times": _TIMES,
    "group_columns": ("group_columns", *_VALUES),
}
_OF_STATUS = {key for keys in STATUS_KEYS.values() for key in keys}

# Setting a key drops these from what is inherited, since they give the same thing another way.
# `unit`, `cutoff` and `count` are not here: to drop one unasked would change the numbers.
_REPLACES = {key: _OF_STATUS - set(own) for key, own in STATUS_KEYS.items()}
_REPLACES["no_censoring"] -= {"event_times", "competing_times"}
_REPLACES["event_times"] |= {"time", "end"}
_REPLACES["group_columns"] |= {"group"}
_REPLACES |= {
    "time": {"start", "end", "inclusive", *_TIMES},
    "start": {"time"},
    "end": set(_TIMES),
    "group": {"group_columns"},
}
_OF_A_PRESET = {"time", *_OF_STATUS}
_SWITCHED_OFF = ("false", "no", "off", "n", "f", "0")


def inherit(inherited: dict[Any, Any], own: dict[Any, Any]) -> dict[Any, Any]:
    """Lay `own` keys over the `inherited` ones, dropping any that they take the place of."""
    given = {key for key in _REPLACES if own.get(key)}
    if str(own.get("no_censoring")).strip().lower() in _SWITCHED_OFF:
        given.discard("no_censoring")
    dropped = {rival for key in given for rival in _REPLACES[key]}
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
