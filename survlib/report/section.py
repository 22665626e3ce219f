"""One analysis as the report speaks of it."""

from dataclasses import dataclass

from survlib import paths
from survlib.analysis import numbers
from survlib.analysis.rows import Row, Statistics
from survlib.analysis.tables import Tables
from survlib.config import Analysis
from survlib.units import hazard_unit_name
from survlib.wording import series


@dataclass(frozen=True)
class Section:
    name: str
    number: int
    settings: Analysis
    tables: Tables

    @property
    def title(self) -> str:
        return self.settings.title or self.name

    @property
    def statistics(self) -> Statistics:
        return self.tables.statistics

    @property
    def groups(self) -> list[str]:
        return self.tables.groups

    @property
    def in_unit(self) -> str:
        """To follow a heading: " (weeks)", or nothing when the unit is not known."""
        return f" ({unit})" if (unit := self.tables.unit) else ""

    @property
    def hazard_unit(self) -> str:
        return hazard_unit_name(self.tables.unit)

    @property
    def has_events(self) -> bool:
        return any(self.value("events", group) for group in self.groups)

    def value(self, statistic: str, group: str = "") -> float:
        return self.statistics.one(statistic, group).estimate

    def pair(self, statistic: str, group: str) -> Row:
        return self.statistics.one(statistic, group, self.tables.reference)

    def pairs(self, statistic: str, group: str) -> list[Row]:
        return self.statistics.all(statistic, group, self.tables.reference)

    def with_unit(self, time: str) -> str:
        unit = self.tables.unit
        if unit is None:
            return time
        return f"{time}{numbers.NBSP}{unit.removesuffix('s') if time == '1' else unit}"

    def moment(self, time: str) -> str:
        """To follow "at" or "from": "5 years", or "time 5" when the unit is not known."""
        return self.with_unit(time) if self.tables.unit else f"time{numbers.NBSP}{time}"

    def within(self, groups: list[str]) -> str:
        """To follow a statement about these groups: " in A and B", or nothing with no grouping."""
        return f" in {series(groups)}" if self.settings.group else ""

    def heading(self, group: str) -> str:
        """What to put above a group's rows, which is nothing with no grouping."""
        return group if self.settings.group else ""

    def csv(self, table: str) -> str:
        return paths.CSV.format(analysis=self.name, table=table)
