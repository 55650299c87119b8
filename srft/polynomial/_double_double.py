"""The coefficients of a(p) a(-p) to 106 bits, each held as an unevaluated sum of two doubles: high + low.

A star replaces p by -p. Near a passband hh* + ff* is many orders smaller than its coefficients, so rounding them to
doubles loses the very digits that decide its factor g.
"""

from srft._arrays import Floats
from srft._compiled import inner

_SPLITTER = 2.0**27 + 1  # cuts a double into two halves of 26 bits, whose products are exact


@inner
def alternating_sign(k: int) -> int:
    """Return (-1)^k, without a branch or a power."""
    return 1 - 2 * (k & 1)


@inner
def _exact_product(a: float, b: float) -> tuple[float, float]:
    """Multiply by Dekker's method, and return the rounded product with what the rounding lost."""
    a_high = _SPLITTER * a - (_SPLITTER * a - a)
    b_high = _SPLITTER * b - (_SPLITTER * b - b)
    a_low = a - a_high
    b_low = b - b_high
    product = a * b
    lost = ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low
    return product, lost


@inner
def add_square(high: float, low: float, sign: float, a: Floats, k: int) -> tuple[float, float]:
    """Add `sign` times the coefficient of p^2k in a(p) a(-p) to high + low, and return the new pair.

    That coefficient is the sum of (-1)^i a[i] a[2k - i], in which every term but the middle one stands twice.
    """
    first = 2 * k - len(a) + 1 if 2 * k >= len(a) else 0
    for i in range(first, k + 1):
        weight = sign if i == k else 2 * sign
        term, lost_in_product = _exact_product(weight * alternating_sign(i) * a[i], a[2 * k - i])
        # Knuth's two-sum finds what the rounding of the total loses.
        total = high + term
        absorbed = total - high
        lost_in_sum = (high - (total - absorbed)) + (term - absorbed)
        low += lost_in_sum + lost_in_product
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
