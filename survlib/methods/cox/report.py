"""The table of hazard ratios, and what is said of their assumption and their limits."""

from collections.abc import Iterator

from survlib.analysis import numbers
from survlib.analysis.rows import Row
from survlib.methods.restricted_mean.report import in_place_of_a_ratio
from survlib.report import cells
from survlib.report.method_report import (
    Caution,
    MethodReport,
    Place,
    Sentence,
    Shown,
    Template,
    Topic,
    has_comparison,
)
from survlib.report.phrases import by_analysis
from survlib.report.section import Section
from survlib.report.table import Block, Table, TableRow
from survlib.stats.tails import ALPHA
from survlib.text.wording import counted

FEW_EVENTS_A_TERM = 10


def has_model(section: Section) -> bool:
    return bool(section.tables.compared or section.settings.covariates)


def main_ratio(section: Section, group: str) -> Row:
    """The ratio that the summary quotes: the stratified one, if there are strata."""
    return section.pair(f"hazard_ratio{'_stratified' if section.settings.strata else ''}", group)


def ratios(section: Section) -> Table:
    """A block for each model: plain, stratified and adjusted."""
    settings = section.settings

    def block(title: str, kind: str, more: list[TableRow]) -> Block:
        subjects, events = (
            counted(int(section.value(f"{n}s{kind}") if kind else section.total(f"{n}s")), n)
            for n in ("subject", "event")
        )
        rows: list[TableRow] = [
            [section.against(g), *cells.ratio_with_limits(section.pair(f"hazard_ratio{kind}", g))]
            for g in section.tables.compared
        ]
        return Block(f"{title} ({subjects}, {events})", rows + more)

    blocks = [block("Unadjusted", "", [])] if section.tables.compared else []
    if settings.strata and section.tables.compared:
        blocks.append(block(f"Stratified by {section.titles(settings.strata)}", "_stratified", []))
    if settings.covariates:
        covariates: list[TableRow] = [
            [_covariate(section, row), *cells.ratio_with_limits(row)]
            for row in section.statistics.all("covariate_hazard_ratio")
        ]
        title = "Stratified, and adjusted for" if settings.strata else "Adjusted for"
        blocks.append(block(f"{title} {covariates_in_words(section)}", "_adjusted", covariates))
    return Table(["", "Hazard ratio", section.ci], blocks)


def covariates_in_words(section: Section) -> str:
    return section.titles(section.settings.covariates)


def ties_in_words(section: Section) -> str:
    return "Efron’s method" if section.settings.efron else "Breslow’s method"


def proportionality(section: Section) -> str:
    """The test of proportional hazards in the quoted model, and in the plain one if that fails."""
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


def _assumption_free(section: Section) -> str:
    """What to read in place of a hazard ratio."""
    if section.competing:
        return "Rely on the cumulative incidence, which does not assume it."
    return in_place_of_a_ratio(section)


def _covariate(section: Section, row: Row) -> str:
    title = section.settings.title_of(row.variable)
    if row.level:
        first = section.statistics.of(row.variable, "covariate_reference")[0].level
        return f"{title}: {row.level} against {first}"
    return f"{title}, for each unit more" if row.known else title


def _cautions(section: Section) -> Iterator[Caution]:
    tests = (*section.statistics.all("ph_test"), *section.statistics.all("ph_test_stratified"))
    if any(row.p < ALPHA for row in tests):  # the chapter has it under the table in any case
        yield Caution(proportionality(section), Shown.ON_PAGE_ONE)
    yield from (Caution(text, Shown.IN_BOTH) for text in _strata(section))
    yield from map(Caution, _adjustment(section))


def _strata(section: Section) -> Iterator[str]:
    """A caution where the strata matter: the verdict allows for them, but the curves do not."""
    for group in section.tables.compared:
        plain, main = section.pair("hazard_ratio", group), main_ratio(section, group)
        if plain.estimate < main.lower or plain.estimate > main.upper:
            yield (
                f"For {group}, the hazard ratio without strata is {numbers.ratio(plain)}, outside "
                "the stratified one’s interval. The curves, and all that is read from them, ignore "
                "the strata too. Check the baseline table for an imbalance."
            )


def _adjustment(section: Section) -> Iterator[str]:
    if not section.settings.covariates:
        return
    if lacking := section.total("subjects") - section.value("subjects_adjusted"):
        yield (
            f"The adjusted model leaves out {counted(int(lacking), 'subject')} with missing "
            "values, so its ratios may differ from the others for that reason alone."
        )
    ratios = section.statistics.all("covariate_hazard_ratio")
    terms, events = len(ratios) + len(section.tables.compared), section.value("events_adjusted")
    if 0 < events < FEW_EVENTS_A_TERM * terms:
        yield (
            f"The adjusted model has {counted(int(events), 'event')} for {counted(terms, 'term')}. "
            f"With fewer than {FEW_EVENTS_A_TERM} a term, its ratios and limits are unreliable."
        )


def _methods_text(some: list[Section], every: list[Section]) -> Iterator[Sentence]:
    if not (modelled := list(filter(has_model, some))):
        return
    ties = by_analysis(ties_in_words, modelled, modelled)
    text = [
        f"Hazard ratios came from Cox regression, with Wald intervals and ties handled by {ties}."
    ]
    compared = list(filter(has_comparison, modelled))
    if stratified := any(section.settings.strata for section in compared):
        text.append("Stratified models used the strata of the log-rank test.")
    if adjusted := [section for section in modelled if section.settings.covariates]:
        covariates = by_analysis(covariates_in_words, adjusted, every)
        text.append(
            f"Adjusted models used the subjects with complete data, and added {covariates}."
        )
    if compared:
        models = "unadjusted and stratified models" if stratified else "unadjusted model"
        text.append(
            f"Proportional hazards were checked in the {models} by the global score test of "
            "Grambsch and Therneau, with time on the Kaplan–Meier scale."
        )
    yield Topic.EFFECTS, " ".join(text)


REPORT = MethodReport(
    templates=[Template("sections/models.html", Place.COMPARISON, has_model)],
    cautions=_cautions,
    methods_text=_methods_text,
)
