"""Each pair's MaxCombo test, and the four weighted statistics that it takes the largest of."""

from collections.abc import Iterator

from survlib.analysis.fits import Fits, GroupFit
from survlib.analysis.method_rows import MethodRows
from survlib.analysis.rows import Row, hazard_row
from survlib.methods.logrank.rows import WEIGHTLESS, main_pair_test, powers_level
from survlib.stats.maxcombo import POWERS, maxcombo


def _pair_rows(fits: Fits, fit: GroupFit) -> Iterator[Row]:
    if not (plain := main_pair_test(fits, fit)).known:
        yield hazard_row("maxcombo").explained(plain.note)
        return
    among = fits.with_reference(fit) & (fits.stratum >= 0)
    member = fits.cohort.group[among] == fits.place(fit.name)
    result = maxcombo(fits.cohort.follow_up.take(among), member, fits.stratum[among])
    yield hazard_row("maxcombo")._replace(estimate=result.largest, p=result.p)
    for powers, z in zip(POWERS, result.z, strict=True):
        row = hazard_row("maxcombo_z")._replace(level=powers_level(*powers), estimate=z)
        yield row.explained(WEIGHTLESS)


ROWS = MethodRows(pair_tests=_pair_rows)
