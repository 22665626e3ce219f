"""The axes' ranges, round ticks and labels."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

import numpy as np
from matplotlib.axes import Axes

from survlib.analysis.ticks import OVERRUN, round_step, round_ticks
from survlib.config.units import Unit
from survlib.figures.artists import Ticks
from survlib.figures.sheet import text_width
from survlib.figures.style import LINE_HEIGHT
from survlib.stats.arrays import Floats

LABEL_GAP = 2.5
LOG_TICKS = ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3))  # in each decade
LOG_OVERHANG = 6.0  # room for half of a label at the end of a logarithmic axis


@dataclass(frozen=True)
class Scale:
    """An axis's title, limits and ticks, in data coordinates.

    A tick's label is its value times `factor` (100 for percentages), unless `names` gives the
    labels. On a logarithmic scale it does, and `low`, `high` and `ticks` are logarithms. `unit` is
    the unit of time in which ticks should be round. `short_title` is for an axis that has no room
    for the title.
    """

    title: str
    low: float
    high: float
    ticks: Floats
    factor: float = 1
    unit: Unit | None = None
    names: tuple[str, ...] = ()
    short_title: str = ""

    @cached_property
    def labels(self) -> list[str]:
        """The ticks' labels, with equal decimals except for 0 and the first of a scale above 0."""
        if self.names:
            return list(self.names)
        values = self.ticks * self.factor
        start = [tick_label(values[0])] if self.low > 0 else []
        values = values[len(start) :]
        decimals = max((len(tick_label(value).partition(".")[2]) for value in values), default=0)
        return start + [f"{v:,.{decimals}f}".replace("-", "−") if v else "0" for v in values]

    @cached_property
    def label_width(self) -> float:
        """The widest label's width, in millimetres."""
        return max(map(text_width, self.labels))

    def share(self, value: float) -> float:
        """How far along the axis `value` lies, from 0 at `low` to 1 at `high`."""
        return (value - self.low) / (self.high - self.low)

    def fits(self, length: float) -> bool:
        """Whether the labels stay apart on a horizontal axis `length` mm long."""
        closest = np.diff(self.ticks).min(initial=np.inf) / (self.high - self.low)
        return bool(length * closest >= self.label_width + LABEL_GAP)

    def fitted(self, length: float) -> "Scale":
        """This scale, with fewer round ticks or its short title if `length` mm is too little."""
        scale = self
        for most in range(len(self.ticks) - 2, 0, -1):
            if not scale.fits(length):
                scale = replace(self, ticks=round_ticks(self.high, self.unit, most, self.low))
        crowded = self.short_title and text_width(self.title) > length
        return replace(scale, title=self.short_title) if crowded else scale

    def within(self, height: float) -> "Scale":
        """This scale, with fewer ticks if an upright axis of `height` mm cannot label them all."""
        gap = np.diff(self.ticks).min(initial=np.inf) / (self.high - self.low) * height
        if (stride := math.ceil((LINE_HEIGHT + 0.8) / gap)) <= 1:
            return self
        return replace(self, ticks=self.ticks[::stride], names=tuple(self.labels[::stride]))

    def along_x(self, axes: Axes) -> None:
        """Give `axes` these horizontal limits, and labelled ticks along the bottom."""
        Ticks(axes, "bottom", self.ticks).add_labels(self.labels)
        axes.set_xlim(self.low, self.high)

    def along_y(self, axes: Axes, *, labelled: bool) -> None:
        """Give `axes` these vertical limits, with ticks on the left and grid lines."""
        ticks = Ticks(axes, "left", self.ticks, grid=True)
        if labelled:
            ticks.add_labels(self.labels)
        margin = 0.02 * (self.high - self.low)  # so that a line along the edge is whole
        axes.set_ylim(self.low - margin, self.high + margin)


def tick_label(value: float) -> str:
    """A number to ten significant digits at most, with commas and no exponent: 12,500 or 0.25."""
    return f"{Decimal(f'{value:.10g}'):,f}"


def reaching(
    title: str, end: float, unit: Unit | None = None, most: int = 10, start: float = 0
) -> Scale:
    """A horizontal scale from `start` to just past `end`, in up to `most` round steps."""
    end = end or 1.0
    ticks = round_ticks(end, unit, most, start)
    return Scale(title, start, start + OVERRUN * (end - start), ticks, unit=unit)


def logarithmic(title: str, low: float, high: float, length: float) -> Scale:
    """A horizontal scale between two logarithms, with as many round ticks as fit `length` mm."""
    margin = 0.01 * (high - low) or 1
    low, high = low - margin, high + margin
    least, most = np.exp([low, high])
    decades = 10.0 ** np.arange(np.floor(np.log10(least)), np.log10(most))
    choices = [np.outer(decades, leading).ravel() for leading in LOG_TICKS]
    choices += [decades[np.round(np.log10(decades)) % stride == 0] for stride in (1, 2, 5, 20, 100)]
    if most < 4 * least:
        steps = (round_step(most - least, None, count) for count in (8, 5, 3, 2))
        choices = [step * np.arange(least // step, most // step + 1) for step in steps] + choices
    for values in choices:
        if len(inside := values[(least <= values) & (values <= most)]):
            names = tuple(map(tick_label, inside))
            scale = Scale(title, low, high, np.log(inside), names=names)
            if scale.fits(length):
                break
    return scale


def covering(title: str, low: float, high: float, least_step: float = 0) -> Scale:
    """A vertical scale that includes 0, `low` and `high`, and has a round tick at each end."""
    low, high = min(low, 0), max(high, 0)
    high = high if high > low else 1
    step = max(round_step(high - low, None, most=5), least_step)
    ticks = step * np.arange(np.floor(low / step + 1e-9), np.ceil(high / step - 1e-9) + 1)
    return Scale(title, ticks[0], ticks[-1], ticks)


def percent(title: str) -> Scale:
    """A scale for proportions from 0 to 1, labelled as percentages."""
    return Scale(f"{title} (%)", 0, 1, np.linspace(0, 1, 6), factor=100)


def percent_between(title: str, low: float, high: float) -> Scale:
    """The same from `low` to `high`, with a tick at each of those and round ones between."""
    step = round_step(high - low, None, most=6)
    between = np.arange(math.ceil(low / step + 0.6), math.floor(high / step - 0.6) + 1)
    ticks = np.array([low, *(step * between), high])
    names = [tick_label(100 * tick) for tick in ticks]
    decimals = max(len(name.partition(".")[2]) for name in names)
    labels = tuple(f"{100 * tick:.{decimals}f}" if tick else "0" for tick in ticks)
    return replace(percent(title), low=low, high=high, ticks=ticks, names=labels)
