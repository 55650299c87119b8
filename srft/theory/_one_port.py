"""One-ports of two kinds of element (LC, RC or RL), in Foster's and Cauer's canonic forms.

An RC or RL impedance is first mapped to the LC impedance of the same circuit, by Cauer's transformations.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np
import skrf
from numpy.typing import ArrayLike

from srft._arrays import Complexes, Floats, one_of, positive_number
from srft._encoding import printable
from srft._errors import InputError, PrecisionError
from srft.circuit._ladder import designators
from srft.circuit.elements._element import Connection
from srft.circuit.elements._lumped import Lumped
from srft.polynomial._exact import Coefficients, added
from srft.scattering._frequency import Z0, hertz, in_hertz, make_network
from srft.theory import _canonic
from srft.theory._positive_real import check_positive_real, is_strictly_hurwitz, positive_real_terms

__all__ = ["Arm", "OnePort", "check_positive_real", "synthesize_one_port"]

_FORMS = {
    "foster-1": _canonic.foster_1,
    "foster-2": _canonic.foster_2,
    "cauer-1": _canonic.cauer_1,
    "cauer-2": _canonic.cauer_2,
}
_Kind = Literal["L", "C", "R"]


class _Impedance(NamedTuple):
    """An impedance at some frequencies, as a voltage over a current, so that an open circuit needs no infinity."""

    voltage: Complexes
    current: Complexes

    def inverted(self) -> "_Impedance":
        return _Impedance(self.current, self.voltage)


class _Reactance(NamedTuple):
    """The impedance n / d of an LC circuit, and the kinds of part that its "L" and its "C" stand for."""

    n: list[int]
    d: list[int]
    kinds: dict[str, _Kind]


@dataclass(frozen=True)
class Arm:
    """One series or shunt branch of a ladder, with one part or two.

    Two parts are in parallel in a series arm, and in series in a shunt arm.
    """

    connection: Connection
    parts: tuple[Lumped, ...]


@dataclass(frozen=True)
class OnePort:
    """What `synthesize_one_port` returns: a ladder with two terminals.

    Attributes
    ----------
    form : str
        The canonic form, such as "foster-1".
    arms : tuple of Arm
        The ladder, from the terminals inward. If the last arm is in series, it closes the loop.
    """

    form: str
    arms: tuple[Arm, ...]

    @property
    def parts(self) -> tuple[Lumped, ...]:
        """All the parts, in henry, farad and ohm, each with the connection of its arm."""
        return tuple(part for arm in self.arms for part in arm.parts)

    def impedance(self, frequency: skrf.Frequency | ArrayLike) -> Complexes:
        """Compute the impedance in ohms from the parts, at frequencies in Hz. It is infinite at a pole."""
        voltage, current = self._at_terminals(in_hertz(frequency))
        open_circuit = np.full(len(voltage), np.inf, np.complex128)
        return np.divide(voltage, current, out=open_circuit, where=current != 0)

    def network(self, frequency: skrf.Frequency | ArrayLike, *, z0: float = Z0) -> skrf.Network:
        """Compute the reflection coefficient to `z0` from the parts, at frequencies in Hz."""
        grid = hertz(frequency)
        z0 = positive_number(z0, "z0")
        voltage, current = self._at_terminals(grid)
        reflection = (voltage - z0 * current) / (voltage + z0 * current)
        return make_network(grid, reflection.reshape(-1, 1, 1), z0, self.form)

    def _at_terminals(self, frequency: Floats) -> _Impedance:
        """Combine the arms, from the innermost to the terminals."""
        s = np.asarray(2j * np.pi * frequency, np.complex128)
        if not self.arms:
            return _Impedance(np.ones_like(s), np.zeros_like(s))
        *outer_arms, innermost_arm = self.arms
        total = _arm_impedance(innermost_arm, s)
        for arm in reversed(outer_arms):
            combine = _in_series if arm.connection == "series" else _in_parallel
            total = combine(_arm_impedance(arm, s), total)
        return total

    def __repr__(self) -> str:
        names = iter(designators(self.parts))
        lines = [f"{self.form} one-port, from the terminals inward:"]
        for arm in self.arms:
            joint = " in parallel with " if arm.connection == "series" else " in series with "
            parts = joint.join(f"{next(names)} {part.label}" for part in arm.parts)
            lines.append(f"  {arm.connection:6} {parts}")
        return printable("\n".join(lines))


def synthesize_one_port(
    numerator: Coefficients, denominator: Coefficients, *, form: str, unit_frequency: float = 1e9
) -> OnePort:
    """Synthesize the LC, RC or RL circuit with the fewest parts whose impedance Z is numerator / denominator.

    Parameters
    ----------
    numerator, denominator : array_like
        The coefficients of Z in ohms, ascending in p = j frequency / unit_frequency.
    form : str
        "foster-1" (partial fractions of Z), "foster-2" (of 1/Z), "cauer-1" (the continued fraction about infinity)
        or "cauer-2" (about zero).
    unit_frequency : float
        The frequency in Hz at which p = j.

    Returns
    -------
    OnePort
        The circuit, with its `arms`, `parts`, `impedance` and `network`.

    Raises
    ------
    InputError
        If Z is zero, is not positive-real, or is not the impedance of a circuit with only two kinds of part.

    Examples
    --------
    >>> synthesize_one_port([0, 50], [1, 0, 1], form="foster-1")
    foster-1 one-port, from the terminals inward:
      series L1 7.958 nH in parallel with C1 3.183 pF
    """
    one_of(form, "form", tuple(_FORMS))
    unit_omega = Fraction(2 * math.pi) * Fraction(positive_number(unit_frequency, "unit_frequency"))
    n, d = positive_real_terms(numerator, denominator)
    if not n:
        raise InputError("numerator is zero everywhere: that is a short circuit, and it has no parts.")

    reactance = _as_reactance(n, d)
    arms = []
    for connection, values in _FORMS[form](reactance.n, reactance.d):
        parts = [
            _denormalized_part(lc_kind, reactance.kinds[lc_kind], connection, value, unit_omega)
            for lc_kind, value in values.items()
        ]
        arms.append(Arm(connection, tuple(parts)))
    return OnePort(form, tuple(arms))


def _as_reactance(n: list[int], d: list[int]) -> _Reactance:
    """Find the LC impedance that has the same circuit as Z = n / d.

    That is Z itself, or p Z(p²) for an RC impedance, or Z(p²) / p for an RL one.
    """
    n_of_square = _of_p_squared(n)
    d_of_square = _of_p_squared(d)
    candidates = [
        _Reactance(n, d, {"L": "L", "C": "C"}),
        _Reactance([0, *n_of_square], d_of_square, {"L": "R", "C": "C"}),
        _Reactance(n_of_square, [0, *d_of_square], {"L": "L", "C": "R"}),
    ]
    for candidate in candidates:
        if candidate.n[0] == 0 and candidate.d[0] == 0:  # cancel the common factor p
            candidate = _Reactance(candidate.n[1:], candidate.d[1:], candidate.kinds)
        if _is_reactance_function(candidate.n, candidate.d):
            return candidate
    raise InputError(
        "The function is positive-real, but it is not an LC, RC or RL impedance: its poles and zeros do not "
        "alternate along the imaginary or the negative real axis. Foster's and Cauer's forms cannot build it; "
        "use the n-port synthesis, with a 1 by 1 matrix."
    )


def _of_p_squared(a: list[int]) -> list[int]:
    """Return the coefficients of a(p²)."""
    spread = [0] * (2 * len(a) - 1)
    spread[::2] = a
    return spread


def _is_reactance_function(n: list[int], d: list[int]) -> bool:
    """Tell whether n and d are the even and the odd part, in either order, of a strictly Hurwitz polynomial."""
    is_odd_over_even = not any(n[::2]) and not any(d[1::2])
    is_even_over_odd = not any(n[1::2]) and not any(d[::2])
    return (is_odd_over_even or is_even_over_odd) and is_strictly_hurwitz(added(n, d))


def _denormalized_part(
    lc_kind: str, kind: _Kind, connection: Connection, value: Fraction, unit_omega: Fraction
) -> Lumped:
    """Make the part of `kind` that stands for a normalized "L" or "C" of the LC circuit."""
    if kind != "R":
        value /= unit_omega
    elif lc_kind == "C":  # the value is a conductance
        value = 1 / value
    if not 1e-300 < value < 1e300:
        raise PrecisionError("A part's value is beyond the range of doubles. Scale the function or unit_frequency.")
    return Lumped(kind, connection, float(value))


def _arm_impedance(arm: Arm, s: Complexes) -> _Impedance:
    impedances = [_part_impedance(part, s) for part in arm.parts]
    if len(impedances) != 2:
        return impedances[0]
    return _in_parallel(*impedances) if arm.connection == "series" else _in_series(*impedances)


def _part_impedance(part: Lumped, s: Complexes) -> _Impedance:
    ones = np.ones_like(s)
    if part.kind == "L":
        return _Impedance(s * part.value, ones)
    if part.kind == "C":
        return _Impedance(ones, s * part.value)
    return _Impedance(part.value * ones, ones)


def _in_series(first: _Impedance, second: _Impedance) -> _Impedance:
    """Add two impedances. The voltage and the current are scaled so that a long ladder cannot overflow them."""
    voltage = first.voltage * second.current + second.voltage * first.current
    current = first.current * second.current
    voltage = np.where(current == 0, 1, voltage)  # two open circuits would leave 0 / 0
    size = np.abs(voltage) + np.abs(current)
    return _Impedance(voltage / size, current / size)


def _in_parallel(first: _Impedance, second: _Impedance) -> _Impedance:
    return _in_series(first.inverted(), second.inverted()).inverted()
