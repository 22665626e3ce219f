"""Handing every method's part of the report to the templates."""

from collections.abc import Callable, Mapping

from survlib.methods import registry
from survlib.methods.report_aliases import add_aliases
from survlib.report.contributions import Contributions
from survlib.report.html.filling import Filler, SavedFigure
from survlib.report.section import Section
from survlib.report.templating import Templates

_MODULES = registry.modules("report")
ALL_METHODS = Contributions({name: own.REPORT for name, own in _MODULES.items()})


def report_filler(
    templates: Templates, figures: Callable[[Section], Mapping[str, SavedFigure]]
) -> Filler:
    templates.globals["methods"] = _MODULES
    if templates.own:
        add_aliases(templates, ALL_METHODS)
    return Filler(templates, ALL_METHODS, figures)
