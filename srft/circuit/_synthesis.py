"""Synthesis: from the polynomials h, f and g of a lossless two-port to the ladders that realize it."""

import math
from collections.abc import Sequence
from decimal import Decimal, localcontext
from itertools import islice, zip_longest

import numpy as np
from numpy.polynomial import polynomial

from srft._arrays import Floats
from srft._errors import InputError, PrecisionError
from srft.circuit._chain import reciprocal_scattering
from srft.circuit._extraction import EIGHTH_WAVE, Immittance, Polynomial, Zero, behind_a_line, extractions
from srft.circuit._ladder import Ladder, ladder_of
from srft.circuit.elements._arm import Arm, Draft, Scale
from srft.circuit.elements._transformer import TRANSFORMER
from srft.polynomial._wide import WIDE, wide, wide_factor
from srft.scattering._belevitch import S_TOLERANCE, Belevitch
from srft.scattering._evaluation import adaptive_sweep
from srft.scattering._zeros import TransmissionZeros

_MOST_LADDERS = 5000
_REFINEMENTS = 6  # each extraction cancels digits of g, more than double-double has by degree 20
_UNIT_RATIO_TOLERANCE = 1e-9  # a transformer this near to 1:1 is left out
_AXIS_TOLERANCE = 1e-4  # how far, relatively, a zero of f may lie off the imaginary axis


def synthesize(two_port: Belevitch, *, order: Sequence[str | float] | None = None) -> list[Ladder]:
    """Find every ladder that has a two-port's S-parameters: one for each order of extracting its transmission zeros.

    Each ladder is checked by rebuilding the S-parameters from its parts.

    Networks of lines come without series stubs. If that takes more unit elements than the two-port has, they are added
    at the source with the reference impedance, so the ladder is the two-port behind a delay.

    Parameters
    ----------
    two_port : Belevitch
        The lossless two-port.
    order : sequence of str or float, optional
        The one order to use. It names the zeros from source to load, each as `"dc"`, `"infinity"`, `"line"` or a
        notch's frequency in Hz.

    Returns
    -------
    list of Ladder
        Each ends in an ideal transformer, unless its ratio would be 1.

    Raises
    ------
    InputError
        If no ladder of positive parts exists, or if there are too many to list.
    PrecisionError
        If the degree is so high that the parts do not give the S-parameters back.

    Examples
    --------
    >>> for ladder in synthesize(Belevitch.from_h([0, 0, 0, 1], f=[1], unit_frequency=1e9, z0=50)):
    ...     print(ladder)
    series L 7.958 nH, shunt C 6.366 pF, series L 7.958 nH
    """
    if not isinstance(two_port, Belevitch):
        raise InputError("synthesize takes a Belevitch: make one with Belevitch.from_h, or pass a result's .belevitch.")
    drafts, added_lines = _extract_with_fewest_added_lines(two_port, order)
    if len(drafts) > _MOST_LADDERS:
        raise InputError(f"There are over {_MOST_LADDERS} orders of extraction; name one with order=.")

    scale = Scale(two_port.unit_frequency, two_port.z0)
    ladders = []
    for *arms, transformer in drafts:
        turns_ratio = math.copysign(transformer.size, two_port.f[-1])  # a negative f inverts the phase
        if abs(turns_ratio - 1) >= _UNIT_RATIO_TOLERANCE:
            arms.append(Arm(TRANSFORMER, turns_ratio))
        ladders.append(ladder_of(arms, scale))
    _check_scattering(ladders, two_port, added_lines)
    return ladders


def _extract_with_fewest_added_lines(
    two_port: Belevitch, order: Sequence[str | float] | None
) -> tuple[list[Draft], int]:
    """Return the two-port's normalized ladders, and how many unit elements had to be added for there to be any."""
    zeros = _zeros_of(two_port)
    h = two_port.h / abs(two_port.f[-1])
    may_add_lines = zeros.unit_elements is not None and not order
    most_added_lines = two_port.degree if may_add_lines else 0
    for added_lines in range(most_added_lines + 1):
        drafts = extract(
            h,
            zeros,
            two_port.unit_frequency,
            most=_MOST_LADDERS + 1,
            order=order,
            added_lines=added_lines,
            refinements=_REFINEMENTS,
        )
        if drafts:
            return drafts, added_lines
    raise _unbuildable_error(two_port, zeros)


def extract(
    h: Floats,
    zeros: TransmissionZeros,
    unit_frequency: float,
    *,
    most: int,
    order: Sequence[str | float] | None = None,
    added_lines: int = 0,
    refinements: int = 0,
) -> list[Draft]:
    """Find up to `most` normalized ladders for h and the monic f that has these zeros. They are not checked.

    Each ends in its transformer. `order` is as for `synthesize`, `added_lines` unit elements are put in front of the
    two-port, and each of the `refinements` gives g about ten more digits.
    """
    with localcontext(WIDE):
        notch_squares = [Decimal(frequency / unit_frequency) ** 2 for frequency in zeros.finite]
        unit_elements = zeros.unit_elements or 0
        f = _monic_f(zeros.dc, notch_squares, unit_elements)
        g = wide_factor(wide(h), f, refinements)
        coefficients = list(zip_longest(g, wide(h), fillvalue=Decimal(0)))
        impedance = Immittance([g_k + h_k for g_k, h_k in coefficients], [g_k - h_k for g_k, h_k in coefficients])
        for _ in range(added_lines):
            impedance = behind_a_line(impedance)

        degree = len(coefficients) - 1
        zeros_to_take: list[Zero] = []
        zeros_to_take += ["infinity"] * (degree - zeros.least_degree)
        zeros_to_take += ["dc"] * zeros.dc
        zeros_to_take += notch_squares
        zeros_to_take += ["line"] * (unit_elements + added_lines)
        if order is not None:
            zeros_to_take = _in_order(zeros_to_take, order, unit_frequency)

        as_lines = zeros.unit_elements is not None
        drafts = extractions(impedance, zeros_to_take, as_lines=as_lines, in_order=order is not None)
        return list(islice(drafts, most))


def _monic_f(zeros_at_dc: int, notch_squares: list[Decimal], unit_elements: int) -> Polynomial:
    """Multiply p for each zero at DC, p² + ω² for each notch, and 1 + p for each unit element.

    A unit element's true factor is the root of 1 - p². Only f(p) f(-p) is needed, and that is the same.
    """
    factors: list[list[Decimal | int]] = [[omega_squared, 0, 1] for omega_squared in notch_squares]
    factors += [[1, 1]] * unit_elements
    f = [Decimal(0)] * zeros_at_dc + [Decimal(1)]
    for factor in factors:
        f = np.convolve(np.array(f), np.array(factor)).tolist()
    return f


def _in_order(zeros: list[Zero], order: Sequence[str | float], unit_frequency: float) -> list[Zero]:
    """Sort the zeros into the user's order, in which a notch goes by its frequency to six digits."""
    names = [zero if isinstance(zero, str) else _six_digits(math.sqrt(zero) * unit_frequency) for zero in zeros]
    wanted_names = [name if isinstance(name, str) else _six_digits(name) for name in order]
    if sorted(map(str, wanted_names)) != sorted(map(str, names)):
        raise InputError(f"order must list {names} in some order, not {order!r}.")
    remaining = list(zeros)
    ordered = []
    for name in wanted_names:
        index = names.index(name)
        del names[index]
        ordered.append(remaining.pop(index))
    return ordered


def _six_digits(frequency: float) -> float:
    return float(f"{frequency:.6g}")


def _zeros_of(two_port: Belevitch) -> TransmissionZeros:
    """Find the transmission zeros from f, which must be a power of p times factors p² + ω²."""
    zeros_at_dc = int(np.flatnonzero(two_port.f)[0])
    omega_squared = -polynomial.polyroots(two_port.f[zeros_at_dc::2])
    is_complex = np.abs(omega_squared.imag) > _AXIS_TOLERANCE * omega_squared.real
    if is_complex.any() or (omega_squared.real <= 0).any():
        raise InputError("A ladder's transmission zeros lie on the imaginary axis, and some of this f's do not.")
    notches = tuple(np.sqrt(omega_squared.real) * two_port.unit_frequency)
    return TransmissionZeros(dc=zeros_at_dc, finite=notches, unit_elements=two_port.unit_elements)


def _check_scattering(ladders: list[Ladder], two_port: Belevitch, added_lines: int) -> None:
    """Raise PrecisionError unless each ladder has the S-parameters of the two-port behind the added lines."""
    omega = adaptive_sweep(two_port.g)
    line_angle = np.arctan(omega)  # in a network of lines, ω stands for the tangent of their electrical length
    normalized_frequency = omega if two_port.unit_elements is None else line_angle / EIGHTH_WAVE
    frequency = two_port.unit_frequency * normalized_frequency
    passes_through_added_lines = [[2, 1], [1, 0]]  # for each entry of S
    delay = np.exp(-1j * added_lines * line_angle)[:, None, None] ** passes_through_added_lines
    expected = two_port.network(frequency).s * delay
    for ladder in ladders:
        error = np.abs(reciprocal_scattering(ladder.abcd(frequency), two_port.z0) - expected).max()
        if not error < S_TOLERANCE:
            raise _lost_digits_error(two_port.degree)


def _unbuildable_error(two_port: Belevitch, zeros: TransmissionZeros) -> Exception:
    """Explain why no ladder was found. Without notches or lines one always exists, so rounding must have lost it."""
    if zeros.finite:
        return InputError(
            "No order of extraction gives a ladder of positive parts. Move the notches farther from the band, or "
            "add a zero at DC or infinity to shift with."
        )
    if zeros.unit_elements is not None:
        return InputError(
            "No order of extraction avoids a series stub. Change the sign of h, or use fewer zeros at DC."
        )
    return _lost_digits_error(two_port.degree)


def _lost_digits_error(degree: int) -> PrecisionError:
    return PrecisionError(
        f"Synthesis at degree {degree} ran out of digits: the parts do not give the S-parameters back. "
        "Use a lower degree or a wider band."
    )
