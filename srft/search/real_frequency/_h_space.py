"""SRFT proper: descents over h, for one degree and one set of transmission zeros.

A lossless two-port has S11 = h / g and S21 = f / g, which are polynomials in the normalized complex frequency p. The
zeros fix f, and g follows from g g* = h h* + f f*. So any real h is a network that can be built.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np

from srft._arrays import Complexes, Floats
from srft.circuit.elements._arm import Scale
from srft.request._points import Points
from srft.scattering._frequency import LOWEST_FREQUENCY, Z0
from srft.scattering._zeros import TransmissionZeros, axis_point, with_unit_elements
from srft.search.kernels._belevitch_model import BelevitchModel
from srft.search.kernels._minimax import Batch, Residuals, descent, values_at

_LEAST_END = 1e-4  # how near to zero an end coefficient may come
_UNBOUNDED = 1e9
_START_SPREADS = (0.3, 1.0)  # against the typical size of h/f
_LEAST_MISMATCH = 0.1  # is added, so that the starts have some size even for a load that is matched already
_RIDGE = 1e-7
_UNIT_DEGREES = 45  # the length of a commensurate line at its unit frequency
_SHORTEST_DEGREES = 25


@dataclass(frozen=True)
class HSpace:
    """All the h of one degree, as h = x @ basis, with h/f about orthonormal on the passbands.

    x[0] and x[-1] alone set h's first and last coefficients. g has a kink where one of those passes zero at a
    transmission zero, so each start keeps their signs, and the starts take turns over the patterns of signs.
    """

    zeros: TransmissionZeros
    scale: Scale  # the frequency at which p = j, and the resistance to which S is referred
    basis: Floats  # [variable, power of p]
    typical_size: float  # of h/f in a network that matches

    @classmethod
    def over(cls, points: Points, scale: Scale, degree: int, zeros: TransmissionZeros) -> "HSpace":
        """Make the space whose basis suits the passbands of these points."""
        passing = points.passing
        p = _p_at(passing.frequency, scale, zeros)
        if len(p) <= degree:  # spot frequencies cannot tell all polynomials apart
            p = np.outer(p, np.linspace(0.9, 1.1, degree + 1)).ravel()
        powers_over_f = p[:, None] ** np.arange(degree + 1) / _magnitude_of_f(zeros, scale, p)[:, None]
        basis = _orthonormal_basis(powers_over_f / math.sqrt(len(p)))
        return cls(zeros, scale, basis, math.sqrt(passing.mismatch + _LEAST_MISMATCH))

    def model(self, points: Points) -> BelevitchModel:
        """Make the compiled model that gives the loss at these points, and its slopes by x."""
        p = _p_at(points.frequency, self.scale, self.zeros)
        source = _referred_to(self.scale.resistance, points.source)
        load = _referred_to(self.scale.resistance, points.load)
        f = with_unit_elements(self.zeros.f(self.scale.frequency), self.zeros.unit_elements)
        parity_of_f = (-1) ** self.zeros.dc
        magnitude_of_f = _magnitude_of_f(self.zeros, self.scale, p)
        return BelevitchModel.between(source, load, p, f, parity_of_f, magnitude_of_f, self.basis)

    def starts(self, count: int, seed: int = 0) -> Batch:
        """Draw so many random x, each with the bounds that keep the signs of its ends."""
        variable_count = len(self.basis)
        x, lower, upper = _unit_starts(count, variable_count, *self._ends_with_kinks, seed)
        layout = np.zeros(x.shape, np.int64)
        stride = np.full(x.shape, 0.5 * self.typical_size)
        merit = np.zeros(count)
        return Batch(layout, x * self.typical_size, lower, upper, stride, np.full(count, variable_count), merit)

    def bounds_around(self, x: Floats) -> list[tuple[float | None, float | None]]:
        """Return bounds, in SciPy's form, that keep the signs of those ends of x at which g has a kink."""
        bounds: list[tuple[float | None, float | None]] = [(None, None)] * len(x)
        for end, has_kink in zip((0, -1), self._ends_with_kinks, strict=True):
            if has_kink:
                bounds[end] = (_LEAST_END, None) if x[end] > 0 else (None, -_LEAST_END)
        return bounds

    def descent(
        self, points: Points, residuals: Residuals, batch: Batch, evaluations: int, tolerance: float
    ) -> Callable[[], None]:
        """Prepare a call that improves every x of a batch in place."""
        return descent(self.model(points), len(points), residuals, batch, evaluations, tolerance)

    def loss_db(self, points: Points, x: Floats) -> Floats:
        """Compute the transducer loss of the two-port x at each point."""
        values, _ = values_at(self.model(points), len(points), np.zeros(len(x), np.int64), x)
        return values

    @property
    def _ends_with_kinks(self) -> tuple[bool, bool]:
        """Whether there is a transmission zero at p = 0, and whether there is one at infinity."""
        degree = len(self.basis) - 1
        return bool(self.zeros.dc), self.zeros.least_degree < degree


def unit_frequencies(points: Points, count: int) -> list[float]:
    """List falling frequencies at which commensurate lines may be 45° long.

    The lines then range from 25° at the top band edge to just under a quarter wave at the middle of the bands.
    """
    low, high = points.passing.frequency.min(), points.passing.frequency.max()
    for_shortest = high * _UNIT_DEGREES / _SHORTEST_DEGREES
    for_longest = (low + high) / 4 * 1.001
    return [float(frequency) for frequency in np.geomspace(for_shortest, for_longest, count)]


def _p_at(frequency: Floats, scale: Scale, zeros: TransmissionZeros) -> Complexes:
    """Return the normalized complex frequency; for lines, Richards' variable."""
    return np.asarray(1j * axis_point(np.maximum(frequency, LOWEST_FREQUENCY), scale.frequency, zeros.unit_elements))


def _referred_to(resistance: float, reflection: Complexes) -> Complexes:
    """Refer a reflection to another resistance than 50 ohm."""
    shift = (resistance - Z0) / (resistance + Z0)
    return (reflection - shift) / (1 - shift * reflection)


def _magnitude_of_f(zeros: TransmissionZeros, scale: Scale, p: Complexes) -> Floats:
    """Compute |f| on the imaginary axis. It stays just above zero at a notch, since it is divided by."""
    magnitude = np.abs(p) ** zeros.dc * np.abs(1 + p) ** (zeros.unit_elements or 0)
    for notch in zeros.finite:
        magnitude = magnitude * np.maximum(np.abs(p * p + (notch / scale.frequency) ** 2), 1e-12)
    return np.asarray(magnitude)


@lru_cache(maxsize=256)
def _unit_starts(
    count: int, variable_count: int, keeps_first_sign: bool, keeps_last_sign: bool, seed: int
) -> tuple[Floats, Floats, Floats]:
    """Draw x [start, variable] of a length up to about 1, and return it with its lower and its upper bounds."""
    rng = np.random.default_rng([seed, variable_count])
    x = rng.normal(size=(count, variable_count)) / math.sqrt(variable_count)
    lower = np.full_like(x, -_UNBOUNDED)
    upper = np.full_like(x, _UNBOUNDED)
    first_signs = (1, -1) if keeps_first_sign else (None,)
    last_signs = (1, -1) if keeps_last_sign else (None,)
    sign_patterns = list(product(first_signs, last_signs))
    for row in range(count):
        turn, pattern = divmod(row, len(sign_patterns))
        x[row] *= _START_SPREADS[turn % len(_START_SPREADS)]
        for end, sign in zip((0, -1), sign_patterns[pattern], strict=True):
            if sign == 1:
                x[row, end] = abs(x[row, end])
                lower[row, end] = _LEAST_END
            elif sign == -1:
                x[row, end] = -abs(x[row, end])
                upper[row, end] = -_LEAST_END
    return x, lower, upper


def _orthonormal_basis(powers: Complexes) -> Floats:
    """Find polynomials [variable, power] that are about orthonormal, given the value of each power [point, power].

    The inner ones are orthonormal, and have neither the first power nor the last. The two at the ends are orthogonal
    to those, and each has only its own of these two powers.
    """
    count = powers.shape[1]
    ends_last = np.array([*range(1, count - 1), 0, count - 1])
    columns = powers[:, ends_last]
    # The ridge keeps h within what doubles can evaluate when the band is very narrow.
    ridge = np.diag(_RIDGE * np.abs(columns).max(axis=0))
    triangle = np.asarray(np.linalg.qr(np.concatenate([columns.real, columns.imag, ridge]), mode="r"))
    # Undo the last step of the orthogonalization, which would mix the first power into the last polynomial.
    triangle[-1, -1] = math.hypot(triangle[-2, -1], triangle[-1, -1])
    triangle[-2, -1] = 0.0
    basis = np.empty((count, count))
    basis[ends_last[:, None], ends_last] = np.linalg.inv(triangle).T * np.sign(triangle.diagonal())[:, None]
    return basis
