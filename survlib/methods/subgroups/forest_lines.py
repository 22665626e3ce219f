"""The subgroups' rows, gathered as the forest plot and its table list them."""

from dataclasses import dataclass
from typing import NamedTuple

from survlib.analysis import numbers
from survlib.analysis.rows import Row
from survlib.analysis.tables import Tables
from survlib.config import Analysis


class Tally(NamedTuple):
    events: float
    subjects: float

    def __str__(self) -> str:
        return "/".join(map(numbers.count, self))


@dataclass(frozen=True)
class Line:
    """One hazard ratio, with the events and subjects of its group and then of the reference."""

    ratio: Row
    counts: tuple[Tally, Tally]


@dataclass(frozen=True)
class Part:
    """One variable, or all subjects. Its lines are in order of level, then of group."""

    title: str
    lines: list[Line]
    interaction: Row | None = None

    @property
    def heading(self) -> str:
        if self.interaction is None:
            return self.title
        test = numbers.p_equals(self.interaction.p) if self.interaction.known else "not estimable"
        return f"{self.title} (interaction {test})"


def forest_parts(tables: Tables, settings: Analysis) -> list[Part]:
    statistics = tables.statistics

    def lines(variable: str, prefix: str) -> list[Line]:
        def counts(group: str) -> list[Tally]:
            events, subjects = (
                [row.estimate for row in statistics.of(variable, name, group)]
                for name in (f"{prefix}events", f"{prefix}subjects")
            )
            return list(map(Tally, events, subjects))

        def of(group: str) -> list[Line]:
            ratios = statistics.of(variable, "hazard_ratio", group, tables.reference)
            return list(
                map(Line, ratios, zip(counts(group), counts(tables.reference), strict=True))
            )

        return [line for level in zip(*map(of, tables.compared), strict=True) for line in level]

    return [Part("All subjects", lines("", ""))] + [
        Part(settings.title_of(name), lines(name, "subgroup_"), *statistics.of(name, "interaction"))
        for name in settings.subgroups
    ]
