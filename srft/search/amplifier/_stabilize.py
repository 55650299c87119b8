"""The least resistive loading that makes a device unconditionally stable at all its frequencies."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from srft._arrays import Floats
from srft._errors import ConstraintError
from srft.circuit._ladder import Ladder, parts_of
from srft.circuit._two_port import Block, Measured, cascade, mu, rollett_k
from srft.circuit.elements._element import Connection, Part
from srft.circuit.elements._lumped import Lumped
from srft.circuit.parts._preferred import preferred_values
from srft.request._specification import Specification
from srft.request._stages import Stages, all_over
from srft.request.options._rules import Rules
from srft.request.options._tolerance import TYPICAL_TOLERANCE, limits_for
from srft.scattering._frequency import Z0

_CONNECTIONS: tuple[Connection, ...] = ("series", "shunt")
_LIGHTEST, _HEAVIEST = 1e-5, 30.0  # a series resistance, or a shunt conductance, over that of 50 ohm
_MARGIN = 1.002
_NOISE_MARGIN_DB = 0.3  # for the networks, which cannot give the least noise across a band


class Loading(NamedTuple):
    """The resistors at a device's input and at its output."""

    before: Ladder = Ladder()
    after: Ladder = Ladder()

    def rounded(self, series: str) -> "Loading":
        """With the next preferred values that load no less."""

        def heavier(part: Part) -> Part:
            if part.connection == "series":
                return replace(part, value=preferred_values(series, "R", part.value, 3 * part.value + 1)[0])
            return replace(part, value=preferred_values(series, "R", part.value / 3, part.value)[-1])

        return Loading(*(Ladder(heavier(part) for part in parts_of(side)) for side in self))

    def around(self, device: Block, frequency: Floats) -> Block:
        return cascade([Block.passive(self.before.abcd(frequency)), device, Block.passive(self.after.abcd(frequency))])


def most_gain_db(block: Block) -> float:
    """Return the least, over frequency, of the maximum available gain; or of the maximum stable gain where K < 1."""
    s = block.scattering()
    k = np.clip(rollett_k(s), 1, 1e100)
    stable_gain = abs(s[:, 1, 0]) / np.maximum(abs(s[:, 0, 1]), 1e-100)
    return 10 * math.log10((stable_gain / (k + np.sqrt(k * k - 1))).min())


def _least_loading(
    device: Measured, everywhere: Floats, in_band: Floats, max_nf_db: float | None, rules: Rules
) -> Loading | None:
    """The resistors that leave the most gain in the band, among those that keep a noise goal within reach.

    They still do at the end of their tolerance. A second resistor has to save a decibel.
    None if nothing will do.
    """
    connections = _CONNECTIONS[:1] if rules.dc == "path" else _CONNECTIONS
    tolerance = limits_for((rules.tolerance or TYPICAL_TOLERANCE).limits, "R")[0]
    resistor = partial(_resistor, pad=rules.losses.pad if rules.package else 0.0)
    bare, useful = device.as_device(everywhere)._replace(noise=None), device.as_device(in_band)

    def is_stable(loading: Loading) -> bool:
        return bool(mu(loading.around(bare, everywhere).scattering()).min() > 1)

    def cost(loading: Loading) -> tuple[float, float]:
        loaded = loading.around(useful, in_band)
        excess_noise = 0.0 if max_nf_db is None else loaded.least_noise_figure_db().max() + _NOISE_MARGIN_DB - max_nf_db
        return max(excess_noise, 0.0), len(loading.before) + len(loading.after) - most_gain_db(loaded)

    def lightest(fixed: Loading, side: str) -> Iterator[Loading]:
        for connection in connections:
            if size := _threshold(lambda size, c=connection: is_stable(fixed._replace(**{side: resistor(c, size)}))):  # type: ignore[misc]
                yield fixed._replace(**{side: resistor(connection, size * _MARGIN / (1 - tolerance))})

    if is_stable(Loading()):
        return Loading()
    choices = [*lightest(Loading(), "after"), *lightest(Loading(), "before")]
    for connection, size in product(connections, np.geomspace(0.01, 3, 10)):
        heavier = resistor(connection, size / (1 - tolerance))
        choices += (
            one._replace(after=heavier) for one in lightest(Loading(after=resistor(connection, size)), "before")
        )
    return min(choices, key=cost, default=None)


def _resistor(connection: Connection, size: float, pad: float) -> Ladder:
    return Ladder([Lumped("R", connection, Z0 * size if connection == "series" else Z0 / size, pad=pad)])


def _threshold(holds: Callable[[float], bool]) -> float | None:
    """The least size at which it holds, by bisection: more loss never unsettles a two-port."""
    low, high = _LIGHTEST, _HEAVIEST
    if not holds(high):
        return None
    while high / low > 1.001:
        middle = math.sqrt(low * high)
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high


def loading_for(device: Measured, stages: Stages, specification: Specification, rules: Rules) -> Loading:
    max_nf_db = specification.max_nf_db if device is stages.devices[0] else None
    in_band = stages.points.passing.frequency
    if (loading := _least_loading(device, all_over(device), in_band, max_nf_db, rules)) is None:
        raise ConstraintError(
            f"No resistors at its ports make {device.name} unconditionally stable. Check its data."
            + (" Under dc='path' only series ones may be used." if rules.dc == "path" else "")
        )
    return loading.rounded(rules.series_of("R")) if rules.is_discrete else loading
