"""Coefficients of a(p) a(-p) to 106 bits, each held as an unevaluated sum of two doubles.

Near a passband hh* + ff* is many orders smaller than its coefficients, so rounding them to doubles
loses the very digits that decide g.
"""

from srft._arrays import Floats
from srft._compiled import inner

_SPLITTER = 2.0**27 + 1


@inner
def _exact_product(a: float, b: float) -> tuple[float, float]:
    """Dekker's product: the rounded a b, and what the rounding lost."""
    a_high = _SPLITTER * a - (_SPLITTER * a - a)
    b_high = _SPLITTER * b - (_SPLITTER * b - b)
    a_low, b_low = a - a_high, b - b_high
    product = a * b
    return product, ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low


@inner
def add_square(high: float, low: float, sign: float, a: Floats, k: int) -> tuple[float, float]:
    """high + low, plus `sign` times the coefficient of p^2k in a(p) a(-p)."""
    for i in range(2 * k - len(a) + 1 if 2 * k >= len(a) else 0, k + 1):
        weight = (sign if i == k else 2 * sign) * (1 - 2 * (i & 1))
        term, lost = _exact_product(weight * a[i], a[2 * k - i])
        total = high + term
        absorbed = total - high
        low += (high - (total - absorbed)) + (term - absorbed) + lost
        high = total
    return high, low


@inner
def sum_squares(h: Floats, f: Floats, G: Floats, remainder: Floats) -> None:
    """Write hh* + ff*, ascending in p², into G, and what its doubles cannot hold into `remainder`."""
    for k in range(len(G)):
        high, low = add_square(0.0, 0.0, 1.0, h, k)
        high, low = add_square(high, low, 1.0, f, k)
        G[k] = high + low
        remainder[k] = low - (G[k] - high)
