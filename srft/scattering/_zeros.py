"""Transmission zeros, and the polynomial f that they make: the numerator of S21 = f/g."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import polynomial

from srft._arrays import Floats, positive_number, whole_number
from srft._errors import InputError
from srft.polynomial._basics import MOST_DEGREE


@dataclass(frozen=True, kw_only=True)
class TransmissionZeros:
    """The frequencies at which a two-port passes nothing.

    Those of its zeros that are not named here lie at infinity. Each of them is a series inductor or a shunt
    capacitor, so `TransmissionZeros()` is a low-pass network.

    Parameters
    ----------
    dc : int
        The number of zeros at DC. Each is a series capacitor or a shunt inductor.
    finite : sequence of float
        The frequencies of notches in Hz.
    unit_elements : int, optional
        If it is given, even as 0, the two-port is made of equally long lines: that many in cascade, and stubs for
        its other zeros. Its variable is then Richards' λ = j tan(θ), with θ = 45° at the unit frequency.

    Examples
    --------
    >>> TransmissionZeros(dc=1, finite=[2e9]).f(unit_frequency=1e9)
    array([0., 4., 0., 1.])
    """

    dc: int = 0
    finite: Sequence[float] = ()
    unit_elements: int | None = None

    def __post_init__(self) -> None:
        whole_number(self.dc, "The number of zeros at DC", 0, MOST_DEGREE)
        given_notches = np.ravel(self.finite).tolist()
        notches = tuple(positive_number(notch, "A finite zero's frequency in Hz") for notch in given_notches)
        object.__setattr__(self, "finite", notches)
        if self.unit_elements is not None:
            whole_number(self.unit_elements, "The number of unit elements", 0, MOST_DEGREE)
            if notches:
                raise InputError("Finite zeros are for lumped networks; an open stub has a notch of its own.")

    @property
    def least_degree(self) -> int:
        """The degree of a two-port that has these zeros and none at infinity."""
        return self.dc + 2 * len(self.finite) + (self.unit_elements or 0)

    def f(self, unit_frequency: float = 1e9) -> Floats:
        """Compute the monic polynomial f that has these zeros.

        Parameters
        ----------
        unit_frequency : float
            The frequency in Hz at which p = j.

        Returns
        -------
        ndarray
            The coefficients in ascending powers. Each unit element adds a factor sqrt(1 - λ²), which is left out.
        """
        f = np.concatenate([np.zeros(self.dc), [1.0]])
        for frequency in self.finite:
            f = np.convolve(f, [(frequency / unit_frequency) ** 2, 0, 1])
        return f


def axis_point(frequency: Floats, unit_frequency: float, unit_elements: int | None) -> Floats:
    """Convert frequencies in Hz to the imaginary part of p, or to that of λ for a network of lines."""
    normalized = frequency / unit_frequency
    return normalized if unit_elements is None else np.tan(np.pi / 4 * normalized)


def with_unit_elements(f: Floats, count: int | None) -> Floats:
    """Multiply f by 1 + λ for each of `count` unit elements.

    A unit element's true factor, sqrt(1 - λ²), is no polynomial. On the axis 1 + λ has the same size, because
    (1 + λ)(1 + λ)* = 1 - λ².
    """
    if not count:
        return f
    return np.convolve(f, np.asarray(polynomial.polypow([1, 1], count), np.float64))
