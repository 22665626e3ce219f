"""Drafting the report's words: the event, the origin, the population, the role and the cut-off.

None changes a number, so none is ever a question. What the file does not say is commented out.
"""

from datetime import date

import numpy as np

from survlib.cohort.interpret import vocabulary
from survlib.config.presets import ENDPOINT_TITLE_COLUMN, ORIGIN_COLUMN
from survlib.drafting import column_names, common_settings
from survlib.drafting.column_profile import TableProfile, read_days
from survlib.drafting.draft import Draft, Setting, as_yaml
from survlib.drafting.event_name import draft_event_name, parameter_of
from survlib.text.errors import quoted

_EARLIEST_CUTOFF = date(1971, 1, 1)  # any before is likelier a stand-in for no date


def draft_words(drafts: list[Draft], table: TableProfile) -> None:
    """Add the words to each draft. Examples that would suit them all go only in the first."""
    for draft in drafts:
        draft_event_name(draft, table)
        if said := next((each for each in _origins(draft, table) if each[0]), None):
            draft.set("time_origin", said[0], f"from {said[1]}")
    first = drafts[0]
    if not first.texts("time_origin"):
        example = "randomisation" if first.texts("group") else "diagnosis"
        first.suggest("time_origin", example, 'or whatever time 0 is, as it follows "time since"')
    _suggest_population(first, table)
    if len(drafts) > 1:
        first.suggest("role", "primary", "or secondary or exploratory; it orders page one")


def _origins(draft: Draft, table: TableProfile) -> list[tuple[str, str]]:
    """The origin that each name or label gives, which may be empty, and where that is."""
    if draft.texts("preset") == ["adtte"]:
        start, parameter = table.named(ORIGIN_COLUMN), parameter_of(draft, table)
        if parameter is None:
            return []
        label = start.caption if start else ""
        return [
            (vocabulary.origin_of_parameter(*parameter, ""), ENDPOINT_TITLE_COLUMN),
            (vocabulary.origin_of_parameter(*parameter, label), f"the label of {ORIGIN_COLUMN}"),
        ]
    column = table.named(*draft.texts("start", "time", "event_times")[:1])
    if column is None:
        return []
    read = vocabulary.origin_named if draft.texts("start") else vocabulary.origin_within
    return [
        (read(column.caption), f"the label of {quoted(column.name)}"),
        (read(column.name), f"the name {quoted(column.name)}"),
    ]


def _suggest_population(draft: Draft, table: TableProfile) -> None:
    """It is never set: `where` is yet to be chosen, and a file may hold part of a population."""
    partial = common_settings.partial_populations(table)
    whole = [e for e in table.columns if e.counts and all(map(vocabulary.is_flagged, e.counts))]
    flags = [each for each in (*partial, *whole) if vocabulary.population_flagged(each.name)]
    if not flags:
        example = "Intention to treat" if draft.texts("group") else "All patients"
        draft.suggest("population", example, "or whoever was analysed")
        return
    flag = flags[0]
    told = f"if where selects by {as_yaml(flag.name)}"
    if flag not in partial:
        told = f"no row is outside {as_yaml(flag.name)}"
    draft.suggest("population", vocabulary.population_flagged(flag.name), told)


def draft_cutoff(table: TableProfile) -> Setting:
    """The study's `data_cutoff`, if the columns that are named for it hold just one date."""
    columns = [each for each in table.columns if column_names.is_data_cutoff(each.name)]
    columns = [each for each in columns if each.is_dated]
    if columns and (read := read_days(columns)):
        days = np.unique(
            [day for e, own in zip(columns, read, strict=True) for day in own[e.filled]]
        )
        if len(days) == 1 and days[0] >= _EARLIEST_CUTOFF.toordinal():
            told = f"from {quoted(columns[0].name)}; change it when the data is refreshed"
            return Setting("data_cutoff", date.fromordinal(int(days[0])).isoformat(), told)
    return Setting("data_cutoff", "30 June 2024", "an example; text for page one", suggested=True)
