"""The least resistive loading that makes a device unconditionally stable at all its frequencies."""

import math
from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from srft._arrays import Floats
from srft.circuit._elements import Connection, Lumped
from srft.circuit._ladder import Ladder
from srft.circuit._two_port import Block, Measured, cascade, mu, rollett_k
from srft.scattering._frequency import Z0

_CONNECTIONS: tuple[Connection, ...] = ("series", "shunt")
_LIGHTEST, _HEAVIEST = 1e-5, 30.0  # a series resistance, or a shunt conductance, over that of 50 ohm
_MARGIN = 1.01


class Loading(NamedTuple):
    """The resistors at a device's input and at its output."""

    before: Ladder = Ladder()
    after: Ladder = Ladder()

    def around(self, device: Block, frequency: Floats) -> Block:
        return cascade([Block.passive(self.before.abcd(frequency)), device, Block.passive(self.after.abcd(frequency))])


def least_loading(device: Measured, everywhere: Floats, in_band: Floats, spare_input: bool) -> Loading | None:
    """One resistor if one will do, else one at each port; of those, what leaves the most gain in the band.

    With `spare_input`, for the sake of noise, loading the output alone comes first. None if nothing will do.
    """
    bare, useful = device.as_device(everywhere)._replace(noise=None), device.as_device(in_band)

    def is_stable(loading: Loading) -> bool:
        return bool(mu(loading.around(bare, everywhere).scattering()).min() > 1)

    def available_gain(loading: Loading) -> float:
        s = loading.around(useful, in_band).scattering()
        k = np.clip(rollett_k(s), 1, 1e100)
        return float((abs(s[:, 1, 0]) / np.maximum(abs(s[:, 0, 1]), 1e-100) / (k + np.sqrt(k * k - 1))).min())

    def lightest(fixed: Loading, side: str) -> Iterator[Loading]:
        for connection in _CONNECTIONS:
            if size := _threshold(lambda size, c=connection: is_stable(fixed._replace(**{side: _resistor(c, size)}))):  # type: ignore[misc]
                yield fixed._replace(**{side: _resistor(connection, size * _MARGIN)})

    if is_stable(Loading()):
        return Loading()
    choices = list(lightest(Loading(), "after"))
    if not (choices and spare_input):
        choices += lightest(Loading(), "before")
    if not choices:
        for connection, size in product(_CONNECTIONS, np.geomspace(1e-3, 3, 12)):
            choices += lightest(Loading(after=_resistor(connection, size)), "before")
    return max(choices, key=available_gain, default=None)


def _resistor(connection: Connection, size: float) -> Ladder:
    return Ladder([Lumped("R", connection, Z0 * size if connection == "series" else Z0 / size)])


def _threshold(holds: Callable[[float], bool]) -> float | None:
    """The least size at which it holds, by bisection: more loss never unsettles a two-port."""
    low, high = _LIGHTEST, _HEAVIEST
    if not holds(high):
        return None
    while high / low > 1.001:
        middle = math.sqrt(low * high)
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
