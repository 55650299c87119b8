"""Where direct current goes from one port of a network."""

from collections.abc import Sequence
from typing import NamedTuple

from srft.circuit._netlist import Terminals
from srft.circuit.elements._element import GROUND, SUPPLY, Branch, dc_links

_INNER_NODE_SUFFIX = "_m"  # ends the name of a node between two parts of one element


class DcPath(NamedTuple):
    """What a port is connected to at DC."""

    shorted_by: str | None  # the name of the nearest branch, other than a resistor, that leads to ground
    resistors: tuple[str, ...]  # the names of those that carry some of the current
    reaches_other_end: bool
    supply: str | None  # the node from which the port is fed


class _Conductor(NamedTuple):
    """A pair of nodes between which a branch conducts at DC."""

    branch: Branch
    nodes: set[str]


def dc_path(branches: Sequence[Branch], terminals: Terminals, other_end: Terminals) -> DcPath:
    """Follow direct current from a port's `terminals` through the branches, nearest first, but not through ground."""
    conductors = []
    for branch in branches:
        conductors += [_Conductor(branch, set(nodes)) for nodes in dc_links(branch.element, branch.nodes)]

    reached_nodes = list(terminals)
    passed: dict[str, _Conductor] = {}  # by the names of their branches
    for node in reached_nodes:  # the list grows as the walk goes on
        for conductor in conductors:
            if node in conductor.nodes:
                passed.setdefault(conductor.branch.name, conductor)
                reached_nodes += conductor.nodes - {GROUND, *reached_nodes}

    without_current = _blocked_damping_branches(conductors)
    shorts = []
    resistors = []
    for name, (branch, nodes) in passed.items():
        if _is_resistor(branch):
            if name not in without_current:
                resistors.append(name)
        elif GROUND in nodes:
            shorts.append(name)

    supplies = [node for node in reached_nodes if node.startswith(SUPPLY)]
    return DcPath(
        shorted_by=shorts[0] if shorts else None,
        resistors=tuple(resistors),
        reaches_other_end=any(node in reached_nodes for node in other_end),
        supply=supplies[0] if supplies else None,
    )


def _is_resistor(branch: Branch) -> bool:
    """Tell whether a branch is a real resistor. A link or an empty place has the kind "R" too, but is no part."""
    return branch.element.kind == "R" and branch.element.part_count > 0


def _blocked_damping_branches(conductors: Sequence[_Conductor]) -> set[str]:
    """Name the damping branches that lead nowhere at DC, such as a resistor with only a capacitor under it."""

    def is_dead_end(node: str) -> bool:
        conductor_count = sum(node in conductor.nodes for conductor in conductors)
        return node.endswith(_INNER_NODE_SUFFIX) and conductor_count == 1

    return {branch.name for branch, nodes in conductors if branch.role == "damping" and any(map(is_dead_end, nodes))}
