"""Finding the group that each entry of `colors` is for."""

from survlib.config import Analysis
from survlib.config.value_types import plain_name
from survlib.text.errors import listing, quoted


def chosen_colours(settings: Analysis, spellings: dict[str, str]) -> dict[str, str]:
    """The colour of each group that has one. `spellings` leads from a name to its group."""
    named = {name: _group_of(name, settings, spellings) for name in settings.colors}
    return {group: settings.colors[name] for name, group in named.items() if group}


def colour_warnings(settings: Analysis, spellings: dict[str, str]) -> list[str]:
    """One for each name in `colors` that is neither a group nor in `labels`."""
    groups = listing(dict.fromkeys(spellings.values()))
    return [
        f"colors: {quoted(name)} is not a group, so its colour is unused. The groups are {groups}."
        for name in settings.colors
        if not _group_of(name, settings, spellings)
    ]


def _group_of(name: str, settings: Analysis, spellings: dict[str, str]) -> str | None:
    """A group's own name comes before a value in `labels`, and exact spelling before any other."""
    known = settings.labels | {label: label for label in settings.labels.values()} | spellings
    alike = (group for other, group in known.items() if plain_name(other) == plain_name(name))
    return known.get(name) or next(alike, None)
