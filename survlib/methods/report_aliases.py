"""Other names for the templates' values, which studies' own templates use.

Those are mostly edited copies of the built-in ones of some version, and sealed editions hold them.
So a name that a built-in template has used stays here once the template no longer does.
"""

from functools import partial
from types import SimpleNamespace as Names

from survlib.cohort.account import sentences
from survlib.methods.actuarial import report as actuarial
from survlib.methods.baseline import report as baseline
from survlib.methods.competing_risks import report as competing_risks
from survlib.methods.costella import report as costella
from survlib.methods.cox import report as cox
from survlib.methods.follow_up import report as follow_up
from survlib.methods.gray import report as gray
from survlib.methods.kaplan_meier import report as kaplan_meier
from survlib.methods.landmarks import report as landmarks
from survlib.methods.logrank import report as logrank
from survlib.methods.recruitment import report as recruitment
from survlib.methods.restricted_mean import report as restricted_mean
from survlib.methods.subgroups import report as subgroups
from survlib.methods.verdict import report as verdict
from survlib.report.contributions import Contributions
from survlib.report.html.table_layout import aligned
from survlib.report.phrases import by_analysis
from survlib.report.section import Section
from survlib.report.table import Table
from survlib.report.templating import Templates

_CHOICES = {
    "level": lambda section: section.level,
    "scale": follow_up.scale_in_words,
    "origin": lambda section: section.origin,
    "strata": logrank.strata_in_words,
    "covariates": cox.covariates_in_words,
    "tests": logrank.further_tests_in_words,
    "ties": cox.ties_in_words,
    "draws": costella.draws_in_words,
}


def add_aliases(templates: Templates, all_methods: Contributions) -> None:
    templates.aliases |= {
        (Section, "calibrated"): costella.was_calibrated,
        (Section, "has_cox"): cox.has_model,
        (Section, "has_gray"): gray.has_result,
        (Section, "has_life_table"): lambda s: (
            "actuarial" in s.tables.methods and actuarial.is_shown(s)
        ),
        (Section, "hazard_unit"): costella.hazard_unit,
        (Section, "horizon"): restricted_mean.horizon,
        (Table, "aligned"): lambda table: partial(aligned, table),
        (Table, "notes"): lambda table: Names(text=table.footnote),
    }
    templates.globals.update(
        baseline=baseline.tables,
        cautions=Names(
            cautions=all_methods.cautions,
            first_page_cautions=all_methods.first_page_cautions,
            overconfident_differences=verdict.overconfident_differences,
        ),
        choices=lambda choice, some, among: by_analysis(_CHOICES[choice], some, among),
        commentary=Names(
            calibrated=costella.calibrated,
            gray=gray.finding,
            pointwise=costella.pointwise,
            proportionality=cox.proportionality,
            recruitment=recruitment.finding,
            subgroups=subgroups.findings,
            unreached_medians=kaplan_meier.unreached_medians,
        ),
        comparison=Names(
            differences=all_methods.differences,
            expected_events=logrank.expected_events,
            hazard_ratios=cox.ratios,
            main_tests=logrank.main_tests,
            subgroups=subgroups.table,
            worked_tests=logrank.worked_tests,
        ),
        findings=verdict,
        results=Names(
            counts=follow_up.counts,
            landmarks=landmarks.table,
            quartiles=kaplan_meier.quartiles,
            restricted_means=restricted_mean.table,
            summary=verdict.summary,
        ),
        telling=sentences,
        worked=Names(
            actuarial=actuarial.table,
            incidence=competing_risks.steps,
            pieces=costella.pieces,
            product_limit=kaplan_meier.product_limit,
        ),
    )
