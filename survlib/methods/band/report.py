"""When the band shows two curves apart, in words that do not date the effect itself."""

from collections.abc import Iterator
from itertools import groupby

from survlib.analysis import numbers
from survlib.analysis.rows import Row
from survlib.report.method_report import MethodReport, Place, Sentence, Template, Topic
from survlib.report.phrases import in_which
from survlib.report.section import Section
from survlib.stats.band import DRAWS
from survlib.text.wording import series


def has_band(section: Section) -> bool:
    return any(row.known for row in section.statistics.in_any_group("band_threshold"))


def is_contrary(spans: list[Row], side: int) -> bool:
    """Whether the spans are on both sides of zero, or any is opposite to this `side`."""
    return {-1, 1} <= {side, *(span.estimate for span in spans)}


def span_sentences(section: Section, group: str, verdict: int) -> Iterator[str]:
    """What the summary quotes about time, beside a verdict of this sign."""
    if not (spans := section.pairs("span_simultaneous", group)):
        return
    band = f"{section.level} simultaneous band"
    if all(span.estimate == verdict for span in spans):
        yield (
            f"The evidence of a gap between the curves is strongest {_between(section, spans)} "
            f"({band}); the gap itself may begin earlier and last longer."
        )
    else:
        yield (
            f"The verdict does not rest on the curves’ {band}, which shows {gaps(section, group)}."
        )


def finding(section: Section, group: str) -> str:
    """One pair's result in full."""
    if not (threshold := section.pair("band_threshold", group)).known:
        return f"There is no band: {threshold.note}."
    curve = section.tables.pair_curve("band", group)
    assert curve is not None
    whole = _between(section, [Row("", lower=curve["x"].iloc[0], upper=curve["x"].iloc[-1])])
    text = f"The band includes zero at all its times, which are {whole}."
    if section.pairs("span_simultaneous", group):
        clear = curve[curve["lower"] * curve["upper"] > 0]
        at = clear.iloc[int(clear["estimate"].abs().argmax())]
        text = (
            f"The band shows {gaps(section, group)}. The widest such gap is "
            f"{numbers.points(at['estimate'])} percentage points (band "
            f"{numbers.points(at['lower'])} to {numbers.points(at['upper'])}), at "
            f"{section.moment(numbers.duration(at['x']))}."
        )
    for row in section.pairs("band_start", group):
        text += (
            f" These curves are for those still {section.free} at "
            f"{section.moment(numbers.duration(row.estimate))}, since too few had entered before."
        )
    return text


def gaps(section: Section, group: str) -> str:
    """Such as "a larger share alive in A between 2 and 3 years"."""
    spans = section.pairs("span_simultaneous", group)
    return series(
        [
            f"a {'larger' if sign < 0 else 'smaller'} share {section.free} in {group} "
            f"{_between(section, list(run))}"
            for sign, run in groupby(spans, key=lambda span: span.estimate)
        ]
    )


def _between(section: Section, spans: list[Row]) -> str:
    start, end = numbers.rough_range(spans[0].lower, spans[-1].upper)
    if start == end:
        return f"at about {section.moment(end)}"
    if section.tables.unit:
        return f"{'at times ' * (len(spans) > 1)}between {start} and {section.with_unit(end)}"
    return f"{'at some points ' * (len(spans) > 1)}between times {start} and {end}"


def _methods_text(some: list[Section], every: list[Section]) -> Iterator[Sentence]:
    if banded := list(filter(has_band, some)):
        yield (
            Topic.EFFECTS,
            f"The difference between Kaplan–Meier curves{in_which(banded, every)} has a "
            f"simultaneous band, with a threshold from {DRAWS:,} draws of normal multipliers and "
            "limits that combine each curve’s exact binomial ones at its effective sample size.",
        )


REPORT = MethodReport(
    templates=[Template("sections/band.html", Place.FURTHER_COMPARISON, has_band)],
    methods_text=_methods_text,
)
