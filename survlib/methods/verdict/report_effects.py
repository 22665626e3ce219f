"""What the curves show, in a sentence: a share at a landmark, or else medians, or else events."""

from survlib.analysis import numbers
from survlib.analysis.rows import Row
from survlib.methods.kaplan_meier.rows import denominator_note
from survlib.methods.landmarks import report as landmarks
from survlib.methods.verdict.report_comparison import Comparison
from survlib.report.section import Section


def effect(pair: Comparison) -> str:
    """How much the two groups differ, marked as unadjusted if any model is adjusted."""
    text, settings = _size(pair.section, pair.group), pair.settings
    unused = [word for word in ("strata", "covariates") if getattr(settings, word)]
    return f"Without {' or '.join(unused)}, {text[0].lower()}{text[1:]}" if unused else text


def _size(section: Section, group: str) -> str:
    both = [group, section.tables.reference]
    if (landmark := landmarks.one_to_quote(section, both)) is not None:
        shares, row = (
            _shares(section, both, landmark),
            landmarks.differences(section, group)[landmark],
        )
        limits = section.bracketed(row, numbers.interval(row, numbers.points))
        return (
            f"{shares}, a difference of {numbers.points(row.estimate)} percentage points{limits}."
        )
    if any(row.known for g in both for row in section.statistics.all("median", g)):
        return _medians(section, both)
    return _events(section, both) + ("." if section.competing else "; neither median was reached.")


def one_group(section: Section, *, brief: bool, in_paper: bool = False) -> str:
    groups = section.groups
    size = f"{_events(section, groups)}." if section.competing else _medians(section, groups)
    text = size if in_paper else f"One group, so no comparison. {size}"
    landmark = landmarks.one_to_quote(section, groups)
    if landmark is None or (brief and not section.competing):
        return text
    row = landmarks.estimates(section, groups[0])[landmark]
    limits = section.bracketed(row, numbers.interval(row, numbers.percent))
    return f"{text} {_shares(section, groups, landmark)}{limits}."


def _events(section: Section, groups: list[str]) -> str:
    shares = (
        " of ".join(numbers.count(section.value(name, g)) for name in ("events", "subjects"))
        for g in groups
    )
    return f"Events occurred in {' against '.join(shares)}"


def _shares(section: Section, groups: list[str], landmark: int) -> str:
    rows = [landmarks.estimates(section, group)[landmark] for group in groups]
    when = section.moment(numbers.exact(rows[0].time))
    shares = " against ".join(f"{numbers.percent(row.estimate)}%" for row in rows)
    if section.competing:
        return f"By {when}, {section.words.event} had occurred in an estimated {shares}"
    return f"At {when}, an estimated {shares} were {section.free}{_method(section)}"


def _medians(section: Section, groups: list[str]) -> str:
    def median(row: Row) -> str:
        if not row.known:
            return "not reached"
        write = numbers.quantile_rounding(row)
        limits = section.bracketed(row, numbers.interval(row, write, "not reached"))
        return section.with_unit(write(row.estimate)) + limits

    medians = " against ".join(median(section.statistics.one("median", g)) for g in groups)
    return f"The median time to {section.words.event}{_method(section)} was {medians}."


def _method(section: Section) -> str:
    """To follow what is read from a Kaplan–Meier curve that has the mid-point denominator."""
    note = "" if section.competing else denominator_note(section.settings)
    return f" ({note})" if note else ""
