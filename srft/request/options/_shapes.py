"""Which sequences of elements the rules allow: what can be built, and does at DC what is asked.

A shape is the sequence of a ladder's kinds of element, from source to load, without their values. At DC each element
has one of four roles: it "passes" DC, "blocks" it, "shorts" it to ground, or "feeds" it from a bias supply.
"""

from collections.abc import Iterable
from itertools import groupby
from typing import Literal

from srft.circuit.elements._arm import Shape
from srft.circuit.elements._composite import members_of
from srft.circuit.elements._element import Element, parts_in
from srft.circuit.elements._line import LINE
from srft.circuit.elements._lumped import PARTS, SERIES_C
from srft.circuit.elements._resonator import NotchKind
from srft.circuit.elements._switched import Switched
from srft.request.options._rules import Rules

_FEED_AND_BLOCK = ["feeds", "blocks"]  # what a transistor must meet first, at DC


def allows_shape(rules: Rules, shape: Shape) -> bool:
    """Tell whether a ladder of these kinds can be built, and has the notches and the paths at DC that are asked."""
    if rules.technology == "lines" and _has_crowded_junction(shape):
        return False
    if rules.notch.are_free:  # what is left of a resonator may be a kind of part that is not allowed
        allowed_kinds = (*rules.kinds, rules.needed)
        if any(kind in PARTS and kind not in allowed_kinds for kind in shape):
            return False
    if rules.notches and sum(isinstance(kind, NotchKind) for kind in shape) != len(rules.notches):
        return False
    return suits_dc(rules, (kind.at_dc for kind in shape))


def allows_ladder(rules: Rules, ladder: Iterable[Element]) -> bool:
    """Tell whether a ladder of elements does at DC what is asked."""
    return suits_dc(rules, map(dc_role, ladder))


def suits_dc(rules: Rules, roles: Iterable[str]) -> bool:
    """Tell whether elements with these roles at DC, from source to load, block, ground and feed as is asked."""
    if rules.needed is None:
        return True
    acting = [role for role in roles if role != "passes"]
    feeds_source, feeds_load = rules.fed_ends
    if feeds_source and acting[:2] != _FEED_AND_BLOCK:
        return False
    if feeds_load and acting[::-1][:2] != _FEED_AND_BLOCK:
        return False
    if acting.count("feeds") != feeds_source + feeds_load:
        return False
    if rules.needed is SERIES_C and "blocks" not in acting:
        return False
    if rules.dc == "ground":
        return acting[-1:] == ["shorts"]  # nothing may block DC between the short and the load
    return True


def dc_role(element: Element) -> Literal["passes", "blocks", "shorts", "feeds"]:
    """Tell what an element does to DC on the line."""
    if isinstance(element, Switched) and len(parts_in(element)) < len(element.positions):
        return "passes"  # it is open or shorted in some state, so it cannot be relied on
    if element.connection != "shunt":
        return "blocks" if element.kind == "C" else "passes"
    if element.kind == "feed":
        return "feeds"
    conducts = {member.kind for member in members_of(element)} <= {"L", "R", "shorted stub"}
    return "shorts" if conducts else "passes"


def _has_crowded_junction(shape: Shape) -> bool:
    """Tell whether over two stubs meet at one point. A junction has room for one on each side of the line."""
    for is_cascaded_line, neighbours in groupby(shape, lambda kind: kind is LINE):
        if is_cascaded_line:
            continue
        stub_count = sum(kind.is_line for kind in neighbours)
        if stub_count > 2:
            return True
    return False
