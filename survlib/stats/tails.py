"""Tail probabilities, computed directly so that a small p is never 0 by subtraction."""

from scipy import special

Z_95 = float(special.ndtri(0.975))


def normal_p(z: float) -> float:
    """Two-sided."""
    return float(2 * special.ndtr(-abs(z)))


def chi_square_p(chi_square: float, df: int) -> float:
    return float(special.chdtrc(df, chi_square))
