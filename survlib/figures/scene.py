"""What an analysis's figures are drawn from."""

from dataclasses import dataclass

import numpy as np

from survlib.analysis.tables import Tables
from survlib.config import Analysis
from survlib.figures import scales
from survlib.figures.marks import TAIL_KEY
from survlib.figures.sheet import Key
from survlib.figures.style import Pen, group_pen
from survlib.text import fonts


@dataclass(frozen=True)
class Scene:
    """An analysis's tables and settings, with the pens, keys and time axis of its figures."""

    tables: Tables
    settings: Analysis

    @classmethod
    def of(cls, tables: Tables, settings: Analysis) -> "Scene":
        return cls(tables.for_reading(settings), settings)

    @property
    def groups(self) -> list[str]:
        return self.tables.groups

    def pen(self, group: str) -> Pen:
        # By its place in `labels`, a group looks the same in an analysis that leaves others out.
        order = list(dict.fromkeys(self.settings.labels.values())) or self.groups
        return group_pen(order.index(group))

    def key(self, group: str) -> Key:
        return Key(group, self.pen(group), weight=fonts.BOLD)

    def group_keys(self) -> list[Key]:
        return [self.key(group) for group in self.groups] if self.settings.grouped else []

    def solid(self, *groups: str) -> tuple[float, float]:
        """The times between which each of these groups has enough at risk."""
        rows = self.tables.statistics.all
        heads = [row.estimate for group in groups for row in rows("thin_before", group)]
        tails = [row.estimate for group in groups for row in rows("thin_after", group)]
        return max(heads, default=0), min(tails)

    def tail_keys(self) -> list[Key]:
        """The legend's entry for the faint ends of curves, if any is in view."""
        for group in self.groups:
            (begin, end), (first, last) = self.solid(group), self.tables.followed(group)
            if begin > first or end < min(last, self.tables.axis_end):
                return [TAIL_KEY]
        return []

    def time_scale(self) -> scales.Scale:
        tables = self.tables
        title = f"Time ({tables.unit})" if tables.unit else "Time"
        return scales.reaching(title, tables.axis_end, tables.unit, start=tables.axis_start)

    def values(self, curve: str, column: str, end: float = np.inf) -> list[float]:
        """A column of every group's curve, up to `end`."""
        frames = (f for group in self.groups if (f := self.tables.curve(curve, group)) is not None)
        shown = (frame[column].to_numpy()[frame["x"].to_numpy() <= end] for frame in frames)
        return [value for own in shown for value in own[~np.isnan(own)].tolist()]
