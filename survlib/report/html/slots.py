"""HTML with gaps in it, so that a template is filled once, whatever then goes into the gaps."""

from collections.abc import Callable
from typing import NamedTuple

from markupsafe import Markup

# Users' text can hold neither of these, since its < is escaped.
_AROUND_SLOT = "<!-- slot -->"
FONTS_GO_HERE = "<!-- fonts -->"


def slot(name: str) -> Markup:
    """What a template prints in place of the thing with this name."""
    return Markup(_AROUND_SLOT + "{}" + _AROUND_SLOT).format(name)


class WithSlots(NamedTuple):
    """A filled template, as the stretches of HTML around its slots and the slots' names."""

    html: list[str]
    slots: list[str]

    @classmethod
    def of(cls, filled: str) -> "WithSlots":
        parts = filled.split(_AROUND_SLOT)
        return cls(parts[::2], parts[1::2])

    def filled_with(self, content: Callable[[str], str]) -> str:
        contents = (*map(content, self.slots), "")
        return "".join(part for pair in zip(self.html, contents, strict=True) for part in pair)


def slot_name(analysis: str, piece: str) -> str:
    """The name of the slot for one of an analysis's pieces, in the page around them all."""
    return f"{analysis}/{piece}"
