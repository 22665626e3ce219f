"""Results to print on a figure, as text that is not yet laid out."""

from dataclasses import dataclass
from typing import NamedTuple


class NoteRow(NamedTuple):
    """A label and its cells. A sample of the line of any `group` stands before the label."""

    label: str
    cells: tuple[str, ...] = ()
    group: str = ""


@dataclass(frozen=True)
class Note:
    """A small table, or with no `columns` lines of text. `title` stands over the labels."""

    title: str
    columns: tuple[str, ...]
    rows: list[NoteRow]
    footer: str = ""
