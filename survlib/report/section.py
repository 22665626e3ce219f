"""One analysis as the report speaks of it."""

from dataclasses import dataclass

from survlib.analysis import numbers
from survlib.analysis.rows import Row, Statistics
from survlib.analysis.tables import Tables
from survlib.config import Analysis
from survlib.config.units import hazard_unit_name
from survlib.system import paths
from survlib.text.wording import in_quotes, series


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
        return self.total("events") > 0

    @property
    def competing(self) -> bool:
        return bool(self.settings.competing_values)

    @property
    def several_groups(self) -> bool:
        return len(self.groups) > 2

    @property
    def has_cox(self) -> bool:
        return bool(self.tables.compared or self.settings.covariates)

    @property
    def has_gray(self) -> bool:
        return any(row.known for row in self.statistics.all("gray"))

    @property
    def has_life_table(self) -> bool:
        return bool(self.settings.actuarial_interval) and not (
            self.settings.delayed or self.competing
        )

    @property
    def calibrated(self) -> bool:
        return bool(self.statistics.in_any_group("permutations"))

    @property
    def level(self) -> str:
        return numbers.level(self.settings.confidence)

    @property
    def ci(self) -> str:
        return numbers.interval_name(self.settings.confidence)

    @property
    def rate(self) -> str:
        return "cause-specific event rate" if self.competing else "event rate"

    @property
    def test_name(self) -> str:
        return "stratified log-rank" if self.settings.strata else "log-rank"

    @property
    def main_statistic(self) -> str:
        return "logrank_stratified" if self.settings.strata else "logrank"

    @property
    def origin(self) -> str:
        """The moment from which Λ and the restricted mean count, or nothing if it is 0."""
        time = sum(row.estimate for row in self.statistics.all("counted_from"))
        write = numbers.exact if self.settings.from_time else numbers.duration
        return self.moment(write(time)) if time else ""

    @property
    def horizon(self) -> str:
        write = numbers.exact if self.settings.rmst_horizon else numbers.duration
        return self.moment(write(self.statistics.one("rmst", self.groups[0]).time))

    def main_test(self, group: str = "") -> Row:
        """The one that gives the verdict on a group against the reference, or on all groups."""
        if not group:
            return self.statistics.one(self.main_statistic)
        return self.pair("logrank_holm" if self.several_groups else self.main_statistic, group)

    def main_ratio(self, group: str) -> Row:
        return self.pair(f"hazard_ratio{'_stratified' if self.settings.strata else ''}", group)

    def landmarks(self, group: str) -> list[Row]:
        return self.statistics.all("cumulative_incidence" if self.competing else "survival", group)

    def differences(self, group: str) -> list[Row]:
        return self.pairs(
            "incidence_difference" if self.competing else "survival_difference", group
        )

    def total(self, statistic: str) -> float:
        return sum(self.value(statistic, group) for group in self.groups)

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

    def span(self, span: Row) -> str:
        start, end = numbers.duration(span.lower), numbers.duration(span.upper)
        if start == end:
            return f"at {self.moment(end)}"
        if self.tables.unit:
            return f"from {start} to {self.with_unit(end)}"
        return f"from {self.moment(start)} to {end}"

    def against(self, group: str) -> str:
        return f"{group} against {self.tables.reference}"

    def titles(self, columns: list[str]) -> str:
        return series([in_quotes(self.settings.title_of(name)) for name in columns])

    def within(self, groups: list[str]) -> str:
        """To follow a statement about these groups: " in A and B", or nothing with no grouping."""
        return f" in {series(groups)}" if self.settings.group else ""

    def heading(self, group: str) -> str:
        """What to put above a group's rows, which is nothing with no grouping."""
        return group if self.settings.group else ""

    def csv(self, table: str) -> str:
        return paths.CSV.format(analysis=self.name, table=table)
