"""Elements that are made of others, such as a bias feed of a choke and a bypass capacitor.

Such a *composite* takes one place in a ladder, but each of its *members* is named, listed and bought alone.
"""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple, Self

from srft._arrays import Floats
from srft.circuit.elements import _element as generic
from srft.circuit.elements._arm import VANISHED, Arm, ArmKind, Bounds, Draft, Ranges, Scale, arm_from, variables_of
from srft.circuit.elements._element import GROUND, Branch, Element, Entries, Factors, Nodes, Part

_NAME_SEPARATOR = "+"


@dataclass(frozen=True)
class Composite(Element):
    """An element that is made of other elements, its members."""

    members: tuple[Element, ...]
    within: tuple[Bounds | None, ...] = field(default=(), compare=False, kw_only=True)
    """For each member, the range that its value has to stay in; None if the design's usual range holds."""

    @property
    @abstractmethod
    def roles(self) -> Sequence[str]:
        """What each member is there for, such as "damping"."""

    @property
    def label(self) -> str:
        return ", ".join(member.label for member in self.members)

    def with_each_member(self, change: Callable[[Element], Element]) -> Self:
        """Return a copy in which each member is replaced by `change(member)`."""
        return replace(self, members=tuple(map(change, self.members)))


def members_of(element: Element) -> tuple[Element, ...]:
    """List a composite's members. Any other element is its only member."""
    return element.members if isinstance(element, Composite) else (element,)


def joint_name(names: Iterator[str], element: Element) -> str:
    """Take one name from `names` for each of the element's members, and join them, as in L2+R1+C3."""
    return _NAME_SEPARATOR.join(islice(names, len(members_of(element))))


def member_names(name: str) -> list[str]:
    """Split a joint name such as L2+R1+C3 into the names of the members."""
    return name.split(_NAME_SEPARATOR) if name else []


def named_members(name: str, element: Element) -> list[tuple[str, Element]]:
    """Pair each of the element's members with its share of the joint name."""
    return list(zip(member_names(name), members_of(element), strict=True))


def with_suffix(name: str, suffix: str) -> str:
    """Add a suffix to each member's name in a joint name, as in L2a+R1a."""
    return _NAME_SEPARATOR.join(member_name + suffix for member_name in member_names(name))


def paired_with_factors(members: Sequence[Element], factors: Factors) -> list[tuple[Element, Factors]]:
    """Pair each member with the factors of its parts, given one factor on the value of every part of them all."""
    remaining = iter(factors)
    pairs: list[tuple[Element, Factors]] = []
    for member in members:
        part_count = len(generic.parts_in(member))
        pairs.append((member, list(islice(remaining, part_count))))
    return pairs


def cascade_entries(members: Sequence[tuple[Element, Factors]], frequency: Floats) -> Entries:
    """Multiply the chain matrices of members, which come paired with their factors."""
    a, b, c, d = 1.0, 0.0, 0.0, 1.0
    for member, factors in members:
        a2, b2, c2, d2 = generic.chain_entries(member, frequency, factors)
        a, b, c, d = a * a2 + b * c2, a * b2 + b * d2, c * a2 + d * c2, c * b2 + d * d2
    return a, b, c, d


class ListedMember(NamedTuple):
    """A member of a composite as a netlist lists it."""

    name: str
    element: Element
    role: str


def listed_members(name: str, composite: Composite) -> list[ListedMember]:
    """Give each of a composite's members its share of the joint name, and its role."""
    entries = zip(member_names(name), composite.members, composite.roles, strict=True)
    return [ListedMember(*entry) for entry in entries]


def ladder_branches(members: Sequence[ListedMember], ends: Nodes) -> list[Branch]:
    """Wire members up as a ladder from one node to another. The last one that is not in shunt reaches the far node."""
    in_line = [k for k, member in enumerate(members) if member.element.connection != "shunt"]
    node, far_node = ends
    branches = []
    for k, (name, element, role) in enumerate(members):
        if element.connection == "shunt":
            next_node = GROUND
        elif k == in_line[-1]:
            next_node = far_node
        else:
            next_node = f"{name}_m"
        for branch in generic.branches_of(element, name, (node, next_node)):
            branches.append(branch._replace(role=role))
        if next_node != GROUND:
            node = next_node
    return branches


@generic.parts_in.register
def _parts(composite: Composite) -> tuple[Part, ...]:
    return tuple(part for member in composite.members for part in generic.parts_in(member))


@generic.with_parts.register
def _with_parts(composite: Composite, parts: Sequence[Part]) -> Element:
    remaining = iter(parts)

    def with_next_parts(member: Element) -> Element:
        part_count = len(generic.parts_in(member))
        return generic.with_parts(member, list(islice(remaining, part_count)))

    return composite.with_each_member(with_next_parts)


class CompositeKind(ArmKind):
    """A composite as the search sees it: one arm whose variables are those of its members, one after another.

    `flags` has a number for each member, which is added to its codes to tell the kernels how it is connected.
    """

    def __init__(self, members: Sequence[ArmKind], flags: Sequence[int], connection: str) -> None:
        codes: list[int] = []
        for member, flag in zip(members, flags, strict=True):
            codes.extend(code | flag for code in member.codes)
        super().__init__(tuple(codes), connection)
        self.members = tuple(members)
        self.within = tuple(member.own_range for member in members)

    @abstractmethod
    def without(self, place: int) -> "CompositeKind | None":
        """Return the kind that lacks the member at an index, or None if it cannot do without that member."""

    def of(self, members: Draft) -> Arm:
        """Join the arms of the members into one arm of this kind. `split` is the inverse."""
        return arm_from(self, variables_of(members))

    def split(self, arm: Arm) -> Draft:
        """Split an arm of this kind into an arm for each member."""
        variables = iter(variables_of((arm._replace(kind=self),)))
        return tuple(arm_from(member, variables) for member in self.members)

    def elements(self, arm: Arm, scale: Scale) -> tuple[Element, ...]:
        """Build the real element of each member."""
        return tuple(member.kind.element(member, scale) for member in self.split(arm))

    def bounds(self, ranges: Ranges, scale: Scale) -> list[Bounds]:
        return [bounds for member in self.members for bounds in member.bounds(ranges, scale)]

    def remains(self, arm: Arm) -> Draft:
        """Drop the first member that has vanished and can be spared. Without such a member the arm stays."""
        for index, member in enumerate(self.split(arm)):
            if member.size <= VANISHED:
                reduced = self._without_member(arm, index)
                if reduced is not None:
                    return (reduced,)
        return (arm,)

    def reductions(self, arm: Arm) -> list[Draft]:
        """Drop each member in turn that can be spared."""
        reduced_arms = [self._without_member(arm, index) for index in range(len(self.members))]
        return [(reduced,) for reduced in reduced_arms if reduced is not None]

    def _without_member(self, arm: Arm, index: int) -> Arm | None:
        kind = self.without(index)
        if kind is None:
            return None
        members = self.split(arm)
        return kind.of(members[:index] + members[index + 1 :])
