"""What a method's report.py hands over, and the kinds of thing that it can add to the report."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, Flag, auto
from typing import NamedTuple

from survlib.report.section import Section
from survlib.report.table import Table, TableRow


class Place(Enum):
    """Where a template goes in an analysis's chapter. In one place, methods follow the registry."""

    COHORT = auto()
    CURVES = auto()
    COMPARISON = auto()
    FURTHER_COMPARISON = auto()
    CAUTIONS = auto()
    DETAILS = auto()
    WORKED_TABLES = auto()  # in the analysis's share of the appendix


class Template(NamedTuple):
    """A file of templates/, and the analyses that show it, among those that the method ran on."""

    name: str
    place: Place
    when: Callable[[Section], object] = lambda _: True


class Reference(NamedTuple):
    """A citation, and the analyses that call for it, among those that the method ran on."""

    text: str
    when: Callable[[Section], object] = lambda _: True


def has_comparison(section: Section) -> bool:
    return bool(section.tables.compared)


class Shown(Flag):
    IN_CHAPTER = auto()
    ON_PAGE_ONE = auto()  # for a caution without which the summary would be misread
    IN_BOTH = IN_CHAPTER | ON_PAGE_ONE


class Caution(NamedTuple):
    """Something in these particular data that could mislead a reader.

    `brief` is a shorter form, for an analysis that page one has only in its table. `in_paper` is
    the manuscript's form, where `text` names a page or gives advice. One that is `for_analyst` is
    all advice, so the manuscript sets it apart from the results.
    """

    text: str
    shown: Shown = Shown.IN_CHAPTER
    brief: str = ""
    in_paper: str = ""
    for_analyst: bool = False


class PaperText(NamedTuple):
    """A paragraph of the manuscript. It must make sense to a reader who has no report."""

    place: Place
    text: str


class PaperTable(NamedTuple):
    """A table of the manuscript, in one piece or several. `subject` follows "Table 1 shows"."""

    place: Place
    tables: Sequence[Table]
    caption: str
    subject: str


class PaperFigure(NamedTuple):
    """A figure of the manuscript. `kind` names a `FigureType` that is `in_manuscript`.

    One that is `also_tabulated` is left out if it would be too small to read on one page.
    """

    place: Place
    kind: str
    caption: str
    subject: str
    also_tabulated: bool = False


PaperPart = PaperText | PaperTable | PaperFigure


class Topic(Enum):
    """The order of the methods text. Its second paragraph starts at TESTS."""

    ESTIMATES = auto()
    FOLLOW_UP = auto()
    FURTHER_ESTIMATES = auto()
    TESTS = auto()
    EFFECTS = auto()
    FURTHER_TESTS = auto()
    CONVENTIONS = auto()


Sentence = tuple[Topic, str]


def _nothing(*_: object) -> tuple[()]:
    return ()


@dataclass(frozen=True)
class MethodReport:
    """A method's part of the report. Its templates reach its report.py as `methods.<folder>`."""

    templates: Sequence[Template] = ()
    cautions: Callable[[Section], Iterable[Caution]] = _nothing
    # Its lines in the table of a group's differences from the reference.
    differences: Callable[[Section, str], Iterable[TableRow]] = _nothing
    # Its sentences of the methods text, given the analyses that it ran on, and then all of them.
    methods_text: Callable[[list[Section], list[Section]], Iterable[Sentence]] = _nothing
    references: Sequence[Reference] = ()
    # What it gives the manuscript. An analysis's text comes first, and then its tables and figures.
    manuscript: Callable[[Section], Iterable[PaperPart]] = _nothing
