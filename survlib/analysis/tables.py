"""An analysis's finished tables: all that the figures and the report may draw on."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, fields, replace
from functools import cached_property
from pathlib import Path

import pandas as pd

from survlib.analysis.rows import Statistics
from survlib.cohort.account.model import Account
from survlib.cohort.read.cells import is_code
from survlib.config import Analysis
from survlib.config.units import Unit
from survlib.system.frame_files import SavedFrames, save_frames

MOST_ROWS_SHOWN = 30  # of a group's rows, in the report


@dataclass(frozen=True)
class Tables:
    """Everything that one analysis computed.

    `frames` holds the statistics, the other CSV files and the curves. `methods` names those that
    ran, `files_only` those that only write their files, and `left_out_cautions` are about
    those that could not take the data. `pairs` lists the groups that are compared with each
    `versus`.
    """

    frames: Mapping[str, pd.DataFrame]
    groups: list[str]
    reference: str
    pairs: dict[str, list[str]]
    axis_start: float
    axis_end: float
    unit: Unit | None
    account: Account
    methods: list[str]
    files_only: list[str]
    left_out_cautions: list[str]

    @property
    def compared(self) -> list[str]:
        return self.pairs[self.reference]

    @cached_property
    def views(self) -> list["Tables"]:
        """These tables, and with `all_pairs` a copy with each other `versus` for its reference."""
        return [self, *(replace(self, reference=name) for name in list(self.pairs)[1:])]

    @cached_property
    def statistics(self) -> Statistics:
        return Statistics.from_frames(self.frames)

    def of(self, table: str, group: str) -> pd.DataFrame:
        """A group's rows, of which it may have none."""
        if (table, group) not in self._of_groups:
            frame = self.frames[table]
            self._of_groups[table, group] = frame[frame["group"] == group]
        return self._of_groups[table, group]

    @cached_property
    def _of_groups(self) -> dict[tuple[str, str], pd.DataFrame]:
        return {}

    def curve(self, name: str, group: str) -> pd.DataFrame | None:
        """A group's curve, unless it has no model to draw that from."""
        table = f"curve-{name}"
        return rows if table in self.frames and len(rows := self.of(table, group)) else None

    def pair_curve(self, name: str, group: str) -> pd.DataFrame | None:
        """The curve that compares this group with the reference, if they have one."""
        rows = self.curve(name, group)
        own = None if rows is None else rows[rows["versus"] == self.reference]
        return own if own is not None and len(own) else None

    def followed(self, group: str) -> tuple[float, float]:
        """The times of a group's first entry and of its last follow-up."""
        frame, row = self.frames["followed"], self.groups.index(group)
        return float(frame["first"].iloc[row]), float(frame["last"].iloc[row])

    def abridged(self, long: Iterable[str]) -> "Tables":
        """A copy with only the ends of these tables, which is all that the report shows of them."""
        frames = dict(self.frames)
        for table in long:
            group = frames[table]["group"]  # whose rows are together
            inner = group.shift(MOST_ROWS_SHOWN) == group.shift(-MOST_ROWS_SHOWN)
            frames[table] = frames[table][~inner].reset_index(drop=True)
        return replace(self, frames=frames)

    def for_reading(self, settings: Analysis) -> "Tables":
        """A copy with bare codes and ranges named for their column: "sex = 0", "age <50"."""
        if settings.labels or not isinstance(column := settings.group, str):
            return self
        if (variable := settings.variable(column)).cuts and not variable.names:
            prefix = f"{column}\N{NO-BREAK SPACE}"
        elif all(map(is_code, self.groups)):
            prefix = f"{column}\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"
        else:
            return self

        def name(group: str) -> str:
            return group and prefix + group

        frames = {
            table: frame.assign(
                **{k: frame[k].map(name) for k in ("group", "versus") if k in frame}
            )
            for table, frame in self.frames.items()
        }
        groups = [name(group) for group in self.groups]
        pairs = {name(versus): [*map(name, own)] for versus, own in self.pairs.items()}
        reference = name(self.reference)
        return replace(self, frames=frames, groups=groups, reference=reference, pairs=pairs)

    def save(self, path: Path) -> None:
        facts = {own.name: getattr(self, own.name) for own in fields(self) if own.name != "frames"}
        save_frames(path, self.frames, facts | {"account": asdict(self.account)})

    @classmethod
    def load(cls, path: Path) -> "Tables":
        frames = SavedFrames(path)
        frames.facts.update(account=Account.from_json(frames.facts["account"]))
        return cls(frames, **frames.facts)
