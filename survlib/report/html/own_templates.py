"""What a study's own templates mean for a report that is made chapter by chapter.

Their text is searched, so any sign counts. A wrong alarm costs time, and never changes the report.
"""

import re

from jinja2 import nodes

from survlib.report.templating import Templates

# What only the whole report's templates are given: values, and attributes of the study.
_OF_THE_WHOLE = {"sections", "fingerprint", "versions", "analyses", "figure_formats", "templates"}
# CSS whose effect on a chapter can depend on the pages or the elements outside it.
_DECLARATIONS = re.compile(
    r"""<style | counter-(increment|reset|set) | target-(counter|text) | string-set | bookmark-
    | position\s*:\s*(fixed|running) | [{;\s"']page\s*:
    | break-(before|after)\s*:\s*(left|right|recto|verso)""",
    re.IGNORECASE | re.VERBOSE,
)
_SELECTORS = re.compile(
    r"""@page[^{]*:(?!first)  # some pages only, but for the first
    # A chapter chosen by its place among the others.
    | (section|div|\.analysis|\.own-pages)[\w.\#-]*(:(nth|first|last|only)-|\s*[+~])
    | [+~]\s*(section|\.analysis|\.own-pages) | \bbody\s*> | \#worked\s*[>:] | :has\(""",
    re.IGNORECASE | re.VERBOSE,
)
_PRINTS_A_NUMBER = re.compile(r"counter\(\s*(figure|table)\b")


def numbers_by_chapter(templates: Templates) -> bool:
    """False if they would print a number without its chapter's, which would make it ambiguous."""
    for name in templates.own:
        source = templates.source(name)
        if name == "report.html" and "by_chapter" not in source:
            return False
        if _PRINTS_A_NUMBER.search(source) and "--numbering" not in source:
            return False
    return True


def style_the_whole_report(templates: Templates) -> bool:
    """Whether a chapter could look different among the others than by itself."""
    if "report.html" in templates.own or not numbers_by_chapter(templates):
        return True
    sources = {name: templates.source(name) for name in templates.own}
    return any(
        _DECLARATIONS.search(source) or (name.endswith(".css") and _SELECTORS.search(source))
        for name, source in sources.items()
    )


def read_the_whole_report(templates: Templates) -> bool:
    """Whether any that has been filled so far names a value that a chapter alone is not given."""
    for name in templates.own.keys() - templates.unused:
        tree = templates.parse(templates.source(name))
        names = {node.name for node in tree.find_all(nodes.Name)}
        if (names | {node.attr for node in tree.find_all(nodes.Getattr)}) & _OF_THE_WHOLE:
            return True
    return False
