"""The chain matrix of each kind of element, on the board, and the slope of that matrix.

A circuit has one *link* for each of its variables x. The array `links` is [link, entry], at one frequency. The entries
are the normalized chain matrix [[A, B], [C, D]], and then its derivative by the link's x. The functions that write a
link expect it to be cleared, and leave alone the entries that do not change.

An element with several variables has several links. The first holds the element's matrix T. Each further link is the
identity with the slope T⁻¹ dT/dx, so that the product of the links has the right derivative by every variable.
"""

import math

from srft._arrays import Complexes
from srft._compiled import inlined, inner
from srft.circuit.elements._codes import FIRST_LINE_CODE, FIRST_OPEN_STUB_CODE
from srft.search.kernels._arithmetic import inverse
from srft.search.kernels._board import track_times_column

A, B, C, D, A_SLOPE, B_SLOPE, C_SLOPE, D_SLOPE, ENTRY_COUNT = range(9)
VOLTAGE, CURRENT = range(2)  # the rows of a chain matrix, and its columns


@inner
def clear_links(links: Complexes, link_count: int) -> None:
    """Make the first so many links the identity, with slopes of zero."""
    for link in range(link_count):
        for entry in range(ENTRY_COUNT):
            links[link, entry] = 0.0
        links[link, A] = links[link, D] = 1.0


@inlined
def _over_via(admittance: complex, slope: complex, via: complex) -> tuple[complex, complex]:
    """Return the admittance y / (1 + y v) of a shunt arm that stands on a via of the impedance v, and its slope."""
    if via == 0:
        return admittance, slope
    over_divisor = inverse(1 + admittance * via)
    return admittance * over_divisor, slope * over_divisor * over_divisor


@inlined
def write_arm(
    links: Complexes, link: int, is_shunt: bool, immittance: complex, slope: complex, pad: complex, via: complex
) -> None:
    """Write the link of an arm on the board. An arm is a part or a resonator, in series or in shunt.

    `immittance` is the arm's impedance z in series or its admittance y in shunt, and `slope` is the derivative of that.
    A shunt arm stands on a via, which y then includes, and has one pad of the admittance p beside it. A series arm has
    a pad at each end:

        shunt:  [1      0]      series:  [1 + z p        z      ]
                [y + p  1]               [p (2 + z p)    1 + z p]
    """
    if is_shunt:
        admittance, slope = _over_via(immittance, slope, via)
        links[link, C] = admittance + pad
        links[link, C_SLOPE] = slope
    else:
        diagonal = 1 + immittance * pad
        links[link, A] = links[link, D] = diagonal
        links[link, B] = immittance
        links[link, C] = pad * (1 + diagonal)
        links[link, A_SLOPE] = links[link, D_SLOPE] = slope * pad
        links[link, B_SLOPE] = slope
        links[link, C_SLOPE] = slope * pad * pad


@inner
def write_further_link_of_arm(
    links: Complexes, link: int, is_shunt: bool, immittance: complex, slope: complex, pad: complex, via: complex
) -> None:
    """Write T⁻¹ dT/dx for a further variable of the arm T of `write_arm`, whose immittance has this slope by it."""
    if is_shunt:
        _, slope = _over_via(immittance, slope, via)
        links[link, C_SLOPE] = slope
    else:
        links[link, A_SLOPE] = slope * pad
        links[link, B_SLOPE] = slope
        links[link, C_SLOPE] = -slope * pad * pad
        links[link, D_SLOPE] = -slope * pad


@inner
def put_behind_track(links: Complexes, link: int, board: Complexes, point: int) -> None:
    """Multiply a link and its slope by the chain matrix of a track that leads to it."""
    for top in (A, B, A_SLOPE, B_SLOPE):  # of each column
        bottom = top + (C - A)
        links[link, top], links[link, bottom] = track_times_column(board, point, links[link, top], links[link, bottom])


@inlined
def write_transformer(links: Complexes, link: int, ratio: float) -> None:
    links[link, A] = ratio
    links[link, D] = 1 / ratio
    links[link, A_SLOPE] = 1.0
    links[link, D_SLOPE] = -1 / (ratio * ratio)


@inner
def write_line(links: Complexes, link: int, code: int, x: float, length: float, omega: float) -> None:
    """Write both links of a lossless line or stub: that of x, and after it that of the length.

    x is a line's impedance or a stub's admittance. At the normalized frequency omega, the angle is θ = length omega:

        line:  [cos θ        j x sin θ]      open stub:     C = j x tan θ
               [j sin θ / x  cos θ    ]      shorted stub:  C = -j x cot θ
    """
    cosine = math.cos(length * omega)
    sine = math.sin(length * omega)
    length_link = link + 1
    if code == FIRST_LINE_CODE:
        links[link, A] = links[link, D] = cosine
        links[link, B] = complex(0, sine * x)
        links[link, C] = complex(0, sine / x)
        links[link, B_SLOPE] = complex(0, sine)
        links[link, C_SLOPE] = complex(0, -sine / (x * x))
        links[length_link, B_SLOPE] = complex(0, omega * x)
        links[length_link, C_SLOPE] = complex(0, omega / x)
    else:
        tangent = sine / cosine if code == FIRST_OPEN_STUB_CODE else -cosine / sine
        links[link, C] = complex(0, x * tangent)
        links[link, C_SLOPE] = complex(0, tangent)
        links[length_link, C_SLOPE] = complex(0, x * omega * (1 + tangent * tangent))


@inlined
def link_times_column(links: Complexes, link: int, voltage: complex, current: complex) -> tuple[complex, complex]:
    """Return the voltage and the current at a link's input, from those at its output."""
    return (
        links[link, A] * voltage + links[link, B] * current,
        links[link, C] * voltage + links[link, D] * current,
    )


@inlined
def slope_times_column(links: Complexes, link: int, voltage: complex, current: complex) -> tuple[complex, complex]:
    """Return the derivative of `link_times_column` by the link's variable."""
    return (
        links[link, A_SLOPE] * voltage + links[link, B_SLOPE] * current,
        links[link, C_SLOPE] * voltage + links[link, D_SLOPE] * current,
    )


@inlined
def row_times_link(links: Complexes, link: int, by_voltage: complex, by_current: complex) -> tuple[complex, complex]:
    """Turn the weights of the voltage and the current at a link's input into the weights of those at its output."""
    return (
        by_voltage * links[link, A] + by_current * links[link, C],
        by_voltage * links[link, B] + by_current * links[link, D],
    )
