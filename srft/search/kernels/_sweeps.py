"""The loss, reflections, noise and stability of a chain of links at one frequency, with slopes by the adjoint method.

A link is the chain matrix that belongs to one variable, with its slope; see `_links.py`. Plane k lies before link k.
A *sweep* carries a pair of numbers through the links and keeps it at every plane: a column (voltage, current) towards
the source, or a row of weights of the voltage and the current towards the load. A quantity's slope by a link is

    Re(factor · row before the link · slope of the link · column after it)

One of the two sweeps is the circuit's own, `FROM_SOURCE` or `FROM_LOAD`. The other, the adjoint, starts as the
quantity's derivative by that one.

Each function for a quantity returns its value, and adds its slopes to `gradient`, which has an entry for each link.
It expects the circuit's own two sweeps to be done.
"""

import math
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats, Integers
from srft._compiled import inlined, inner
from srft.search.kernels._arithmetic import inverse, squared_magnitude
from srft.search.kernels._composites import EMBEDDING_SCRATCH_SHAPE, EXTENDED_COLUMNS, NOISE_CURRENT, NOISE_VOLTAGE
from srft.search.kernels._links import (
    A_SLOPE,
    B_SLOPE,
    C_SLOPE,
    CURRENT,
    D_SLOPE,
    ENTRY_COUNT,
    VOLTAGE,
    A,
    B,
    C,
    D,
    link_times_column,
    row_times_link,
    slope_times_column,
)
from srft.search.kernels._minimax import DB_PER_LOG
from srft.search.kernels._quantities import LARGEST_MARGIN_RATIO, LEAST_FEEDBACK

FROM_SOURCE = 0  # rows: the weights of the voltage and the current in the source's wave
FROM_LOAD = 1  # columns: the voltage and the current when the load takes unit power
ADJOINT = 2  # rows or columns, for the quantity at hand
_MATCHED = 3  # columns, from a wave that leaves by the output
_REVERSED = 4  # columns, from a wave that enters there
_SWEEP_COUNT = 5

# The columns of a table of devices. A device's members, its degeneration and feedback, have the links just before its
# own. Without members, the two columns are equal.
FIRST_MEMBER, DEVICE_LINK = range(2)


class Chain(NamedTuple):
    """The scratch arrays in which a kernel solves a chain at one frequency."""

    links: Complexes  # [link, entry]
    pairs: Complexes  # [sweep, plane, VOLTAGE or CURRENT]
    plane_after: Integers  # [link]: the next plane; for a member of a device, the one behind the device
    extended: Complexes  # [link, row, column]: the devices' matrices with their noise sources; see `embed_device`
    embedding_scratch: Complexes

    @classmethod
    def for_links(cls, link_count: int) -> "Chain":
        return cls(
            links=np.zeros((link_count, ENTRY_COUNT), np.complex128),
            pairs=np.zeros((_SWEEP_COUNT, link_count + 1, 2), np.complex128),
            plane_after=np.arange(1, link_count + 1),
            extended=np.zeros((link_count, 2, EXTENDED_COLUMNS), np.complex128),
            embedding_scratch=np.zeros(EMBEDDING_SCRATCH_SHAPE, np.complex128),
        )


@inlined
def pair_at(pairs: Complexes, sweep: int, plane: int) -> tuple[complex, complex]:
    """Return the voltage and the current that a sweep left at a plane, or their weights if it carried a row."""
    return pairs[sweep, plane, VOLTAGE], pairs[sweep, plane, CURRENT]


@inlined
def carry_row(chain: Chain, sweep: int, first: int, end: int, by_voltage: complex, by_current: complex) -> None:
    """Sweep a row of weights from the plane `first` to the plane `end`."""
    pairs = chain.pairs
    pairs[sweep, first, VOLTAGE], pairs[sweep, first, CURRENT] = by_voltage, by_current
    for link in range(first, end):
        by_voltage, by_current = row_times_link(chain.links, link, by_voltage, by_current)
        pairs[sweep, link + 1, VOLTAGE], pairs[sweep, link + 1, CURRENT] = by_voltage, by_current


@inlined
def carry_column(chain: Chain, sweep: int, first: int, end: int, voltage: complex, current: complex) -> None:
    """Sweep a voltage and a current from the plane `end` back to the plane `first`."""
    pairs = chain.pairs
    pairs[sweep, end, VOLTAGE], pairs[sweep, end, CURRENT] = voltage, current
    for link in range(end - 1, first - 1, -1):
        voltage, current = link_times_column(chain.links, link, voltage, current)
        pairs[sweep, link, VOLTAGE], pairs[sweep, link, CURRENT] = voltage, current


@inlined
def add_slopes(
    chain: Chain, row_sweep: int, column_sweep: int, first: int, end: int, factor: complex, gradient: Floats
) -> None:
    """Add Re(factor · row · slope of the link · column) to the gradient, for each link from `first` up to `end`."""
    for link in range(first, end):
        voltage, current = pair_at(chain.pairs, column_sweep, chain.plane_after[link])
        voltage_slope, current_slope = slope_times_column(chain.links, link, voltage, current)
        by_voltage, by_current = pair_at(chain.pairs, row_sweep, link)
        gradient[link] += (factor * (by_voltage * voltage_slope + by_current * current_slope)).real


@inner
def loss_db(chain: Chain, gradient: Floats) -> float:
    """Return 10 log10 |a|², where a is the wave that the source must send for the load to take unit power."""
    by_voltage, by_current = pair_at(chain.pairs, FROM_SOURCE, 0)
    voltage, current = pair_at(chain.pairs, FROM_LOAD, 0)
    wave = by_voltage * voltage + by_current * current
    add_slopes(chain, FROM_SOURCE, FROM_LOAD, 0, len(gradient), 2 * DB_PER_LOG * inverse(wave), gradient)
    return DB_PER_LOG * math.log(squared_magnitude(wave))


@inner
def reflection(
    chain: Chain, sweep: int, plane: int, a: complex, b: complex, target: complex, gradient: Floats
) -> float:
    """Return |Γ|² at a plane; or, unless the `target` is zero, the angle in radians between Γ and the target.

    Γ = (a* v - b* i) / (a v + b i), where (v, i) is the sweep's pair at the plane, and (a, b) is the pair of the
    termination that faces it. `FROM_LOAD` looks towards the load. `FROM_SOURCE` looks towards the source; its pair
    is a row, for which the formula gives -Γ.
    """
    v, i = pair_at(chain.pairs, sweep, plane)
    over_incident = inverse(a * v + b * i)
    gamma = (a.conjugate() * v - b.conjugate() * i) * over_incident
    gamma_by_v = (a.conjugate() - gamma * a) * over_incident
    gamma_by_i = -(b.conjugate() + gamma * b) * over_incident

    # In both cases the value changes by Re(factor dΓ).
    if target == 0:
        value = squared_magnitude(gamma)
        factor = 2 * gamma.conjugate()
    else:
        turned = gamma * target.conjugate()
        value = abs(math.atan2(turned.imag, turned.real))
        factor = (-1j if turned.imag > 0 else 1j) * inverse(gamma)

    if sweep == FROM_LOAD:
        carry_row(chain, ADJOINT, plane, len(gradient), gamma_by_v, gamma_by_i)
        add_slopes(chain, ADJOINT, FROM_LOAD, plane, len(gradient), factor, gradient)
    else:
        carry_column(chain, ADJOINT, 0, plane, gamma_by_v, gamma_by_i)
        add_slopes(chain, FROM_SOURCE, ADJOINT, 0, plane, factor, gradient)
    return value


@inner
def thermal_noise(chain: Chain, gradient: Floats) -> float:
    """Return a quarter of the noise factor that the chain would have if all its noise were thermal.

    By Twiss's theorem that is the noise of the resistance looking back from the load. With (q1, q2) for the source's
    row at the load, it is Re(q1* q2).
    """
    load_plane = len(gradient)
    q1, q2 = pair_at(chain.pairs, FROM_SOURCE, load_plane)
    carry_column(chain, ADJOINT, 0, load_plane, q2.conjugate(), q1.conjugate())
    add_slopes(chain, FROM_SOURCE, ADJOINT, 0, load_plane, 1 + 0j, gradient)
    return (q1.conjugate() * q2).real


@inner
def excess_noise(
    chain: Chain, first_member: int, device: int, c11: float, c12: complex, c22: float, gradient: Floats
) -> float:
    """Return a quarter of what the device at the link `device` adds to the noise factor beyond the thermal noise.

    That is q C q^H. The Hermitian C is by how much the correlation of the device's two noise sources exceeds the
    thermal one. The row q holds their weights in the source's wave: it is the source's row times the noise columns of
    the device's extended matrix.
    """
    extended = chain.extended
    by_voltage, by_current = pair_at(chain.pairs, FROM_SOURCE, device)
    q1 = by_voltage * extended[device, VOLTAGE, NOISE_VOLTAGE] + by_current * extended[device, CURRENT, NOISE_VOLTAGE]
    q2 = by_voltage * extended[device, VOLTAGE, NOISE_CURRENT] + by_current * extended[device, CURRENT, NOISE_CURRENT]
    # The column r = C q^H. The result changes by 2 Re(dq r).
    r1 = c11 * q1.conjugate() + c12 * q2.conjugate()
    r2 = c12.conjugate() * q1.conjugate() + c22 * q2.conjugate()

    for link in range(first_member, device + 1):
        voltage = extended[link, VOLTAGE, NOISE_VOLTAGE] * r1 + extended[link, VOLTAGE, NOISE_CURRENT] * r2
        current = extended[link, CURRENT, NOISE_VOLTAGE] * r1 + extended[link, CURRENT, NOISE_CURRENT] * r2
        if link < device:  # a member changes q through the extended matrix, whose slope it holds
            gradient[link] += 2 * (by_voltage * voltage + by_current * current).real
        else:  # the links before the members change q through the source's row
            carry_column(chain, ADJOINT, 0, first_member, voltage, current)
    add_slopes(chain, FROM_SOURCE, ADJOINT, 0, first_member, 2 + 0j, gradient)
    return float((r1 * q1 + r2 * q2).real)


@inner
def stability_margin(chain: Chain, first: int, end: int, devices: Integers, least_mu: float, gradient: Floats) -> float:
    """Return the margin by which the links from `first` up to `end` exceed a least stability factor mu.

    `devices` is the table [device, FIRST_MEMBER or DEVICE_LINK] of those among the links. With mu = N / (P + Q),

        margin = asinh((N - least_mu (P + Q)) / (Q + LEAST_FEEDBACK P))

    for the reason that `_quantities.py` gives. With T for the links' product, (v, i) = T (1, 1) and (e, g) = T (-1, 1):

        N = 2 Re(v* i),    P = |v* g + i* e|,    Q = 2 |det T|

    Only the devices count in det T. That of the whole product would be lost in cancellation.
    """
    q = 2.0
    for device in range(len(devices)):
        q *= abs(_determinant(chain.links, devices[device, DEVICE_LINK]))
    carry_column(chain, _MATCHED, first, end, 1 + 0j, 1 + 0j)
    carry_column(chain, _REVERSED, first, end, -1 + 0j, 1 + 0j)
    v, i = pair_at(chain.pairs, _MATCHED, first)
    e, g = pair_at(chain.pairs, _REVERSED, first)
    v_star, i_star = v.conjugate(), i.conjugate()
    n = 2 * (v_star * i).real
    inside_p = v_star * g + i_star * e
    p = abs(inside_p) + 1e-300
    divisor = q + LEAST_FEEDBACK * p
    if abs(n) > LARGEST_MARGIN_RATIO * divisor:  # the margin is at its bound, and so has no slope
        return math.asinh(LARGEST_MARGIN_RATIO if n > 0 else -LARGEST_MARGIN_RATIO)
    ratio = (n - least_mu * (p + q)) / divisor

    # d margin = by_n (dN - (least_mu + ratio LEAST_FEEDBACK) dP - (least_mu + ratio) dQ)
    by_n = 1 / (divisor * math.hypot(1, ratio))
    through_p = inside_p * (-(least_mu + ratio * LEAST_FEEDBACK) / p)
    by_v = 2 * i_star + through_p * g.conjugate()
    by_i = 2 * v_star + through_p * e.conjugate()
    carry_row(chain, ADJOINT, first, end, by_v, by_i)
    add_slopes(chain, ADJOINT, _MATCHED, first, end, by_n + 0j, gradient)
    by_e = through_p.conjugate() * i_star
    by_g = through_p.conjugate() * v_star
    carry_row(chain, ADJOINT, first, end, by_e, by_g)
    add_slopes(chain, ADJOINT, _REVERSED, first, end, by_n + 0j, gradient)
    _subtract_determinant_slopes(chain.links, devices, by_n * (least_mu + ratio) * q, gradient)
    return math.asinh(ratio)


@inlined
def _determinant(links: Complexes, link: int) -> complex:
    return links[link, A] * links[link, D] - links[link, B] * links[link, C]  # type: ignore[no-any-return]


@inlined
def _subtract_determinant_slopes(links: Complexes, devices: Integers, weight: float, gradient: Floats) -> None:
    """Subtract `weight` times the slope of log |det T| of each device, by each of its members, from the gradient."""
    for device in range(len(devices)):
        link = devices[device, DEVICE_LINK]
        factor = inverse(_determinant(links, link)) * weight
        for member in range(devices[device, FIRST_MEMBER], link):
            determinant_slope = (
                links[member, A_SLOPE] * links[link, D]
                + links[link, A] * links[member, D_SLOPE]
                - links[member, B_SLOPE] * links[link, C]
                - links[link, B] * links[member, C_SLOPE]
            )
            gradient[member] -= (determinant_slope * factor).real
