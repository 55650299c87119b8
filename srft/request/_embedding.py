"""What is asked for around each device of an amplifier, and of each network before, between and after the devices."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from srft._errors import InputError
from srft.circuit._units import UNITS
from srft.circuit.elements._arm import Bounds
from srft.circuit.parts._board import Board
from srft.io._quantities import parse_level, parse_span
from srft.request._one_or_many import as_list
from srft.request.options._options import ANY_VALUE
from srft.request.options._reading import read_rules, with_feeds
from srft.request.options._rules import Rules

PerDevice = str | float | bool | None | Sequence[str | float | bool | None]
"""An argument with one value for all the devices, or a list with one for each."""

VIAS_PER_DEVICE = 4  # two at each of a transistor's two common leads

_Value = TypeVar("_Value")
_IDEAL_GROUND = (0.0, 0.0)  # a degeneration of zero, for data that were measured with the vias in place
_ZERO_HENRIES = re.compile(r"(0+\.?|0*\.0+)\s*[pnuµ]?H?", re.IGNORECASE)
_WORDS_FOR_NONE = ("none", "no", "off", "")
_KIND_OF_UNIT = {"h": "L", "f": "C"}  # anything else is a resistance


class Embedding(NamedTuple):
    """The parts that may be put around one device, and its bias current. What is None is not asked for."""

    degeneration: Bounds | None = None  # the inductance from the common terminal to ground
    feedback: Mapping[str, Bounds] | None = None  # from output to input: the ranges given for "R", "L" and "C"
    current: float | None = None

    @property
    def is_degenerated(self) -> bool:
        return self.degeneration not in (None, _IDEAL_GROUND)

    def via_on(self, board: Board) -> float:
        """Return the device's `via` on a board. A degeneration, even one of zero, takes its place."""
        return common_via_inductance(board) if self.degeneration is None else 0.0


def common_via_inductance(board: Board) -> float:
    """Return the inductance of the vias under a device's common terminal, which are in parallel and not coupled."""
    return board.via / VIAS_PER_DEVICE


def read_embeddings(devices: int, degeneration: PerDevice, feedback: PerDevice, current: PerDevice) -> list[Embedding]:
    """Read the arguments `degeneration`, `feedback` and `bias_current` into an `Embedding` for each device."""
    currents = _read_per_device(devices, current, "bias_current", _read_current)
    if any(currents) and not all(currents):
        raise InputError("Give the bias_current of every device, or of none.")
    degenerations = _read_per_device(devices, degeneration, "degeneration", _read_degeneration)
    feedbacks = _read_per_device(devices, feedback, "feedback", _read_feedback)
    return [Embedding(*asked) for asked in zip(degenerations, feedbacks, currents, strict=True)]


def options_by_network(devices: int, options: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Give each network its options, from input to output. Notches go into the output network alone."""
    given = options.get("topology")
    topologies: list[Any]
    if given is None:
        topologies = [None] * (devices + 1)
    elif isinstance(given, str):
        topologies = given.split("|")
    else:
        topologies = list(given)
    if len(topologies) != devices + 1:
        raise InputError(
            f"Give a topology for each of the {devices + 1} networks, as a list or parted by |, like "
            "'series C, shunt L | auto'."
        )
    network_options = []
    for position, topology in enumerate(topologies):
        is_left_to_search = _is_auto(topology) or not str(topology or "").strip()
        notch = options.get("notch") if position == devices else None
        network_options.append({**options, "topology": None if is_left_to_search else topology, "notch": notch})
    return network_options


def rules_for_each_network(devices: int, elements: int | None, options: Mapping[str, Any]) -> list[Rules]:
    """Read and check the rules of each network, from input to output."""
    network_rules = []
    for position, keywords in enumerate(options_by_network(devices, options)):
        rules = read_rules(None if keywords["topology"] else elements, keywords)
        network_rules.append(with_feeds(rules, source=position > 0, load=position < devices))
    return network_rules


def _read_per_device(
    devices: int, given: PerDevice, name: str, read: Callable[[str | float], _Value]
) -> list[_Value | None]:
    """Read the argument `name` into a value for each device, with None where it is switched off."""
    entries = as_list(given)
    if len(entries) not in (1, devices):
        raise InputError(f"Give one {name} for all the devices, or one for each of the {devices}, not {len(entries)}.")
    values = [None if _is_off(entry) else read(entry) for entry in entries]
    return values * devices if len(values) == 1 else values


def _is_off(given: object) -> bool:
    return given is None or given is False or str(given).strip().lower() in _WORDS_FOR_NONE


def _is_auto(given: object) -> bool:
    return given is True or str(given).strip().lower() == "auto"


def _read_current(given: str | float) -> float:
    return parse_level(given, "A", "the bias current")


def _read_degeneration(given: str | float) -> Bounds:
    """Read "auto", an inductance, or a range like 0.1-1nH."""
    if _is_auto(given):
        return ANY_VALUE
    if _ZERO_HENRIES.fullmatch(str(given).strip()):
        return _IDEAL_GROUND
    return parse_span(given if isinstance(given, str) else (given, given), "H", "the degeneration")


def _read_feedback(given: str | float) -> dict[str, Bounds]:
    """Read "auto", a number of ohms, or text like 200-800ohm,2nH,100pF into a range for each kind that it names."""
    if _is_auto(given):
        return {}
    if not isinstance(given, str):
        return {"R": parse_span((given, given), "Ω", "the feedback")}
    ranges = {}
    for term in given.split(","):
        value = re.sub(r"(?i)^\s*[RLC]\s*=?\s*", "", term).strip()  # the unit tells the kind, so "L=" is dropped
        kind = _KIND_OF_UNIT.get(value[-1:].lower(), "R")
        if kind in ranges:
            raise InputError(f"The feedback {given!r} has two values of one kind. Write it like 470ohm,2nH,100pF.")
        ranges[kind] = parse_span(value, UNITS[kind], "the feedback")
    return ranges
