"""Units of time."""

from typing import Literal

Unit = Literal["days", "weeks", "months", "years"]

DAYS: dict[Unit, float] = {"days": 1, "weeks": 7, "months": 365.25 / 12, "years": 365.25}


def patient_time_name(unit: Unit | None) -> str:
    return f"Patient-{unit or 'time'}"


def hazard_unit_name(unit: Unit | None) -> str:
    return f"per patient-{unit.removesuffix('s')}" if unit else "per unit of patient-time"
