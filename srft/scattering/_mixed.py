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
    """A lossless two-port of lumped parts and equally long lines, as three polynomials in two variables.

    S11 = h/g and S21 = f (1 - λ²)^(unit_elements / 2) / g. The parts' variable is p = j frequency / unit_frequency,
    and that of the lines is Richards' λ = j tan(2π frequency delay).

    Attributes
    ----------
    h, f, g : ndarray
        The polynomials, with the coefficient of p^i λ^j at [i, j].
    unit_elements : int
        The number of lines in cascade.
    unit_frequency : float
        The frequency in Hz at which p = j.
    delay : float
        The delay of each line in seconds.
    z0 : float
        The resistance in ohms to which both ports are referred.

    Examples
    --------
    A matched line with a delay of 125 ps is an eighth of a wave long at 1 GHz.

    >>> h, f, g = np.zeros((1, 2)), np.ones((1, 1)), np.ones((1, 2))
    >>> line = MixedBelevitch(h, f, g, unit_elements=1, unit_frequency=1e9, delay=125e-12, z0=50.0)
    >>> round(line.network([1e9]).s_deg[0, 1, 0].item())
    -45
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
        """The polynomial hh* + ff* (1 - λ²)^unit_elements, from which `hurwitz_factor_2d` gives g."""
        one_minus_lambda_squared = np.array([[1.0, 0, -1]])
        ff = product(self.f, conjugate_2d(self.f))
        for _ in range(self.unit_elements):
            ff = product(one_minus_lambda_squared, ff)
        G = product(self.h, conjugate_2d(self.h))
        G[: ff.shape[0], : ff.shape[1]] += ff
        return G

    def network(self, frequency: skrf.Frequency | ArrayLike) -> skrf.Network:
        """Compute the S-parameters as a scikit-rf network.

        Parameters
        ----------
        frequency : skrf.Frequency or array_like
            Rising frequencies in Hz.
        """
        grid = hertz(frequency)
        theta = 2 * np.pi * grid * self.delay
        p = 1j * grid / self.unit_frequency
        richards_lambda = 1j * np.tan(theta)
        h = polyval2d(p, richards_lambda, self.h)
        f = polyval2d(p, richards_lambda, self.f)
        g = polyval2d(p, richards_lambda, self.g)

        sigma = 1 if (conjugate_2d(self.f) == self.f).all() else -1  # as f is even or odd
        s21 = f / g / np.cos(theta) ** self.unit_elements  # sqrt(1 - λ²) is 1 / cos θ
        s22 = -sigma * h.conj() / g
        return make_network(grid, two_by_two(h / g, s21, s21, s22), self.z0)
