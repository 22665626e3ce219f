"""What a preset's file says of the event, the time origin and the population."""

from survlib.cohort.interpret import vocabulary
from survlib.cohort.read import column_titles
from survlib.cohort.shape.rows import Rows
from survlib.config import Analysis
from survlib.config.presets import (
    ENDPOINT_COLUMN,
    ENDPOINT_TITLE_COLUMN,
    ORIGIN_COLUMN,
    preset_keys,
)
from survlib.config.value_types import plain_name


def stated_words(rows: Rows, settings: Analysis) -> dict[str, str]:
    """Those of `event_name`, `time_origin` and `population` that are certain for these rows."""
    if not settings.preset:
        return {}
    keys = preset_keys(settings.preset, settings.endpoint)
    event = origin = ""
    if [name.upper() for name in settings.time] == [keys["time"]]:
        if settings.preset == "cbioportal":
            event = vocabulary.event_of_portal(settings.endpoint or "OS")
        elif parameter := _parameter(rows):
            event = vocabulary.event_of_parameter(*parameter)
            origin = vocabulary.origin_of_parameter(*parameter, _start_label(rows))
    found = {
        "event_name": event if _status_is_presets(settings, keys) else "",
        "time_origin": origin,
        "population": _population(settings),
    }
    return {key: text for key, text in found.items() if text}


def _status_is_presets(settings: Analysis, keys: dict[str, str]) -> bool:
    own = {"event": settings.event, "censor": settings.censor}
    recoded = settings.event_values or settings.censor_values or settings.competing_values
    return not recoded and all((own[key] or "").upper() == keys.get(key, "") for key in own)


def _parameter(rows: Rows) -> tuple[str, str] | None:
    """The code and title that all the rows share, of which either may be empty. Or None."""
    codes, titles = (
        list(rows.column(name).counts()) if rows.source.has(name) else [""]
        for name in (ENDPOINT_COLUMN, ENDPOINT_TITLE_COLUMN)
    )
    return (codes[0], titles[0]) if len(codes) == len(titles) == 1 else None


def _start_label(rows: Rows) -> str:
    """The label of STARTDT, if every file gives it the same one."""
    labels = {table.captions.get(plain_name(ORIGIN_COLUMN), "") for table in rows.source.stacked}
    return labels.pop() if len(labels) == 1 else ""


def _population(settings: Analysis) -> str:
    """The population whose flag `where` selects. Any other choice of subjects leaves a part."""
    conditions = [
        (name, wanted)
        for name, wanted in settings.where.items()
        if name.upper() not in (ENDPOINT_COLUMN, ENDPOINT_TITLE_COLUMN)
        and not column_titles.is_record_flag(name)
    ]
    match conditions:
        case [(flag, list(values))] if all(map(vocabulary.is_flagged, values)):
            return vocabulary.population_flagged(flag)
    return ""
