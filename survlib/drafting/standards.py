"""Drafts for CDISC ADTTE and cBioPortal files, with an analysis for each endpoint."""

import re
from collections.abc import Iterator

import numpy as np

from survlib.cohort.read.cells import spelling_key
from survlib.config.presets import (
    ADTTE,
    ENDPOINT_COLUMN,
    ENDPOINT_TITLE_COLUMN,
    UNIT_COLUMN,
    preset_keys,
)
from survlib.drafting import common_settings, groups, missing_codes, repeats, roles
from survlib.drafting.column_profile import ColumnProfile, TableProfile, days_between
from survlib.drafting.draft import Draft
from survlib.drafting.outcome import Outcome
from survlib.text.errors import quoted

# As randomised comes before as treated, and names before codes.
_ARM_COLUMNS = (
    *("TRTP", "TRT01P", "ARM", "TRTPN", "TRT01PN", "ARMCD", "TRT"),
    *("TRTA", "TRT01A", "ACTARM", "TRTAN", "TRT01AN"),
)
_PORTAL_TITLES = {
    "OS": "Overall survival",
    "DFS": "Disease-free survival",
    "DSS": "Disease-specific survival",
    "EFS": "Event-free survival",
    "PFS": "Progression-free survival",
    "RFS": "Recurrence-free survival",
}


def is_adtte(table: TableProfile) -> bool:
    return bool(table.named(ADTTE["time"]) and table.named(ADTTE["censor"]))


def draft_adtte(table: TableProfile) -> Iterator[Draft]:
    if not (is_adtte(table) and (status := table.named(ADTTE["censor"]))):
        return
    codes = table.named(ENDPOINT_COLUMN)
    if codes is None or not codes.distinct_count:
        yield _parameter(table, None)
        return
    texts = list(codes.take(codes.filled).column.counts())
    for code in {spelling_key(text): text for text in texts}.values():
        rows = codes.column.holds(
            [text for text in texts if spelling_key(text) == spelling_key(code)]
        )
        if (rows & status.filled).any():  # else it is no time to an event
            yield _parameter(TableProfile([each.take(rows) for each in table.columns], None), code)


def _parameter(table: TableProfile, code: str | None) -> Draft:
    """Draft the analysis of one ADTTE parameter, from a table of only its rows."""
    time, status = table.named(ADTTE["time"]), table.named(ADTTE["censor"])
    assert time and status  # noqa: PT018
    draft, titles = Draft(code or "survival"), table.named(ENDPOINT_TITLE_COLUMN)
    title = next(iter(titles.counts)) if titles and titles.distinct_count == 1 else ""
    if title:
        draft.set("title", title)
    draft.set(
        "preset",
        "adtte",
        f"Follow-up is {time.name}, which has {time.describe_measurements()}. The event is a 0 in "
        f"{status.name}, which has {status.describe_categories()}.",
    )
    if code:
        draft.set("endpoint", code, f"the value of {ENDPOINT_COLUMN}")
    if not ((units := table.named(UNIT_COLUMN)) and units.distinct_count):
        if _counts_days(table, time):
            draft.set("unit", "days", f"{time.name} is the days from STARTDT to ADT")
        else:
            common_settings.set_unit(
                draft, " ".join(re.findall(r"\((?:in )?([a-z]+)\)", title.lower())), is_unit=True
            )
    if arm := arm_of(table):
        groups.set_group(draft, arm)
    else:
        draft.set("group", None, "one curve; name a column to compare groups")
    _subjects(draft, table, ADTTE["id"], Outcome([time], [status]))
    common_settings.ask_about_population(draft, table)
    return draft


def arm_of(table: TableProfile) -> ColumnProfile | None:
    """The best of ADaM's columns of arms that a table has, or None."""
    arms = (arm for name in _ARM_COLUMNS if (arm := table.named(name)) and arm.distinct_count)
    return next(arms, None)


def _subjects(draft: Draft, table: TableProfile, usual: str, outcome: Outcome) -> None:
    if subject := table.named(usual) or roles.subject_of(table):
        if subject is not table.named(usual):
            draft.set("id", subject.name, subject.describe_identifiers())
        repeats.draft_repeats(draft, subject, table, outcome)
    missing_codes.ask_about_codes(draft, table, outcome)


def _counts_days(table: TableProfile, time: ColumnProfile) -> bool:
    """Whether the time is the days from STARTDT to ADT, counting one end or both."""
    start, end = table.named("STARTDT"), table.named("ADT")
    if not (start and end) or time.numbers is None or (days := days_between(start, end)) is None:
        return False
    extra = (time.numbers - days)[np.isfinite(time.numbers - days)]
    return bool(len(extra)) and bool((extra == 0).all() or (extra == 1).all())


def draft_cbioportal(table: TableProfile) -> Iterator[Draft]:
    timed = (re.fullmatch(r"(\w+)_MONTHS", each.name.upper()) for each in table.columns)
    usual = preset_keys("cbioportal", None)["id"]
    # Anyone may name columns os_months and os_status.
    is_portals = any(each.name == usual for each in table.columns)
    for endpoint in (found[1] for found in timed if found):
        keys = preset_keys("cbioportal", endpoint)
        time, status = table.named(keys["time"]), table.named(keys["event"])
        if not (time and status and (time.filled & status.filled).any()):
            continue
        if not (
            (is_portals and endpoint in _PORTAL_TITLES)
            or common_settings.is_from_cbioportal(status)
        ):
            continue
        draft = Draft(endpoint)
        if endpoint in _PORTAL_TITLES:
            draft.set("title", _PORTAL_TITLES[endpoint])
        draft.set("preset", "cbioportal")
        draft.set(
            "endpoint",
            endpoint,
            f"Follow-up is {quoted(time.name)}, which has {time.describe_measurements()}. "
            f"The status is {quoted(status.name)}, in which 1 is the event: "
            f"{status.describe_categories()}.",
        )
        if not common_settings.is_readable(status, event=status.name, preset="cbioportal"):
            common_settings.set_event(draft, status)
        outcome = Outcome([time], [status])
        others = [each for each in table.columns if not each.name.upper().endswith("_STATUS")]
        others = [e for e in others if roles.could_be_group(e) and not outcome.is_restated_by(e)]
        arms = [e for e in others if roles.is_group(e) and e.name.upper() != "COHORT"]
        if len(arms) == 1:
            groups.set_group(draft, arms[0])
        else:
            groups.suggest_group(draft, others)
        _subjects(draft, table, usual, outcome)
        yield draft
