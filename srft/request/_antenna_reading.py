"""From what a user says of an antenna's ports and states to a checked `AntennaSetting`."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import skrf

from srft._arrays import whole_number
from srft._errors import InputError, warn
from srft.circuit._n_port import NPort
from srft.circuit._termination import Termination, scattering_at_50_ohm
from srft.circuit._units import engineering
from srft.io._origin import input_files
from srft.io._quantities import parse_impedance
from srft.io._read import read_blocks
from srft.request._antenna import AntennaSetting, Demand, PortEnd
from srft.request._bands import Band, StopBand, check_notches, parse_bands, parse_stop_bands
from srft.request._efficiency import read_given, with_table
from srft.request._setting import MOST_STATES, Drive
from srft.request._sweep_checks import warn_of_jump, warn_of_sparse_data
from srft.request._terminations import CALIBRATION_NOISE, check_coverage, termination
from srft.request._total_efficiency import Mismatch, radiation_table, warn_of_one_total
from srft.request.options._rules import Rules

MOST_PORTS = 8
_FOR_A_PORT = re.compile(r"\s*(\d{1,3})\s*:(.*)", re.S)
_PLUS = re.compile(r"(?<![=\d][eE=])(?<!=)\+")
_ENDS = {"open": 1.0, "short": -1.0}

Named = list[tuple[int | None, Any]]  # things for a port, counted from 1, or for none in particular


def by_port(given: Any) -> Named:
    """Of a dictionary, of text like "2:2.4-2.5GHz", or of a list of those."""
    if isinstance(given, Mapping):
        return [
            (whole_number(int(port) if str(port).isdigit() else port, "A port", 1, 999), own)
            for port, own in given.items()
        ]
    if isinstance(given, str) and (found := _FOR_A_PORT.fullmatch(given)):
        return [(int(found[1]), found[2].strip())]
    if isinstance(given, list | tuple) and all(isinstance(own, str | Mapping | Band | StopBand) for own in given):
        return [pair for own in given for pair in by_port(own)]
    return [] if given is None else [(None, given)]


def options_by_port(ends: Sequence[PortEnd], options: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Give each port its options.

    A topology without a port is for every feed. What is asked for DC or of notches holds at the feeds alone.
    """
    given = options.get("topology")
    if isinstance(given, str):
        named = by_port(given.split("|"))
    else:
        named = by_port(given) if isinstance(given, Mapping) else [(None, given)]
    for port, _ in named:
        if port is not None and (port > len(ends) or not isinstance(ends[port - 1], str)):
            raise InputError(f"A topology is given for port {port}, which is neither a feed nor tuned.")
    topologies = dict(named)
    if len(topologies) < len(named):
        raise InputError("Give each port one topology, like '1: shunt, series | 2: shunt'.")

    each_port = []
    for port, end in enumerate(ends, 1):
        if end == "feed":
            changes = {"topology": topologies.get(port, topologies.get(None))}
        else:
            changes = {"topology": topologies.get(port), "dc": None, "notch": None, "response": None}
        each_port.append({**options, **changes})
    return each_port


def bands_of_a_state(given: Any) -> Named:
    """As text, its bands are joined by +."""
    return by_port(_PLUS.split(given) if isinstance(given, str) else given)


def read_antenna(
    antenna: Any,
    states: Sequence[Named],
    tune: Any,
    terminate: Any,
    source: Any,
    stop_band: Any,
    min_isolation_db: float | None,
    rules: Rules,
) -> AntennaSetting:
    bands = [[(port, band) for port, given in state for band in _bands(port, given)] for state in states]
    for number, own in enumerate(bands, 1):
        if not own:
            raise InputError(
                f"{f'State {number} has' if len(bands) > 1 else 'There is'} no band; give one, like 1:2.4-2.5GHz."
            )
    every = [band for state in bands for _, band in state]
    antennas = read_antennas(antenna, every, len(states))
    ends = _ends(antennas[0], {port for state in bands for port, _ in state}, tune, terminate, every)
    feeds = [port for port, end in enumerate(ends) if end == "feed"]
    ceiling = rules.vswr_ceiling
    demands = [
        Demand(feeds[0] if port is None else port - 1, state, replace(band, max_vswr=band.max_vswr or ceiling))
        for state, own in enumerate(bands)
        for port, band in own
    ]
    demands += _stop_demands(demands, by_port(stop_band), feeds)
    check_notches(rules.notches, every)
    if min_isolation_db is not None and len(feeds) < 2:
        raise InputError("There is one feed, and so no isolation to ask for. Drop min_isolation_db.")
    setting = AntennaSetting(
        antennas,
        ends,
        tuple(demands),
        termination(source, "source", [own.band for own in demands]),
        (),
        min_isolation_db,
        Drive(rules.power, rules.max_voltage, rules.max_current) if rules.power else None,
        input_files(
            source,
            *_listed(antenna),
            *(own for _, own in by_port(terminate)),
            *(rules.parts.files if rules.parts else ()),
        ),
    )
    check_antennas(setting)
    return with_efficiencies(setting, rules.efficiency)


def read_antennas(given: Any, bands: Sequence[Band], states: int) -> tuple[NPort, ...]:
    antennas = tuple(own for one in _listed(given) for own in _n_ports(one, bands))
    if len(antennas) not in (1, states):
        raise InputError(
            f"There are {len(antennas)} sets of data for the antenna. Give one"
            + f", or one for each of the {states} states" * (states > 1)
            + "."
        )
    if len({own.ports for own in antennas}) > 1 or antennas[0].ports > MOST_PORTS:
        counts = " and ".join(sorted({str(own.ports) for own in antennas}))
        raise InputError(f"The antenna has {counts} ports. It may have up to {MOST_PORTS}, and as many in every state.")
    return antennas


def check_antennas(setting: AntennaSetting) -> None:
    for port, state, band in setting.demands:
        antenna = setting.antenna(state)
        check_coverage(antenna.frequency, f"the antenna {antenna.name}", band.low, band.high)
        first, last = antenna.frequency.searchsorted(band.low, "right"), antenna.frequency.searchsorted(band.high)
        rows = slice(max(int(first) - 1, 0), last + 1)
        sizes = np.linalg.svd(antenna.s[rows], compute_uv=False)[:, 0]
        worst = engineering(antenna.frequency[rows][sizes.argmax()], "Hz")
        where = f"at {worst} the largest singular value of S is {sizes.max():.4f}"
        if sizes.max() > CALIBRATION_NOISE:
            raise InputError(
                f"The antenna {antenna.name} is active in the band {band}: {where}, and may be 1 at most. Check the "
                "calibration, or choose another band."
            )
        if sizes.max() > 1.001 and isinstance(band, Band):
            warn(
                f"The antenna {antenna.name} is a little active: {where}. It is taken as just under 1, so the "
                "gain there is a guess."
            )
        own = Termination(f"{antenna.name}, port {port + 1},", antenna.frequency, antenna.s[:, port, port])
        if not warn_of_jump(
            own.frequency, own.reflection, f"S{port + 1}{port + 1} of {antenna.name}", band
        ) and isinstance(band, Band):
            warn_of_sparse_data(own, "antenna", band)


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, list | tuple) else [given]


def _bands(port: int | None, given: Any) -> tuple[Band, ...]:
    if given is None or (isinstance(given, str | list | tuple) and not given):
        raise InputError(
            f"The feed at port {port} has no band. Give it one, or tune or terminate that port."
            if port
            else "A band is empty; write it like 2.4-2.5GHz."
        )
    return parse_bands(given)


def _n_ports(given: Any, bands: Sequence[Band]) -> list[NPort]:
    """Each block of a file is a state."""
    if isinstance(given, NPort):
        return [given]
    if isinstance(given, os.PathLike) or (isinstance(given, str) and parse_impedance(given) is None):
        networks = read_blocks(given, MOST_STATES)
        names = [Path(given).name] if len(networks) == 1 else [own.name for own in networks]
    elif isinstance(given, skrf.Network):
        networks, names = [given], [" ".join(str(given.name or "antenna").split())]
    else:
        load, top = termination(given, "antenna", bands), max(band.high for band in bands)
        frequency = np.array([0, 10 * top]) if load.is_constant else load.frequency
        return [NPort(load.name, frequency, load.at(frequency)[:, None, None])]
    return [
        NPort(name, *scattering_at_50_ohm(own, f"the antenna {name}"))
        for name, own in zip(names, networks, strict=True)
    ]


def _ends(
    antenna: NPort, fed: set[int | None], tune: Any, terminate: Any, bands: Sequence[Band]
) -> tuple[PortEnd, ...]:
    tuned = [whole_number(port, "A port under tune", 1, 999) for port in (() if tune is None else _listed(tune))]
    named: list[tuple[Any, PortEnd]] = [(port, "feed") for port in fed if port is not None]
    named += [(port, "tune") for port in tuned]
    for port, given in by_port(terminate):
        if port is None:
            raise InputError(f"Say which port is terminated in {given!r}, like {{3: 'open'}} or 3:50ohm.")
        word = (
            given.strip().lower()
            if isinstance(given, str)
            else "short"
            if isinstance(given, int | float) and not given
            else ""
        )
        is_lossless = word in _ENDS
        named.append(
            (
                port,
                Termination(word, np.empty(0), np.array([_ENDS[word] + 0j]))
                if is_lossless
                else _terminated(given, bands),
            )
        )
    for port, count in Counter(port for port, _ in named).items():
        if not 1 <= port <= antenna.ports:
            raise InputError(f"The antenna {antenna.name} has no port {port}; its ports are 1 to {antenna.ports}.")
        if count > 1:
            raise InputError(f"Port {port} is named twice. It is either a feed with bands, or tuned, or terminated.")
    ends, left = dict(named), [port for port in range(1, antenna.ports + 1) if port not in dict(named)]
    if None in fed:
        if len(feeds := [port for port in fed if port] + left) != 1:
            raise InputError("Say which port each band is for, like {1: '2.4-2.5GHz'} or 1:2.4-2.5GHz.")
        ends[feeds[0]] = "feed"
    for port in (port for port in left if port not in ends):
        raise InputError(
            f"Port {port} of {antenna.name} has no band. Give it one, tune it (--tune {port}), or terminate it "
            f"as open, short or in ohms (--terminate {port}:open)."
        )
    return tuple(ends[port] for port in sorted(ends))


def _terminated(given: Any, bands: Sequence[Band]) -> Termination:
    """Unlike a load, it need take no power."""
    ohms = parse_impedance(given) if isinstance(given, str) else given
    if isinstance(ohms, complex) and ohms.real == 0 and np.isfinite(ohms.imag):
        return Termination.constant(ohms)
    return termination(given, "termination", bands)


def _stop_demands(demands: Sequence[Demand], stops: Named, feeds: Sequence[int]) -> Iterable[Demand]:
    """In every state in which their feed is in use."""
    for port, given in stops:
        if port is not None and port - 1 not in feeds:
            raise InputError(f"A stop band is given for port {port}, which is no feed.")
        for own, state in dict.fromkeys(one[:2] for one in demands if port in (None, one.port + 1)):
            bands: Any = [one.band for one in demands if one[:2] == (own, state)]
            yield from (Demand(own, state, stop) for stop in parse_stop_bands(given, bands))


def with_efficiencies(setting: AntennaSetting, given: Any) -> AntennaSetting:
    """Give each feed its radiation efficiency, from one efficiency for all, one for each state or one for each feed."""
    if given is None:
        return setting
    no_efficiency = Termination.constant(1.0)
    holders = [[no_efficiency] * len(setting.ends) for _ in range(setting.state_count)]
    files = setting.files
    for port, states, given_for_feed in _efficiencies_by_feed(setting, given):
        demands = [demand for demand in setting.demands if demand.port == port and demand.state in states]
        if not demands:
            continue
        bands = [demand.band for demand in demands]
        efficiency = read_given(given_for_feed, bands)
        mismatch = Mismatch.of_feed(setting.antenna(states[0]), port)
        table, was_total = radiation_table(efficiency, mismatch, [band for band in bands if isinstance(band, Band)])
        if was_total and len(states) > 1 and len(setting.antennas) > 1:
            warn_of_one_total(efficiency, mismatch)
        for state in {demand.state for demand in demands}:
            holders[state][port] = with_table(no_efficiency, table, bands)
        files += efficiency.files
    return replace(setting, efficiencies=tuple(map(tuple, holders)), files=files)


def _efficiencies_by_feed(setting: AntennaSetting, given: Any) -> list[tuple[int, Sequence[int], Any]]:
    """List each feed with an efficiency that is given for it, and the states in which that holds.

    A dictionary is by port if its keys are small whole numbers; any other is one efficiency.
    """
    named: Named = []
    for entry in _listed(given):
        if isinstance(entry, Mapping) and not all(str(key).isdigit() and int(key) < 1000 for key in entry):
            named.append((None, entry))
        else:
            named += by_port(entry)
    ports = [port for port, _ in named]
    states = range(setting.state_count)
    if ports == [None]:
        return [(feed, states, named[0][1]) for feed in setting.feeds]
    if ports == [None] * len(states):
        return [(feed, [state], named[state][1]) for feed in setting.feeds for state in states]
    feed_numbers = [feed + 1 for feed in setting.feeds]
    if Counter(ports) == Counter(feed_numbers):
        return [(feed, states, dict(named)[feed + 1]) for feed in setting.feeds]
    numbers = ", ".join(map(str, feed_numbers))
    raise InputError(f"Give one efficiency, one for each state, or one for each feed ({numbers}) like 1:60%.")
