"""The synthesis of a circuit from the rational impedance or scattering matrix of a passive n-port.

The method is that of R. W. Newcomb, "A Bayard-type nonreciprocal n-port synthesis", table 1: the impedance matrix is
extended to a lossless one, X, whose further ports end in resistors. His section V covers scattering matrices.
"""

import math
from collections import Counter
from dataclasses import dataclass
from typing import Literal

import numpy as np
import skrf
from numpy.typing import ArrayLike

from srft._arrays import Complexes, Floats, one_of, positive_number, real_vector
from srft._errors import InputError, PrecisionError
from srft.io._files import PathLike, write_files
from srft.scattering._belevitch import S_TOLERANCE
from srft.scattering._frequency import Z0, hertz, make_network
from srft.theory._lossless import Lossless, realize
from srft.theory._multiport import Component, Multiport
from srft.theory._newcomb import lossless_extension
from srft.theory._passivity import ImpedanceForm, dissipation_terms, impedance_form
from srft.theory._rational import (
    NEGLIGIBLE,
    Matrix,
    SympyMatrix,
    WidePolynomial,
    exact_matrix,
    matrix_at,
    mp,
    sympy,
)
from srft.theory._spice import multiport_text
from srft.theory._stability import is_hurwitz

_CHECKED_OMEGAS = np.geomspace(0.0123, 81.7, 17)  # normalized; odd values, which are unlikely to hit a pole


@dataclass(frozen=True, eq=False, repr=False)
class NPort:
    """What `synthesize_n_port` returns: components across the branches of ideal transformers.

    Each transformer has one winding on its branch, and one in series with every loop. The first loops are the ports,
    and a resistor closes each of the others.

    Attributes
    ----------
    X : sympy.Matrix
        The lossless impedance matrix whose last ports end in resistors of 1 ohm.
    """

    X: SympyMatrix
    _circuit: Multiport
    _z0: float

    @property
    def components(self) -> tuple[Component, ...]:
        """The components. Each has a `kind`, a `value` in SI units, and `places`: its branches or a resistor's loop."""
        return self._circuit.components

    @property
    def turns(self) -> Floats:
        """The turns [loop, branch] in series with each loop, for one turn on the branch."""
        return self._circuit.turns

    def network(self, frequency: skrf.Frequency | ArrayLike) -> skrf.Network:
        """Compute the circuit's S-parameters from its components, at frequencies in Hz."""
        grid = hertz(frequency)
        return make_network(grid, self._circuit.scattering(grid, self._z0), self._z0, "n-port")

    def write_spice(self, path: PathLike) -> None:
        """Write a subcircuit named after the file, with a pin for each port."""
        write_files({path: multiport_text(self._circuit, path, [f"srft: {self!r}"])})

    def __repr__(self) -> str:
        counts = Counter(component.kind for component in self.components)
        listed = ", ".join(f"{counts[kind]} {kind}" for kind in ("R", "L", "C", "gyrator"))
        return f"<NPort: {self._circuit.ports} ports; {listed}, {self.turns.shape[1]} transformers>"


def synthesize_n_port(
    *,
    Z: object = None,
    S: object = None,
    case: Literal[1, 2] = 1,
    surplus: ArrayLike = (1,),
    unit_frequency: float = 1e9,
    z0: float = Z0,
) -> NPort:
    """Synthesize a passive n-port with the least number of resistors, by Newcomb's method.

    Parameters
    ----------
    Z, S : sympy.Matrix or tuple
        Give one of them: a positive-real Z(p) in ohms, or a bounded-real S(p). It is a matrix in one symbol, or a pair
        of `numerators[i][j]` and a common denominator, ascending in p = j frequency / unit_frequency.
    case : {1, 2}
        Which of Newcomb's two lossless extensions is built. In case 1 a symmetric matrix needs no gyrator.
    surplus : array_like
        An ascending Hurwitz polynomial, by which N and L of `gauss_factor` are both multiplied. It gives another
        circuit for the same matrix.
    unit_frequency : float
        The frequency in Hz at which p = j.
    z0 : float
        The reference impedance in ohms, of `S` and of the result's `network`.

    Returns
    -------
    NPort
        The circuit, with its `components`, `turns`, `network` and `write_spice`.

    Raises
    ------
    InputError
        If the matrix is not that of a passive network.
    PrecisionError
        If the circuit's values, as doubles, do not give the matrix back.

    Examples
    --------
    >>> synthesize_n_port(Z=([[[50]]], [1, 1]))  # 50 / (1 + p)
    <NPort: 1 ports; 1 R, 0 L, 1 C, 0 gyrator, 1 transformers>
    """
    if (Z is None) == (S is None):
        raise InputError("Give the n-port either as Z= or as S=.")
    one_of(case, "case", (1, 2))
    unit_frequency = positive_number(unit_frequency, "unit_frequency")
    z0 = positive_number(z0, "z0")
    surplus_factor = _checked_surplus(surplus)

    is_impedance = S is None
    if is_impedance:
        matrix, symbol = exact_matrix(Z, "Z")
        form = ImpedanceForm(matrix, port_turns=sympy.eye(len(matrix)), open_directions=[])
        fault = "Z is not positive-real"
    else:
        matrix, symbol = exact_matrix(S, "S")
        form = impedance_form(matrix, z0)
        fault = "S is not bounded-real"

    if form.Z:
        X = lossless_extension(form.Z, dissipation_terms(form.Z, fault), case, surplus_factor)
    else:  # every port is open
        X = Lossless(mp.zeros(0), [])
    circuit = _build_circuit(X, form, 2 * math.pi * unit_frequency)
    _verify(circuit, matrix, is_impedance, unit_frequency, z0)
    return NPort(X.as_sympy(symbol), circuit, z0)


def _checked_surplus(surplus: ArrayLike) -> WidePolynomial:
    coefficients = np.trim_zeros(real_vector(surplus, "surplus"), "b").tolist()
    if not is_hurwitz(coefficients):
        raise InputError("surplus must be a Hurwitz polynomial, ascending, such as [1, 1].")
    return np.array([mp.mpf(c) for c in coefficients], object)


def _build_circuit(X: Lossless, form: ImpedanceForm, unit_omega: float) -> Multiport:
    """Realize X, lead the n-port's ports to its first ports, and close its others with resistors of 1 ohm."""
    port_count, z_size = form.port_turns.shape
    port_turns = np.array(form.port_turns.tolist(), float).reshape(port_count, z_size)
    resistor_count = X.size - z_size
    branches, components = realize(X, unit_omega) if X.size else ([], [])

    turns_at_X = np.zeros((X.size, len(branches)))
    for k, branch in enumerate(branches):
        turns_at_X[:, k] = [float(mp.chop(turns, NEGLIGIBLE)) for turns in branch]
    loop_turns = np.vstack([port_turns @ turns_at_X[:z_size], turns_at_X[z_size:]])

    # A branch with nothing across it stops the current in one direction.
    open_turns = np.zeros((port_count + resistor_count, len(form.open_directions)))
    for k, direction in enumerate(form.open_directions):
        open_turns[:port_count, k] = list(direction)

    resistors = [Component("R", (port_count + k,), 1.0) for k in range(resistor_count)]
    return Multiport(port_count, np.hstack([loop_turns, open_turns]), (*components, *resistors))


def _verify(circuit: Multiport, matrix: Matrix, is_impedance: bool, unit_frequency: float, z0: float) -> None:
    """Raise `PrecisionError` unless the circuit has the S-parameters that the user's matrix asks for."""
    wanted: Complexes = np.array([matrix_at(matrix, 1j * omega).tolist() for omega in _CHECKED_OMEGAS], np.complex128)
    if is_impedance:
        reference = z0 * np.eye(circuit.ports)
        wanted = np.asarray(np.linalg.solve(wanted + reference, wanted - reference))
    error = np.abs(circuit.scattering(_CHECKED_OMEGAS * unit_frequency, z0) - wanted).max()
    if not error < S_TOLERANCE:
        raise PrecisionError("The circuit's values, as doubles, do not give the matrix back. Try the other case.")
