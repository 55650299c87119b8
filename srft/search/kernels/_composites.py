"""Elements that are made of several links: side ladders, and devices with their degeneration and feedback.

A link is the chain matrix that belongs to one variable, with its slope; see `_links.py`. The *members* of such an
element are first written as if they stood on the line. The functions here then fold them into the element that they
make. One link gets the element's matrix. The others become the identity, and each keeps the slope of the element's
matrix by its own variable.
"""

from srft._arrays import Complexes, Integers
from srft._compiled import inlined, inner
from srft.circuit.elements._codes import DEGENERATION, FEEDBACK, ON_THE_SIDE, STARTS_LADDER, SUPPLIED
from srft.search.kernels._arithmetic import inverse
from srft.search.kernels._links import (
    A_SLOPE,
    B_SLOPE,
    C_SLOPE,
    CURRENT,
    D_SLOPE,
    VOLTAGE,
    A,
    B,
    C,
    D,
    link_times_column,
    row_times_link,
    slope_times_column,
)

# A device's *extended matrix* gives the voltage and the current at its input from four columns: the VOLTAGE and the
# CURRENT at its output, and its two noise sources.
NOISE_VOLTAGE, NOISE_CURRENT = 2, 3
EXTENDED_COLUMNS = 4

# The scratch of `embed_device` is [matrix, order, row, column].
_DEVICE, _NETWORK, _FACTORS = range(3)  # the matrices; see `_connect`
_VALUE, _SLOPE = range(2)  # the orders
_U, _V = range(2)  # the rows of _FACTORS
EMBEDDING_SCRATCH_SHAPE = (3, 2, 2, EXTENDED_COLUMNS)

_NO_LADDER = -1


@inner
def fold_side_ladders(links: Complexes, layout: Integers, link_count: int, is_supply_shorted: bool) -> None:
    """Fold each ladder that leads away from the line into a shunt admittance, in its first link.

    The voltage V and the current I are carried from the ladder's far end to the line, where Y = I / V. The slope by a
    member is dY = (V dI - I dV) / V². No reciprocal link changes that numerator, so it is taken right at the member.
    """
    voltage, current = 1 + 0j, 0j
    end = _NO_LADDER  # or the link after the last of the ladder that is being folded
    for link in range(link_count - 1, -1, -1):
        if not layout[link] & ON_THE_SIDE:
            continue
        if end == _NO_LADDER:
            end = link + 1
            if is_supply_shorted and layout[link] & SUPPLIED:
                voltage, current = 0j, 1 + 0j
            else:
                voltage, current = 1 + 0j, 0j

        voltage_slope, current_slope = slope_times_column(links, link, voltage, current)
        voltage, current = link_times_column(links, link, voltage, current)
        _make_identity(links, link)
        links[link, A_SLOPE] = links[link, B_SLOPE] = links[link, D_SLOPE] = 0.0
        links[link, C_SLOPE] = current_slope * voltage - voltage_slope * current

        # Both links of a line have the flag, and the second has the code after that of the first.
        is_second_of_line = link > 0 and layout[link] == layout[link - 1] + 1
        if layout[link] & STARTS_LADDER and not is_second_of_line:
            over_voltage = inverse(voltage)
            links[link, C] = current * over_voltage
            for member in range(link, end):
                links[member, C_SLOPE] *= over_voltage * over_voltage
            end = _NO_LADDER


@inner
def embed_device(
    links: Complexes, extended: Complexes, layout: Integers, first_member: int, device: int, scratch: Complexes
) -> None:
    """Fold a device's degeneration and feedback into the device, whose link is `device`.

    The links from `first_member` up to the device are its degeneration, which has been folded as a side ladder, and
    then its feedback. Either may be absent. `extended` is [link, row, column]: it gets the extended matrix of the whole
    at the device's link, and the slope of that matrix at each member's link.
    """
    first_feedback = first_member
    while layout[first_feedback] & DEGENERATION:
        first_feedback += 1

    for varied in range(first_member, device + 1):
        _load_bare_device(links, device, scratch)
        if layout[first_member] & DEGENERATION:
            _multiply_links(links, first_member, first_feedback, varied, scratch)
            _connect(scratch, VOLTAGE, CURRENT)  # in series
        if layout[first_feedback] & FEEDBACK:
            _multiply_links(links, first_feedback, device, varied, scratch)
            _connect(scratch, CURRENT, VOLTAGE)  # in parallel
        order = _VALUE if varied == device else _SLOPE
        for row in range(2):
            for column in range(EXTENDED_COLUMNS):
                extended[varied, row, column] = scratch[_DEVICE, order, row, column]

    for member in range(first_member, device):
        _make_identity(links, member)
        links[member, A_SLOPE] = extended[member, VOLTAGE, VOLTAGE]
        links[member, B_SLOPE] = extended[member, VOLTAGE, CURRENT]
        links[member, C_SLOPE] = extended[member, CURRENT, VOLTAGE]
        links[member, D_SLOPE] = extended[member, CURRENT, CURRENT]
    links[device, A] = extended[device, VOLTAGE, VOLTAGE]
    links[device, B] = extended[device, VOLTAGE, CURRENT]
    links[device, C] = extended[device, CURRENT, VOLTAGE]
    links[device, D] = extended[device, CURRENT, CURRENT]


@inlined
def _make_identity(links: Complexes, link: int) -> None:
    """Make a link's matrix the identity, and leave its slope."""
    links[link, A] = links[link, D] = 1.0
    links[link, B] = links[link, C] = 0.0


@inlined
def _load_bare_device(links: Complexes, device: int, scratch: Complexes) -> None:
    """Set _DEVICE to the extended matrix of the device alone, whose noise sources stand right at its input."""
    for row in range(2):
        for column in range(EXTENDED_COLUMNS):
            scratch[_DEVICE, _VALUE, row, column] = scratch[_DEVICE, _SLOPE, row, column] = 0.0
    scratch[_DEVICE, _VALUE, VOLTAGE, VOLTAGE] = links[device, A]
    scratch[_DEVICE, _VALUE, VOLTAGE, CURRENT] = links[device, B]
    scratch[_DEVICE, _VALUE, CURRENT, VOLTAGE] = links[device, C]
    scratch[_DEVICE, _VALUE, CURRENT, CURRENT] = links[device, D]
    scratch[_DEVICE, _VALUE, VOLTAGE, NOISE_VOLTAGE] = scratch[_DEVICE, _VALUE, CURRENT, NOISE_CURRENT] = 1.0


@inlined
def _multiply_links(links: Complexes, first: int, end: int, varied: int, scratch: Complexes) -> None:
    """Set _NETWORK to the product of the links from `first` up to `end`, with its slope by the link `varied`."""
    for row in range(2):
        left, right = (1 + 0j, 0j) if row == VOLTAGE else (0j, 1 + 0j)  # a row of the identity
        left_slope = right_slope = 0j
        for link in range(first, end):
            if link == varied:
                left_slope = left * links[link, A_SLOPE] + right * links[link, C_SLOPE]
                right_slope = left * links[link, B_SLOPE] + right * links[link, D_SLOPE]
            else:
                left_slope, right_slope = row_times_link(links, link, left_slope, right_slope)
            left, right = row_times_link(links, link, left, right)
        scratch[_NETWORK, _VALUE, row, VOLTAGE] = left
        scratch[_NETWORK, _VALUE, row, CURRENT] = right
        scratch[_NETWORK, _SLOPE, row, VOLTAGE] = left_slope
        scratch[_NETWORK, _SLOPE, row, CURRENT] = right_slope


@inlined
def _connect(scratch: Complexes, split: int, shared: int) -> None:
    """Connect the reciprocal two-port _NETWORK to _DEVICE at both ports, and leave the whole in _DEVICE.

    In parallel the CURRENT is `split` between the two and the VOLTAGE is `shared`; in series it is the other way round.
    With M for the device's extended matrix and N for the network's chain matrix:

        u = the column `split` of M, less N[split, split] in its entry `split`
        v = the row `shared` of M, less N[shared, shared] in its entry `shared`
        M becomes M - u v / (M[shared, split] + N[shared, split]), and then M[split, shared] gains N[split, shared]

    `circuit/_device.py` has the same formula without the slopes.
    """
    for order in range(2):
        for row in range(2):
            scratch[_FACTORS, order, _U, row] = scratch[_DEVICE, order, row, split]
        scratch[_FACTORS, order, _U, split] -= scratch[_NETWORK, order, split, split]
        for column in range(EXTENDED_COLUMNS):
            scratch[_FACTORS, order, _V, column] = scratch[_DEVICE, order, shared, column]
        scratch[_FACTORS, order, _V, shared] -= scratch[_NETWORK, order, shared, shared]

    over_pivot = inverse(scratch[_DEVICE, _VALUE, shared, split] + scratch[_NETWORK, _VALUE, shared, split])
    pivot_slope = scratch[_DEVICE, _SLOPE, shared, split] + scratch[_NETWORK, _SLOPE, shared, split]
    for column in range(EXTENDED_COLUMNS):
        quotient = scratch[_FACTORS, _VALUE, _V, column] * over_pivot
        quotient_slope = (scratch[_FACTORS, _SLOPE, _V, column] - quotient * pivot_slope) * over_pivot
        for row in range(2):
            u = scratch[_FACTORS, _VALUE, _U, row]
            u_slope = scratch[_FACTORS, _SLOPE, _U, row]
            scratch[_DEVICE, _VALUE, row, column] -= u * quotient
            scratch[_DEVICE, _SLOPE, row, column] -= u_slope * quotient + u * quotient_slope

    for order in range(2):
        scratch[_DEVICE, order, split, shared] += scratch[_NETWORK, order, split, shared]
