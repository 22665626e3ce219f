"""Units of time."""

from typing import Literal

Unit = Literal["minutes", "hours", "days", "weeks", "months", "years"]

CLOCK_UNITS = frozenset(("minutes", "hours"))
DAYS: dict[Unit, float] = {
    "minutes": 1 / 1440,
    "hours": 1 / 24,
    "days": 1,
    "weeks": 7,
    "months": 365.25 / 12,
    "years": 365.25,
}
_SPELLINGS: dict[Unit, str] = {
    "minutes": "minute min",
    "hours": "hour hr h",
    "days": "day d",
    "weeks": "week wk w",
    "months": "month mon mth mo",
    "years": "year yr y",
}


def unit_named(word: str) -> Unit | None:
    """The unit that a lower-case word names, such as months, month or mo. Else None."""
    singular = word.removesuffix("s") if len(word) > 2 else word
    return next((unit for unit, words in _SPELLINGS.items() if singular in words.split()), None)


def patient_time_name(unit: Unit | None) -> str:
    return f"Patient-{unit or 'time'}"


def hazard_unit_name(unit: Unit | None) -> str:
    return f"per patient-{unit.removesuffix('s')}" if unit else "per unit of patient-time"
