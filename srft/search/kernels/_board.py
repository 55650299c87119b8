"""The board under the parts, as the kernels see it: its pads, vias, links and tracks at each frequency.

A via is an inductance between a shunt arm and the ground. The 0 Ω link on a vacant series place is an inductance too.
A track is a lossless line of 50 ohm on the source's side of a part whose entry in the layout has `BEHIND_TRACK`.
"""

import numpy as np

from srft._arrays import Complexes, Floats
from srft._compiled import inlined
from srft.circuit.elements._arm import Scale
from srft.circuit.parts._board import Board
from srft.scattering._frequency import Z0, angular

# The rows of a board's table, all normalized.
PAD = 0  # the admittance from one pad to ground
VIA = 1  # the impedance of a via
ZERO_OHM_LINK = 2  # the impedance of a link
TRACK_A, TRACK_B, TRACK_C = range(3, 6)  # the chain matrix of a track, whose D equals its A
_ROW_COUNT = 6


def board_table(frequency: Floats, scale: Scale, board: Board) -> Complexes:
    """Tabulate a board as [row, point]."""
    omega = angular(frequency)
    track_angle = omega * board.track
    track_impedance = Z0 / scale.resistance
    table = np.zeros((_ROW_COUNT, len(frequency)), np.complex128)
    table[PAD] = 2j * np.pi * board.pad * scale.resistance * frequency
    table[VIA] = 1j * omega * board.via / scale.resistance
    table[ZERO_OHM_LINK] = 1j * omega * board.link / scale.resistance
    table[TRACK_A] = np.cos(track_angle)
    table[TRACK_B] = 1j * np.sin(track_angle) * track_impedance
    table[TRACK_C] = 1j * np.sin(track_angle) / track_impedance
    return table


@inlined
def track_times_column(board: Complexes, point: int, voltage: complex, current: complex) -> tuple[complex, complex]:
    """Return the voltage and the current at a track's input, from those at its output."""
    a, b, c = board[TRACK_A, point], board[TRACK_B, point], board[TRACK_C, point]
    return a * voltage + b * current, c * voltage + a * current


@inlined
def row_times_track(board: Complexes, point: int, by_voltage: complex, by_current: complex) -> tuple[complex, complex]:
    """Turn the weights of the voltage and the current at a track's input into the weights of those at its output."""
    a, b, c = board[TRACK_A, point], board[TRACK_B, point], board[TRACK_C, point]
    return by_voltage * a + by_current * c, by_voltage * b + by_current * a
