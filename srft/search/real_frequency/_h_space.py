"""SRFT proper: descents over h, for one degree and one set of transmission zeros."""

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
_SPREADS = (0.3, 1.0)  # of the starts, against the size of the mismatch


@dataclass(frozen=True)
class HSpace:
    """The h of one degree, as h = x @ basis with h/f about orthonormal on the passbands.

    x[0] and x[-1] alone set h's first and last coefficients. g has a kink where one of those passes
    zero at a transmission zero, so each start keeps their signs, and the starts take turns over them.
    """

    zeros: TransmissionZeros
    scale: Scale
    basis: Floats
    size: float  # of h/f in a network that matches

    @classmethod
    def over(cls, points: Points, scale: Scale, degree: int, zeros: TransmissionZeros) -> "HSpace":
        passing = points.passing
        p = _p(passing.frequency, scale, zeros)
        if len(p) <= degree:  # spot frequencies cannot tell all polynomials apart
            p = np.outer(p, np.linspace(0.9, 1.1, degree + 1)).ravel()
        powers = p[:, None] ** np.arange(degree + 1) / _size_of_f(zeros, scale, p)[:, None]
        return cls(zeros, scale, _orthonormal_basis(powers / math.sqrt(len(p))), math.sqrt(passing.mismatch + 0.1))

    def model(self, points: Points) -> BelevitchModel:
        p, shift = (
            _p(points.frequency, self.scale, self.zeros),
            (self.scale.resistance - Z0) / (self.scale.resistance + Z0),
        )
        source, load = ((end - shift) / (1 - shift * end) for end in (points.source, points.load))
        f = with_unit_elements(self.zeros.f(self.scale.frequency), self.zeros.unit_elements)
        return BelevitchModel.between(
            source, load, p, f, (-1) ** self.zeros.dc, _size_of_f(self.zeros, self.scale, p), self.basis
        )

    def starts(self, count: int, seed: int = 0) -> Batch:
        size = len(self.basis)
        x, lower, upper = _unit_starts(count, size, bool(self.zeros.dc), self.zeros.least_degree < size - 1, seed)
        stride = np.full(x.shape, 0.5 * self.size)
        return Batch(
            np.zeros(x.shape, np.int64),
            x * self.size,
            lower,
            upper,
            stride,
            np.full(count, size),
            np.zeros(count),
        )

    def bounds_around(self, x: Floats) -> list[tuple[float | None, float | None]]:
        """Those that keep the signs of its ends, where g has a kink."""
        bounds: list[tuple[float | None, float | None]] = [(None, None)] * len(x)
        for end, is_kept in ((0, self.zeros.dc), (-1, self.zeros.least_degree < len(x) - 1)):
            if is_kept:
                bounds[end] = (_LEAST_END, None) if x[end] > 0 else (None, -_LEAST_END)
        return bounds

    def descent(
        self,
        points: Points,
        residuals: Residuals,
        batch: Batch,
        evaluations: int,
        tolerance: float,
    ) -> Callable[[], None]:
        return descent(self.model(points), len(points), residuals, batch, evaluations, tolerance)

    def loss_db(self, points: Points, x: Floats) -> Floats:
        return values_at(self.model(points), len(points), np.zeros(len(x), np.int64), x)[0]


def line_lengths(points: Points, count: int) -> list[float]:
    """Unit frequencies to try for commensurate lines: from 25° at the top band edge to a quarter wave at the middle."""
    low, high = points.passing.frequency.min(), points.passing.frequency.max()
    return [float(f) for f in np.geomspace(high * 45 / 25, (low + high) / 4 * 1.001, count)]


def _p(frequency: Floats, scale: Scale, zeros: TransmissionZeros) -> Complexes:
    return np.asarray(1j * axis_point(np.maximum(frequency, LOWEST_FREQUENCY), scale.frequency, zeros.unit_elements))


def _size_of_f(zeros: TransmissionZeros, scale: Scale, p: Complexes) -> Floats:
    size = np.abs(p) ** zeros.dc * np.abs(1 + p) ** (zeros.unit_elements or 0)
    for notch in zeros.finite:
        size = size * np.maximum(np.abs(p * p + (notch / scale.frequency) ** 2), 1e-12)
    return np.asarray(size)


@lru_cache(maxsize=256)
def _unit_starts(count: int, size: int, keep_first: bool, keep_last: bool, seed: int) -> tuple[Floats, Floats, Floats]:
    """Random rows of x, and the bounds that keep the signs of their ends."""
    x = np.random.default_rng([seed, size]).normal(size=(count, size)) / math.sqrt(size)
    lower, upper = np.full_like(x, -1e9), np.full_like(x, 1e9)
    patterns = list(product((1, -1) if keep_first else (0,), (1, -1) if keep_last else (0,)))
    for row in range(count):
        turn, pattern = divmod(row, len(patterns))
        x[row] *= _SPREADS[turn % len(_SPREADS)]
        for end, sign in zip((0, -1), patterns[pattern], strict=True):
            if sign:
                x[row, end] = sign * abs(x[row, end])
                (lower if sign > 0 else upper)[row, end] = sign * _LEAST_END
    return x, lower, upper


def _orthonormal_basis(powers: Complexes) -> Floats:
    """Rows of coefficients: orthonormal inner ones, and two end ones that are orthogonal to those."""
    size = powers.shape[1]
    order = np.array([*range(1, size - 1), 0, size - 1])
    columns = powers[:, order]
    # The ridge keeps h within what doubles can evaluate when the band is very narrow.
    ridge = np.diag(1e-7 * np.abs(columns).max(axis=0))
    triangle = np.asarray(np.linalg.qr(np.concatenate([columns.real, columns.imag, ridge]), mode="r"))
    triangle[-1, -1], triangle[-2, -1] = math.hypot(*triangle[-2:, -1]), 0.0
    basis = np.empty((size, size))
    basis[order[:, None], order] = np.linalg.inv(triangle).T * np.sign(triangle.diagonal())[:, None]
    return basis
