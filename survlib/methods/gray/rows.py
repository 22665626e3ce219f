"""Gray's test of all groups together, and of each with the reference."""

from survlib.analysis.fits import Fits, GroupFit
from survlib.analysis.method_rows import MethodRows
from survlib.analysis.rows import Row
from survlib.methods.competing_risks.rows import causes
from survlib.methods.logrank.rows import all_groups_test, pair_test, why_untestable
from survlib.stats.incidence import gray_test
from survlib.stats.logrank import LogRank


def _rows(groups: list[GroupFit], plain: LogRank) -> list[Row]:
    """Groups that the log-rank test (`plain`) cannot compare are beyond this one too."""
    if not plain.test.df:
        return [Row("gray", note=why_untestable(plain))]
    test = gray_test(list(map(causes, groups)))
    return [Row("gray").with_test(test, "too few were at risk to give it a variance")]


def _pair(fits: Fits, fit: GroupFit) -> list[Row]:
    return _rows([fit, fits.reference], fits.once(pair_test, fit))


def _left_out(reason: str) -> MethodRows:
    rows = [Row("gray", note=reason)]
    return MethodRows(tests=lambda *_: rows, pair_tests=lambda *_: rows)


ROWS = MethodRows(
    tests=lambda fits: _rows(fits.groups, all_groups_test(fits)),
    pair_tests=_pair,
    when_left_out=_left_out,
)
