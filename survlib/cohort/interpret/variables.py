"""The columns that describe subjects: strata, covariates and subgroups."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from survlib.cohort.interpret.groups import CategoryRules, read_categories
from survlib.cohort.interpret.numbers import has_numbers, read_numbers
from survlib.cohort.read.cells import MissingValues, strip_zero_decimals
from survlib.cohort.read.column import Column
from survlib.cohort.read.source import Source, Table
from survlib.config import Analysis
from survlib.config.limits import MOST_GROUPS, MOST_STRATA
from survlib.stats.arrays import Flags, Floats, Ints
from survlib.text.errors import Problems
from survlib.text.wording import in_quotes

LARGEST = 1e100  # its square must be a number too


@dataclass(frozen=True)
class Factor:
    """A categorical variable.

    `codes` gives each subject's place in `levels`, or -1 where it is missing.
    """

    levels: list[str]
    codes: Ints

    def take(self, rows: Flags | Ints) -> "Factor":
        """The factor for these rows, without the levels that none of them has."""
        codes = self.codes[rows]
        used = np.flatnonzero(np.bincount(codes + 1)[1:])
        renumbered = np.where(codes < 0, -1, np.searchsorted(used, codes))
        return Factor([self.levels[k] for k in used], renumbered)


@dataclass(frozen=True)
class Variables:
    """The subjects' strata, covariates and subgroups, by name.

    `measures` are the covariates that enter as numbers, with NaN for missing.

    A column is among the `factors` too if it is also used as categories, or has but two values.
    """

    factors: dict[str, Factor] = field(default_factory=dict)
    measures: dict[str, Floats] = field(default_factory=dict)

    def take(self, rows: Flags | Ints) -> "Variables":
        return Variables(
            {name: factor.take(rows) for name, factor in self.factors.items()},
            {name: values[rows] for name, values in self.measures.items()},
        )

    def known(self, name: str) -> Flags:
        if name in self.measures:
            return ~np.isnan(self.measures[name])
        return self.factors[name].codes >= 0


def read_variables(
    source: Source, rows: Flags, settings: Analysis, problems: Problems
) -> Variables:
    """Read the strata, covariates and subgroups of the selected rows."""
    found = Variables()
    for name in settings.described:
        with problems.gather(settings.files_title):
            column = source.column(name).take(rows)
            as_categories = name in (*settings.strata, *settings.subgroups)
            if settings.may_be_number(name) and has_numbers(
                column, MissingValues(settings.missing)
            ):
                parts = zip(source.tables, source.by_file(rows), strict=True)
                values = np.concatenate([_numbers(*part, name, settings) for part in parts])
                found.measures[name] = values
                if len(np.unique(values[~np.isnan(values)])) > 2 and not as_categories:
                    continue
            found.factors[name] = _factor(column, name, settings)
    return found


def coding_cautions(source: Source, variables: Variables) -> Iterator[str]:
    for name, values in variables.measures.items():
        labelled = len(source.column(name).cells.labels)
        if 2 < len(np.unique(values[~np.isnan(values)])) <= labelled:
            yield (
                f"The covariate {in_quotes(name)} has value labels, but enters the model as a "
                "number. If its values are categories, list it in categorical."
            )


def _numbers(table: Table, rows: Flags, name: str, settings: Analysis) -> Floats:
    """One file's values of a numeric covariate.

    The times are read along with it, since they may show the file's decimal mark.
    """
    columns = [table.column(wanted) for wanted in (name, *settings.time)]
    missing = MissingValues(settings.missing)
    parsed = next(read_numbers(columns, table.style, settings.decimal, missing)).take(rows)
    parsed.column.refuse_rows(
        parsed.unreadable | (np.abs(parsed.value) > LARGEST),
        f"That is not a usable number, though other cells are. Correct it in {table.name}, "
        "list it in missing, or list the column in categorical.",
    )
    return parsed.value


def _factor(column: Column, name: str, settings: Analysis) -> Factor:
    in_a_model = name in (*settings.covariates, *settings.subgroups)
    most = MOST_GROUPS if in_a_model else MOST_STRATA
    rules = CategoryRules(
        settings.variable(name).labels, f"variables: {name}: labels", most, strip_zero_decimals
    )
    grouping = read_categories(column, rules, MissingValues(settings.missing))
    return Factor(grouping.names, grouping.codes)
