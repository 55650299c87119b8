"""`ChainModel` with the *stress* on its parts: the voltage on them and the current in them.

This model is compiled only where those have a limit. They are in dB over 1 V or 1 A rms, for an available power of 1 W.

Neighbouring parts often share the highest stress, so the links (one for each variable) are dealt out in turn over a
few groups. Each group gives two quantities, the highest voltage and the highest current among its links. They follow
the quantities of the chain, the voltages first.

Their slopes are forward differences: these are limits, seldom binding, for which exact ones are not worth their code.
"""

import math

from srft._arrays import Complexes, Floats, Integers
from srft._compiled import inlined, inner
from srft.circuit.elements._codes import BEHIND_TRACK, DEGENERATION, PRINTED_CODE, STARTS_LADDER, SWITCHED
from srft.search.kernels._arithmetic import inverse, squared_magnitude
from srft.search.kernels._board import PAD, TRACK_A, TRACK_B, TRACK_C, VIA
from srft.search.kernels._chain_model import ChainModel, fill_links, size_at_corner, write_quantities
from srft.search.kernels._commensurate import gather_length_slopes
from srft.search.kernels._ladder_model import LOAD_CURRENT, LOAD_VOLTAGE, SOURCE_BY_CURRENT, SOURCE_BY_VOLTAGE
from srft.search.kernels._layout import (
    is_behind_track,
    is_notch,
    is_plain_part,
    is_resistor_or_printed,
    is_single_shunt_part,
    starts_resonator,
    without_flags,
)
from srft.search.kernels._links import A, B, C, D
from srft.search.kernels._minimax import DB_PER_LOG, evaluates
from srft.search.kernels._parts import PartSize, part_immittance, resonator_codes
from srft.search.kernels._sweeps import FROM_LOAD, carry_column, pair_at

_GROUPS = 4
STRESS_QUANTITIES = 2 * _GROUPS

# The numbers of the quantities. They are negative, since they are counted back from the model's last.
VOLTAGES = range(-2 * _GROUPS, -_GROUPS)
CURRENTS = range(-_GROUPS, 0)

RELATIVE_STEP = 1e-7  # of a variable, for the differences
_NO_STRESS = 1e-30  # keeps the logarithm finite for a group without parts


class StressModel(ChainModel):
    """A `ChainModel` whose values go on with the `VOLTAGES` and the `CURRENTS`."""

    @property
    def value_count(self) -> int:
        return (self.quantities + STRESS_QUANTITIES) * len(self.omega)


@inlined
def _first_stress_index(value_count: int, point_count: int, point: int) -> int:
    """Return the index of a point's first stress among the values. Its others follow in steps of `point_count`."""
    return value_count - STRESS_QUANTITIES * point_count + point


@inlined
def _is_arm(links: Complexes, link: int, entry: int) -> bool:
    """Tell whether a link with this entry of the layout holds an impedance in series or an admittance in shunt.

    A side ladder and a switched part each count as one arm, which is in their first link.
    """
    if entry & (STARTS_LADDER | SWITCHED):
        is_first_link: bool = links[link, B] + links[link, C] != 0
        return is_first_link and not entry & DEGENERATION
    code = entry & ~BEHIND_TRACK
    return is_plain_part(code) or starts_resonator(code) or is_notch(code) or is_resistor_or_printed(code)


@inlined
def _arm_without_pads(links: Complexes, link: int, entry: int, board: Complexes, point: int) -> tuple[bool, complex]:
    """Take the track and the pads off a link again. Return whether its arm is in shunt, and the arm's immittance."""
    b, c = links[link, B], links[link, C]
    is_shunt = b == 0
    if is_behind_track(entry):
        is_shunt = is_single_shunt_part(without_flags(entry))
        b = board[TRACK_A, point] * b - board[TRACK_B, point] * links[link, D]
        c = board[TRACK_A, point] * c - board[TRACK_C, point] * links[link, A]
    if is_shunt:
        return True, c - board[PAD, point]
    return False, b


@inner
def _resonant_rise(laws: Complexes, main: PartSize, immittance: complex, is_shunt: bool, point: int) -> float:
    """Return the factor by which the current in a tank's parts, or the voltage on a trap's, exceeds the whole arm's.

    The inverse of the arm's immittance is the sum of its two parts' shares. The larger share counts.
    """
    main_code, _ = resonator_codes(is_shunt)
    main_immittance, _ = part_immittance(laws, main_code, main, point)
    main_share = inverse(main_immittance)
    partner_share = inverse(immittance) - main_share
    return abs(immittance) * max(abs(main_share), abs(partner_share))


@inner
def write_stress(
    model: ChainModel, layout: Integers, x: Floats, point: int, available_power: float, values: Floats
) -> None:
    """Write the stresses at one point into the values.

    The sweep `FROM_LOAD` must hold the voltages and the currents that result from this available power.
    """
    links = model.chain.links
    pad, via = model.board[PAD, point], model.board[VIA, point]
    point_count = len(model.omega)
    first = _first_stress_index(len(values), point_count, point)
    for index in range(first, len(values), point_count):
        values[index] = _NO_STRESS

    for link in range(len(x)):
        entry = layout[link]
        if not (x[link] > 0 and _is_arm(links, link, entry)):
            continue
        # The drive is the voltage on a shunt arm, or the current in a series one.
        voltage, current = pair_at(model.chain.pairs, FROM_LOAD, link + 1)
        is_shunt, immittance = _arm_without_pads(links, link, entry, model.board, point)
        drive = abs(voltage) if is_shunt else abs(current + pad * voltage)
        stands_on_via = is_shunt and via != 0 and entry != PRINTED_CODE and not entry & STARTS_LADDER
        if stands_on_via:
            share_above_via = 1 - immittance * via
            drive *= abs(share_above_via)
            immittance *= inverse(share_above_via)

        rise = 1.0
        if starts_resonator(entry) or is_notch(entry):
            main_code, _ = resonator_codes(is_shunt)
            main, _ = size_at_corner(model, entry, main_code, x[link], link, point)
            rise = _resonant_rise(model.laws, main, immittance, is_shunt, point)
        if is_shunt:
            part_voltage, part_current = drive * rise, drive * abs(immittance)
        else:
            part_voltage, part_current = drive * abs(immittance), drive * rise

        voltage_index = first + link % _GROUPS * point_count
        current_index = voltage_index + _GROUPS * point_count
        values[voltage_index] = max(values[voltage_index], part_voltage**2 * model.ohms)
        values[current_index] = max(values[current_index], part_current**2 / model.ohms)

    for index in range(first, len(values), point_count):
        values[index] = DB_PER_LOG * math.log(values[index] / available_power)


@inner
def keep_stepped_stress(point_count: int, point: int, variable: int, values: Floats, slopes: Floats) -> None:
    """Keep a point's stresses, which were computed with one variable a step larger, in the place of their slopes."""
    for index in range(_first_stress_index(len(values), point_count, point), len(values), point_count):
        slopes[variable, index] = values[index]


@inner
def turn_steps_into_slopes(point_count: int, point: int, x: Floats, values: Floats, slopes: Floats) -> None:
    """Turn what `keep_stepped_stress` kept into difference quotients, once the values hold the stresses at x itself."""
    for variable in range(len(x)):
        step = RELATIVE_STEP * x[variable]
        for index in range(_first_stress_index(len(values), point_count, point), len(values), point_count):
            slopes[variable, index] = (slopes[variable, index] - values[index]) / step if x[variable] else 0.0


@inner
def _solve_for_stress(model: ChainModel, layout: Integers, x: Floats, point: int, values: Floats) -> None:
    """Solve the chain at one point, and write its stresses there."""
    ends = model.ends
    fill_links(model, layout, x, point)
    carry_column(model.chain, FROM_LOAD, 0, len(x), ends[LOAD_VOLTAGE, point], ends[LOAD_CURRENT, point])
    voltage, current = pair_at(model.chain.pairs, FROM_LOAD, 0)
    source_wave = ends[SOURCE_BY_VOLTAGE, point] * voltage + ends[SOURCE_BY_CURRENT, point] * current
    write_stress(model, layout, x, point, squared_magnitude(source_wave), values)


@evaluates(StressModel)
def _evaluate(model: ChainModel, layout: Integers, x: Floats, values: Floats, slopes: Floats) -> bool:
    common_length = write_quantities(model, layout, x, values, slopes)
    point_count = len(model.omega)
    for point in range(point_count):
        for variable in range(len(x)):
            unstepped = x[variable]
            x[variable] = unstepped * (1 + RELATIVE_STEP)
            _solve_for_stress(model, layout, x, point, values)
            keep_stepped_stress(point_count, point, variable, values, slopes)
            x[variable] = unstepped
        _solve_for_stress(model, layout, x, point, values)
        turn_steps_into_slopes(point_count, point, x, values, slopes)
    gather_length_slopes(layout, len(x), common_length, slopes)
    return True
