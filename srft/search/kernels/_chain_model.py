"""Any cascade of two-ports, transistors included: its loss, noise, reflections and stability, with their slopes.

The circuit comes as its variables x and a layout, whose codes say what each stands for. At each point, which is a
frequency with its source and load, `write_link` turns every variable into a *link*: a chain matrix with its slope.
The links are swept from both ends, and `_sweeps.py` takes each quantity from those sweeps.

`LadderModel` is the quick special case of this for the loss of plain parts.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Complexes, Floats, Integers
from srft._compiled import inlined, inner
from srft.analysis._sections import section_of
from srft.circuit._device import EmbeddedDevice
from srft.circuit.elements._arm import ABSENT, Scale
from srft.circuit.elements._codes import (
    DEGENERATION,
    FEEDBACK,
    FIRST_TRAP_CODE,
    PRINTED_CODE,
    SERIES_L_CODE,
    SERIES_R_CODE,
    SHUNT_R_CODE,
    TRANSFORMER_CODE,
)
from srft.circuit.elements._element import Element, parts_in
from srft.circuit.parts._losses import Losses
from srft.request._points import Points
from srft.scattering._frequency import LOWEST_FREQUENCY
from srft.search.kernels._arithmetic import inverse
from srft.search.kernels._board import PAD, VIA, ZERO_OHM_LINK, board_table
from srft.search.kernels._commensurate import NO_COMMON_LENGTH, gather_length_slopes, share_one_length
from srft.search.kernels._composites import embed_device, fold_side_ladders
from srft.search.kernels._ladder_model import (
    LOAD_CURRENT,
    LOAD_VOLTAGE,
    SOURCE_BY_CURRENT,
    SOURCE_BY_VOLTAGE,
    normalized_ends,
)
from srft.search.kernels._layout import (
    NOT_FIXED,
    fixed_index,
    is_behind_track,
    is_in_shunt,
    is_notch,
    is_plain_part,
    is_zero_ohm_link,
    read_notch,
    starts_line,
    starts_resonator,
    without_flags,
)
from srft.search.kernels._links import (
    C_SLOPE,
    A,
    C,
    D,
    clear_links,
    put_behind_track,
    write_arm,
    write_further_link_of_arm,
    write_line,
    write_transformer,
)
from srft.search.kernels._minimax import DB_PER_LOG, evaluates
from srft.search.kernels._parts import (
    LAW_A,
    PartSize,
    immittance_laws,
    part_immittance,
    resonator_codes,
    resonator_immittance,
    winding_growth,
)
from srft.search.kernels._quantities import (
    AT_INPUT,
    AT_OUTPUT,
    FIRST_DEVICE_QUANTITY,
    INPUT_PHASE,
    INPUT_REFLECTION,
    LOSS,
    NOISE_FIGURE,
    OUTPUT_PHASE,
    QUANTITIES_PER_DEVICE,
    WHOLE_MARGIN,
    of_device,
)
from srft.search.kernels._sweeps import (
    DEVICE_LINK,
    FIRST_MEMBER,
    FROM_LOAD,
    FROM_SOURCE,
    Chain,
    carry_column,
    carry_row,
    excess_noise,
    loss_db,
    reflection,
    stability_margin,
    thermal_noise,
)
from srft.search.kernels._tolerances import strayed

# The entries of a fixed two-port are A, B, C and D, and then those of its noise correlation beyond the thermal one.
_NOISE_11, _NOISE_12, _NOISE_22 = range(4, 7)
_POWERS_OF_OHM = (0, 1, -1, 0, 1, 0, -1)  # in the unit of each entry

_AT_SOURCE, _AT_LOAD = range(2)  # the rows of `targets`
_SUPPLIES_SHORTED = 1  # the mode in which the bias supplies are shorts at RF; in mode 0 they are open


class ChainModel(NamedTuple):
    """What the kernel needs to know of a problem at each of its points. `_quantities.py` lists its values."""

    laws: Complexes  # [code, coefficient, point]; see `_parts.py`
    ends: Complexes  # [row, point]; see `normalized_ends`
    fixed: Complexes  # [fixed two-port, entry, point]
    is_device: NDArray[np.bool_]  # [fixed two-port]
    quantities: int  # how many are computed, from the first
    ohms: float  # the resistance that counts as 1
    omega: Floats  # [point]: the normalized frequency
    notch_products: Floats  # [notch]: the product of the two parts' x that resonate at a frequency which the user gave
    board: Complexes  # [row, point]; see `_board.py`
    winding_exponent: float  # see `_parts.py`
    modes: Integers  # [point]: the state of the supplies, or of the switches
    targets: Complexes  # [end, point]: the direction that the reflection seen by that end should have, or 0
    signs: Floats  # [link, point]: the end of its tolerance at which x stands there. Without rows, x is nominal.
    tolerances: Floats = np.zeros((0, 2))  # [code, limit]; see `_tolerances.py`
    is_commensurate: bool = False  # whether all lines have one length
    least_mu: float = 1.0  # from which `WHOLE_MARGIN` is measured
    is_needed: NDArray[np.bool_] = np.zeros(0, np.bool_)  # [value]; empty if all are
    chain: Chain = Chain.for_links(0)  # scratch
    devices: Integers = np.zeros((0, 2), np.int64)  # scratch [device, FIRST_MEMBER or DEVICE_LINK]
    gradient: Floats = np.zeros(0)  # scratch [variable]: the slopes of one value; zero between two values

    @classmethod
    def at(cls, points: Points, scale: Scale, losses: Losses, fixed: Sequence[Element] = ()) -> Self:
        """Tabulate a problem. In a layout, `fixed_code(k)` then stands for `fixed[k]`."""
        is_device = np.array([isinstance(element, EmbeddedDevice) for element in fixed], np.bool_)
        device_count = int(is_device.sum())
        return cls(
            laws=immittance_laws(points.frequency, scale, losses),
            ends=normalized_ends(points, scale),
            fixed=_fixed_entries(fixed, points, scale.resistance),
            is_device=is_device,
            quantities=of_device(device_count, 0) if device_count else 1,  # all there are, or the loss alone
            ohms=scale.resistance,
            omega=np.maximum(points.frequency, LOWEST_FREQUENCY) / scale.frequency,
            notch_products=(scale.frequency / np.array(scale.notches, np.float64)) ** 2,
            board=board_table(points.frequency, scale, losses.board),
            winding_exponent=float(losses.winding_exponent),
            modes=np.array(points.mode),
            targets=points.targets.T.copy(),
            signs=np.zeros((0, len(points))),
        )

    @property
    def value_count(self) -> int:
        return self.quantities * len(self.omega)

    def on(self, index: Integers) -> Self:
        """Return the model at some of its points."""
        by_point = ("laws", "ends", "fixed", "omega", "board", "modes", "targets", "signs")
        return self._replace(**{name: getattr(self, name).take(index, -1) for name in by_point})

    def for_values(self, needed: Integers) -> Self:
        """Return a model that computes only the values with these indices."""
        is_needed = np.zeros(self.value_count, np.bool_)
        is_needed[needed] = True
        return self._replace(is_needed=is_needed)

    def with_signs(self, signs: Floats) -> Self:
        """Return the model with each point at a corner of the tolerance, given as 1, -1 or 0 for each [link, point]."""
        return self._replace(signs=signs)

    def with_workspace(self, variables: int) -> Self:
        """Return a copy with new scratch arrays, for one thread and up to so many variables."""
        devices = np.zeros((self.is_device.sum(), 2), np.int64)
        return self._replace(chain=Chain.for_links(variables), devices=devices, gradient=np.zeros(variables))


def _fixed_entries(fixed: Sequence[Element], points: Points, ohms: float) -> Complexes:
    """Tabulate the normalized entries of the fixed two-ports as [two-port, entry, point]."""
    table = np.zeros((len(fixed), len(_POWERS_OF_OHM), len(points)), np.complex128)
    for index, element in enumerate(fixed):
        nominal_factors = [1.0] * len(parts_in(element))
        section = section_of(element, points, nominal_factors)
        for entry, values in enumerate([*section.entries, *(section.noise or ())]):
            table[index, entry] = values / ohms ** _POWERS_OF_OHM[entry]
    return table


@inlined
def value_at_corner(model: ChainModel, code: int, x: float, link: int, point: int) -> tuple[float, float]:
    """Return x at the end of its tolerance at which a link stands at this point, and the derivative of that by x."""
    if len(model.signs):
        return strayed(model.tolerances, code, x, model.signs[link, point])
    return x, 1.0


@inlined
def size_at_corner(
    model: ChainModel, code: int, law_code: int, x: float, link: int, point: int
) -> tuple[PartSize, float]:
    """Do as `value_at_corner` for an inductor or a capacitor, and add the growth of its winding's capacitance.

    `law_code` is that of the plain part whose law it follows.
    """
    value, value_slope = value_at_corner(model, code, x, link, point)
    growth, growth_slope = winding_growth(model.laws, model.winding_exponent, law_code, x)
    if growth != 0:
        growth_slope /= value_slope
    return PartSize(value, growth, growth_slope), value_slope


@inlined
def write_link(model: ChainModel, entry: int, x: Floats, link: int, point: int) -> None:
    """Write the chain matrix and the slope of one link, which has this entry in the layout, into `model.chain`."""
    _write_element(model, without_flags(entry), x, link, point)
    if is_behind_track(entry):
        put_behind_track(model.chain.links, link, model.board, point)


@inlined
def _write_element(model: ChainModel, code: int, x: Floats, link: int, point: int) -> None:
    """Write a link without its track.

    Parts go through three steps: `size_at_corner` applies the tolerance, `_parts.py` gives the immittance and its
    slope, and `write_arm` adds the board. The second link of a resonator or a line is written together with the first.
    """
    links, laws = model.chain.links, model.laws
    pad, via = model.board[PAD, point], model.board[VIA, point]

    if is_plain_part(code):
        size, size_slope = size_at_corner(model, code, code, x[link], link, point)
        immittance, slope = part_immittance(laws, code, size, point)
        if is_zero_ohm_link(code, x[link]):
            immittance = model.board[ZERO_OHM_LINK, point]
        write_arm(links, link, is_in_shunt(code), immittance, slope * size_slope, pad, via)
        return

    value, value_slope = value_at_corner(model, code, x[link], link, point)
    if fixed_index(code) != NOT_FIXED:
        for entry in range(A, D + 1):
            links[link, entry] = model.fixed[fixed_index(code), entry, point]

    elif code == SERIES_R_CODE or code == SHUNT_R_CODE:  # noqa: SIM109  (`in` is slow to compile)
        write_arm(links, link, code == SHUNT_R_CODE, value + 0j, value_slope + 0j, pad, via)

    elif starts_line(code):
        write_line(links, link, code, value, x[link + 1], model.omega[point])

    elif starts_resonator(code):
        is_shunt = code == FIRST_TRAP_CODE
        main_code, partner_code = resonator_codes(is_shunt)
        main, _ = size_at_corner(model, code, main_code, x[link], link, point)
        partner, partner_slope = size_at_corner(model, code + 1, partner_code, x[link + 1], link + 1, point)
        immittance, by_value, by_partner = resonator_immittance(laws, is_shunt, main, partner, point)
        write_arm(links, link, is_shunt, immittance, by_value * value_slope, pad, via)
        write_further_link_of_arm(links, link + 1, is_shunt, immittance, by_partner * partner_slope, pad, via)

    elif is_notch(code):  # the partner follows x so as to keep the frequency, and strays to the same side
        notch, is_shunt = read_notch(code)
        main_code, partner_code = resonator_codes(is_shunt)
        main, _ = size_at_corner(model, code, main_code, x[link], link, point)
        resonating_x = model.notch_products[notch] / x[link]
        partner_x = resonating_x
        if is_shunt and via != 0:  # the via is part of the inductance that resonates
            partner_x = max(resonating_x - via.imag / model.omega[point], ABSENT)
        partner, partner_slope = size_at_corner(model, partner_code, partner_code, partner_x, link, point)
        immittance, by_value, by_partner = resonator_immittance(laws, is_shunt, main, partner, point)
        slope = by_value * value_slope - by_partner * (partner_slope * resonating_x / x[link])
        write_arm(links, link, is_shunt, immittance, slope, pad, via)

    elif code == PRINTED_CODE:  # x is its reactance; it has an inductor's Q, but no parasitic, pad or via
        admittance = inverse(laws[SERIES_L_CODE, LAW_A, point] * value)
        links[link, C] = admittance
        links[link, C_SLOPE] = admittance * (-value_slope / value)

    elif code == TRANSFORMER_CODE:
        write_transformer(links, link, value)


@inner
def fill_links(model: ChainModel, layout: Integers, x: Floats, point: int) -> None:
    """Write all the links at one point, and fold those that are off the line into the elements that they make."""
    chain = model.chain
    clear_links(chain.links, len(x))
    for link in range(len(x)):
        write_link(model, layout[link], x, link, point)
    fold_side_ladders(chain.links, layout, len(x), model.modes[point] == _SUPPLIES_SHORTED)
    for device in range(len(model.devices)):
        first_member, link = model.devices[device, FIRST_MEMBER], model.devices[device, DEVICE_LINK]
        embed_device(chain.links, chain.extended, layout, first_member, link, chain.embedding_scratch)


@inner
def _locate_devices(
    layout: Integers, link_count: int, is_device: NDArray[np.bool_], devices: Integers, plane_after: Integers
) -> None:
    """Fill in the table of devices, and the plane after each link, going from the load to the source."""
    device = len(devices)
    for link in range(link_count - 1, -1, -1):
        plane_after[link] = link + 1
        index = fixed_index(layout[link])
        if layout[link] & (DEGENERATION | FEEDBACK):  # a member of the device that was passed last
            devices[device, FIRST_MEMBER] = link
            plane_after[link] = plane_after[link + 1]
        elif index != NOT_FIXED and is_device[index]:
            device -= 1
            devices[device, FIRST_MEMBER] = devices[device, DEVICE_LINK] = link


@inner
def _noise_figure_db(
    chain: Chain, devices: Integers, fixed: Complexes, layout: Integers, point: int, gradient: Floats
) -> float:
    """Return the noise figure, from the thermal noise and what each device adds to it; and write its slopes."""
    quarter_factor = thermal_noise(chain, gradient)
    for device in range(len(devices)):
        link = devices[device, DEVICE_LINK]
        index = fixed_index(layout[link])
        c11 = fixed[index, _NOISE_11, point].real
        c12 = fixed[index, _NOISE_12, point]
        c22 = fixed[index, _NOISE_22, point].real
        quarter_factor += excess_noise(chain, devices[device, FIRST_MEMBER], link, c11, c12, c22, gradient)
    for link in range(len(gradient)):
        gradient[link] *= DB_PER_LOG / quarter_factor
    return DB_PER_LOG * math.log(4 * quarter_factor)


@inlined
def _quantity(model: ChainModel, layout: Integers, quantity: int, point: int, gradient: Floats) -> float:
    """Return one quantity of the chain that has been swept, and write its slopes into the zeroed `gradient`."""
    chain, devices, ends = model.chain, model.devices, model.ends
    load_plane = len(gradient)
    if quantity == LOSS:
        return loss_db(chain, gradient)
    if quantity == NOISE_FIGURE:
        return _noise_figure_db(chain, devices, model.fixed, layout, point, gradient)
    if quantity == WHOLE_MARGIN:
        return stability_margin(chain, 0, load_plane, devices, model.least_mu, gradient)

    if quantity == INPUT_REFLECTION or quantity == INPUT_PHASE:  # noqa: SIM109  (`in` is slow to compile)
        target = model.targets[_AT_SOURCE, point] if quantity == INPUT_PHASE else 0j
        by_voltage, by_current = ends[SOURCE_BY_VOLTAGE, point], ends[SOURCE_BY_CURRENT, point]
        return reflection(chain, FROM_LOAD, 0, by_voltage, by_current, target, gradient)
    if quantity < FIRST_DEVICE_QUANTITY:  # the reflection at the output, or its phase
        target = -model.targets[_AT_LOAD, point] if quantity == OUTPUT_PHASE else 0j  # this sweep gives -Γ
        voltage, current = ends[LOAD_VOLTAGE, point], ends[LOAD_CURRENT, point]
        return reflection(chain, FROM_SOURCE, load_plane, voltage, current, target, gradient)

    device, device_quantity = divmod(quantity - FIRST_DEVICE_QUANTITY, QUANTITIES_PER_DEVICE)
    if device_quantity == AT_INPUT:
        return reflection(chain, FROM_LOAD, devices[device, FIRST_MEMBER], 1 + 0j, 1 + 0j, 0j, gradient)
    if device_quantity == AT_OUTPUT:
        return reflection(chain, FROM_SOURCE, devices[device, DEVICE_LINK] + 1, 1 + 0j, 1 + 0j, 0j, gradient)
    # The margin of the device's stage, which reaches from the device before it to the one after it.
    first = devices[device - 1, DEVICE_LINK] + 1 if device > 0 else 0
    end = devices[device + 1, FIRST_MEMBER] if device + 1 < len(devices) else load_plane
    return stability_margin(chain, first, end, devices[device : device + 1], 1.0, gradient)


@inner
def write_quantities(model: ChainModel, layout: Integers, x: Floats, values: Floats, slopes: Floats) -> int:
    """Write the values that are needed, and their slopes [variable, value].

    Return the variable whose length all commensurate lines take, or `NO_COMMON_LENGTH`. The slopes by the lengths are
    left for the caller to gather into that variable.
    """
    chain, ends = model.chain, model.ends
    link_count = len(x)
    point_count = len(model.omega)
    gradient = model.gradient[:link_count]
    common_length = share_one_length(layout, x) if model.is_commensurate else NO_COMMON_LENGTH
    _locate_devices(layout, link_count, model.is_device, model.devices, chain.plane_after)
    for point in range(point_count):
        fill_links(model, layout, x, point)
        carry_row(chain, FROM_SOURCE, 0, link_count, ends[SOURCE_BY_VOLTAGE, point], ends[SOURCE_BY_CURRENT, point])
        carry_column(chain, FROM_LOAD, 0, link_count, ends[LOAD_VOLTAGE, point], ends[LOAD_CURRENT, point])
        for quantity in range(model.quantities):
            index = quantity * point_count + point
            if len(model.is_needed) and not model.is_needed[index]:
                continue
            values[index] = _quantity(model, layout, quantity, point, gradient)
            for link in range(link_count):
                slopes[link, index] = gradient[link]
                gradient[link] = 0.0
    return common_length


@evaluates(ChainModel)
def _evaluate(model: ChainModel, layout: Integers, x: Floats, values: Floats, slopes: Floats) -> bool:
    common_length = write_quantities(model, layout, x, values, slopes)
    gather_length_slopes(layout, len(x), common_length, slopes)
    return True
