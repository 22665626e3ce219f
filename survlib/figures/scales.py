"""The axes' ranges, round ticks and labels."""

from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np
from matplotlib.axes import Axes

from survlib.figures.sheet import text_width
from survlib.stats.arrays import Floats
from survlib.ticks import round_step, round_ticks
from survlib.units import Unit

LABEL_GAP = 2.5


@dataclass(frozen=True)
class Scale:
    title: str
    low: float
    high: float
    ticks: Floats
    factor: float = 1
    unit: Unit | None = None

    @property
    def labels(self) -> list[str]:
        """All with the same number of decimals, but for 0."""
        values = self.ticks * self.factor
        decimals = max(len(tick_label(value).partition(".")[2]) for value in values)
        return [f"{value:,.{decimals}f}".replace("-", "−") if value else "0" for value in values]

    @property
    def label_width(self) -> float:
        return max(map(text_width, self.labels))

    def fitted(self, length: float) -> "Scale":
        """With a wider round step, if the labels would crowd in this length."""
        scale = self
        while (steps := len(scale.ticks) - 1) > 1:
            if length * scale.ticks[1] / self.high >= scale.label_width + LABEL_GAP:
                break
            scale = replace(self, ticks=round_ticks(self.high, self.unit, most=steps - 1))
        return scale

    def along_x(self, axes: Axes) -> None:
        axes.set_xticks(self.ticks, self.labels)
        axes.set_xlim(self.low, self.high)

    def along_y(self, axes: Axes, *, labelled: bool) -> None:
        axes.set_yticks(self.ticks, self.labels if labelled else [])
        margin = 0.02 * (self.high - self.low)  # so that a line along the edge is whole
        axes.set_ylim(self.low - margin, self.high + margin)
        axes.grid(axis="y")


def tick_label(value: float) -> str:
    return f"{Decimal(f'{value:.10g}'):,f}"


def from_zero(title: str, end: float, unit: Unit | None = None, most: int = 10) -> Scale:
    """For the horizontal axis, which ends just after the data."""
    end = end or 1.0
    return Scale(title, 0, 1.01 * end, round_ticks(end, unit, most), unit=unit)


def covering(title: str, low: float, high: float, least_step: float = 0) -> Scale:
    """For the vertical axis, which holds 0 and these values and ends on a round one."""
    low, high = min(low, 0), max(high, 0)
    high = high if high > low else 1
    step = max(round_step(high - low, None, most=5), least_step)
    ticks = step * np.arange(np.floor(low / step + 1e-9), np.ceil(high / step - 1e-9) + 1)
    return Scale(title, ticks[0], ticks[-1], ticks)


def percent(title: str) -> Scale:
    return Scale(f"{title} (%)", 0, 1, np.linspace(0, 1, 6), factor=100)
