"""The choices of transmission zeros for which SRFT is run, so that synthesis gives a ladder of so many parts."""

from collections.abc import Iterator

import numpy as np

from srft.circuit.elements._line import LINE, OPEN_STUB, SHORTED_STUB
from srft.circuit.elements._lumped import SERIES_C, SERIES_L
from srft.request._points import Points
from srft.request.options._rules import Rules
from srft.scattering._zeros import TransmissionZeros

_MOST_FREE_NOTCHES = 3
_PARTS_PER_NOTCH = 3


def lumped_zeros(points: Points, rules: Rules, parts: int) -> Iterator[tuple[int, TransmissionZeros]]:
    """Yield the degree and the zeros of each kind of ladder of so many inductors and capacitors.

    A notch takes three parts for two degrees, and needs a zero at DC or infinity to shift with. Each other part makes
    one zero at DC or at infinity.
    """
    if rules.technology == "lines":
        return
    notch_choices = [rules.notches]
    if rules.notch.are_free:
        notch_choices += [notches_in_stop_bands(points, count) for count in range(1, _MOST_FREE_NOTCHES + 1)]
    for notches in notch_choices:
        other_parts = parts - _PARTS_PER_NOTCH * len(notches)
        if other_parts <= 0:
            continue
        fewest_at_dc = 0 if SERIES_L in rules.kinds else other_parts
        most_at_dc = other_parts if SERIES_C in rules.kinds and _may_block_dc(points) else 0
        for at_dc in range(fewest_at_dc, most_at_dc + 1):
            yield parts - len(notches), TransmissionZeros(dc=at_dc, finite=notches)


def line_zeros(points: Points, rules: Rules, parts: int) -> Iterator[TransmissionZeros]:
    """Yield the zeros of a few kinds of ladder of so many commensurate lines and stubs.

    Stubs need a unit element between each two, and a second zero at DC would be a series stub.
    """
    if LINE not in rules.kinds or rules.notches:
        return
    most_shorted_stubs = 1 if SHORTED_STUB in rules.kinds and _may_block_dc(points) else 0
    for shorted_stubs in range(most_shorted_stubs + 1):
        most_open_stubs = (parts - shorted_stubs + 1) // 2 if OPEN_STUB in rules.kinds else 0
        for open_stubs in sorted({0, most_open_stubs // 2, most_open_stubs}):
            yield TransmissionZeros(dc=shorted_stubs, unit_elements=parts - shorted_stubs - open_stubs)


def notches_in_stop_bands(points: Points, count: int) -> tuple[float, ...]:
    """Choose frequencies for at least so many notches, or one for each of the first few stop bands.

    They are dealt out over the stop bands in turn, and placed in each as Chebyshev's zeros are.
    """
    stop_bands = np.unique(points.band[points.weight < 0])
    total = max(count, min(len(stop_bands), _MOST_FREE_NOTCHES))
    notches = []
    for turn, band in enumerate(stop_bands):
        frequency = points.frequency[points.band == band]
        count_in_band = len(range(turn, total, len(stop_bands)))
        angles = np.pi * (np.arange(count_in_band) + 0.5) / max(count_in_band, 1)
        shares_of_width = (1 - np.cos(angles)) / 2
        notches += (frequency.min() + shares_of_width * np.ptp(frequency)).tolist()
    return tuple(notches)


def _may_block_dc(points: Points) -> bool:
    return bool(points.passing.frequency.min() > 0)
