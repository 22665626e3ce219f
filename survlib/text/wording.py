"""Putting counts, lists and users' text into sentences."""

import unicodedata
from collections.abc import Sequence


def one_line(text: str) -> str:
    """Put a space for each line break or control character, which XML cannot hold."""
    return "".join(
        " " if unicodedata.category(character) == "Cc" or character in "\ufffe\uffff" else character
        for character in text
    )


def in_quotes(text: str) -> str:
    return f"“{one_line(text)}”"


def capitalised(text: str) -> str:
    """With a capital first letter. Unlike `str.capitalize`, it leaves the rest as it is."""
    return text[0].upper() + text[1:]


def series(items: Sequence[str], last: str = "and") -> str:
    """Join items as a sentence does: "a, b and c", or with semicolons if they have commas."""
    if len(items) > 2 and any(", " in item and not item.startswith("“") for item in items):
        return f"{'; '.join(items[:-1])}; {last} {items[-1]}"
    return f" {last} ".join(filter(None, (", ".join(items[:-1]), items[-1])))


def some_of(values: Sequence[str], last: str = "and", most: int = 6) -> str:
    """The same for users' values, in quotes, with a count in place of any after the `most`."""
    rest = [f"{len(values) - most:,} more"] if len(values) > most else []
    return series([*map(in_quotes, values[:most]), *rest], last)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def as_text(name: str) -> str:
    """Escape the bytes that are no characters, in a file's name or any word from the system."""
    return name.encode(errors="surrogateescape").decode(errors="backslashreplace")
