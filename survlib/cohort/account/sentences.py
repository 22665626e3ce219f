"""An account in sentences, which are the same in `survlib check` and in the report."""

from survlib.cohort.account.model import Account, FileAccount, RowCounts, StatusValue
from survlib.cohort.read.files import without_location
from survlib.config import Analysis
from survlib.config.presets import ENDPOINT_COLUMN
from survlib.text.errors import shortened
from survlib.text.wording import counted, in_quotes, series

MOST_VALUES_TOLD = 12


def manner(file: FileAccount) -> str:
    """How a file was read, as a phrase: its format, encoding, separator and the like."""
    return ", ".join(dict.fromkeys(file.notes))


def reasons(rows: RowCounts) -> str:
    """A phrase that counts the rows left out for each reason. It is empty if none was."""
    counts = {
        "with a negative or unreadable time": rows.invalid,
        "recruited after the cut-off": rows.late,
    } | {f"with no {what}": count for what, count in rows.missing.items()}
    counts["with no time at risk after entry"] = rows.unexposed
    counts["not followed beyond from_time"] = rows.early
    return ", ".join(f"{count:,} {reason}" for reason, count in counts.items() if count)


def rows_sentences(account: Account, settings: Analysis) -> str:
    rows, files = account.rows, account.files
    patterns = [in_quotes(without_location(name)) for name in settings.file]
    subject = (
        f"The file {in_quotes(without_location(files[0].name))} has"
        if len(files) == 1
        else f"The {len(files)} files {series(patterns)} have"
    )
    endpoint = [settings.endpoint] if settings.preset == "adtte" and settings.endpoint else []
    conditions = [
        f"{in_quotes(column)} is {' or '.join(values)}"
        for column, values in (*settings.where.items(), (ENDPOINT_COLUMN, endpoint))
        if values
    ]
    selected = f", with {rows.selected:,} in which {' and '.join(conditions)}" if conditions else ""
    left_out = f"Left out: {reasons(rows)}." if rows.excluded else "None was left out."
    return f"{subject} {counted(rows.read, 'row')}{selected}. {left_out}"


def follow_up_sentences(account: Account, settings: Analysis) -> str:
    def either(columns: list[str]) -> str:
        return ", or else ".join(map(in_quotes, columns))

    if settings.start:
        both = ", counting both days" if settings.inclusive else ""
        text = f"Follow-up runs from {in_quotes(settings.start)} to {either(settings.end)}{both}"
    else:
        text = f"Follow-up is the column {either(settings.time)}"
    text += f", in {account.unit}" if account.unit else ""
    if settings.report_unit not in (None, account.unit):
        text += f", reported in {settings.report_unit}"
    if settings.cutoff:
        later = counted(account.rows.cut_events, "later event")
        text += f". It was cut off at {settings.cutoff}, which censored {later}"
    if settings.entry:
        text += f". A subject is at risk only after their {in_quotes(settings.entry)}"
    return f"{text}."


def status_sentences(account: Account, settings: Analysis) -> str:
    parts = []
    for meaning, phrase in {
        "event": "an event",
        "competing": "a competing event",
        "censored": "censored",
        "missing": "missing",
    }.items():
        if values := [_value(s) for s in account.statuses if s.meaning == meaning]:
            parts.append(f"as {phrase}: {shortened(values[:MOST_VALUES_TOLD], len(values))}.")
    return f"Values of {in_quotes(settings.status)} read {' Read '.join(parts)}"


def _value(status: StatusValue) -> str:
    value = in_quotes(status.value) if status.value else "a blank"
    label = f" = {in_quotes(status.label)}" if status.label else ""
    return f"{value}{label} ({counted(status.rows, 'row')})"
