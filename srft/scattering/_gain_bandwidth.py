"""The least reflection that any lossless network can reach over some bands, for a rational load.

Fano's and Youla's constraints in one: let the load's reflection be n/d, and z its transmission zeros, the zeros of
dd* - nn* in the right half-plane. Whatever network stands before it, the reflection ρ seen from the load's own resistor
is bounded by 1 in that half-plane and has ρ(z) = -n(-z)/d(z); and every such ρ belongs to some network. The gain is
1 - |ρ|².

To have |ρ| <= γ in the bands, ρ must be γ^u times a bounded function, where u is analytic with a real part of 1 in
the bands and 0 outside them. Nevanlinna's recursion decides whether there is one, and bisection finds the least γ.
A strictly passive model has no zeros on the axis or at infinity, so Fano's integrals appear as the limit of zeros
far out; such clusters cancel many digits, which is why this runs in mpmath.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import mpmath
import numpy as np
from numpy.typing import NDArray

from srft.polynomial._mpmath_roots import mpmath_roots
from srft.scattering._fitting import RationalModel

_Number: TypeAlias = Any  # a real or complex number of mpmath, which has no type annotations
_Polynomial: TypeAlias = NDArray[_Number]  # in ascending powers of p

_REFLECTION_RESOLUTION = 1e-7
_ON_THE_AXIS = 1e-30  # a zero's real part, relative to its size, that counts as none

_mp = mpmath.mp.clone()
_mp.dps = 80


def least_reflection(model: RationalModel, bands: Sequence[tuple[float, float]]) -> float | None:
    """Find the least γ for which some network has |ρ| <= γ in all the bands.

    The bands are in the model's unit of frequency, and may not overlap. Return None if the model is not strictly
    passive.
    """
    numerator, denominator = _as_fraction(model)
    zeros = _transmission_zeros(numerator, denominator)
    if zeros is None:
        return None
    rho_at_zeros = [_evaluate(numerator, -z) / _evaluate(denominator, z) for z in zeros]  # the sign does not matter
    u_at_zeros = [_band_exponent(z, bands) for z in zeros]
    inverse_blaschke = []
    for k, z in enumerate(zeros):
        inverse_blaschke.append([(later + _mp.conj(z)) / (later - z) for later in zeros[k + 1 :]])

    unreachable, reachable = 0.0, 1.0
    while reachable - unreachable > _REFLECTION_RESOLUTION:
        gamma = (unreachable + reachable) / 2
        values = [rho / _mp.power(gamma, u) for rho, u in zip(rho_at_zeros, u_at_zeros, strict=True)]
        if _can_interpolate(values, inverse_blaschke):
            reachable = gamma
        else:
            unreachable = gamma
    return unreachable


def _can_interpolate(values: list[_Number], inverse_blaschke: list[list[_Number]]) -> bool:
    """Tell whether a function that is bounded by 1 can take these values at the zeros, by Nevanlinna's recursion.

    Each step maps the first value to 0 and divides by that zero's Blaschke factor, which leaves the same question for
    one zero fewer. `inverse_blaschke[k]` holds the inverse of the factor of zero k, at each of the later zeros.
    """
    for factors in inverse_blaschke:
        first, *rest = values
        if abs(first) >= 1:
            return False
        mapped = [(value - first) / (1 - _mp.conj(first) * value) for value in rest]
        values = [value * factor for value, factor in zip(mapped, factors, strict=True)]
    return True


def _band_exponent(z: _Number, bands: Sequence[tuple[float, float]]) -> _Number:
    """Compute u(z), whose real part is 1 in the bands and in their mirror images at negative frequencies."""
    return sum(2 / _mp.pi * (_mp.atan(high / z) - _mp.atan(low / z)) for low, high in bands)


def _as_fraction(model: RationalModel) -> tuple[_Polynomial, _Polynomial]:
    """Put the model's partial fractions over one denominator, and return n and d."""
    numerator = np.array([_mp.mpc(model.constant)])
    denominator = np.array([_mp.mpc(1)])
    for pole, residue in zip(model.poles.tolist(), model.residues.tolist(), strict=True):
        factor = np.array([-_mp.mpc(pole), _mp.one])
        numerator = np.convolve(numerator, factor)
        numerator[:-1] += denominator * _mp.mpc(residue)
        denominator = np.convolve(denominator, factor)
    return np.array([_mp.re(c) for c in numerator]), np.array([_mp.re(c) for c in denominator])


def _transmission_zeros(numerator: _Polynomial, denominator: _Polynomial) -> list[_Number] | None:
    """Find the zeros of dd* - nn* in the right half-plane. Return None if one is on the axis, or cannot be found."""
    signs = (-1) ** np.arange(len(denominator))
    difference = np.convolve(denominator, denominator * signs) - np.convolve(numerator, numerator * signs)
    in_p_squared = difference[::2]
    if len(in_p_squared) == 1:
        return []
    # The roots in doubles are the starting points. Each is moved a little, so that no two are equal.
    nudges = 1 + 1e-6 * np.exp(1j * np.arange(1, len(in_p_squared)))
    guesses = np.roots(in_p_squared[::-1].astype(float)) * nudges
    try:
        squares = mpmath_roots(_mp, in_p_squared, maxsteps=500, extraprec=300, roots_init=list(map(_mp.mpc, guesses)))
    except mpmath.libmp.NoConvergence:
        return None
    zeros = [_mp.sqrt(square) for square in squares]
    return zeros if all(_mp.re(z) > _ON_THE_AXIS * abs(z) for z in zeros) else None


def _evaluate(polynomial: _Polynomial, p: _Number) -> _Number:
    value = polynomial[-1]
    for coefficient in reversed(polynomial[:-1]):
        value = value * p + coefficient
    return value
