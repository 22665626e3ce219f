"""What an analysis's figures are drawn from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from survlib.analysis.tables import Tables
from survlib.analysis.words import Words
from survlib.config import Analysis
from survlib.figures import scales
from survlib.figures.colours import chosen_colours
from survlib.figures.marks import TAIL_KEY
from survlib.figures.sheet import Key, text_width
from survlib.figures.style import COLOURS, Pen, group_pen
from survlib.text import fonts

LONGEST_X_TITLE, LONGEST_Y_TITLE = 100, 46  # mm


def can_be_title(text: str, room: float) -> bool:
    """Whether users' words fit along an axis, where only the report's own font can be set."""
    return text.isprintable() and fonts.has_all(text) and text_width(text) <= room


@dataclass(frozen=True)
class Scene:
    """An analysis's tables and settings, with the pens, keys and time axis of its figures."""

    tables: Tables
    settings: Analysis
    codes: tuple[str, ...] = ()  # each group's name before `Tables.for_reading`
    shared_order: tuple[str, ...] = ()  # of the groups of all the panels that this is one of

    @classmethod
    def of(cls, tables: Tables, settings: Analysis) -> "Scene":
        return cls(tables.for_reading(settings), settings, tuple(tables.groups))

    @property
    def groups(self) -> list[str]:
        return self.tables.groups

    @property
    def spellings(self) -> dict[str, str]:
        """The group that each name stands for."""
        codes = dict(zip(self.codes, self.groups, strict=False))
        return codes | {group: group for group in self.groups}

    def pen(self, group: str) -> Pen:
        return self._pens[group]

    @property
    def pen_order(self) -> list[str]:
        """By its place here, a group looks the same in an analysis that leaves others out."""
        return list(
            dict.fromkeys(self.shared_order or self.settings.labels.values() or self.groups)
        )

    @cached_property
    def _pens(self) -> dict[str, Pen]:
        pens = {group: group_pen(place) for place, group in enumerate(self.pen_order)}
        chosen = chosen_colours(self.settings, self.spellings)
        colours = {group: chosen.get(group, pen.colour) for group, pen in pens.items()}
        spare = (colour for colour in COLOURS if colour not in colours.values())
        for group, colour in colours.items():
            if group not in chosen and colour in chosen.values():  # another group has taken it
                colours[group] = next(spare, colour)
        return {group: replace(pen, colour=colours[group]) for group, pen in pens.items()}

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
        tables, unit = self.tables, f" ({self.tables.unit})" if self.tables.unit else ""
        scale = scales.reaching(
            f"Time{unit}", tables.axis_end, tables.unit, start=tables.axis_start
        )
        title = f"Time since {self.words.time_origin}{unit}"
        if self.words.time_origin and can_be_title(title, LONGEST_X_TITLE):
            return replace(scale, title=title, short_title=scale.title)
        return scale

    @property
    def words(self) -> Words:
        return Words.of(self.settings, self.tables.account)

    def values(self, curve: str, column: str, end: float = np.inf) -> list[float]:
        """A column of every group's curve, up to `end`."""
        frames = (f for group in self.groups if (f := self.tables.curve(curve, group)) is not None)
        shown = (frame[column].to_numpy()[frame["x"].to_numpy() <= end] for frame in frames)
        return [value for own in shown for value in own[~np.isnan(own)].tolist()]


def with_shared_pens(scenes: Sequence[Scene]) -> list[Scene]:
    """The scenes of one figure's panels, in all of which a group has the same pen."""
    order = tuple(group for scene in scenes for group in scene.pen_order)
    return [replace(scene, shared_order=order) for scene in scenes]
