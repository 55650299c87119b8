"""One-ports of two kinds of element, in Foster's and Cauer's canonic forms."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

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
_Ratio = tuple[Complexes, Complexes]  # a voltage and a current, so that an open circuit needs no infinity


@dataclass(frozen=True)
class Arm:
    """One part or two. Two are in parallel in a series arm, and in series in a shunt arm."""

    connection: Connection
    parts: tuple[Lumped, ...]


@dataclass(frozen=True)
class OnePort:
    """A ladder of `arms`, from the terminals inward. If the last arm is in series, it closes the loop."""

    form: str
    arms: tuple[Arm, ...]

    @property
    def parts(self) -> tuple[Lumped, ...]:
        """In henry, farad and ohm, each with the connection of its arm."""
        return tuple(part for arm in self.arms for part in arm.parts)

    def impedance(self, frequency: skrf.Frequency | ArrayLike) -> Complexes:
        """In ohms, computed from the parts, at frequencies in Hz. It is infinite at a pole."""
        voltage, current = self._terminals(in_hertz(frequency))
        return np.divide(voltage, current, out=np.full(len(voltage), np.inf, np.complex128), where=current != 0)

    def network(self, frequency: skrf.Frequency | ArrayLike, *, z0: float = Z0) -> skrf.Network:
        """The reflection coefficient at frequencies in Hz, computed from the parts."""
        grid, z0 = hertz(frequency), positive_number(z0, "z0")
        voltage, current = self._terminals(grid)
        reflection = (voltage - z0 * current) / (voltage + z0 * current)
        return make_network(grid, reflection.reshape(-1, 1, 1), z0, self.form)

    def _terminals(self, frequency: Floats) -> _Ratio:
        s = 2j * np.pi * frequency
        one = np.ones_like(s)
        total: _Ratio | None = None
        for arm in reversed(self.arms):
            ratios = [
                {"L": (s * part.value, one), "C": (one, s * part.value), "R": (part.value * one, one)}[part.kind]
                for part in arm.parts
            ]
            within, onward = (_parallel, _series) if arm.connection == "series" else (_series, _parallel)
            ratio = within(*ratios) if len(ratios) == 2 else ratios[0]
            total = ratio if total is None else onward(ratio, total)
        return total or (one, 0 * one)

    def __repr__(self) -> str:
        names, lines = iter(designators(self.parts)), [f"{self.form} one-port, from the terminals inward:"]
        for arm in self.arms:
            joint = " in parallel with " if arm.connection == "series" else " in series with "
            lines.append(f"  {arm.connection:6} " + joint.join(f"{next(names)} {part.label}" for part in arm.parts))
        return printable("\n".join(lines))


def synthesize_one_port(
    numerator: Coefficients, denominator: Coefficients, *, form: str, unit_frequency: float = 1e9
) -> OnePort:
    """The LC, RC or RL circuit with the fewest parts whose impedance in ohms is numerator / denominator.

    Coefficients ascend in p = j frequency / unit_frequency. `form` is "foster-1" (partial fractions
    of Z), "foster-2" (of 1/Z), "cauer-1" (the continued fraction about infinity) or "cauer-2" (about zero).

    >>> synthesize_one_port([0, 50], [1, 0, 1], form="foster-1")
    foster-1 one-port, from the terminals inward:
      series L1 7.958 nH in parallel with C1 3.183 pF
    """
    one_of(form, "form", tuple(_FORMS))
    omega = Fraction(2 * math.pi) * Fraction(positive_number(unit_frequency, "unit_frequency"))
    n, d = positive_real_terms(numerator, denominator)
    if not n:
        raise InputError("numerator is zero everywhere: that is a short circuit, and it has no parts.")
    n, d, kinds = _as_reactance(n, d)
    arms = [
        Arm(connection, tuple(_part(kind, kinds[kind], connection, value, omega) for kind, value in values.items()))
        for connection, values in _FORMS[form](n, d)
    ]
    return OnePort(form, tuple(arms))


def _as_reactance(n: list[int], d: list[int]) -> tuple[list[int], list[int], dict[str, _Kind]]:
    """The LC function with the same circuit, and what its inductors and capacitors stand for.

    That is Z itself, or p Z(p²) for an RC impedance, or Z(p²) / p for an RL one.
    """
    n_even, d_even = ([c for term in a for c in (term, 0)][:-1] for a in (n, d))
    candidates: list[tuple[list[int], list[int], dict[str, _Kind]]] = [
        (n, d, {"L": "L", "C": "C"}),
        ([0, *n_even], d_even, {"L": "R", "C": "C"}),
        (n_even, [0, *d_even], {"L": "L", "C": "R"}),
    ]
    for top, bottom, kinds in candidates:
        if not (top[0] or bottom[0]):
            top, bottom = top[1:], bottom[1:]
        is_odd = not any(top[::2] + bottom[1::2]) or not any(top[1::2] + bottom[::2])
        if is_odd and is_strictly_hurwitz(added(top, bottom)):
            return top, bottom, kinds
    raise InputError(
        "The function is positive-real, but it is not an LC, RC or RL impedance: its poles and zeros do not "
        "alternate along the imaginary or the negative real axis. Foster's and Cauer's forms cannot build it; "
        "use the n-port synthesis, with a 1 by 1 matrix."
    )


def _part(role: str, kind: _Kind, connection: Connection, value: Fraction, omega: Fraction) -> Lumped:
    if kind != "R":
        value /= omega
    elif role == "C":
        value = 1 / value
    if not 1e-300 < value < 1e300:
        raise PrecisionError("A part's value is beyond the range of doubles. Scale the function or unit_frequency.")
    return Lumped(kind, connection, float(value))


def _series(first: _Ratio, second: _Ratio) -> _Ratio:
    voltage, current = first[0] * second[1] + second[0] * first[1], first[1] * second[1]
    voltage = np.where(current == 0, 1, voltage)  # two open circuits would leave 0 / 0
    size = np.abs(voltage) + np.abs(current)
    return voltage / size, current / size


def _parallel(first: _Ratio, second: _Ratio) -> _Ratio:
    return _series(first[::-1], second[::-1])[::-1]
