"""The keys that a preset stands for, and which keys take the place of others."""

from typing import Any

ADTTE = {"time": "AVAL", "censor": "CNSR", "group": "TRTP", "id": "USUBJID"}
ENDPOINT_COLUMN, ENDPOINT_TITLE_COLUMN, UNIT_COLUMN = "PARAMCD", "PARAM", "AVALU"

# Two ways of giving one thing. Setting either drops the other from what is inherited. `unit` and
# `cutoff` are not here: to drop one unasked would change the numbers.
_RIVALS = (
    ({"time"}, {"start", "end", "inclusive"}),
    ({"censor"}, {"event", "event_values", "censor_values"}),
)
_OF_A_PRESET = ("time", "censor", "event", "event_values", "censor_values")


def inherit(inherited: dict[Any, Any], own: dict[Any, Any]) -> dict[Any, Any]:
    dropped = set(_OF_A_PRESET) if own.get("preset") else set()
    for one, other in _RIVALS:
        for these, those in ((one, other), (other, one)):
            if any(own.get(key) for key in these & {"time", "start", "censor", "event"}):
                dropped |= those
    return {key: value for key, value in inherited.items() if key not in dropped} | own


def preset_keys(preset: object, endpoint: object) -> dict[str, str]:
    if preset == "adtte":
        return ADTTE
    if preset == "cbioportal":
        name = str(endpoint or "OS").strip().upper()
        return {"time": f"{name}_MONTHS", "event": f"{name}_STATUS", "id": "PATIENT_ID"}
    return {}
