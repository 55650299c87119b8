"""The least reflection that any lossless network can reach over some bands, for a rational load.

Fano's and Youla's constraints in one: let the load's reflection be n/d, and z its transmission zeros, the zeros of
dd* - nn* on the right. Whatever network stands before it, the reflection ρ seen from the load's own resistor is
bounded by 1 on the right and has ρ(z) = -n(-z)/d(z); and every such ρ belongs to some network. The gain is 1 - |ρ|².

To have |ρ| <= γ in the bands, ρ must be γ^u times a bounded function, where u is analytic with a real part of 1 in
the bands and 0 outside them. Nevanlinna's recursion decides whether there is one, and bisection finds the least γ.
A strictly passive model has no zeros on the axis or at infinity, so Fano's integrals appear as the limit of zeros
far out; such clusters cancel many digits, which is why this runs in mpmath.
"""

from collections.abc import Sequence
from functools import reduce
from typing import Any

import mpmath
import numpy as np

from srft.polynomial._mpmath_roots import mpmath_roots
from srft.scattering._fitting import RationalModel

_mp = mpmath.mp.clone()
_mp.dps = 80


def least_reflection(model: RationalModel, bands: Sequence[tuple[float, float]]) -> float | None:
    """For bands that do not overlap, in the model's unit of frequency. None if the model is not strictly passive."""
    above, below = _polynomials(model)
    if (zeros := _transmission_zeros(above, below)) is None:
        return None
    values = [_at(above, -z) / _at(below, z) for z in zeros]
    shares = [sum(_share(z, low, high) for low, high in bands) for z in zeros]
    turns = [[(later + _mp.conj(z)) / (later - z) for later in zeros[k + 1 :]] for k, z in enumerate(zeros)]
    low, high = 0.0, 1.0
    while high - low > 1e-7:
        middle = (low + high) / 2
        wanted = [value / _mp.power(middle, share) for value, share in zip(values, shares, strict=True)]
        low, high = (low, middle) if _can_interpolate(wanted, turns) else (middle, high)
    return low


def _can_interpolate(values: list[Any], turns: list[list[Any]]) -> bool:
    """Whether a function bounded by 1 takes the values: each step spends one of them and leaves the same question."""
    for own in turns:
        first, *rest = values
        if abs(first) >= 1:
            return False
        values = [(value - first) / (1 - _mp.conj(first) * value) * turn for value, turn in zip(rest, own, strict=True)]
    return True


def _share(z: Any, low: float, high: float) -> Any:
    """u(z) for one band and its mirror image at negative frequencies."""
    return 2 / _mp.pi * (_mp.atan(high / z) - _mp.atan(low / z))


def _polynomials(model: RationalModel) -> tuple[Any, Any]:
    above, below = np.array([_mp.mpc(model.constant)]), np.array([_mp.mpc(1)])
    for pole, residue in zip(model.poles.tolist(), model.residues.tolist(), strict=True):
        factor = np.array([-_mp.mpc(pole), _mp.one])
        above = np.convolve(above, factor)
        above[:-1] += below * _mp.mpc(residue)
        below = np.convolve(below, factor)
    return np.array([_mp.re(c) for c in above]), np.array([_mp.re(c) for c in below])


def _transmission_zeros(above: Any, below: Any) -> list[Any] | None:
    signs = (-1) ** np.arange(len(below))
    even = (np.convolve(below, below * signs) - np.convolve(above, above * signs))[::2][::-1]
    if len(even) == 1:
        return []
    guesses = np.roots(even.astype(float)) * (1 + 1e-6 * np.exp(1j * np.arange(1, len(even))))
    try:
        squares = mpmath_roots(_mp, even[::-1], maxsteps=500, extraprec=300, roots_init=list(map(_mp.mpc, guesses)))
    except mpmath.libmp.NoConvergence:
        return None
    zeros = [_mp.sqrt(square) for square in squares]
    return zeros if all(_mp.re(z) > 1e-30 * abs(z) for z in zeros) else None


def _at(polynomial: Any, p: Any) -> Any:
    return reduce(lambda total, c: total * p + c, polynomial[::-1])
