"""The error that users are meant to read, and the wording its messages share."""

from collections.abc import Iterable
from difflib import get_close_matches

MOST_LISTED = 12


class StudyError(Exception):
    """Settings or data that cannot be used. Each problem names its place and its remedy."""

    def __init__(self, *problems: str) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__("\n".join(self.problems))

    def within(self, place: str) -> "StudyError":
        return StudyError(*(f"{place}: {problem}" for problem in self.problems))


def listing(values: Iterable[str]) -> str:
    """Quoted values, cut short when there are many."""
    quoted = [f'"{value}"' for value in values]
    rest = len(quoted) - MOST_LISTED
    return ", ".join(quoted[:MOST_LISTED]) + (f" and {rest} more" if rest > 0 else "")


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence with the nearest choice, or with all of them when none is near."""
    spellings = {choice.casefold(): choice for choice in choices}
    if nearest := get_close_matches(word.casefold(), spellings, n=1):
        return f'Did you mean "{spellings[nearest[0]]}"?'
    return f"Choose from {listing(spellings.values())}." if spellings else "There are none."
