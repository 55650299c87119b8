"""What is at each port of an antenna: a feed, a tuning ladder or a termination. Ports count from 1 here."""

from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np

from srft._errors import InputError
from srft.circuit._n_port import NPort
from srft.circuit._termination import Termination
from srft.io._quantities import parse_impedance
from srft.request._antenna import PortEnd
from srft.request._bands import Band
from srft.request._terminations import OnePort, termination

_REFLECTION_OF_WORD = {"open": 1.0, "short": -1.0}


def read_port_ends(
    antenna: NPort,
    fed: Collection[int | None],
    tuned: Sequence[int],
    terminated: Sequence[tuple[int | None, OnePort]],
    bands: Sequence[Band],
) -> tuple[PortEnd, ...]:
    """Give each port exactly one end, and return the ends in the order of the ports.

    `fed` are the ports that have bands. None among them stands for bands that name no port, which is allowed only
    where a single port can be the feed.
    """
    named_feeds = [port for port in fed if port is not None]
    named_ends: list[tuple[int, PortEnd]] = [(port, "feed") for port in named_feeds]
    named_ends += [(port, "tune") for port in tuned]
    for port, given in terminated:
        if port is None:
            raise InputError(f"Say which port is terminated in {given!r}, like {{3: 'open'}} or 3:50ohm.")
        named_ends.append((port, _read_termination(given, bands)))
    _check_port_numbers(antenna, [port for port, _ in named_ends])

    ends = dict(named_ends)
    ports = range(1, antenna.ports + 1)
    if None in fed:
        possible_feeds = named_feeds + [port for port in ports if port not in ends]
        if len(possible_feeds) != 1:
            raise InputError("Say which port each band is for, like {1: '2.4-2.5GHz'} or 1:2.4-2.5GHz.")
        ends[possible_feeds[0]] = "feed"
    for port in ports:
        if port not in ends:
            raise InputError(
                f"Port {port} of {antenna.name} has no band. Give it one, tune it (--tune {port}), or terminate it "
                f"as open, short or in ohms (--terminate {port}:open)."
            )
    return tuple(ends[port] for port in ports)


def _check_port_numbers(antenna: NPort, ports: Sequence[int]) -> None:
    """Refuse a port that the antenna does not have, or that is named twice."""
    for port, count in Counter(ports).items():
        if not 1 <= port <= antenna.ports:
            raise InputError(f"The antenna {antenna.name} has no port {port}; its ports are 1 to {antenna.ports}.")
        if count > 1:
            raise InputError(f"Port {port} is named twice. It is either a feed with bands, or tuned, or terminated.")


def _read_termination(given: OnePort, bands: Sequence[Band]) -> Termination:
    """Read "open", "short", or anything that can be a load. Unlike a load, it may be a pure reactance or zero."""
    if isinstance(given, int | float) and given == 0:
        given = "short"
    if isinstance(given, str):
        word = given.strip().lower()
        if word in _REFLECTION_OF_WORD:
            return Termination(word, np.empty(0), np.array([complex(_REFLECTION_OF_WORD[word])]))
    impedance = parse_impedance(given) if isinstance(given, str) else given
    if isinstance(impedance, complex) and impedance.real == 0 and np.isfinite(impedance.imag):
        return Termination.constant(impedance)
    return termination(given, "termination", bands)
