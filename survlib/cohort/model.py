"""The clean cohort that every analysis starts from."""

from dataclasses import asdict, dataclass
from pathlib import Path

import pandas as pd

from survlib.cohort.account import Account
from survlib.stats.arrays import Flags, Floats, Ints
from survlib.store import load_frames, save_frames
from survlib.units import Unit


@dataclass(frozen=True)
class Cohort:
    """One entry a subject.

    `time` is in `unit`, the report's, with near ties merged. `group` indexes `groups`, none of
    which is empty. `recruited` only orders the subjects, and is NaN where that is not known.
    """

    time: Floats
    event: Flags
    group: Ints
    recruited: Floats
    groups: list[str]
    reference: str
    unit: Unit | None
    account: Account

    def save(self, path: Path) -> None:
        subjects = pd.DataFrame(
            {name: getattr(self, name) for name in ("time", "event", "group", "recruited")}
        )
        facts = {name: getattr(self, name) for name in ("groups", "reference", "unit")}
        save_frames(path, {"subjects": subjects}, facts | {"account": asdict(self.account)})

    @classmethod
    def load(cls, path: Path) -> "Cohort":
        frames, facts = load_frames(path)
        arrays = {str(name): column.to_numpy() for name, column in frames["subjects"].items()}
        facts.update(arrays, account=Account.from_json(facts["account"]))
        return cls(**facts)
