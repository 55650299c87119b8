"""A transistor or other device, with its vias, degeneration and feedback, as one element of an amplifier's cascade."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from srft._arrays import Complexes, Floats
from srft._errors import InputError
from srft.circuit._two_port import Block, Measured, cascade, thermal_noise
from srft.circuit._units import engineering
from srft.circuit.elements import _element as generic
from srft.circuit.elements._arm import Arm, FixedKind, Scale, Shape
from srft.circuit.elements._codes import DEGENERATION, FEEDBACK
from srft.circuit.elements._composite import (
    Composite,
    CompositeKind,
    cascade_entries,
    ladder_branches,
    listed_members,
    paired_with_factors,
)
from srft.circuit.elements._element import Branch, Element, Entries, Entry, Factors, Nodes, Symbol
from srft.circuit.elements._junction import with_junctions
from srft.circuit.elements._line import LINE
from srft.circuit.elements._lumped import SERIES_L
from srft.circuit.elements._side_ladder import side_flags
from srft.scattering._frequency import angular, two_by_two

# A chain matrix as two rows, which give the input's voltage and current from the output's. A device's rows have two
# more columns, for its noise voltage and its noise current.
_Rows = list[list[Entry]]
_VOLTAGE = 0
_CURRENT = 1


@dataclass(frozen=True)
class EmbeddedDevice(Composite):
    """A measured device with the parts around it. It is the one element that is not reciprocal.

    The first `degeneration_count` members are a ladder from the common terminal to ground. The others are the
    feedback, and lie in series from the input to the output.

    Without a degeneration, `via` is the inductance of all the vias between the common terminal and ground. It is no
    part, and has neither loss nor tolerance. A degeneration ends in a printed inductor, which includes the vias.
    """

    data: Measured
    degeneration_count: int = 0
    via: float = 0.0
    kind = "device"
    connection = "cascade"
    part_count = 0

    def __post_init__(self) -> None:
        is_grounded = [member.connection == "shunt" for member in self.degeneration]
        is_degeneration_valid = not is_grounded or (is_grounded[-1] and not any(is_grounded[:-1]))
        is_feedback_valid = all(member.connection == "series" for member in self.feedback)
        if not (is_degeneration_valid and is_feedback_valid):
            raise InputError(
                "A degeneration ends with its one part to ground, and the parts of a feedback are in series."
            )
        self._check_number("via", generic.not_negative)
        if self.via and self.degeneration:
            raise InputError("A degeneration includes the vias, so its device can have no others.")

    @classmethod
    def of(
        cls, data: Measured, degeneration: Sequence[Element] = (), feedback: Sequence[Element] = (), via: float = 0.0
    ) -> "EmbeddedDevice":
        """Embed a device in its degeneration or its vias, and its feedback."""
        return cls((*degeneration, *feedback), data, len(degeneration), via)

    @property
    def degeneration(self) -> tuple[Element, ...]:
        return self.members[: self.degeneration_count]

    @property
    def feedback(self) -> tuple[Element, ...]:
        return self.members[self.degeneration_count :]

    @property
    def roles(self) -> list[str]:
        return ["degeneration"] * len(self.degeneration) + ["feedback"] * len(self.feedback)

    def entries_and_noise(self, frequency: Floats, factors: Factors) -> tuple[Entries, tuple[Entry, Entry, Entry]]:
        """Compute the chain matrix, and the entries 11, 12 and 22 of the excess noise. `factors` scale the parts.

        The excess is what the noise correlation matrix exceeds the thermal one by. Passive parts at 290 K add nothing
        to it. They only carry it, as they do any source at the input.
        """
        abcd, excess = _bare_chain_and_excess_noise(self.data, frequency.tobytes())
        rows: _Rows = [[abcd[:, 0, 0], abcd[:, 0, 1], 1.0, 0.0], [abcd[:, 1, 0], abcd[:, 1, 1], 0.0, 1.0]]
        members = paired_with_factors(self.members, factors)
        if self.via:
            via_admittance = 1 / (1j * angular(frequency) * self.via)
            rows = _connect(rows, [[1.0, 0.0], [via_admittance, 1.0]], in_parallel=False)
        if self.degeneration:
            a, _, c, _ = cascade_entries(members[: self.degeneration_count], frequency)
            admittance_to_ground = c / a
            rows = _connect(rows, [[1.0, 0.0], [admittance_to_ground, 1.0]], in_parallel=False)
        if self.feedback:
            a, b, c, d = cascade_entries(members[self.degeneration_count :], frequency)
            rows = _connect(rows, [[a, b], [c, d]], in_parallel=True)

        a, b, *voltage_weights = rows[_VOLTAGE]
        c, d, *current_weights = rows[_CURRENT]
        noise_11 = _correlation(voltage_weights, excess, voltage_weights).real
        noise_12 = _correlation(voltage_weights, excess, current_weights)
        noise_22 = _correlation(current_weights, excess, current_weights).real
        return (a, b, c, d), (noise_11, noise_12, noise_22)

    def block(self, frequency: Floats) -> Block:
        """Evaluate the device with its parts at their nominal values, with its noise if its data have any."""
        if not self.members and not self.via:
            return self.data.as_device(frequency)
        (a, b, c, d), (noise_11, noise_12, noise_22) = self.entries_and_noise(frequency, generic.nominal_factors(self))
        abcd = two_by_two(a, b, c, d)
        noise = None
        if len(self.data.noise_frequency):
            noise = thermal_noise(abcd) + two_by_two(noise_11, noise_12, noise_12.conj(), noise_22)
        return Block(abcd, a * d - b * c, noise, is_active=True)


@lru_cache(maxsize=16)
def _bare_chain_and_excess_noise(data: Measured, frequency_bytes: bytes) -> tuple[Complexes, Complexes]:
    """Evaluate the device alone. This is cached, since a search asks for the same frequencies a thousand times."""
    block = data.as_device(np.frombuffer(frequency_bytes))
    return block.abcd, block.excess_noise()


def _correlation(first: Sequence[Entry], matrix: Complexes, second: Sequence[Entry]) -> Entry:
    """Correlate two weighted sums of the two noise sources whose correlation matrix is given."""
    return sum(first[i] * matrix[:, i, j] * np.conj(second[j]) for i in (0, 1) for j in (0, 1))


def _connect(device: _Rows, passive: _Rows, *, in_parallel: bool) -> _Rows:
    """Connect a reciprocal two-port to a device, in parallel at both ports or else in series at both.

    In parallel, the two share each port's voltage and split its current. In series, it is the other way round.
    """
    shared = _VOLTAGE if in_parallel else _CURRENT
    split = _CURRENT if in_parallel else _VOLTAGE

    # The shared quantity is the same at both inputs. That gives the passive two-port's share of the split output.
    difference = list(device[shared])
    difference[shared] = difference[shared] - passive[shared][shared]
    pivot = device[shared][split] + passive[shared][split]
    passive_share = [entry / pivot for entry in difference]

    # The device has that much less at its output. At the input, the split quantities of the two add up.
    connected = []
    for quantity, row in enumerate(device):
        weight = row[split] - passive[split][split] if quantity == split else row[split]
        connected.append([entry - weight * share for entry, share in zip(row, passive_share, strict=True)])
    connected[split][shared] = connected[split][shared] + passive[split][shared]
    return connected


def device_branches(device: EmbeddedDevice, name: str, terminals: Nodes, common: str) -> list[Branch]:
    """Wire up the parts around a device. `terminals` are its input and output nodes, and `common` is its third."""
    members = listed_members(name, device)
    count = len(device.degeneration)
    degeneration = ladder_branches(members[:count], (common, f"{common}_via"))
    feedback = ladder_branches(members[count:], terminals)
    return degeneration + feedback


@generic.chain_entries.register
def _entries(device: EmbeddedDevice, frequency: Floats, factors: Factors) -> Entries:
    entries, _ = device.entries_and_noise(frequency, factors)
    return entries


@generic.symbol_of.register
def _symbol(device: EmbeddedDevice) -> Symbol:
    degeneration = [generic.symbol_of(member) for member in device.degeneration]
    feedback = [generic.symbol_of(member) for member in device.feedback]
    caption = [device.data.name]
    if device.via:
        caption.append(f"vias {engineering(device.via, 'H', 3)}")
    return Symbol([], caption, "device", side=degeneration, across=feedback)


class DeviceKind(CompositeKind):
    """An embedded device as the search sees it. Its members are the degeneration, the feedback, and the bare device.

    The bare device stands on its vias, if it has no degeneration.

    Make it with `device_kind`, which gives the same object for the same members.
    """

    part_count = 0

    def __init__(self, degeneration: Shape, feedback: Shape, bare: FixedKind) -> None:
        flags = side_flags(degeneration, DEGENERATION) + [FEEDBACK] * len(feedback) + [0]
        super().__init__((*degeneration, *feedback, bare), flags, "cascade")
        self.degeneration = degeneration
        self.feedback = feedback
        self.bare = bare
        self.damping_parts = len(degeneration[:-1]) + len(feedback)  # the degeneration ends in vias, which are no part

    def element(self, arm: Arm, scale: Scale) -> EmbeddedDevice:
        *members, bare = self.elements(arm, scale)
        assert isinstance(bare, EmbeddedDevice)
        return replace(bare, members=tuple(members), degeneration_count=len(self.degeneration), within=self.within[:-1])

    def without(self, place: int) -> "DeviceKind | None":
        """Allow only two members to go: a line in the degeneration, and a feedback inductor whose range reaches 0."""
        member = self.members[place]
        if member is LINE:
            return device_kind(self.degeneration[1:], self.feedback, self.bare)
        is_feedback_inductor = member in self.feedback and member.unrestricted is SERIES_L
        may_be_zero = member.own_range is None or member.own_range[0] == 0
        if is_feedback_inductor and may_be_zero:
            feedback = tuple(kind for kind in self.feedback if kind is not member)
            return device_kind(self.degeneration, feedback, self.bare)
        return None


device_kind = lru_cache(maxsize=256)(DeviceKind)


def block_of(chain: Sequence[Element], frequency: Floats) -> Block:
    """Evaluate elements in cascade, devices included, as one noisy two-port. Any DC supplies are taken as open."""
    identity = two_by_two(np.ones(len(frequency), np.complex128), 0, 0, 1)
    blocks = [Block.passive(identity)]
    for element in with_junctions(chain):
        if isinstance(element, EmbeddedDevice):
            blocks.append(element.block(frequency))
        else:
            blocks.append(Block.passive(element.abcd(frequency)))
    return cascade(blocks)
