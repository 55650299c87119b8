"""An antenna with a ladder at each port: the power that stays in it and the waves that leave, with their slopes.

The ladders stand in one row of links (a chain matrix for each variable; see `_links.py`). Each runs from its far end,
where a feed or a termination is, to its port, and is followed by a fixed two-port that only marks its end.

With a for the waves into the antenna and b = S a for those out of it, a port has the voltage a + b and the current
a - b. The wave that the far end of ladder p sends is u_p (a_p + b_p) + w_p (a_p - b_p), where the weights u and w have
been carried through that ladder. It is 1 at the feed that is driven and 0 at the others, so, as in `PortsResponse`,

    M a = e,    M = diag(u + w) + diag(u - w) S

A quantity's slope by a link of ladder p is that ladder's own bilinear form, as in a chain (see `_sweeps.py`), times
the adjoint of row p of M.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from srft._arrays import Complexes, Floats, Integers
from srft._compiled import inlined, inner
from srft.circuit.elements._arm import Scale
from srft.circuit.elements._codes import SWITCHED, TUNABLE
from srft.circuit.elements._element import Element
from srft.circuit.elements._switched import Switch
from srft.circuit.parts._losses import Losses
from srft.request._points import AntennaPoints
from srft.search.kernels._arithmetic import inverse, squared_magnitude
from srft.search.kernels._board import PAD, VIA
from srft.search.kernels._chain_model import ChainModel, size_at_corner, write_link
from srft.search.kernels._commensurate import NO_COMMON_LENGTH, gather_length_slopes, share_one_length
from srft.search.kernels._layout import fixed_index, is_in_shunt, without_flags
from srft.search.kernels._links import A_SLOPE, CURRENT, VOLTAGE, clear_links, write_arm, write_further_link_of_arm
from srft.search.kernels._minimax import DB_PER_LOG, evaluates
from srft.search.kernels._parts import part_immittance
from srft.search.kernels._quantities import FIRST_COUPLING, INPUT_REFLECTION, LOSS
from srft.search.kernels._stress_model import (
    RELATIVE_STEP,
    STRESS_QUANTITIES,
    keep_stepped_stress,
    turn_steps_into_slopes,
    write_stress,
)
from srft.search.kernels._sweeps import (
    ADJOINT,
    FROM_LOAD,
    FROM_SOURCE,
    Chain,
    add_slopes,
    carry_column,
    carry_row,
    pair_at,
)

_INWARD, _OUTWARD, _BY_INWARD = range(3)  # the rows of `waves`: a, b, and the derivative of a quantity by a
_FAR_END, _AT_PORT = range(2)  # the columns of `planes`
_LEAST_POWER = 1e-30  # keeps a logarithm finite


class PortsModel(NamedTuple):
    """What the kernel needs to know of an antenna at each point, which is for one frequency, one feed and one state.

    Its quantities are the loss, the reflection at the feed and the coupling to each port; see `_quantities.py`. With
    `has_stress`, those of `_stress_model.py` follow.
    """

    ladders: ChainModel  # its first fixed two-ports are the marks, in the order of the ports
    scattering: Complexes  # [point, port, port]
    weights: Complexes  # [point, port, VOLTAGE or CURRENT]: in the wave that the far end of the port's ladder sends
    feed: Integers  # [point]: the port whose ladder is driven
    state_count: int  # of the switched parts
    on_resistance: float  # of a switch's throw, normalized
    off_susceptance: float  # likewise, at the frequency that counts as 1
    tunable_loss: float  # 1 / Q of a tunable capacitor
    has_stress: bool = False
    planes: Integers = np.zeros((0, 2), np.int64)  # scratch [port, _FAR_END or _AT_PORT]: where its ladder lies
    matrix: Complexes = np.zeros((0, 0), np.complex128)  # scratch [port, 2 ports]: (M | 1), and then (1 | M⁻¹)
    waves: Complexes = np.zeros((0, 0), np.complex128)  # scratch [row, port]

    @classmethod
    def at(
        cls,
        points: AntennaPoints,
        scale: Scale,
        losses: Losses,
        fixed: Sequence[Element],
        switch: Switch,
        q: float | None,
    ) -> Self:
        """Tabulate a problem. The scale's resistance must be 50 ohm. `q` is that of a tunable capacitor."""
        return cls(
            ladders=ChainModel.at(points, scale, losses, fixed),
            scattering=np.ascontiguousarray(points.scattering),
            weights=np.moveaxis(points.weights, 0, -1).copy(),
            feed=np.array(points.feed),
            state_count=int(points.mode.max()) + 1,
            on_resistance=switch.on_resistance / scale.resistance,
            off_susceptance=2 * math.pi * scale.frequency * switch.off_capacitance * scale.resistance,
            tunable_loss=1 / q if q else 0.0,
        )

    @property
    def value_count(self) -> int:
        stress_count = STRESS_QUANTITIES * len(self.feed) if self.has_stress else 0
        return self.ladders.value_count + stress_count

    @property
    def tolerances(self) -> Floats:
        return self.ladders.tolerances

    def on(self, index: Integers) -> Self:
        """Return the model at some of its points."""
        return self._replace(
            ladders=self.ladders.on(index),
            scattering=self.scattering[index],
            weights=self.weights[index],
            feed=self.feed[index],
        )

    def for_values(self, needed: Integers) -> Self:
        """Return a model that computes only these values, and all the stresses, whose indices are negative."""
        return self._replace(ladders=self.ladders.for_values(needed[needed >= 0]))

    def with_signs(self, signs: Floats) -> Self:
        """Return the model with each point at a corner of the tolerance, given as 1, -1 or 0 for each [link, point]."""
        return self._replace(ladders=self.ladders.with_signs(signs))

    def with_workspace(self, variables: int) -> Self:
        """Return a copy with new scratch arrays, for one thread and up to so many variables."""
        port_count = self.weights.shape[1]
        return self._replace(
            ladders=self.ladders.with_workspace(variables),
            planes=np.zeros((port_count, 2), np.int64),
            matrix=np.zeros((port_count, 2 * port_count), np.complex128),
            waves=np.zeros((3, port_count), np.complex128),
        )


@inlined
def _throw_admittance(
    model: PortsModel, entry: int, x: float, link: int, point: int, is_on: bool
) -> tuple[complex, complex]:
    """Return the admittance of one state's part in series with its throw of the switch, and the slope of that by x.

    A throw is a resistance when it is on, and a capacitance when it is off. A tunable capacitor is treated as one
    capacitor for each state, behind an ideal switch. `entry` is the link's entry in the layout.
    """
    ladders = model.ladders
    code = without_flags(entry)
    is_shunt = is_in_shunt(code)
    size, size_slope = size_at_corner(ladders, code, code, x, link, point)
    if entry & TUNABLE:
        unit_impedance = complex(model.tunable_loss, -1.0) / ladders.omega[point]
        slope = inverse(unit_impedance) if is_shunt else unit_impedance
        immittance = slope * size.x
        on_resistance = off_susceptance = 0.0
    else:
        immittance, slope = part_immittance(ladders.laws, code, size, point)
        on_resistance = model.on_resistance
        off_susceptance = model.off_susceptance * ladders.omega[point]

    impedance = inverse(immittance) if is_shunt else immittance
    impedance_slope = -slope * impedance * impedance if is_shunt else slope
    if is_on:
        admittance = inverse(impedance + on_resistance)
    else:
        off_admittance = complex(0.0, off_susceptance)
        admittance = off_admittance * inverse(1 + off_admittance * impedance)
    return admittance, -admittance * admittance * impedance_slope * size_slope


@inlined
def _write_switched(model: PortsModel, layout: Integers, x: Floats, first: int, point: int) -> None:
    """Write the links of a switched part, one for each state from `first` on: all its throws in parallel are an arm."""
    links = model.ladders.chain.links
    pad, via = model.ladders.board[PAD, point], model.ladders.board[VIA, point]
    is_shunt = is_in_shunt(without_flags(layout[first]))
    link_that_is_on = first + model.ladders.modes[point]
    end = first + model.state_count

    total_admittance = 0j
    for link in range(first, end):
        admittance, slope = _throw_admittance(model, layout[link], x[link], link, point, link == link_that_is_on)
        total_admittance += admittance
        links[link, A_SLOPE] = slope  # only parked there, until the total is known

    immittance = total_admittance if is_shunt else inverse(total_admittance)
    immittance_by_admittance = 1.0 if is_shunt else -immittance * immittance
    for link in range(first, end):
        slope = links[link, A_SLOPE] * immittance_by_admittance
        links[link, A_SLOPE] = 0.0
        if link == first:
            write_arm(links, link, is_shunt, immittance, slope, pad, via)
        else:
            write_further_link_of_arm(links, link, is_shunt, immittance, slope, pad, via)


@inlined
def _invert(matrix: Complexes) -> None:
    """Turn (M | 1) into (1 | M⁻¹), by Gauss-Jordan elimination with partial pivoting."""
    size = len(matrix)
    for column in range(size):
        pivot = column
        for row in range(column + 1, size):
            if squared_magnitude(matrix[row, column]) > squared_magnitude(matrix[pivot, column]):
                pivot = row
        over_pivot = inverse(matrix[pivot, column])
        for j in range(column, 2 * size):  # swap the pivot's row into place, and scale it
            scaled = matrix[pivot, j] * over_pivot
            matrix[pivot, j] = matrix[column, j]
            matrix[column, j] = scaled
        for row in range(size):
            if row != column:
                factor = matrix[row, column]
                for j in range(column, 2 * size):
                    matrix[row, j] -= factor * matrix[column, j]


@inner
def _solve(model: PortsModel, layout: Integers, x: Floats, point: int) -> None:
    """Solve the circuit at one point: for M⁻¹, the waves at the ports, and the voltage and current at every plane."""
    chain, planes, matrix, waves = model.ladders.chain, model.planes, model.matrix, model.waves
    port_count = len(matrix)

    clear_links(chain.links, len(x))
    link = 0
    while link < len(x):
        if layout[link] & SWITCHED:
            _write_switched(model, layout, x, link, point)
            link += model.state_count
        else:
            write_link(model.ladders, layout[link], x, link, point)
            link += 1

    for port in range(port_count):
        by_voltage, by_current = model.weights[point, port, VOLTAGE], model.weights[point, port, CURRENT]
        carry_row(chain, FROM_SOURCE, planes[port, _FAR_END], planes[port, _AT_PORT], by_voltage, by_current)
        u, w = pair_at(chain.pairs, FROM_SOURCE, planes[port, _AT_PORT])
        for other in range(port_count):
            matrix[port, other] = (u - w) * model.scattering[point, port, other]
            matrix[port, port_count + other] = 1.0 if other == port else 0.0
        matrix[port, port] += u + w
    _invert(matrix)

    feed_column = port_count + model.feed[point]  # of M⁻¹, which is a
    for port in range(port_count):
        inward = matrix[port, feed_column]
        outward = 0j
        for other in range(port_count):
            outward += model.scattering[point, port, other] * matrix[other, feed_column]
        waves[_INWARD, port] = inward
        waves[_OUTWARD, port] = outward
        voltage, current = inward + outward, inward - outward
        carry_column(chain, FROM_LOAD, planes[port, _FAR_END], planes[port, _AT_PORT], voltage, current)


@inlined
def _add_slopes_through_waves(
    chain: Chain, planes: Integers, matrix: Complexes, waves: Complexes, factor: complex, gradient: Floats
) -> None:
    """Add the slopes of Re(factor · r · a) to the gradient, where the row r is `waves[_BY_INWARD]`.

    The inward waves change by da = -M⁻¹ dM a, and each ladder changes only its own row of M.
    """
    port_count = len(matrix)
    for port in range(port_count):
        adjoint = 0j
        for other in range(port_count):
            adjoint += waves[_BY_INWARD, other] * matrix[other, port_count + port]
        far_end, at_port = planes[port, _FAR_END], planes[port, _AT_PORT]
        add_slopes(chain, FROM_SOURCE, FROM_LOAD, far_end, at_port, -factor * adjoint, gradient)


@inner
def _loss_db(model: PortsModel, point: int, gradient: Floats) -> float:
    """Return -10 log10 of the power |a|² - |b|² that stays in the antenna, and add its slopes to the gradient."""
    waves = model.waves
    port_count = len(model.matrix)
    power = _LEAST_POWER
    for port in range(port_count):
        power += squared_magnitude(waves[_INWARD, port]) - squared_magnitude(waves[_OUTWARD, port])
        by_inward = waves[_INWARD, port].conjugate()
        for other in range(port_count):
            by_inward -= waves[_OUTWARD, other].conjugate() * model.scattering[point, other, port]
        waves[_BY_INWARD, port] = by_inward
    factor = -2 * DB_PER_LOG / power + 0j
    _add_slopes_through_waves(model.ladders.chain, model.planes, model.matrix, waves, factor, gradient)
    return -DB_PER_LOG * math.log(power)


@inner
def _leaving_power(model: PortsModel, point: int, port: int, in_db: bool, gradient: Floats) -> float:
    """Return the power that leaves by the far end of one port's ladder, and add its slopes to the gradient."""
    chain = model.ladders.chain
    far_end, at_port = model.planes[port, _FAR_END], model.planes[port, _AT_PORT]
    by_voltage = model.weights[point, port, VOLTAGE].conjugate()
    by_current = -model.weights[point, port, CURRENT].conjugate()
    voltage, current = pair_at(chain.pairs, FROM_LOAD, far_end)
    wave = by_voltage * voltage + by_current * current
    power = squared_magnitude(wave) + _LEAST_POWER
    result_by_power = DB_PER_LOG / power if in_db else 1.0
    factor = 2 * wave.conjugate() * result_by_power

    # The wave changes with the links of its own ladder,
    carry_row(chain, ADJOINT, far_end, at_port, by_voltage, by_current)
    add_slopes(chain, ADJOINT, FROM_LOAD, far_end, at_port, factor, gradient)
    # and with those of all the ladders through the waves at the antenna.
    u, w = pair_at(chain.pairs, ADJOINT, at_port)
    for other in range(len(model.matrix)):
        model.waves[_BY_INWARD, other] = (u - w) * model.scattering[point, port, other]
    model.waves[_BY_INWARD, port] += u + w
    _add_slopes_through_waves(chain, model.planes, model.matrix, model.waves, factor, gradient)
    return DB_PER_LOG * math.log(power) if in_db else power


@inner
def _locate_ladders(layout: Integers, link_count: int, planes: Integers) -> None:
    """Fill in the planes at which each port's ladder starts and ends, from the marks in the layout."""
    far_end = 0
    for link in range(link_count):
        port = fixed_index(layout[link])
        if 0 <= port < len(planes):
            planes[port, _FAR_END] = far_end
            planes[port, _AT_PORT] = link
            far_end = link + 1


@evaluates(PortsModel)
def _evaluate(model: PortsModel, layout: Integers, x: Floats, values: Floats, slopes: Floats) -> bool:
    """Write the values that are needed, and their slopes [variable, value]."""
    ladders = model.ladders
    point_count = len(model.feed)
    gradient = ladders.gradient[: len(x)]
    common_length = share_one_length(layout, x) if ladders.is_commensurate else NO_COMMON_LENGTH
    _locate_ladders(layout, len(x), model.planes)

    for point in range(point_count):
        if model.has_stress:  # its slopes are differences, so the circuit is first solved with each variable stepped
            for variable in range(len(x)):
                unstepped = x[variable]
                x[variable] = unstepped * (1 + RELATIVE_STEP)
                _solve(model, layout, x, point)
                write_stress(ladders, layout, x, point, 1.0, values)
                keep_stepped_stress(point_count, point, variable, values, slopes)
                x[variable] = unstepped
        _solve(model, layout, x, point)
        if model.has_stress:
            write_stress(ladders, layout, x, point, 1.0, values)
            turn_steps_into_slopes(point_count, point, x, values, slopes)

        for quantity in range(ladders.quantities):
            index = quantity * point_count + point
            if len(ladders.is_needed) and not ladders.is_needed[index]:
                continue
            if quantity == LOSS:
                values[index] = _loss_db(model, point, gradient)
            else:
                is_coupling = quantity != INPUT_REFLECTION
                port = quantity - FIRST_COUPLING if is_coupling else model.feed[point]
                values[index] = _leaving_power(model, point, port, is_coupling, gradient)
            for link in range(len(x)):
                slopes[link, index] = gradient[link]
                gradient[link] = 0.0
    gather_length_slopes(layout, len(x), common_length, slopes)
    return True
