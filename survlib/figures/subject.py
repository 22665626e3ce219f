"""What an analysis's figures are drawn from."""

from dataclasses import dataclass

import numpy as np

from survlib import fonts
from survlib.analysis.estimates import denominator_note
from survlib.analysis.tables import Tables
from survlib.config import Analysis
from survlib.figures import scales
from survlib.figures.marks import TAIL_KEY
from survlib.figures.sheet import Key
from survlib.figures.style import Pen, group_pen


@dataclass(frozen=True)
class Subject:
    tables: Tables
    settings: Analysis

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
        return [self.key(group) for group in self.groups] if self.settings.group else []

    def thin_after(self, group: str) -> float:
        return self.tables.statistics.one("thin_after", group).estimate

    def tail_keys(self) -> list[Key]:
        """The key to the thin tail, if one is in view."""
        last = {g: self.tables.statistics.one("last_follow_up", g).estimate for g in self.groups}
        shown = any(self.thin_after(g) < min(last[g], self.tables.axis_end) for g in self.groups)
        return [TAIL_KEY] if shown else []

    def time_scale(self) -> scales.Scale:
        unit = self.tables.unit
        return scales.from_zero(f"Time ({unit})" if unit else "Time", self.tables.axis_end, unit)

    def km_scale(self) -> scales.Scale:
        return scales.percent(self.with_denominator("Survival"))

    def with_denominator(self, title: str) -> str:
        return f"{title}, {note}" if (note := denominator_note(self.settings)) else title

    def values(self, curve: str, column: str, end: float = np.inf) -> list[float]:
        """A column of every group's curve, up to `end`."""
        frames = (self.tables.curve(curve, group) for group in self.groups)
        return [v for f in frames if f is not None for v in f.loc[f["x"] <= end, column].dropna()]
