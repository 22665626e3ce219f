"""An analysis's finished tables: all that the figures and the report may draw on."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pandas as pd

from survlib.analysis.rows import Statistics
from survlib.store import load_frames, save_frames


@dataclass(frozen=True)
class Tables:
    """`frames` holds those of `paths.CSV_TABLES`, the counts at the ticks, and the curves."""

    frames: dict[str, pd.DataFrame]
    groups: list[str]
    reference: str
    axis_end: float
    sha256: str

    @property
    def compared(self) -> list[str]:
        return [group for group in self.groups if group != self.reference]

    @cached_property
    def statistics(self) -> Statistics:
        return Statistics(self.frames["statistics"])

    def of(self, table: str, group: str) -> pd.DataFrame:
        """A group's rows, of which it may have none."""
        frame = self.frames[table]
        return frame[frame["group"] == group]

    def curve(self, name: str, group: str) -> pd.DataFrame | None:
        """A group's curve, unless it has no model to draw that from."""
        table = f"curve-{name}"
        return rows if table in self.frames and len(rows := self.of(table, group)) else None

    def save(self, path: Path) -> None:
        names = ("groups", "reference", "axis_end", "sha256")
        save_frames(path, self.frames, {name: getattr(self, name) for name in names})

    @classmethod
    def load(cls, path: Path) -> "Tables":
        frames, facts = load_frames(path)
        return cls(frames, **facts)
