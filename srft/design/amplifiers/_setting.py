"""The devices of an amplifier, what they work between, and what is asked of the whole."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from srft._arrays import Floats, positive_number
from srft._errors import InputError
from srft.circuit._chain import input_reflection, output_reflection
from srft.circuit._ladder import Ladder
from srft.circuit._two_port import Block, Measured, cascade
from srft.design._bands import Band
from srft.design._setting import FINE_STEPS, Points, Setting, band_grid, sweep_over


@dataclass(frozen=True)
class Wishes:
    """The goals. The target is a gain for each in-band point."""

    target_db: tuple[float, ...] | None = None
    ripple_db: float = 0.5
    max_nf_db: float | None = None
    max_input_vswr: float | None = None
    max_output_vswr: float | None = None

    def __post_init__(self) -> None:
        for name in ("ripple_db", "max_nf_db", "max_input_vswr", "max_output_vswr"):
            if (value := getattr(self, name)) is not None or name == "ripple_db":
                object.__setattr__(self, name, positive_number(value, name))
                if name.endswith("vswr") and value <= 1:
                    raise InputError(f"{name} must be above 1, which is a perfect match, not {value:g}.")

    @property
    def target(self) -> Floats | None:
        return None if self.target_db is None else np.array(self.target_db)


@dataclass(frozen=True)
class Stages:
    devices: tuple[Measured, ...]
    ends: Setting

    @cached_property
    def reach(self) -> Band:
        """The frequencies that all the data share. DC is left out: there a good gate reflects everything."""
        data = [f[f > 0] for f in self._grids if len(f)]
        return Band(max(f[0] for f in data), min(f[-1] for f in data))

    @cached_property
    def everywhere(self) -> Floats:
        """Where stability is judged."""
        low_end = np.geomspace(self.reach.low, self.reach.high, FINE_STEPS // 4)[1:-1]
        return np.union1d(band_grid(self.reach, [*self._grids, low_end], FINE_STEPS), self.points_in_bands.frequency)

    @cached_property
    def sweep(self) -> Floats:
        return sweep_over(
            [np.unique(np.concatenate([d.frequency for d in self.devices])), *self._grids], self.ends.bands
        )

    @cached_property
    def points_in_bands(self) -> Points:
        return self.ends.points_on(self._grids)

    @cached_property
    def points(self) -> Points:
        """The bands' points, and then those outside them, where only stability counts."""
        inside = self.points_in_bands
        outside = np.setdiff1d(self.everywhere, inside.frequency)
        if not len(outside):
            return inside
        return inside + replace(self.ends.at(outside), band=np.full(len(outside), inside.band[-1] + 1))

    @property
    def knows_noise(self) -> bool:
        return all(d.knows_noise(band.low, band.high) for d in self.devices for band in self.ends.bands)

    def blocks(self, ladders: Sequence[Ladder], frequency: Floats) -> list[Block]:
        """Network, device, network, and so on."""
        blocks = [Block.passive(ladders[0].abcd(frequency))]
        for device, ladder in zip(self.devices, ladders[1:], strict=True):
            blocks += [device.as_device(frequency), Block.passive(ladder.abcd(frequency))]
        return blocks

    def port_reflection(self, ladders: Sequence[Ladder], device: int, port: int, frequency: Floats) -> Floats:
        """The size of the reflection at a device's input (port 0) or output, with everything else in place."""
        blocks = [block._replace(noise=None) for block in self.blocks(ladders, frequency)]
        ends = self.ends.at(frequency)
        if port == 0:
            return np.abs(input_reflection(cascade(blocks[2 * device + 1 :]).abcd, ends.load))
        return np.abs(output_reflection(cascade(blocks[: 2 * device + 2]).abcd, ends.source))

    @property
    def _grids(self) -> list[Floats]:
        return [*(device.frequency for device in self.devices), *self.ends.grids]


def all_over(device: Measured) -> Floats:
    """Frequencies across all of a device's data above DC."""
    return band_grid(Band(*device.frequency[device.frequency > 0][[0, -1]]), [device.frequency])
