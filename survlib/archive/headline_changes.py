"""An analysis's main estimates and conclusions, before and after."""

from collections.abc import Iterator, Mapping
from typing import Any

from survlib.archive.subject_changes import Finding

_CONCLUSION, _NONINFERIORITY = "conclusion", "non-inferiority"
_FROM_THE_OTHER_SIDE = {
    "higher event rate": "lower event rate",
    "lower event rate": "higher event rate",
}


class Headlines:
    """One analysis's part of headlines.json. `stored` is None for an analysis that is not there."""

    def __init__(self, stored: Any, renamed: Mapping[str, str]) -> None:
        self.shown: dict[str, str] = stored["groups"] if stored else {}
        self.values: dict[tuple[str, str, str], str] = {}
        for row in stored["rows"] if stored else ():
            group, versus = (renamed.get(row[key], row[key]) for key in ("group", "versus"))
            if list(renamed.values()).count(group) > 1:  # merged, so no one estimate was its own
                group = row["group"]
            self.values[group, versus, row["what"]] = row["value"]

    def labelled(self, shown: Mapping[str, str]) -> dict[str, str]:
        return {
            f"{_comparison_name(group, versus, shown)}: {what}": value
            for (group, versus, what), value in self.values.items()
        }

    def conclusion(self, group: str, versus: str) -> str | None:
        """The conclusion for `group` against `versus`, whichever of the two was the reference."""
        if direct := self.values.get((group, versus, _CONCLUSION)):
            return direct
        reverse = self.values.get((versus, group, _CONCLUSION))
        return reverse and _FROM_THE_OTHER_SIDE.get(reverse, reverse)

    def pairs(self) -> list[tuple[str, str]]:
        return [(group, versus) for group, versus, what in self.values if what == _CONCLUSION]


def flips(old: Headlines, new: Headlines) -> Iterator[Finding]:
    """Yield a finding for each comparison whose conclusion changed or is gone."""
    shown = old.shown | new.shown
    for pair in new.pairs():
        if (before := old.conclusion(*pair)) and before != (after := new.conclusion(*pair)):
            what = f"Conclusion flipped for {_comparison_name(*pair, shown)}: {before} → {after}"
            yield Finding(what, alarming=True)
    for pair in old.pairs():
        if not new.conclusion(*pair):
            what = f"There is no longer a conclusion for {_comparison_name(*pair, shown)}"
            yield Finding(f"{what}, which was: {old.conclusion(*pair)}", unchecked=True)
    for (group, versus, what), was in old.values.items():
        if what == _NONINFERIORITY and (now := new.values.get((group, versus, what))) != was:
            name = _comparison_name(group, versus, shown)
            if now:
                yield Finding(f"Conclusion flipped for {name}: {was} → {now}", alarming=True)
            else:
                gone = f"There is no longer a test of {what} for {name}, which was: {was}"
                yield Finding(gone, unchecked=True)


def _comparison_name(group: str, versus: str, shown: Mapping[str, str]) -> str:
    names = (shown.get(name, name) for name in (group, versus) if name)
    return " against ".join(names) or "All groups"
