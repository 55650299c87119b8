"""What is asked for around each device of an amplifier."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from srft._errors import InputError
from srft.circuit.elements._arm import Bounds
from srft.io._quantities import parse_level, parse_span
from srft.request.options._options import ANY_VALUE
from srft.request.options._reading import read_rules, with_feeds
from srft.request.options._rules import Rules

_Read = TypeVar("_Read")
_UNITS = {"R": "Ω", "L": "H", "C": "F"}
_NOTHING = ("none", "no", "off", "")

PerDevice = str | float | bool | None | Sequence[str | float | bool | None]


class Embedding(NamedTuple):
    degeneration: Bounds | None = None  # henry
    feedback: Mapping[str, Bounds] | None = None  # by kind, the ranges that were given
    current: float | None = None


def read_embeddings(devices: int, degeneration: PerDevice, feedback: PerDevice, current: PerDevice) -> list[Embedding]:
    currents = _for_each(devices, current, "bias_current", lambda own: parse_level(own, "A", "the bias current"))
    if any(currents) and not all(currents):
        raise InputError("Give the bias_current of every device, or of none.")
    return list(
        map(
            Embedding,
            _for_each(devices, degeneration, "degeneration", _degeneration),
            _for_each(devices, feedback, "feedback", _feedback),
            currents,
        )
    )


def options_by_network(devices: int, options: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Give each network its options, from input to output. Notches go into the output network alone."""
    given = options.get("topology")
    if given is None:
        topologies: list[Any] = [None] * (devices + 1)
    else:
        topologies = given.split("|") if isinstance(given, str) else list(given)
    if len(topologies) != devices + 1:
        raise InputError(
            f"Give a topology for each of the {devices + 1} networks, as a list or parted by |, like "
            "'series C, shunt L | auto'."
        )
    each_network = []
    for position, places in enumerate(topologies):
        is_free = _is_auto(places) or not str(places or "").strip()
        notch = options.get("notch") if position == devices else None
        each_network.append({**options, "topology": None if is_free else places, "notch": notch})
    return each_network


def rules_for_each_network(devices: int, elements: int | None, options: Mapping[str, Any]) -> list[Rules]:
    """Read and check the rules of each network, from input to output."""
    each_network = []
    for position, keywords in enumerate(options_by_network(devices, options)):
        rules = read_rules(None if keywords["topology"] else elements, keywords)
        each_network.append(with_feeds(rules, position > 0, position < devices))
    return each_network


def _for_each(devices: int, given: PerDevice, name: str, read: Callable[[Any], _Read]) -> list[_Read | None]:
    each = list(given) if isinstance(given, list | tuple) else [given]
    if len(each) not in (1, devices):
        raise InputError(f"Give one {name} for all the devices, or one for each of the {devices}, not {len(each)}.")
    is_given = [own is not None and own is not False and str(own).strip().lower() not in _NOTHING for own in each]
    return [read(own) if there else None for own, there in zip(each, is_given, strict=True)] * (devices // len(each))


def _is_auto(given: object) -> bool:
    return given is True or str(given).strip().lower() == "auto"


def _degeneration(given: Any) -> Bounds:
    return (
        ANY_VALUE
        if _is_auto(given)
        else parse_span(given if isinstance(given, str) else (given, given), "H", "the degeneration")
    )


def _feedback(given: Any) -> dict[str, Bounds]:
    """Like 470ohm or 200-800ohm,2nH,100pF."""
    if not isinstance(given, str | bool):
        return {"R": parse_span((given, given), "Ω", "the feedback")}
    ranges = {}
    for term in [] if _is_auto(given) else str(given).split(","):
        value = re.sub(r"(?i)^\s*[RLC]\s*=?\s*", "", term).strip()
        if (kind := {"h": "L", "f": "C"}.get(value[-1:].lower(), "R")) in ranges:
            raise InputError(f"The feedback {given!r} has two values of one kind. Write it like 470ohm,2nH,100pF.")
        ranges[kind] = parse_span(value, _UNITS[kind], "the feedback")
    return ranges
