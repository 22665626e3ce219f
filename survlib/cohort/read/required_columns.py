"""The columns that an analysis needs, and finding them in a header."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from survlib.cohort.read import date_text
from survlib.cohort.read.cells import tidy
from survlib.config import Analysis
from survlib.config.presets import ENDPOINT_COLUMN, ENDPOINT_TITLE_COLUMN, UNIT_COLUMN, preset_keys
from survlib.config.value_types import plain_name
from survlib.text.errors import quoted, suggestion

# Without the column of `id`, the first of these that a file has is looked at, to warn of repeats.
SUBJECT_COLUMNS = (
    *("USUBJID", "SUBJID", "subject_id", "subject id", "subject"),
    *("patient_id", "patient id", "patid", "patient", "id"),
)
_NAMING_COLUMNS = (
    *("variables", "time", "start", "end", "entry", "event", "censor", "group", "recruited", "id"),
    *("strata", "covariates", "subgroups", "where"),
)
_DIGITS = re.compile(r"\d[\d.,/: -]*")


@dataclass(frozen=True)
class LocatedColumns:
    """Where an analysis's columns are in a header.

    `positions` is by the name that the settings use. `problems` are about the other columns.
    """

    positions: dict[str, int]
    problems: list[str]


class RequiredColumns:
    """The columns that an analysis's settings require, and those that it reads if present."""

    def __init__(self, settings: Analysis) -> None:
        self._timing = [settings.start] if settings.start else settings.time
        self._status = settings.status
        self._optional = [ENDPOINT_COLUMN, *([UNIT_COLUMN] if settings.unit_is_in_the_file else [])]
        self._optional += [ENDPOINT_TITLE_COLUMN] if settings.preset == "adtte" else []
        # Each column that must be there, and the key that names it.
        self.required = {
            column: key for key in _NAMING_COLUMNS for column in _listed(getattr(settings, key))
        }
        if settings.preset == "adtte" and settings.endpoint:
            self.required[ENDPOINT_COLUMN] = "endpoint"
        if settings.id and settings.id == preset_keys(settings.preset, None).get("id"):
            self._optional.append(settings.id)
            if self.required[settings.id] == "id":
                del self.required[settings.id]
        self._spare = () if settings.id in self.required else SUBJECT_COLUMNS

    def count_in(self, header: Sequence[str]) -> int:
        """How many of the required columns a header has."""
        titles = set(map(_plain, header))
        return sum(_plain(name) in titles for name in self.required)

    def locate(self, header: Sequence[str]) -> LocatedColumns:
        places: dict[str, list[int]] = {}
        for position, title in enumerate(header):
            places.setdefault(_plain(title), []).append(position)
        positions, problems = {}, []
        for name in (*self.required, *self._optional):
            key = f"{self.required[name]}: " if name in self.required else ""
            match places.get(_plain(name), []):
                case [position]:
                    positions[name] = position
                case [_, *_] as several:
                    problems.append(
                        f"{key}{len(several)} columns are named {quoted(name)}. Rename all but one."
                    )
                case _ if name in self.required:
                    nearest = suggestion(name, filter(None, map(tidy, header)))
                    problems.append(f"{key}there is no column {quoted(name)}. {nearest}")
        spare = [name for name in self._spare if len(places.get(_plain(name), [])) == 1]
        return LocatedColumns(
            {name: places[_plain(name)][0] for name in spare[:1]} | positions, problems
        )

    def looks_like_data(self, cells: Sequence[str], positions: dict[str, int]) -> bool:
        """Whether a row has a time and a status where the header would have them."""

        def cell(name: str) -> str:
            position = positions.get(name, len(cells))
            return tidy(cells[position]) if position < len(cells) else ""

        times = [cell(name) for name in self._timing]
        timed = any(_DIGITS.fullmatch(t) or date_text.starts_with_date(t) for t in times)
        return timed and bool(cell(self._status))


def is_subject_column(title: str) -> bool:
    return _plain(title) in map(_plain, SUBJECT_COLUMNS)


def _listed(columns: str | Iterable[str] | None) -> Iterable[str]:
    return [columns] if isinstance(columns, str) else columns or []


def _plain(title: str) -> str:
    return plain_name(tidy(title))
