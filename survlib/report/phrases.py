"""Phrases that say which groups or which analyses a sentence is true of."""

from collections import defaultdict
from collections.abc import Callable

from survlib.report.section import Section
from survlib.text.wording import series


def by_group(section: Section, phrase: Callable[[str], str]) -> list[str]:
    """Each group's phrase, once, with the groups that have it: "after 5 years in A and B"."""
    groups = defaultdict(list)
    for group in section.groups:
        groups[phrase(group)].append(group)
    return [text + section.within(those) for text, those in groups.items() if text]


def in_which(some: list[Section], among: list[Section]) -> str:
    """Such as " in analyses 1 and 3", or nothing if that is all of them."""
    if len(some) == len(among):
        return ""
    numbered = series([str(section.number) for section in some])
    return f" in {'analyses' if len(some) > 1 else 'analysis'} {numbered}"


def by_analysis(phrase: Callable[[Section], str], some: list[Section], among: list[Section]) -> str:
    """Each phrase of `some`, with which have it: "90% in analysis 1, and 95% in analysis 2"."""
    ways = defaultdict(list)
    for section in some:
        ways[phrase(section)].append(section)
    return ", and ".join(way + in_which(those, among) for way, those in ways.items())
