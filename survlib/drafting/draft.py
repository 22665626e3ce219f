"""Settings with their comments, and the YAML that they are written as."""

import json
import re
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product

from survlib.config.yaml_text import CHOOSE

_WIDTH = 100
_PLAIN = re.compile(r"(?!(null|true|false|yes|no|on|off)$)[^\W\d][\w./-]*( [\w./()-]+)*", re.I)
# The keys whose answer is likely to hold for all of a file's endpoints.
_ABOUT_THE_FILE = (
    *("sheet", "row_names", "encoding", "decimal", "date_order", "also_missing", "invalid_rows"),
    *("where", "repeats", "count", "start", "group", "labels"),
)


class Choose:
    """A placeholder for a value that the user must give."""


Value = str | bool | list[str] | Mapping[str, str | list[str] | Choose] | Choose | None


@dataclass(frozen=True)
class Setting:
    """One key of a draft, with its value and comment. A `suggested` one is commented out."""

    key: str
    value: Value
    comment: str = ""
    suggested: bool = False

    @property
    def is_open(self) -> bool:
        """Whether the user has yet to give its value."""
        values = self.value.values() if isinstance(self.value, Mapping) else [self.value]
        return any(isinstance(value, Choose) for value in values)

    def lines(self) -> Iterator[str]:
        line = f"{'# ' * self.suggested}{self.key}: {as_yaml(self.value)}"
        if self.comment and not self.is_open and len(f"    {line} # {self.comment}") <= _WIDTH:
            yield f"{line} # {self.comment}"
            return
        yield from comment_lines(self.comment, _WIDTH - 4)
        yield line


@dataclass
class Draft:
    """The drafted settings of one analysis."""

    name: str
    settings: list[Setting] = field(default_factory=list)

    @property
    def questions(self) -> int:
        """How many settings are left for the user to fill in."""
        return sum(setting.is_open for setting in self.settings)

    @property
    def values(self) -> dict[str, Value]:
        """The values of the settings that are neither suggestions nor open questions."""
        return {s.key: s.value for s in self.settings if not s.suggested and not s.is_open}

    def texts(self, *keys: str) -> list[str]:
        """The texts, such as columns' names, that these keys are set to, in the keys' order."""
        values = (self.values.get(key) for key in keys)
        lists = ([value] if isinstance(value, str) else value for value in values)
        return [text for own in lists if isinstance(own, list) for text in own]

    def question(self, key: str) -> Setting | None:
        return next((s for s in self.settings if s.key == key and s.is_open), None)

    def set(self, key: str, value: Value, comment: str = "") -> None:
        self._put(Setting(key, value, comment))

    def ask(self, key: str, question: str) -> None:
        self._put(Setting(key, Choose(), question))

    def suggest(self, key: str, value: Value, comment: str) -> None:
        self._put(Setting(key, value, comment, suggested=True))

    def discard(self, key: str) -> None:
        self.settings = [setting for setting in self.settings if setting.key != key]

    def lines(self) -> Iterator[str]:
        yield f"  {as_yaml(self.name)}:"
        in_order = sorted(self.settings, key=lambda setting: setting.suggested)
        yield from (f"    {line}" for setting in in_order for line in setting.lines())

    def _put(self, setting: Setting) -> None:
        self.discard(setting.key)
        self.settings.append(setting)


def take_shared_questions(drafts: list[Draft]) -> list[Setting]:
    """Take out the questions that several drafts all have, so that each can be asked once."""
    first, *others = drafts
    asked = (first.question(key) for key in _ABOUT_THE_FILE)
    shared = [
        question
        for question in asked
        if question and others
        if all((q := d.question(question.key)) and q.comment == question.comment for d in others)
    ]
    for draft, question in product(drafts, shared):
        draft.discard(question.key)
    return shared


def comment_lines(comment: str, width: int = _WIDTH) -> list[str]:
    printable = "".join(c if c.isprintable() else " " for c in comment)
    lines = textwrap.wrap(printable, width - 2, break_long_words=False, break_on_hyphens=False)
    return [f"# {line}" for line in lines]


def as_yaml(value: Value) -> str:
    match value:
        case None:
            return "null"
        case bool():
            return str(value).lower()
        case Choose():
            return CHOOSE
        case list():
            return f"[{', '.join(map(as_yaml, value))}]"
        case Mapping():
            return "{" + ", ".join(f"{as_yaml(k)}: {as_yaml(v)}" for k, v in value.items()) + "}"
    if _PLAIN.fullmatch(value) or re.fullmatch(r"0|[1-9][0-9]*", value):
        return value
    text = json.dumps(value, ensure_ascii=False)
    return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in text)
