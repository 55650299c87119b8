"""A circuit of components behind ideal transformers, with any number of ports.

Each branch is the inner winding of a transformer that has another winding in series with every loop. The first
loops are the ports, and each further one is closed by a resistor. Inductors, capacitors and gyrators sit across the
branches, and a branch with nothing across it is open.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats
from srft.scattering._frequency import angular


class Component(NamedTuple):
    """An inductor or a capacitor across one branch, a gyrator between two branches, or a resistor that closes a loop.

    A gyrator makes v1 = value i2 and v2 = -value i1.
    """

    kind: Literal["L", "C", "gyrator", "R"]
    places: tuple[int, ...]  # its branches, or a resistor's loop, counted from 0
    value: float  # in henry, farad or ohm


@dataclass(frozen=True, eq=False)
class Multiport:
    """The transformers and the components of such a circuit."""

    ports: int
    turns: Floats
    """[loop, branch]: the turns in each loop for one turn on the branch."""
    components: tuple[Component, ...]

    def scattering(self, frequency: Floats, z0: float) -> Complexes:
        """Compute S[frequency, port, port] to `z0`, at frequencies in Hz. No impedance matrix needs to exist for that.

        The unknowns are the loops' currents i and the branches' voltages v. With the turns T, the loops' resistances R
        and the branches' admittances Y, they solve R i + T v = e and Y v - T' i = 0, for one volt e at each port.
        """
        loop_count, branch_count = self.turns.shape
        size = loop_count + branch_count
        p = 1j * angular(frequency)

        system = np.zeros((len(p), size, size), np.complex128)
        system[:, :loop_count, loop_count:] = self.turns
        system[:, loop_count:, :loop_count] = -self.turns.T
        resistances = system[:, :loop_count, :loop_count]  # these two are views, which write into the system
        admittances = system[:, loop_count:, loop_count:]
        for port in range(self.ports):
            resistances[:, port, port] = z0
        for kind, places, value in self.components:
            first, last = places[0], places[-1]
            if kind == "R":
                resistances[:, first, first] += value
            elif kind == "L":
                admittances[:, first, first] += 1 / (p * value)
            elif kind == "C":
                admittances[:, first, first] += p * value
            else:
                admittances[:, first, last] -= 1 / value
                admittances[:, last, first] += 1 / value

        source_voltages = np.eye(size, self.ports)[None]
        port_currents = np.linalg.solve(system, source_voltages)[:, : self.ports]
        return np.asarray(np.eye(self.ports) - 2 * z0 * port_currents)
