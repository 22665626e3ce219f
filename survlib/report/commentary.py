"""Sentences on the results that support the main ones."""

from survlib.analysis import numbers
from survlib.analysis.numbers import NBSP
from survlib.report.findings import calibrated_spans, with_limits
from survlib.report.section import Section
from survlib.stats.tails import ALPHA
from survlib.text.wording import in_quotes, series

MOST_QUOTED = 3


def unreached_medians(section: Section) -> str:
    groups = [g for g in section.groups if not section.statistics.one("median", g).known]
    if not groups:
        return ""
    return (
        f"The median was not reached{section.within(groups)}: "
        "estimated survival did not fall below 50% during follow-up."
    )


def gray(section: Section) -> str:
    test = section.statistics.one("gray")
    if not test.known:
        return f"Cumulative incidence was not tested: {test.note}."
    verdict = "differed" if test.p < ALPHA else "showed no evidence of a difference"
    return (
        f"Cumulative incidence, which also depends on the competing event, {verdict} between the "
        f"groups (Gray’s test{' without strata,' if section.settings.strata else ''} "
        f"{numbers.test_result(test)})."
    )


def proportionality(section: Section) -> str:
    """Of the model that the summary quotes. Strata can make or hide a change over time."""
    plain, stratified = section.statistics.one("ph_test"), bool(section.settings.strata)
    test = section.statistics.one("ph_test_stratified") if stratified else plain
    where = " within strata" if stratified else ""
    result = f"test of proportional hazards {numbers.test_result(test)}"
    if test.p < ALPHA:
        return (
            f"The hazards were not proportional{where} ({result}), so a hazard ratio is only an "
            f"average over follow-up. {_assumption_free(section)}"
        )
    text = f"There was no evidence that a hazard ratio changed over time{where} ({result})."
    if not test.known:
        text = f"Proportional hazards could not be tested{where}: {test.note}."
    if plain.p < ALPHA:
        instead = "cumulative incidence" if section.competing else "restricted mean"
        text += (
            f" Without strata the hazards were not proportional ({numbers.test_result(plain)}), so "
            f"the {instead} sums up the whole groups’ curves better than the unadjusted ratio."
        )
    return text


def subgroups(section: Section) -> str:
    tests = [
        (section.settings.title_of(r.variable), r) for r in section.statistics.all("interaction")
    ]
    sentences = [
        f"There was {amount} evidence that the hazard ratio varied with {series(names)}."
        for amount, small in (("some", True), ("no", False))
        if (names := [in_quotes(n) for n, r in tests if r.known and (r.p < ALPHA) == small])
    ]
    for name, row in tests:
        if row.note:
            state = "is doubtful" if row.known else "is not estimable"
            sentences.append(f"The interaction with {in_quotes(name)} {state}: {row.note}.")
    return " ".join(sentences)


def calibrated(section: Section, group: str) -> str:
    largest, threshold = (section.pair(name, group) for name in ("max_z", "max_z_threshold"))
    if not largest.known:
        return f"There is no difference in cumulative hazard to show ({largest.note})."
    text = f"The largest difference was {numbers.two_decimals(largest.estimate)} standard errors"
    if not threshold.known:
        return f"{text}, but the calibrated test has no threshold: {threshold.note}."
    limit = numbers.two_decimals(threshold.estimate)
    verdict = calibrated_spans(section, group) or "That is no evidence of a difference."
    return f"{text}, against a threshold of {limit} ({numbers.p_equals(largest.p)}). {verdict}"


def pointwise(section: Section, group: str) -> str:
    """Costella's comparison as published, with every span and its direction."""
    end, z = section.pair("cumhaz_difference", group), section.pair("cumhaz_z", group)
    text = (
        f"At {section.moment(numbers.duration(end.time))}, the last time both were followed, the "
        f"difference was {numbers.significant(end.estimate)} "
        f"(SE{NBSP}{numbers.significant(end.se)}; "
        f"z{NBSP}={NBSP}{numbers.two_decimals(z.estimate)}, {numbers.p_equals(z.p)})."
    )
    reference = section.tables.reference
    sides = {1: f"above zero (higher than {reference})", -1: f"below zero (lower than {reference})"}
    spans = [
        f"{sides[int(span.estimate)]} {section.span(span)}"
        for span in section.pairs("span_pointwise", group)
    ]
    if not spans:
        return f"{text} It never reached two standard errors."
    return f"{text} It was at least two standard errors {series(spans)}."


def recruitment(section: Section) -> str:
    """Bland and Altman's second assumption, tested."""
    test = section.statistics.one("logrank_recruitment")
    if not test.known:
        return f"Earlier and later recruits could not be compared: {test.note}."
    size = {row.level: numbers.count(row.estimate) for row in section.statistics.all("recruits")}
    differed = f"The {section.rate} differed"
    verdict = differed if test.p < ALPHA else "There was no evidence of a difference"
    strata = ", stratified by group," if section.tables.compared else ""
    unknown = f" Left out for want of a date: {size['unknown']}." if size["unknown"] != "0" else ""
    return (
        f"{verdict} between the {size['earlier']} earlier and the {size['later']} later recruits "
        f"(log-rank{strata} {numbers.test_result(test)}).{unknown}"
    )


def _assumption_free(section: Section) -> str:
    """What to read in place of a hazard ratio."""
    if section.competing:
        return "Rely on the cumulative incidence, which does not assume it."
    advice = "Rely on the restricted mean, which does not assume it"
    if section.settings.strata:
        advice += " but ignores the strata"
    rows = [section.pair("rmst_difference", group) for group in section.tables.compared]
    if not (known := [row for row in rows if row.known]):
        return f"{advice}, once rmst_horizon lies within every group’s follow-up."
    if len(known) > MOST_QUOTED:
        return f"{advice}; see “Comparison of the groups”."
    differences = []
    for row in known:
        write = numbers.to_precision_of(row)
        limits = with_limits(section, row, numbers.interval(row, write))
        differences.append(f"{section.with_unit(write(row.estimate))}{limits} for {row.group}")
    return (
        f"{advice}: up to {section.horizon}, its difference from {section.tables.reference} was "
        f"{series(differences)}."
    )
