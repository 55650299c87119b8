"""Modified nodal analysis of any netlist, noise included. It is plain rather than quick.

The unknowns are the node voltages, and then the current into each port of each element. Each node adds Kirchhoff's
current law. Each element adds one equation for each of its ports, M v + N i = e, whose right side is its noise.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats
from srft.circuit._netlist import DataBlock, Netlist
from srft.circuit._two_port import Block, Measured
from srft.circuit.elements._element import GROUND, Branch, Nodes, Part, impedance_of, over_via
from srft.scattering._frequency import Z0, angular, two_by_two


class _PortEquations(NamedTuple):
    """The equations M v + N i = e of one element. The matrices are [frequency, equation, port]."""

    ports: Sequence[Nodes]
    voltage_matrix: Complexes  # M
    current_matrix: Complexes  # N
    noise: Complexes | Floats  # the correlation matrix of e, over 4kT


class NodalAnalysis:
    """A netlist with a termination at each of its ports, solved with each port driven in turn.

    `terminations[frequency, port]` are in ohms, and `factors` scale the values of parts by name.
    """

    def __init__(
        self, netlist: Netlist, frequency: Floats, terminations: Complexes, factors: Mapping[str, float] | None = None
    ) -> None:
        factors = factors or {}
        branches = [*netlist.branches, *netlist.given]
        self._terminations = terminations

        self._equations: dict[str, _PortEquations] = {}
        for branch in branches:
            self._equations[branch.name] = _branch_equations(branch, frequency, factors.get(branch.name, 1.0))
        for block in (*netlist.blocks, *netlist.junctions):
            self._equations[block.name] = _block_equations(block, frequency)

        node_pairs = list(netlist.ports)
        for equations in self._equations.values():
            node_pairs += equations.ports
        nodes = {node for pair in node_pairs for node in pair}
        self._node_indices = {node: k for k, node in enumerate(sorted(nodes - {GROUND}))}

        self._unknown_count = len(self._node_indices)
        self._element_rows: dict[str, slice] = {}  # of its equations, and of its currents among the unknowns
        for name, equations in self._equations.items():
            first_row = self._unknown_count
            self._unknown_count += len(equations.ports)
            self._element_rows[name] = slice(first_row, self._unknown_count)

        self._port_incidence = self._incidence(netlist.ports)
        has_pads = any(any(branch.pads) for branch in branches)
        self._matrix = self._assemble(branches, frequency, is_floating=GROUND not in nodes and not has_pads)

    def scattering(self) -> Complexes:
        """Compute the scattering matrix of power waves, referred to the terminations."""
        impedance = self._terminations[:, :, None]
        voltage = self._port_incidence @ self._solution
        source_voltage = 2 * np.sqrt(impedance.real) * np.eye(len(self._port_incidence))
        current = (source_voltage - voltage) / impedance
        return np.asarray((voltage - impedance.conj() * current) / (2 * np.sqrt(impedance.real)))

    def power_into(self, name: str) -> Floats:
        """Compute the share of the available power that an element takes, as [frequency, driven port]."""
        return np.asarray((self.voltages(name) * self.currents(name).conj()).real.sum(axis=1))

    def voltages(self, name: str) -> Complexes:
        """Return an element's rms voltages for 1 W available, as [frequency, the element's port, driven port]."""
        return np.asarray(self._incidence(self._equations[name].ports) @ self._solution)

    def currents(self, name: str) -> Complexes:
        """Return the rms currents into an element, in the same form as `voltages`."""
        return self._solution[:, self._element_rows[name]]

    def noise_figure_db(self) -> Floats:
        """Compute the noise figure from the first port to the second, with all that is passive at 290 K.

        One solution of the transposed equations gives the weight of every right side in the output voltage.
        """
        input_port, output_port = self._port_incidence[:2]
        output = np.broadcast_to(output_port[:, None], (len(self._matrix), self._unknown_count, 1))
        weights = np.linalg.solve(self._matrix.swapaxes(1, 2), output)[..., 0]

        added_noise = np.zeros(len(weights))
        for name, rows in self._element_rows.items():
            correlation = self._equations[name].noise
            added_noise += np.einsum("fi,fij,fj->f", weights[:, rows], correlation, weights[:, rows].conj()).real
        source_noise = abs(weights @ input_port) ** 2 * (1 / self._terminations[:, 0]).real
        return np.asarray(10 * np.log10(1 + added_noise / source_noise))

    def _assemble(self, branches: Sequence[Branch], frequency: Floats, *, is_floating: bool) -> Complexes:
        """Build the matrix [frequency, equation, unknown] from the terminations, the elements and their pads."""
        matrix = (self._port_incidence.T / self._terminations[:, None]) @ self._port_incidence
        if is_floating:
            matrix[:, 0, 0] += 1  # a circuit with no path to ground may be tied down anywhere

        for name, equations in self._equations.items():
            rows = self._element_rows[name]
            incidence = self._incidence(equations.ports)
            matrix[:, :, rows] += incidence.T
            matrix[:, rows] += equations.voltage_matrix @ incidence
            matrix[:, rows, rows] += equations.current_matrix

        omega = angular(frequency)[:, None, None]
        for branch in branches:
            to_ground = self._incidence([(node, GROUND) for node in branch.nodes])
            for node_row, pad_capacitance in zip(to_ground, branch.pads, strict=True):
                matrix += 1j * pad_capacitance * omega * np.outer(node_row, node_row)
        return np.asarray(matrix)

    @cached_property
    def _solution(self) -> Complexes:
        """The unknowns as [frequency, unknown, driven port], with 1 W available at that port."""
        norton_currents = 2 * np.sqrt(self._terminations.real) / self._terminations
        return np.asarray(np.linalg.solve(self._matrix, self._port_incidence.T * norton_currents[:, None]))

    def _incidence(self, node_pairs: Sequence[Nodes]) -> Floats:
        """Build a row for each pair of nodes, whose product with the unknowns is the voltage across that pair."""
        incidence = np.zeros((len(node_pairs), self._unknown_count))
        for row, (positive, negative) in zip(incidence, node_pairs, strict=True):
            if positive != GROUND:
                row[self._node_indices[positive]] += 1
            if negative != GROUND:
                row[self._node_indices[negative]] -= 1
        return incidence


def _branch_equations(branch: Branch, frequency: Floats, factor: float) -> _PortEquations:
    """State a branch as a passive two-port, as an impedance (v - Z i = e) or as an admittance (Y v - i = e).

    A via is part of the branch that it grounds.
    """
    element = branch.element
    if element.connection == "cascade":
        ports = [(node, GROUND) for node in branch.nodes]
        return _two_port_equations(ports, Block.passive(element.abcd(frequency)))

    if isinstance(element, Part):
        impedance = over_via(element, impedance_of(element, frequency, factor), frequency)[:, None, None]
    elif element.connection == "series":
        impedance = element.abcd(frequency)[:, :1, 1:]
    else:
        admittance = element.abcd(frequency)[:, 1:, :1]
        return _PortEquations([branch.nodes], admittance, -np.ones_like(admittance), admittance.real)
    return _PortEquations([branch.nodes], np.ones_like(impedance), -impedance, impedance.real)


def _block_equations(block: DataBlock, frequency: Floats) -> _PortEquations:
    """State a block of data: a measured two-port by its chain matrix, any other as (1 - S) v - Z0 (1 + S) i = e."""
    if isinstance(block.data, Measured):
        equations = _two_port_equations(block.ports, block.data.as_device(frequency))
        return _on_common_via(equations, block.via, frequency)
    port_count = len(block.ports)
    s = block.data.at(frequency).reshape(-1, port_count, port_count)
    identity = np.eye(port_count)
    thermal_noise = Z0 * (identity - s @ s.conj().swapaxes(1, 2))
    return _PortEquations(block.ports, identity - s, -Z0 * (identity + s), thermal_noise)


def _on_common_via(equations: _PortEquations, via: float, frequency: Floats) -> _PortEquations:
    """Return both ports of a device through one inductance, which takes jωL (i₁ + i₂) from the voltage of each."""
    impedance = 1j * angular(frequency) * via
    drop = two_by_two(impedance, impedance, impedance, impedance)
    return equations._replace(current_matrix=equations.current_matrix - equations.voltage_matrix @ drop)


def _two_port_equations(ports: Sequence[Nodes], block: Block) -> _PortEquations:
    """State v₁ - A v₂ + B i₂ = e₁ and i₁ - C v₂ + D i₂ = e₂. A two-port without noise data is taken to be passive."""
    (a, b), (c, d) = block.abcd.transpose(1, 2, 0)
    noise = Block.passive(block.abcd).noise if block.noise is None else block.noise
    assert noise is not None
    return _PortEquations(ports, two_by_two(1, -a, 0, -c), two_by_two(0, b, 1, d), noise)
