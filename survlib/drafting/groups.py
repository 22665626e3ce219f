"""Drafting which groups to compare, and with which of them."""

import re
from collections.abc import Sequence

from survlib.drafting import roles
from survlib.drafting.column_profile import ColumnProfile
from survlib.drafting.common_settings import choices
from survlib.drafting.draft import Draft
from survlib.drafting.outcome import Outcome, is_about_outcome
from survlib.text.errors import quoted, shortened

FEW_OTHERS = 4

_CONTROLS = ("placebo", "control", "standard", "observation", "obs")
_DUMMY = re.compile(r"\b(placebo|pbo|sham|vehicle)\b(?! (controlled|run in|then|to|followed)\b)")
_DENIED = re.compile(r"\b(no|non|not|without|after|prior)\b")
# Tight control and Drug + standard care are no controls, so these words must stand nearly alone.
_CONTROL = re.compile(
    r"((arm|group) )?(\w )?(active |healthy |untreated )?"
    r"(controls?|ctrl|standard|observation|untreated|usual care|standard( of)? care|soc)"
    r"( (arm|group|therapy|treatment|chemo|chemotherapy|dose|diet|only|alone))*( \w)?"
)


def draft_group(
    draft: Draft, columns: Sequence[ColumnProfile], outcome: Outcome, *, few: bool
) -> None:
    """Set, ask for or suggest a group among these columns. With `few`, any name will do."""
    named = [each for each in columns if roles.is_group(each) and not is_about_outcome(each)]
    possible = [e for e in columns if roles.could_be_group(e) and not outcome.is_restated_by(e)]
    likely = named or (possible if few else [])
    # A drug may save every mouse, so an arm that lines up with the status may still be an arm.
    doubtful = [e for e in named if outcome.lines_up_with(e) and not control_among(_labels(e))]
    if len(likely) == 1 and not doubtful:
        set_group(draft, likely[0])
    elif named:
        warning = "".join(
            f"{quoted(each.name)} lines up with the outcome, and must not be made from it. "
            for each in doubtful
        )
        draft.ask(
            "group",
            "Which column has the groups to compare? "
            f"{choices(named, ColumnProfile.describe_categories)} {warning}"
            f"Write, say, {quoted(named[0].name)}, or null for one curve.",
        )
    else:
        suggest_group(draft, possible)


def set_group(draft: Draft, group: ColumnProfile) -> None:
    draft.set("group", group.name, group.describe_categories())
    set_reference(draft, _labels(group))


def set_reference(draft: Draft, labels: Sequence[str]) -> None:
    if control := control_among(labels):
        draft.set("reference", control, "each other group is compared with this one")
    elif labels:
        draft.suggest("reference", labels[0], "the others are compared with it; the first if unset")


def suggest_group(draft: Draft, likely: Sequence[ColumnProfile]) -> None:
    """Suggest grouping by the column whose smallest group is largest."""
    if likely:
        first, *rest = sorted(likely, key=lambda each: -min(each.counts.values()))
        others = shortened([quoted(each.name) for each in rest[:FEW_OTHERS]], len(rest))
        told = (
            f"to compare groups: {first.describe_categories()}{f'. Or by {others}' if rest else ''}"
        )
        draft.suggest("group", first.name, told)


def control_among(labels: Sequence[str]) -> str | None:
    """The one arm that is named as the control, or None. A bare name beats a longer one."""
    bare = [label for label in labels if label.casefold() in _CONTROLS]
    found = bare or list(filter(_names_a_control, labels))
    return found[0] if len(found) == 1 else None


def _names_a_control(label: str) -> bool:
    whole, before_details = (
        " ".join(re.findall(r"[^\W_]+", text.casefold()))
        for text in (label, re.split(r"[(:]", label)[0])
    )
    named = _DUMMY.search(whole) or _CONTROL.fullmatch(whole) or _CONTROL.fullmatch(before_details)
    return bool(named) and not _DENIED.search(whole)


def _labels(group: ColumnProfile) -> list[str]:
    return [group.column.label(text) for text in group.counts]
