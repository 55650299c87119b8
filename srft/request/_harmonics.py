"""What the harmonic rows of a load-pull or source-pull table ask for."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes, Floats
from srft.circuit._termination import Termination
from srft.request._bands import Band
from srft.request._points import FINE_STEPS

_ORDER_SLACK = 0.02  # by which a row may lie above a whole multiple of the highest fundamental


class HarmonicTarget(NamedTuple):
    """The reflection that a transistor wants to see across one harmonic of one band."""

    end: int  # where the transistor is: 0 for the source, and 1 for the load
    order: int  # 2 for the second harmonic
    frequency: Floats
    reflection: Complexes  # to 50 ohm


def harmonic_targets(table: Termination, end: int, bands: Sequence[Band]) -> list[HarmonicTarget]:
    """Make a target for each band at each harmonic for which the table has rows.

    A row belongs to the lowest harmonic that reaches it. Between the rows of one harmonic the target's magnitude and
    phase are interpolated linearly, and beyond them it stays as it is.
    """
    first_harmonic_row = table.fundamental_rows
    row_frequencies = table.frequency[first_harmonic_row:]
    if not len(row_frequencies):
        return []
    wanted = table.reflection[first_harmonic_row:].conj()  # the table holds the conjugate, as a match needs it
    highest_fundamental = table.frequency[first_harmonic_row - 1]
    orders = np.ceil(row_frequencies / highest_fundamental - _ORDER_SLACK).clip(min=2)

    targets = []
    for order in np.unique(orders).astype(int).tolist():
        rows = orders == order
        for band in bands:
            frequency = np.unique(np.linspace(order * band.low, order * band.high, FINE_STEPS + 1))
            magnitude = np.interp(frequency, row_frequencies[rows], abs(wanted[rows]))
            phase = np.interp(frequency, row_frequencies[rows], np.unwrap(np.angle(wanted[rows])))
            targets.append(HarmonicTarget(end, order, frequency, magnitude * np.exp(1j * phase)))
    return targets
