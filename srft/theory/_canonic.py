"""Foster's and Cauer's expansions of a reactance function Z = n / d, the impedance of an LC one-port.

n and d are ascending integers in lowest terms, and the arithmetic is exact. Each expansion lists the arms of a ladder
from the terminals inward. An arm is "series" or "shunt", and has a normalized value for "L", for "C", or for both.
"""

from fractions import Fraction

from srft.circuit.elements._element import Connection
from srft.polynomial._exact import mirrored, trimmed
from srft.polynomial._sturm import derivative, positive_roots, value_at

Arms = list[tuple[Connection, dict[str, Fraction]]]


def foster_1(n: list[int], d: list[int]) -> Arms:
    """Expand the impedance in partial fractions, which gives parallel resonators in series."""
    return [("series", values) for values in _partial_fractions(n, d, rising_kind="L", falling_kind="C")]


def foster_2(n: list[int], d: list[int]) -> Arms:
    """Expand the admittance in partial fractions, which gives series resonators in parallel."""
    return [("shunt", values) for values in _partial_fractions(d, n, rising_kind="C", falling_kind="L")]


def cauer_1(n: list[int], d: list[int]) -> Arms:
    """Expand in a continued fraction about infinity, which gives series inductors and shunt capacitors."""
    kinds = {"series": "L", "shunt": "C"}
    return [(connection, {kinds[connection]: term}) for connection, term in _continued_fraction(n, d)]


def cauer_2(n: list[int], d: list[int]) -> Arms:
    """Expand in a continued fraction about zero, which gives series capacitors and shunt inductors.

    That is the expansion of Z(1/p) about infinity.
    """
    length = max(len(n), len(d))
    terms = _continued_fraction(_in_reciprocal(n, length), _in_reciprocal(d, length))
    kinds = {"series": "C", "shunt": "L"}
    return [(connection, {kinds[connection]: 1 / term}) for connection, term in terms]


def _in_reciprocal(a: list[int], length: int) -> list[int]:
    """Return p^(length - 1) a(1/p)."""
    padded = a + [0] * (length - len(a))
    return trimmed(padded[::-1])


def _partial_fractions(n: list[int], d: list[int], rising_kind: str, falling_kind: str) -> list[dict[str, Fraction]]:
    """Expand n / d = k p + k₀ / p + Σ kᵢ p / (p² + wᵢ), and return the values of the parts that make each term.

    A part of `rising_kind` and value x has the immittance x p, and one of `falling_kind` has 1 / (x p).
    """
    terms = []
    if len(n) > len(d):  # a pole at infinity
        terms.append({rising_kind: Fraction(n[-1], d[-1])})

    # The even function n / (p d) is written in w = -p², where its poles wᵢ are positive.
    if d[0]:
        numerator = mirrored(n[1::2])
        denominator = mirrored(d[::2])
    else:  # a pole at zero
        numerator = mirrored(n[::2])
        denominator = mirrored([0, *d[1::2]])
        terms.append({falling_kind: Fraction(d[1], n[0])})

    for w in positive_roots(denominator):
        k = -value_at(numerator, w) / value_at(derivative(denominator), w)
        terms.append({rising_kind: k / w, falling_kind: 1 / k})
    return terms


def _continued_fraction(n: list[int], d: list[int]) -> list[tuple[Connection, Fraction]]:
    """Expand n / d = k₁ p + 1 / (k₂ p + 1 / ...). The k of an impedance is in series, that of an admittance shunt."""
    numerator = [Fraction(c) for c in n]
    denominator = [Fraction(c) for c in d]
    terms: list[tuple[Connection, Fraction]] = []
    is_impedance = True
    while numerator and denominator:
        if len(numerator) > len(denominator):  # take out the pole at infinity
            k = numerator[-1] / denominator[-1]
            terms.append(("series" if is_impedance else "shunt", k))
            p_times_denominator = [Fraction(0), *denominator]
            numerator = trimmed([x - k * y for x, y in zip(numerator, p_times_denominator, strict=True)])
        numerator, denominator = denominator, numerator
        is_impedance = not is_impedance
    return terms
