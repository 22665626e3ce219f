"""A Cox model of the groups, on some of a cohort's subjects."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from survlib.analysis.fits import Fits
from survlib.analysis.rows import Row, hazard_row
from survlib.stats import cox
from survlib.stats.arrays import Flags, Floats, Ints
from survlib.stats.risk_sets import risk_sets

MOST_TERMS, MOST_CELLS = 250, 100_000_000
NO_SUBJECTS = "no subject has all the values that the model needs"


@dataclass(frozen=True)
class Categories:
    """A categorical covariate: each subject's code, and the `levels` that get a term."""

    codes: Ints
    levels: list[int]

    @classmethod
    def but_the_first(cls, codes: Ints) -> "Categories":
        return cls(codes, np.unique(codes)[1:].tolist())


@dataclass(frozen=True)
class Regression:
    """A model fitted to the subjects `among`. Its first terms are the compared groups."""

    fits: Fits
    among: Flags
    model: cox.Cox

    def ratio(self, row: Row, term: int) -> Row:
        if fault := self.model.faults[term]:
            return row.explained(fault)
        return row.with_ratio(
            self.model.coefficients[term], self.model.se[term], self.fits.confidence
        )

    def group_ratios(self, statistic: str) -> Iterator[Row]:
        for term, fit in enumerate(self.fits.compared):
            row = self.ratio(self.fits.against(fit, hazard_row(statistic)), term)
            yield row.explained(self._plain_reason(fit.name, row.note))

    def size_rows(self, kind: str) -> Iterator[Row]:
        yield Row(f"subjects_{kind}", estimate=int(self.among.sum()))
        yield Row(f"events_{kind}", estimate=int(self.fits.cohort.event[self.among].sum()))

    def _plain_reason(self, group: str, fault: str) -> str:
        cohort = self.fits.cohort
        if fault not in (cox.UNVARYING, cox.COLLINEAR, cox.DIVERGING):
            return fault
        for role, name in (("group", group), ("reference", cohort.reference)):
            members = self.among & (cohort.group == self.fits.place(name))
            if not cohort.event[members].any():
                return f"the {role} had no {'events' if members.any() else 'subjects'}"
        return "no event allowed the group to be compared" if fault == cox.UNVARYING else fault


def regress(
    fits: Fits, among: Flags, more: Sequence[Floats | Categories] = (), *, stratified: bool = False
) -> Regression:
    """Fit the groups and `more` terms, which have a value for each subject in `among`."""
    groups = Categories(fits.cohort.group[among], [fits.place(fit.name) for fit in fits.compared])
    parts = [groups, *more]
    count = sum(len(part.levels) if isinstance(part, Categories) else 1 for part in parts)
    if not among.any():
        return Regression(fits, among, cox.unfitted(count, NO_SUBJECTS))
    if count > MOST_TERMS or count * len(groups.codes) > MOST_CELLS:
        reason = f"the model is too large: {count:,} terms for {len(groups.codes):,} subjects"
        return Regression(fits, among, cox.unfitted(count, reason))
    terms = np.vstack(
        [cox.indicators(p.codes, p.levels) if isinstance(p, Categories) else p for p in parts]
    )
    sets = risk_sets(fits.cohort.follow_up.take(among), fits.stratum[among] if stratified else None)
    return Regression(fits, among, cox.fit_cox(sets, terms, efron=fits.settings.efron))
