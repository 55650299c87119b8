"""The least resistive loading that makes a device unconditionally stable at all its frequencies.

The size of a loading resistor is its resistance over 50 ohm if it is in series, and its conductance times 50 ohm if it
is in shunt. So in either connection, a larger size loads more. But the via of a shunt resistor hides a very small one,
so only a span of its sizes may do.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from srft._arrays import Floats
from srft._errors import ConstraintError
from srft.circuit._device import EmbeddedDevice
from srft.circuit._ladder import Ladder, parts_of
from srft.circuit._two_port import Block, cascade, mu, rollett_k
from srft.circuit.elements._element import Connection, Part
from srft.circuit.elements._lumped import Lumped
from srft.circuit.parts._preferred import preferred_values
from srft.request._specification import Specification
from srft.request._stages import Stages, device_grid
from srft.request.options._rules import Rules
from srft.request.options._tolerance import TYPICAL_TOLERANCE, limits_for
from srft.scattering._frequency import Z0

_Side = Literal["before", "after"]

_LIGHTEST_SIZE = 1e-5
_HEAVIEST_SIZE = 30.0
_SIZE_RESOLUTION = 1.001  # the ratio at which bisection stops
_SIZES_ON_A_VIA = np.geomspace(_HEAVIEST_SIZE, 0.01, 45)  # among which a shunt resistor that will do is looked for
_SAFETY_FACTOR = 1.002
_OUTPUT_SIZES = np.geomspace(0.01, 3, 10)  # that are tried where both ports get a resistor
_NOISE_MARGIN_DB = 0.3  # for the networks, which cannot give the least noise across a band


class Loading(NamedTuple):
    """The resistors at a device's input and at its output."""

    before: Ladder = Ladder()
    after: Ladder = Ladder()

    def rounded(self, series: str) -> "Loading":
        """Give the resistors the next preferred values of a series, such as E24, that load no less."""

        def heavier(resistor: Part) -> Part:
            ohms = resistor.value
            if resistor.connection == "series":
                return replace(resistor, value=preferred_values(series, "R", ohms, 3 * ohms + 1)[0])
            return replace(resistor, value=preferred_values(series, "R", ohms / 3, ohms)[-1])

        return Loading(Ladder(map(heavier, parts_of(self.before))), Ladder(map(heavier, parts_of(self.after))))

    def around(self, device: Block, frequency: Floats) -> Block:
        """Return the two-port of a device between these resistors."""
        return cascade([Block.passive(self.before.abcd(frequency)), device, Block.passive(self.after.abcd(frequency))])


def loading_for(device: EmbeddedDevice, stages: Stages, specification: Specification, rules: Rules) -> Loading:
    """Choose the stabilizing resistors that leave the most gain in the bands, and keep a noise goal within reach."""
    stabilizer = _Stabilizer(device, rules)
    loadings = stabilizer.stable_loadings()
    if not loadings:
        message = f"No resistors at its ports make {device.data.name} unconditionally stable. Check its data."
        if rules.dc == "path":
            message += " Under dc='path' only series ones may be used."
        raise ConstraintError(message)
    if loadings == [Loading()]:
        return Loading()

    max_nf_db = specification.max_nf_db if device.data is stages.devices[0] else None
    frequency = stages.points.passing.frequency
    in_band = device.block(frequency)

    def cost(loading: Loading) -> tuple[float, float]:
        loaded = loading.around(in_band, frequency)
        excess_noise_db = 0.0
        if max_nf_db is not None:
            excess_noise_db = max(loaded.least_noise_figure_db().max() + _NOISE_MARGIN_DB - max_nf_db, 0.0)
        resistor_count = len(loading.before) + len(loading.after)  # each has to save a decibel
        return excess_noise_db, resistor_count - most_gain_db(loaded)

    ranked = sorted(loadings, key=cost)
    if rules.is_discrete:
        ranked = [loading.rounded(rules.series_of("R")) for loading in ranked]
    # Rounding or tolerance can take a resistor on a via beyond the heavy end of its span.
    return next(filter(stabilizer.is_stable_at_corners, ranked), ranked[0])


def most_gain_db(block: Block) -> float:
    """Return the least, over frequency, of the maximum available gain; or of the maximum stable gain where K < 1."""
    s = block.scattering()
    k = np.clip(rollett_k(s), 1, 1e100)
    stable_gain = abs(s[:, 1, 0]) / np.maximum(abs(s[:, 0, 1]), 1e-100)
    return 10 * math.log10((stable_gain / (k + np.sqrt(k * k - 1))).min())


class _Stabilizer:
    """The search for resistors that just make one device stable, even at the light end of their tolerance."""

    def __init__(self, device: EmbeddedDevice, rules: Rules) -> None:
        self._frequency = device_grid(device.data)
        self._device = device.block(self._frequency)._replace(noise=None)
        self._connections: tuple[Connection, ...] = ("series",) if rules.dc == "path" else ("series", "shunt")
        self._tolerance, _ = limits_for((rules.tolerance or TYPICAL_TOLERANCE).limits, "R")
        self._pad = rules.losses.board.pad if rules.package else 0.0
        self._via = rules.board.via

    def stable_loadings(self) -> list[Loading]:
        """List the lightest loadings at the output, at the input, and at both; only none for a stable device."""
        if self._is_stable(Loading()):
            return [Loading()]
        loadings = [*self._lightest_additions(Loading(), "after"), *self._lightest_additions(Loading(), "before")]
        for connection, size in product(self._connections, _OUTPUT_SIZES):
            at_light_end = Loading(after=self._resistor(connection, size))
            nominal = self._resistor(connection, size / (1 - self._tolerance))
            for loading in self._lightest_additions(at_light_end, "before"):
                loadings.append(loading._replace(after=nominal))
        return loadings

    def is_stable_at_corners(self, loading: Loading) -> bool:
        """Tell whether a loading makes the device stable with each resistor at either end of its tolerance."""

        def scaled(resistors: Ladder, factor: float) -> Ladder:
            return Ladder(replace(resistor, value=resistor.value * factor) for resistor in parts_of(resistors))

        for input_factor, output_factor in product((1 - self._tolerance, 1 + self._tolerance), repeat=2):
            corner = Loading(scaled(loading.before, input_factor), scaled(loading.after, output_factor))
            if not self._is_stable(corner):
                return False
        return True

    def _lightest_additions(self, loading: Loading, side: _Side) -> Iterator[Loading]:
        """Yield a loading with the lightest stabilizing resistor on one side, in each connection that has one."""

        def with_resistor(connection: Connection, size: float) -> Loading:
            return loading._replace(**{side: self._resistor(connection, size)})

        def stabilizes(connection: Connection, size: float) -> bool:
            return self._is_stable(with_resistor(connection, size))

        for connection in self._connections:
            is_on_a_via = connection == "shunt" and self._via > 0
            heavy_sizes = _SIZES_ON_A_VIA.tolist() if is_on_a_via else [_HEAVIEST_SIZE]
            size = _least_size(partial(stabilizes, connection), heavy_sizes)
            if size is not None:
                yield with_resistor(connection, size * _SAFETY_FACTOR / (1 - self._tolerance))

    def _is_stable(self, loading: Loading) -> bool:
        return bool(mu(loading.around(self._device, self._frequency).scattering()).min() > 1)

    def _resistor(self, connection: Connection, size: float) -> Ladder:
        ohms = Z0 * size if connection == "series" else Z0 / size
        via = self._via if connection == "shunt" else 0.0
        return Ladder([Lumped("R", connection, ohms, pad=self._pad, via=via)])


def _least_size(stabilizes: Callable[[float], bool], heavy_sizes: Sequence[float]) -> float | None:
    """Find the least size that stabilizes, or None if none of the `heavy_sizes` does.

    Bisection will do, as more loss never unsettles a two-port, and so the sizes that stabilize form one span.
    """
    low = _LIGHTEST_SIZE
    high = next(filter(stabilizes, heavy_sizes), None)
    if high is None:
        return None
    while high / low > _SIZE_RESOLUTION:
        middle = math.sqrt(low * high)
        if stabilizes(middle):
            high = middle
        else:
            low = middle
    return high
