"""YAML in which every value is text as typed.

Plain YAML 1.1 reads the label No as false and 007 as 7. Here the settings' model alone decides
what is a number.
"""

import re
from itertools import takewhile

import yaml

from survlib.config.limits import MOST_SETTINGS_CHARACTERS
from survlib.text import encodings
from survlib.text.errors import StudyError, quoted
from survlib.text.wording import one_line

_NULL, _MERGE, _TEXT = (f"tag:yaml.org,2002:{name}" for name in ("null", "merge", "str"))
_LONG = 50_000  # characters, beyond which PyYAML's own parser would keep the user waiting
_TOO_LONG = (
    f"passes the limit of {MOST_SETTINGS_CHARACTERS:,} characters. Put what analyses share under "
    "defaults."
)

CHOOSE = "<CHOOSE>"  # without quotes, it marks a value that a draft has left to the user


class ChooseMark:
    """A <CHOOSE> that the user has yet to replace. The comment above it asks the question."""

    def __init__(self, lines: list[str], number: int) -> None:
        above = takewhile(lambda line: line.startswith("#"), map(str.strip, lines[:number][::-1]))
        self.line = number + 1
        self.question = one_line(" ".join(line.lstrip("# ") for line in list(above)[::-1]))


class _TextLoader(yaml.SafeLoader):
    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._lines = text.splitlines()
        if len(text) > _LONG and yaml.__with_libyaml__:
            # Only the events come from C, whose own building of nodes can overflow the stack.
            quick = yaml.CSafeLoader(text)
            for name in ("check_event", "peek_event", "get_event"):
                setattr(self, name, getattr(quick, name))

    def choose_mark(self, node: yaml.Node) -> ChooseMark:
        return ChooseMark(self._lines, node.start_mark.line)


_TextLoader.yaml_implicit_resolvers = {
    first: [(tag, pattern) for tag, pattern in resolvers if tag in (_NULL, _MERGE)]
    for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
}
_TextLoader.add_implicit_resolver("!choose", re.compile(f"{CHOOSE}$"), "<")
_TextLoader.add_constructor("!choose", _TextLoader.choose_mark)


def parse_yaml(content: bytes) -> object:
    try:
        if len(text := _decode(content)) > MOST_SETTINGS_CHARACTERS:
            raise StudyError(f"this {_TOO_LONG}")  # at once, since parsing it would take long
        loader = _TextLoader(text)
        if (root := loader.get_single_node()) is None:
            return None
        _inspect(root, {})
        return loader.construct_document(root)
    except yaml.MarkedYAMLError as error:
        line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        raise StudyError(
            f"{line}this is not valid YAML ({error.problem}). Indent with spaces, and put single "
            "quotes around text that holds a colon or a backslash, or starts with a symbol."
        ) from error
    except (yaml.YAMLError, UnicodeError) as error:
        raise StudyError("this is not readable text. Save it as UTF-8.") from error
    except RecursionError as error:
        raise StudyError("this is nested too deeply to be settings.") from error


def _decode(content: bytes) -> str:
    if unicode := encodings.unicode_of(content[:4096]):
        return content.decode(unicode)
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode(encodings.WESTERN)
        if not encodings.looks_western(text):
            raise
        return text


def _inspect(node: yaml.Node, sizes: dict[int, int]) -> int:
    """Check a node and all under it, and return their size with every alias written out."""
    if id(node) not in sizes:
        sizes[id(node)] = MOST_SETTINGS_CHARACTERS + 1  # the size of a node that holds itself
        if isinstance(node, yaml.ScalarNode):
            # Text that starts with ! and has no quotes is a tag, which the loader will refuse.
            if node.tag not in (_NULL, _MERGE) and not node.tag.startswith("!"):
                node.tag = _TEXT
            sizes[id(node)] = 1 + len(node.value)
        else:
            sizes[id(node)] = 1 + sum(_inspect(part, sizes) for part in _parts(node))
    if sizes[id(node)] > MOST_SETTINGS_CHARACTERS:
        raise StudyError(
            f"line {node.start_mark.line + 1}: with its aliases (*name) written out, this "
            + _TOO_LONG
        )
    return sizes[id(node)]


def _parts(node: yaml.Node) -> list[yaml.Node]:
    """A list's items, or a mapping's keys and values. Only a value can be unset by null."""
    is_list = isinstance(node, yaml.SequenceNode)
    words = node.value if is_list else [key for key, _ in node.value]
    seen = set()
    for word in words:
        if word.tag == _NULL:
            word.tag = _TEXT
        if not is_list and isinstance(word, yaml.ScalarNode):
            if (name := word.value.strip()) in seen:
                raise StudyError(f"line {word.start_mark.line + 1}: {quoted(name)} is given twice.")
            seen.add(name)
    return [*words, *([] if is_list else (value for _, value in node.value))]
