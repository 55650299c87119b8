"""Taking a two-port apart into a ladder, one transmission zero after another.

The input impedance of the terminated two-port is (g + h) / (g - h). Its polynomials are held in decimals, since every
step cancels digits. Each step takes out one or two *arms*, which are normalized elements, and leaves an impedance of
lower degree:

- A zero at infinity or at DC is a pole of the impedance or of its inverse, which is taken out whole.
- A finite zero is reached by zero shifting: part of such a pole is taken out, just enough to leave a zero at the
  notch. That is a pole of the inverse, and comes out as a resonant arm.
- A unit element has the value of the impedance at λ = 1 (Richards' theorem). Drawing one out ahead of a series stub
  turns that into a shunt stub, which is Kuroda's identity.

What is left at the end is an ideal transformer. For a network of lines, read λ wherever p is written.
"""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import zip_longest
from typing import NamedTuple

from srft.circuit.elements._arm import Arm, Draft
from srft.circuit.elements._line import LINE, OPEN_STUB, SHORTED_STUB
from srft.circuit.elements._lumped import SERIES_C, SERIES_L, SHUNT_C, SHUNT_L, PartKind
from srft.circuit.elements._resonator import TANK, TRAP
from srft.circuit.elements._transformer import TRANSFORMER

Polynomial = list[Decimal]  # the coefficients of rising powers of p
Zero = str | Decimal  # a transmission zero: "dc", "infinity", "line" for a unit element, or a notch's ω²

EIGHTH_WAVE = math.pi / 4  # the length of every line at the unit frequency

# Neighbours in one arm of the ladder commute, so these orders only repeat the opposite ones.
_REPEATED_ORDERS = {(SERIES_C, SERIES_L), (SHUNT_L, SHUNT_C), (SHORTED_STUB, OPEN_STUB)}
_NO_SHIFT = Decimal("1e-9")  # an impedance or admittance this small at a notch is zero there without shifting


class Immittance(NamedTuple):
    """A normalized impedance or admittance, as a ratio of polynomials."""

    numerator: Polynomial
    denominator: Polynomial

    @property
    def inverse(self) -> "Immittance":
        return Immittance(self.denominator, self.numerator)


class _Step(NamedTuple):
    """The arms that make one transmission zero, and the impedance that is left behind them."""

    arms: Draft
    rest: Immittance


def extractions(
    impedance: Immittance, zeros: Sequence[Zero], *, as_lines: bool, in_order: bool, taken: Draft = ()
) -> Iterator[Draft]:
    """Yield every ladder of positive elements that has an input impedance and these transmission zeros.

    With `as_lines` the ladders are of unit elements and shunt stubs, and no stub is in series. With `in_order` they
    take the zeros in the order given. Each starts with the arms `taken`, and ends in its transformer.
    """
    if not zeros:
        resistance = float(impedance.numerator[0] / impedance.denominator[0])
        if 0 < resistance < math.inf:
            yield (*taken, Arm(TRANSFORMER, math.sqrt(resistance)))
        return

    last_kind = taken[-1].kind if taken else None
    candidates = zeros[:1] if in_order else dict.fromkeys(zeros)
    for zero in candidates:
        other_zeros = list(zeros)
        other_zeros.remove(zero)
        for arms, rest in _steps(impedance, zero, other_zeros, as_lines):
            is_repeat = not in_order and isinstance(zero, str) and (last_kind, arms[0].kind) in _REPEATED_ORDERS
            if not is_repeat and all(map(_is_buildable, arms)):
                yield from extractions(rest, other_zeros, as_lines=as_lines, in_order=in_order, taken=taken + arms)


def behind_a_line(impedance: Immittance) -> Immittance:
    """Return the impedance as seen through a unit element of the reference impedance, which only adds a delay."""
    numerator, denominator = impedance
    return Immittance(
        _add_multiple(numerator, Decimal(1), _times_p(denominator)),
        _add_multiple(denominator, Decimal(1), _times_p(numerator)),
    )


def _is_buildable(arm: Arm) -> bool:
    return 0 < arm.size < math.inf and 0 < arm.second < math.inf


def _steps(impedance: Immittance, zero: Zero, other_zeros: Sequence[Zero], as_lines: bool) -> Iterator[_Step]:
    """Yield each way to take one transmission zero out next."""
    if isinstance(zero, Decimal):
        yield from _notch_steps(impedance, zero, other_zeros)
    elif zero == "line":
        yield _remove_unit_element(impedance)
    else:
        kind, residue, rest = _remove_pole(impedance, at_dc=zero == "dc")
        if not as_lines:
            yield _Step((Arm(kind, float(residue)),), rest)
        elif kind.connection == "shunt":
            stub = OPEN_STUB if kind is SHUNT_C else SHORTED_STUB
            yield _Step((Arm(stub, float(residue), EIGHTH_WAVE),), rest)


def _remove_pole(impedance: Immittance, *, at_dc: bool) -> tuple[PartKind, Decimal, Immittance]:
    """Take out the whole pole that the impedance or its inverse has at infinity, or at DC.

    Return the kind of part that it is, its residue, and the impedance that is left.
    """
    if at_dc:
        impedance = _with_p_inverted(impedance)
    is_series = abs(impedance.numerator[-1]) > abs(impedance.denominator[-1])
    numerator, denominator = impedance if is_series else impedance.inverse

    denominator = denominator[:-1]  # its leading coefficient is zero but for rounding
    residue = numerator[-1] / denominator[-1]
    numerator = numerator[:-1]
    for k in range(1, len(numerator)):
        numerator[k] -= residue * denominator[k - 1]

    rest = Immittance(numerator, denominator)
    if at_dc:
        rest = _with_p_inverted(rest)
    if is_series:
        return SERIES_C if at_dc else SERIES_L, residue, rest
    return SHUNT_L if at_dc else SHUNT_C, residue, rest.inverse


def _with_p_inverted(immittance: Immittance) -> Immittance:
    """Replace p by 1 / p, which swaps DC and infinity."""
    return Immittance(immittance.numerator[::-1], immittance.denominator[::-1])


def _notch_steps(impedance: Immittance, omega_squared: Decimal, other_zeros: Sequence[Zero]) -> Iterator[_Step]:
    """Yield each way to take out a notch: at once if it is in place, or else after shifting it there with a part."""
    numerator_size = sum(map(abs, _on_axis(impedance.numerator, omega_squared)))
    denominator_size = sum(map(abs, _on_axis(impedance.denominator, omega_squared)))
    if min(numerator_size, denominator_size) < _NO_SHIFT * max(numerator_size, denominator_size):
        is_tank = denominator_size < numerator_size
        yield _remove_resonator(impedance.inverse if is_tank else impedance, omega_squared, is_tank=is_tank)
        return

    for pole in ("infinity", "dc"):
        if pole not in other_zeros:
            continue
        kind, whole_residue, _ = _remove_pole(impedance, at_dc=pole == "dc")
        is_shunt = kind.connection == "shunt"
        numerator, denominator = impedance.inverse if is_shunt else impedance
        # Taking out x / p or x p takes x times this from the numerator.
        pole_term = [*denominator[1:], Decimal(0)] if pole == "dc" else _times_p(denominator)[:-1]
        x = _real_ratio(numerator, pole_term, omega_squared)
        if 0 < x < whole_residue:
            shifted = Immittance(_add_multiple(numerator, -x, pole_term), denominator)
            arms, rest = _remove_resonator(shifted, omega_squared, is_tank=is_shunt)
            yield _Step((Arm(kind, float(x)), *arms), rest)


def _remove_resonator(immittance: Immittance, omega_squared: Decimal, *, is_tank: bool) -> _Step:
    """Take out the pole r p / (p² + ω²) of the inverse of an immittance that is zero at a notch.

    The immittance is the admittance for a tank, which is a parallel LC in series with the line. It is the impedance for
    a trap, which is a series LC to ground.
    """
    numerator = _divide(immittance.numerator, omega_squared, 1)
    residue = _real_ratio(immittance.denominator, _times_p(numerator), omega_squared)
    without_pole = _add_multiple(immittance.denominator, -residue, _times_p(numerator))
    rest = Immittance(numerator, _divide(without_pole, omega_squared, 1))
    arm = Arm(TANK if is_tank else TRAP, float(residue / omega_squared), float(1 / residue))
    return _Step((arm,), rest.inverse if is_tank else rest)


def _remove_unit_element(impedance: Immittance) -> _Step:
    """Take out the line of the impedance z = Z(1). It leaves (Z - λ z) / (1 - λ Z / z), in which 1 - λ² cancels."""
    numerator, denominator = impedance
    z = sum(numerator, Decimal(0)) / sum(denominator, Decimal(0))
    rest_numerator = _add_multiple(numerator, -z, _times_p(denominator))
    rest_denominator = _add_multiple(denominator, -1 / z, _times_p(numerator))
    rest = Immittance(_divide(rest_numerator, Decimal(1), -1), _divide(rest_denominator, Decimal(1), -1))
    return _Step((Arm(LINE, float(z), EIGHTH_WAVE),), rest)


def _times_p(a: Polynomial) -> Polynomial:
    return [Decimal(0), *a]


def _add_multiple(a: Polynomial, factor: Decimal, b: Polynomial) -> Polynomial:
    """Return a + factor b."""
    return [x + factor * y for x, y in zip_longest(a, b, fillvalue=Decimal(0))]


def _divide(a: Polynomial, constant: Decimal, leading: int) -> Polynomial:
    """Divide a by constant + leading p², which is known to leave no remainder."""
    quotient = [Decimal(0), Decimal(0)]  # two zeros start the recurrence
    for coefficient in a[:-2]:
        quotient.append((coefficient - leading * quotient[-2]) / constant)
    return quotient[2:]


def _on_axis(a: Polynomial, omega_squared: Decimal) -> tuple[Decimal, Decimal]:
    """Compute the real and the imaginary part of a(jω)."""
    even_part = _evaluate(a[::2], -omega_squared)
    odd_part = _evaluate(a[1::2], -omega_squared)
    return even_part, odd_part * omega_squared.sqrt()


def _evaluate(a: Polynomial, x: Decimal) -> Decimal:
    return sum((coefficient * x**k for k, coefficient in enumerate(a)), Decimal(0))


def _real_ratio(a: Polynomial, b: Polynomial, omega_squared: Decimal) -> Decimal:
    """Compute a(jω) / b(jω), which is known to be real."""
    a_real, a_imag = _on_axis(a, omega_squared)
    b_real, b_imag = _on_axis(b, omega_squared)
    return (a_real * b_real + a_imag * b_imag) / (b_real * b_real + b_imag * b_imag)
