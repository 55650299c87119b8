"""The Belevitch form of a lossless, reciprocal two-port:

    S11 = h/g,   S21 = S12 = f/g,   S22 = -σ h(-p)/g,   g g* = h h* + f f*,

where a star replaces p by -p, and σ = f(-p)/f(p) is 1 for an even f and -1 for an odd one.

Egecioglu and Yarman, "Stable factorization of strictly Hurwitz polynomials", (1) and (2). Their S22
lacks the minus sign.
"""

from dataclasses import KW_ONLY, dataclass

import numpy as np
import skrf
from numpy.typing import ArrayLike

from srft._arrays import Complexes, Floats, positive_number, real_vector
from srft._errors import InputError, PrecisionError
from srft.polynomial._basics import check_degree, conjugate
from srft.polynomial._factor import factor_of_squares
from srft.polynomial._vostry import fill_factor_slopes
from srft.scattering._evaluation import adaptive_sweep, fill_scattering
from srft.scattering._frequency import Z0, hertz, in_hertz, make_network
from srft.scattering._zeros import TransmissionZeros, axis_point, with_unit_elements

S_TOLERANCE = 1e-6  # no S-parameter is handed out with a larger error


@dataclass(frozen=True, eq=False)
class Belevitch:
    """A lossless two-port as three polynomials in p = j frequency / unit_frequency.

    Make one with `from_h`, which computes the g that belongs to h and f.

    Attributes
    ----------
    h, f, g : ndarray
        The coefficients in ascending powers of p, with S11 = h/g and S21 = f/g.
    unit_frequency : float
        The frequency in Hz at which p = j.
    z0 : float
        The resistance in ohms to which both ports are referred.
    unit_elements : int or None
        None for a lumped network. For a network of lines it is the number of lines in cascade. The variable is then
        Richards' λ, and S21 has a further factor sqrt(1 - λ²) for each of those lines.

    Examples
    --------
    >>> butterworth = Belevitch.from_h([0, 0, 0, 1], f=[1])
    >>> butterworth.g
    array([1., 2., 2., 1.])
    >>> butterworth.network([1e9]).s21.s_db.item()  # doctest: +NUMBER
    -3.0103
    """

    h: Floats
    f: Floats
    g: Floats
    _: KW_ONLY
    unit_frequency: float = 1e9
    z0: float = Z0
    unit_elements: int | None = None
    _given_h_length = 0  # how many coefficients h came with, counting any zeros at its end

    def __post_init__(self) -> None:
        object.__setattr__(self, "_given_h_length", np.size(self.h))
        for name in ("h", "f", "g"):
            object.__setattr__(self, name, _read_polynomial(getattr(self, name), name))
        if len(self.g) < max(len(self.h), len(self.f)) or not all(self.g.tolist()):
            raise InputError("This g does not belong to h and f. Let Belevitch.from_h compute it.")

    @classmethod
    def from_h(
        cls,
        h: ArrayLike,
        f: ArrayLike | TransmissionZeros = (1.0,),
        *,
        unit_frequency: float = 1e9,
        z0: float = Z0,
        start: "Belevitch | None" = None,
    ) -> "Belevitch":
        """Complete the two-port from h and f, by finding the strictly Hurwitz g with g g* = h h* + f f*.

        Parameters
        ----------
        h : array_like
            Any real coefficients, in ascending powers of p.
        f : array_like or TransmissionZeros
            An even or an odd polynomial, or the transmission zeros that make it. The default gives a low-pass network.
        unit_frequency : float
            The frequency in Hz at which p = j.
        z0 : float
            The resistance in ohms to which both ports are referred.
        start : Belevitch, optional
            The two-port of a nearby h, as from an optimizer's last step. It saves iterations.

        Raises
        ------
        InputError
            If f is neither even nor odd, or if h and f are both zero at DC.
        PrecisionError
            Where doubles cannot hold g: from about degree 30 for a low-pass network, and from degree 12 for a
            band-pass one that is 3 % wide.

        Examples
        --------
        >>> Belevitch.from_h([1], TransmissionZeros(dc=1)).g  # a series capacitor
        array([1., 1.])
        """
        unit_frequency = positive_number(unit_frequency, "unit_frequency")
        z0 = positive_number(z0, "z0")
        given_h = h
        h = _read_polynomial(h, "h")
        unit_elements = None
        if isinstance(f, TransmissionZeros):
            unit_elements = f.unit_elements
            f = f.f(unit_frequency)
        f = _read_polynomial(f, "f")

        has_even_terms = any(f[0::2].tolist())
        has_odd_terms = any(f[1::2].tolist())
        if has_even_terms == has_odd_terms:
            raise InputError("f must be even or odd, and not zero: [1] and [0, 1] will do, [1, 1] will not.")
        if h[0] == 0 and f[0] == 0:
            raise InputError("h and f are both zero at DC. Cancel their common factor p, or change h[0].")
        if not (start is None or isinstance(start, Belevitch)):
            raise InputError("start must be a Belevitch, such as the one that from_h returned last.")

        f_with_lines = with_unit_elements(f, unit_elements)
        g = factor_of_squares(h, f_with_lines, None if start is None else start.g)[0]
        _checked_scattering(h, f_with_lines, g, 1, adaptive_sweep(g))  # raises if g is not precise enough

        # The constructor is bypassed, as checking it all again would take a third of the time.
        two_port = object.__new__(cls)
        vars(two_port).update(h=h, f=f, g=g, unit_frequency=unit_frequency, z0=z0, unit_elements=unit_elements)
        vars(two_port).update(_given_h_length=np.size(given_h))
        return two_port

    @property
    def degree(self) -> int:
        """The degree of g, which is that of the two-port."""
        return len(self.g) - 1

    @property
    def G(self) -> Floats:
        """The polynomial hh* + ff*, ascending in p² and rounded to doubles."""
        f = with_unit_elements(self.f, self.unit_elements)
        hh = np.convolve(self.h, conjugate(self.h))[::2]
        ff = np.convolve(f, conjugate(f))[::2]
        return np.asarray(np.polynomial.polynomial.polyadd(hh, ff), np.float64)

    def s(self, frequency: skrf.Frequency | ArrayLike) -> Complexes:
        """Compute the S-parameters as a plain array, which is quicker than `network`.

        Parameters
        ----------
        frequency : skrf.Frequency or array_like
            Frequencies in Hz, in any order.

        Returns
        -------
        ndarray
            The complex S-parameters, indexed [frequency, 2, 2].

        Examples
        --------
        >>> Belevitch.from_h([0, 1]).s([1e9])[0, 1, 0].item()
        (0.5-0.5j)
        """
        grid = in_hertz(frequency)
        omega = axis_point(grid, self.unit_frequency, self.unit_elements)
        f_with_lines = with_unit_elements(self.f, self.unit_elements)
        s = _checked_scattering(self.h, f_with_lines, self.g, _parity(self.f), omega)
        if self.unit_elements:
            # sqrt(1 - λ²) is 1 / cos θ. The polynomial had 1 + λ in its place, which is as large but leads by θ.
            phase_correction = np.exp(-1j * np.pi / 4 * self.unit_elements * grid / self.unit_frequency)
            s[:, [0, 1], [1, 0]] *= phase_correction[:, None]
        return s

    def s_jacobian(self, frequency: skrf.Frequency | ArrayLike) -> Complexes:
        """Compute the exact derivative of `s` by each coefficient of h, while g follows h.

        Parameters
        ----------
        frequency : skrf.Frequency or array_like
            Frequencies in Hz, in any order.

        Returns
        -------
        ndarray
            The complex derivatives, indexed [frequency, 2, 2, coefficient].

        Raises
        ------
        InputError
            If the highest coefficient of h is zero, so that a part vanishes and S has no derivative.

        Examples
        --------
        >>> Belevitch.from_h([0, 0, 1]).s_jacobian([1e9]).shape
        (1, 2, 2, 3)
        """
        count = self._given_h_length
        if count > len(self.g):
            raise InputError(
                "The last coefficient of h is zero. A part vanishes there, so S has a kink and no derivative. "
                "Give it a small value of either sign, or leave it out."
            )
        omega = axis_point(in_hertz(frequency), self.unit_frequency, self.unit_elements)
        powers = _scaled_powers(omega, self.degree)
        powers_over_g = powers / (powers @ self.g)[:, None]
        g_slopes = np.empty((count, len(self.g)))
        fill_factor_slopes(self.h, self.g, g_slopes)

        # All four S-parameters have g below, which gives -S dg/g. S11 and S22 have h above as well.
        jacobian = -self.s(frequency)[..., None] * (powers_over_g @ g_slopes.T)[:, None, None]
        jacobian[:, 0, 0] += powers_over_g[:, :count]
        jacobian[:, 1, 1] -= _parity(self.f) * conjugate(np.ones(count)) * powers_over_g[:, :count]
        return jacobian

    def network(self, frequency: skrf.Frequency | ArrayLike) -> skrf.Network:
        """Compute the S-parameters as a scikit-rf network.

        Parameters
        ----------
        frequency : skrf.Frequency or array_like
            Rising frequencies in Hz.

        Examples
        --------
        >>> Belevitch.from_h([0, 1]).network([1e9, 2e9]).s.shape
        (2, 2, 2)
        """
        grid = hertz(frequency)
        return make_network(grid, self.s(grid), self.z0)


def _parity(f: Floats) -> int:
    """Return σ = f(-p)/f(p), which is 1 for an even f and -1 for an odd one."""
    return -1 if any(f[1::2].tolist()) else 1


def _checked_scattering(h: Floats, f: Floats, g: Floats, sigma: int, omega: Floats) -> Complexes:
    """Compute S at p = j omega, and raise `PrecisionError` unless it is unitary."""
    s = np.empty((len(omega), 2, 2), np.complex128)
    error = fill_scattering(h, f, g, sigma, omega, s)
    if error < S_TOLERANCE:
        return s
    real_vector(omega, "frequency")  # raises if the real cause is a frequency that is not finite
    raise PrecisionError(
        f"Doubles cannot hold this two-port of degree {len(g) - 1}: |S11|² + |S21|² misses 1 by "
        f"{error:.1g}. Use a lower degree or a wider band; "
        "or, if g was given by hand, let from_h compute it."
    )


def _scaled_powers(omega: Floats, degree: int) -> Complexes:
    """Return (jω)^k / max(1, |ω|)^degree, indexed [frequency, k]. The divisor keeps it from overflowing."""
    scale = np.maximum(np.abs(omega), 1)[:, None]
    k = np.arange(degree + 1)
    powers_of_j = np.array([1, 1j, -1, -1j])[k % 4]
    return np.asarray((omega[:, None] / scale) ** k * scale ** (k - degree) * powers_of_j)


def _read_polynomial(given: ArrayLike, name: str) -> Floats:
    """Check a user's ascending coefficients, and drop the zeros at their end."""
    coefficients = real_vector(given, name)
    while len(coefficients) > 1 and not coefficients[-1]:
        coefficients = coefficients[:-1]
    check_degree(len(coefficients) - 1, name)
    return coefficients
