"""The subgroups' rows, gathered as the forest plot and its table list them."""

from dataclasses import dataclass

from survlib.analysis.rows import Row
from survlib.analysis.tables import Tables
from survlib.config import Analysis


@dataclass(frozen=True)
class Arm:
    """One group within a subgroup. With competing risks it has no `median`."""

    group: str
    events: float
    subjects: float
    median: Row | None = None


@dataclass(frozen=True)
class Line:
    """One hazard ratio, with the two arms that it compares."""

    ratio: Row
    arm: Arm
    reference: Arm


@dataclass(frozen=True)
class Part:
    """One variable, or all subjects. Each of its `levels` has a line for each compared group."""

    title: str
    levels: list[tuple[Line, ...]]
    interaction: Row | None = None

    @property
    def lines(self) -> list[Line]:
        return [line for level in self.levels for line in level]


def forest_parts(tables: Tables, settings: Analysis) -> list[Part]:
    statistics = tables.statistics

    def levels(variable: str, prefix: str) -> list[tuple[Line, ...]]:
        def arms(group: str) -> list[Arm]:
            events, subjects, medians = (
                statistics.of(variable, prefix + name, group)
                for name in ("events", "subjects", "median")
            )
            return [
                Arm(group, events[k].estimate, size.estimate, medians[k] if medians else None)
                for k, size in enumerate(subjects)
            ]

        def lines(group: str) -> list[Line]:
            ratios = statistics.of(variable, "hazard_ratio", group, tables.reference)
            return list(map(Line, ratios, arms(group), arms(tables.reference)))

        return list(zip(*map(lines, tables.compared), strict=True))

    return [Part("All subjects", levels("", ""))] + [
        Part(
            settings.title_of(name), levels(name, "subgroup_"), *statistics.of(name, "interaction")
        )
        for name in settings.subgroups
    ]
