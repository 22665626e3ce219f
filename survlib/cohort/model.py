"""The clean cohort that every analysis starts from."""

from dataclasses import asdict, dataclass
from pathlib import Path

import pandas as pd

from survlib.stats.arrays import Flags, Floats, Ints
from survlib.store import load_frames, save_frames


@dataclass(frozen=True)
class RowCounts:
    """`missing` counts each row left out once, under the first of time, status and group.

    `missing_in` counts those that have a group again, by its name.
    """

    read: int
    selected: int
    missing: dict[str, int]
    missing_in: dict[str, int]


@dataclass(frozen=True)
class Cohort:
    """One entry a subject.

    `time` is in the report's unit, with near ties merged. `group` indexes `groups`, none of which
    is empty. `recruited` only orders the subjects, and is NaN where that is not known.
    """

    time: Floats
    event: Flags
    group: Ints
    recruited: Floats
    groups: list[str]
    reference: str
    rows: RowCounts
    sha256: str

    def save(self, path: Path) -> None:
        subjects = pd.DataFrame(
            {name: getattr(self, name) for name in ("time", "event", "group", "recruited")}
        )
        facts = {name: getattr(self, name) for name in ("groups", "reference", "sha256")}
        save_frames(path, {"subjects": subjects}, facts | {"rows": asdict(self.rows)})

    @classmethod
    def load(cls, path: Path) -> "Cohort":
        frames, facts = load_frames(path)
        arrays = {str(name): column.to_numpy() for name, column in frames["subjects"].items()}
        facts.update(arrays, rows=RowCounts(**facts["rows"]))
        return cls(**facts)
