"""The Belevitch form in two variables, for lumped parts separated by equally long lines."""

from dataclasses import KW_ONLY, dataclass

import numpy as np
import skrf
from numpy.polynomial.polynomial import polyval2d
from numpy.typing import ArrayLike

from srft._arrays import Floats
from srft.polynomial._two_variable import conjugate_2d, product
from srft.scattering._frequency import hertz, make_network, two_by_two


@dataclass(frozen=True, eq=False)
class MixedBelevitch:
    """S11 = h/g and S21 = f (1 - λ²)^(unit_elements / 2) / g, with `h[i, j]` the coefficient of p^i λ^j.

    p = j frequency / unit_frequency, and λ = j tan(2π frequency delay).
    """

    h: Floats
    f: Floats
    g: Floats
    _: KW_ONLY
    unit_elements: int
    unit_frequency: float
    delay: float
    z0: float

    @property
    def G(self) -> Floats:
        """hh* + ff*, from which `hurwitz_factor_2d` gives g."""
        ff = product(self.f, conjugate_2d(self.f))
        for _ in range(self.unit_elements):
            ff = product(np.array([[1.0, 0, -1]]), ff)
        G = product(self.h, conjugate_2d(self.h))
        G[: ff.shape[0], : ff.shape[1]] += ff
        return G

    def network(self, frequency: skrf.Frequency | ArrayLike) -> skrf.Network:
        """The S-parameters at frequencies in Hz."""
        grid = hertz(frequency)
        angle = 2 * np.pi * grid * self.delay
        h, f, g = (polyval2d(1j * grid / self.unit_frequency, 1j * np.tan(angle), a) for a in (self.h, self.f, self.g))
        s21, parity = f / g / np.cos(angle) ** self.unit_elements, 1 if (conjugate_2d(self.f) == self.f).all() else -1
        return make_network(grid, two_by_two(h / g, s21, s21, -parity * h.conj() / g), self.z0)
