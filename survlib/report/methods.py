"""The choices of method that can differ between analyses, as the methods paragraph words them."""

from collections import defaultdict
from collections.abc import Callable

from survlib.analysis import numbers
from survlib.report.section import Section
from survlib.text.wording import series

_SCALES = {"log-log": "the log–log scale", "log": "the log scale", "plain": "the plain scale"}
_TESTS = {
    "gehan": "Gehan–Breslow weights",
    "tarone_ware": "Tarone–Ware weights",
    "early": "Fleming–Harrington (1, 0) weights",
    "late": "Fleming–Harrington (0, 1) weights",
    "trend": "equally spaced scores for trend",
}


def _draws(section: Section) -> str:
    draws = numbers.count(section.statistics.in_any_group("permutations")[0].estimate)
    return f"{draws} permutations (seed {section.settings.seed})"


_CHOICES: dict[str, Callable[[Section], str]] = {
    "level": lambda s: s.level,
    "scale": lambda s: _SCALES[s.settings.scale],
    "origin": lambda s: s.origin,
    "strata": lambda s: s.titles(s.settings.strata),
    "covariates": lambda s: s.titles(s.settings.covariates),
    "tests": lambda s: series([_TESTS[name] for name in s.settings.tests]),
    "ties": lambda s: "Efron’s method" if s.settings.efron else "Breslow’s method",
    "draws": _draws,
}


def in_which(some: list[Section], among: list[Section]) -> str:
    """Such as " in analyses 1 and 3", or nothing if that is all of them."""
    if len(some) == len(among):
        return ""
    numbered = series([str(section.number) for section in some])
    return f" in {'analyses' if len(some) > 1 else 'analysis'} {numbered}"


def choices(choice: str, some: list[Section], among: list[Section]) -> str:
    """Each way in which `some` made this choice, and which of `among` made it so."""
    ways = defaultdict(list)
    for section in some:
        ways[_CHOICES[choice](section)].append(section)
    return ", and ".join(way + in_which(those, among) for way, those in ways.items())
