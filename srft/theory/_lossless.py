"""A lossless impedance matrix X(p) in partial fractions, and the circuit that they stand for.

X is a real skew matrix, plus a term for each pole on the imaginary axis. Each term is realized by one branch or two.
A branch is the inner winding of an ideal transformer that has some turns in series with every port of X, and the
components sit across the branches. This is step 6 of table 1 in R. W. Newcomb, "A Bayard-type nonreciprocal n-port
synthesis"; his (13a) and (13b) are examples of such an X.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from srft.theory._multiport import Component
from srft.theory._rational import NEGLIGIBLE, Symbol, SympyMatrix, WideMatrix, WideNumber, mp, sympy


class Pole(NamedTuple):
    """A term of X whose residue K = turns turns^H has rank one.

    It is K / (p - jω) + K* / (p + jω), with K* the complex conjugate. At zero it is K / p, and at infinity K p.
    """

    omega: WideNumber
    turns: WideMatrix  # a column, with an entry for each port of X

    @property
    def residue(self) -> WideMatrix:
        return self.turns * self.turns.H

    def at(self, p: WideNumber) -> WideMatrix:
        """Evaluate the term at a complex frequency."""
        residue = self.residue
        if self.omega == mp.inf:
            return residue * p
        if self.omega == 0:
            return residue * (1 / p)
        return residue / (p - 1j * self.omega) + residue.conjugate() / (p + 1j * self.omega)


class Lossless(NamedTuple):
    """X, as the sum of a real skew matrix and the terms of its poles."""

    constant: WideMatrix
    poles: list[Pole]

    @property
    def size(self) -> int:
        """The number of ports."""
        return int(self.constant.rows)

    def as_sympy(self, p: Symbol) -> SympyMatrix:
        """Write X as a sympy matrix in the symbol p, with its coefficients rounded to doubles."""
        total = _rounded_real_part(self.constant) if self.size else sympy.zeros(0)
        for pole in self.poles:
            if pole.omega == mp.inf:
                total += _rounded_real_part(pole.residue) * p
            elif pole.omega == 0:
                total += _rounded_real_part(pole.residue) * (1 / p)
            else:
                symmetric_part = _rounded_real_part(2 * pole.residue)
                skew_part = _rounded_real_part(2j * pole.omega * pole.residue)
                total += (symmetric_part * p + skew_part) / (p**2 + float(pole.omega**2))
        return total


def realize(X: Lossless, unit_omega: float) -> tuple[list[WideMatrix], list[Component]]:
    """Build the circuit of X. Return the column of turns of each branch, and the components across the branches.

    The components have SI values, for p = j at the angular frequency `unit_omega`.
    """
    branches: list[WideMatrix] = []
    components: list[Component] = []
    for pole in X.poles:
        new_branches, new_components = _realize_pole(pole, unit_omega, first_branch=len(branches))
        branches += new_branches
        components += new_components

    size_of_X = 1 + mp.mnorm(X.constant, 1) + sum(mp.norm(pole.turns) ** 2 for pole in X.poles)
    for first_turns, second_turns, ohms in _gyrators(X.constant, NEGLIGIBLE * size_of_X):
        components.append(Component("gyrator", (len(branches), len(branches) + 1), float(ohms)))
        branches += [first_turns, second_turns]
    return branches, components


def _realize_pole(pole: Pole, unit_omega: float, first_branch: int) -> tuple[list[WideMatrix], list[Component]]:
    """Build the branches and the components of one pole. Its branches are numbered from `first_branch`.

    A pole at infinity is an inductor, and one at zero a capacitor. Any other is a parallel resonator if its turns can
    be made real. If they cannot, it is two capacitors that resonate through a gyrator.
    """
    omega = pole.omega
    largest = max(pole.turns, key=abs)
    scale = abs(largest)
    turns = pole.turns * (scale / largest)  # with the largest real, which leaves the residue as it is
    real_turns = turns.apply(mp.re)
    imaginary_turns = turns.apply(mp.im)

    branches = [real_turns / scale]
    if omega == mp.inf:
        return branches, [Component("L", (first_branch,), float(scale**2 / unit_omega))]

    capacitance = 1 / scale**2 if omega == 0 else 1 / (2 * scale**2)  # normalized
    farads = float(capacitance / unit_omega)
    components = [Component("C", (first_branch,), farads)]
    if mp.norm(imaginary_turns) > NEGLIGIBLE * scale:
        second_branch = first_branch + 1
        branches.append(imaginary_turns / scale)
        components.append(Component("C", (second_branch,), farads))
        components.append(Component("gyrator", (first_branch, second_branch), float(1 / (capacitance * omega))))
    elif omega != 0:
        components.append(Component("L", (first_branch,), float(1 / (capacitance * omega**2 * unit_omega))))
    return branches, components


def _gyrators(skew: WideMatrix, negligible_ohms: WideNumber) -> Iterator[tuple[WideMatrix, WideMatrix, WideNumber]]:
    """Split a skew matrix into terms ohms (a b' - b a'), and yield a, b and the ohms of each.

    Each term clears the two rows and the two columns of the largest entry that is left.
    """
    while True:
        i, j = max(np.ndindex(skew.rows, skew.cols), key=lambda index: skew[index])
        ohms = skew[i, j]
        if ohms <= negligible_ohms:
            return
        a = skew[:, j] / ohms
        b = -skew[:, i] / ohms
        yield a, b, ohms
        skew = skew - (a * b.T - b * a.T) * ohms


def _rounded_real_part(matrix: WideMatrix) -> SympyMatrix:
    """Round a matrix's real part to doubles, with exact zeros for the entries that are only rounding."""
    negligible = NEGLIGIBLE * (1 + mp.mnorm(matrix, 1))

    def rounded(entry: WideNumber) -> float:
        return float(mp.re(entry)) if abs(mp.re(entry)) > negligible else 0

    return sympy.Matrix([[rounded(entry) for entry in row] for row in matrix.tolist()])
