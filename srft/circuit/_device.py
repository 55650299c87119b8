"""A device with its degeneration and its feedback, as one element of a chain."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from srft._arrays import Floats
from srft._errors import InputError
from srft.circuit._two_port import Block, Measured, cascade
from srft.circuit.elements import _element as generic
from srft.circuit.elements._arm import Arm, FixedKind, Scale, Shape
from srft.circuit.elements._codes import DEGENERATION, FEEDBACK
from srft.circuit.elements._composite import (
    Composite,
    CompositeKind,
    cascade_entries,
    each_with_factors,
    ladder_branches,
    listed_members,
)
from srft.circuit.elements._element import Branch, Element, Entries, Factors, Nodes, Symbol
from srft.circuit.elements._junction import with_junctions
from srft.circuit.elements._line import LINE
from srft.circuit.elements._lumped import SERIES_L
from srft.circuit.elements._side_ladder import side_flags
from srft.scattering._frequency import two_by_two

_Rows = list[list[Any]]


@dataclass(frozen=True)
class EmbeddedDevice(Composite):
    """The first so many members are a ladder from the common terminal to ground; the others lead from input to output.

    It is the one element that is not reciprocal.
    """

    data: Measured
    degeneration_count: int = 0
    kind = "device"
    connection = "cascade"
    part_count = 0

    def __post_init__(self) -> None:
        ways = [own.connection == "shunt" for own in self.degeneration]
        if ways != [False] * (len(ways) - 1) + [True] * bool(ways) or any(
            own.connection != "series" for own in self.feedback
        ):
            raise InputError(
                "A degeneration ends with its one part to ground, and the parts of a feedback are in series."
            )

    @classmethod
    def of(
        cls, data: Measured, degeneration: Sequence[Element] = (), feedback: Sequence[Element] = ()
    ) -> "EmbeddedDevice":
        return cls((*degeneration, *feedback), data, len(degeneration))

    @property
    def degeneration(self) -> tuple[Element, ...]:
        return self.members[: self.degeneration_count]

    @property
    def feedback(self) -> tuple[Element, ...]:
        return self.members[self.degeneration_count :]

    @property
    def roles(self) -> list[str]:
        return ["degeneration"] * len(self.degeneration) + ["feedback"] * len(self.feedback)

    def entries_and_noise(self, frequency: Floats, factors: Factors) -> tuple[Entries, tuple[Any, Any, Any]]:
        """The chain matrix; and the 11, 12 and 22 of what the noise correlation exceeds the thermal one by.

        Passive parts at 290 K add nothing to that excess. They only carry it, as they do any source at the input.
        """
        abcd, excess = _bare(self.data, frequency.tobytes())
        rows: _Rows = [[abcd[:, 0, 0], abcd[:, 0, 1], 1.0, 0.0], [abcd[:, 1, 0], abcd[:, 1, 1], 0.0, 1.0]]
        members = each_with_factors(self.members, factors)
        if self.degeneration:
            a, _, c, _ = cascade_entries(members[: self.degeneration_count], frequency)
            rows = _connected(rows, [[1.0, 0.0], [c / a, 1.0]], in_parallel=False)
        if self.feedback:
            a, b, c, d = cascade_entries(members[self.degeneration_count :], frequency)
            rows = _connected(rows, [[a, b], [c, d]], in_parallel=True)
        upper, lower = rows

        def correlation(one: list[Any], other: list[Any]) -> Any:
            return sum(one[2 + i] * excess[:, i, j] * np.conj(other[2 + j]) for i in (0, 1) for j in (0, 1))

        noise = correlation(upper, upper).real, correlation(upper, lower), correlation(lower, lower).real
        return (upper[0], upper[1], lower[0], lower[1]), noise

    def block(self, frequency: Floats) -> Block:
        if not self.members:
            return self.data.as_device(frequency)
        (a, b, c, d), (own, cross, other) = self.entries_and_noise(frequency, [1.0] * len(generic.parts_in(self)))
        thermal = Block.passive(abcd := two_by_two(a, b, c, d)).noise
        assert thermal is not None
        noise = thermal + two_by_two(own, cross, cross.conj(), other) if len(self.data.noise_frequency) else None
        return Block(abcd, a * d - b * c, noise, True)


@lru_cache(maxsize=16)
def _bare(data: Measured, frequency: bytes) -> tuple[Any, Any]:
    """A search asks for the same frequencies a thousand times."""
    block = data.as_device(np.frombuffer(frequency))
    return block.abcd, block.excess_noise()


def _connected(rows: _Rows, other: _Rows, *, in_parallel: bool) -> _Rows:
    """With a reciprocal two-port in parallel at both ports, or else in series.

    The rows give the input's voltage and current from the output's and from the device's two noise sources.
    """
    own, shared = (1, 0) if in_parallel else (0, 1)  # of voltage and current, the one that is split and the other
    pivot = rows[shared][own] + other[shared][own]
    share = [(entry - other[shared][shared] * (j == shared)) / pivot for j, entry in enumerate(rows[shared])]
    joined = [
        [entry - (row[own] - other[own][own] * (i == own)) * share[j] for j, entry in enumerate(row)]
        for i, row in enumerate(rows)
    ]
    joined[own][shared] = joined[own][shared] + other[own][shared]
    return joined


def device_branches(device: EmbeddedDevice, name: str, terminals: Nodes, common: str) -> list[Branch]:
    members = listed_members(name, device)
    count = len(device.degeneration)
    return ladder_branches(members[:count], (common, f"{common}_via")) + ladder_branches(members[count:], terminals)


@generic.chain_entries.register
def _entries(device: EmbeddedDevice, frequency: Floats, factors: Factors) -> Entries:
    return device.entries_and_noise(frequency, factors)[0]


@generic.symbol_of.register
def _symbol(device: EmbeddedDevice) -> Symbol:
    below, across = ([generic.symbol_of(member) for member in own] for own in (device.degeneration, device.feedback))
    return Symbol([], [device.data.name], "device", below, across)


class DeviceKind(CompositeKind):
    part_count = 0

    def __init__(self, degeneration: Shape, feedback: Shape, bare: FixedKind) -> None:
        flags = [*side_flags(degeneration, DEGENERATION), *[FEEDBACK] * len(feedback), 0]
        super().__init__((*degeneration, *feedback, bare), flags, "cascade")
        self.degeneration, self.feedback, self.bare = degeneration, feedback, bare
        self.damping_parts = max(len(degeneration) - 1, 0) + len(feedback)

    def element(self, arm: Arm, scale: Scale) -> EmbeddedDevice:
        *members, bare = self.elements(arm, scale)
        assert isinstance(bare, EmbeddedDevice)
        return replace(bare, members=tuple(members), degeneration_count=len(self.degeneration), within=self.within[:-1])

    def without(self, place: int) -> "DeviceKind | None":
        """Only a line on the vias can go, and a feedback inductor that may be 0."""
        member = self.members[place]
        if member is LINE:
            return device_kind(self.degeneration[1:], self.feedback, self.bare)
        if member in self.feedback and member.unrestricted is SERIES_L and not (member.own_range or (0, 0))[0]:
            return device_kind(self.degeneration, tuple(own for own in self.feedback if own is not member), self.bare)
        return None


device_kind = lru_cache(maxsize=256)(DeviceKind)


def block_of(chain: Sequence[Element], frequency: Floats) -> Block:
    """With any supplies open."""
    blocks = (
        own.block(frequency) if isinstance(own, EmbeddedDevice) else Block.passive(own.abcd(frequency))
        for own in with_junctions(chain)
    )
    return cascade([Block.passive(two_by_two(np.ones(len(frequency), np.complex128), 0, 0, 1)), *blocks])
