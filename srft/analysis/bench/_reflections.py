"""The load behind several known two-ports, from the reflection that was measured through each.

A reciprocal two-port turns the load's reflection Γ into the measured one, m = S11 + S21² Γ / (1 - S22 Γ).
"""

from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats
from srft.scattering._frequency import Z0

_REFINEMENTS = 2  # steps of Gauss and Newton; the map is so nearly linear that more change nothing
_TINY = 1e-30


class ErrorTerms(NamedTuple):
    """The three terms by which two-ports change a reflection, each as [two-port, point] or as [point]."""

    s11: Complexes
    s21_squared: Complexes
    s22: Complexes

    @classmethod
    def of(cls, abcd: Complexes) -> "ErrorTerms":
        """Convert chain matrices [..., point, 2, 2]."""
        a, b, c, d = abcd[..., 0, 0], abcd[..., 0, 1] / Z0, abcd[..., 1, 0] * Z0, abcd[..., 1, 1]
        total = a + b + c + d
        return cls((a + b - c - d) / total, 4 / total**2, (d + b - c - a) / total)

    def measured(self, load: Complexes) -> Complexes:
        """Compute what is measured with that load."""
        return np.asarray(self.s11 + self.s21_squared * load / (1 - self.s22 * load))

    def load_for(self, measured: Complexes) -> Complexes:
        """Compute the load with which that is measured."""
        difference = measured - self.s11
        return np.asarray(difference / (self.s21_squared + self.s22 * difference))

    def slope(self, load: Complexes) -> Complexes:
        """Compute dm/dΓ. It is small where the two-port hides the load."""
        return np.asarray(self.s21_squared / (1 - self.s22 * load) ** 2)


def best_load(terms: ErrorTerms, measured: Complexes, weights: Floats) -> Complexes:
    """Find, at each point, the passive load with the least weighted sum of squared errors in the measurements.

    The arrays are [..., measurement, point]. The start is the mean of the loads that each measurement gives alone, in
    which each counts by how clearly it shows the load.
    """
    alone = _within_the_chart(terms.load_for(measured))
    clarity = weights * abs(terms.slope(alone)) ** 2 + _TINY
    load = _over_measurements(clarity * alone) / _over_measurements(clarity)
    for _ in range(_REFINEMENTS):
        slope = terms.slope(load)
        error = measured - terms.measured(load)
        curvature = _over_measurements(weights * abs(slope) ** 2) + _TINY
        load = _within_the_chart(load + _over_measurements(weights * slope.conj() * error) / curvature)
    return np.asarray(load[..., 0, :])


def _over_measurements(values: Complexes | Floats) -> Complexes:
    return np.asarray(values.sum(axis=-2, keepdims=True))


def _within_the_chart(reflection: Complexes) -> Complexes:
    return np.asarray(reflection / np.maximum(abs(reflection), 1))
