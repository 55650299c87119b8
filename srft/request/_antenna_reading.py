"""From what a user says of an antenna's ports and states to a checked `AntennaSetting`.

A feed is a port that a radio drives, and a state is one position of the switches. Users count ports from 1, and so does
`ValuesByPort`; a `Demand` and the setting count them from 0.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import skrf

from srft._arrays import whole_number
from srft._errors import InputError, warn
from srft.circuit._n_port import NPort
from srft.circuit._termination import Termination, scattering_at_50_ohm
from srft.circuit._units import engineering
from srft.io._origin import input_files
from srft.io._read import read_blocks
from srft.request._antenna import AntennaSetting, Demand, PortEnd
from srft.request._antenna_ends import read_port_ends
from srft.request._bands import Band, Bands, StopBand, check_notches, parse_bands, parse_stop_bands
from srft.request._efficiency import Efficiency, read_given, with_table
from srft.request._one_or_many import as_list
from srft.request._setting import MOST_STATES, Drive
from srft.request._sweep_checks import warn_of_jump, warn_of_sparse_data
from srft.request._terminations import (
    CALIBRATION_NOISE,
    OnePort,
    check_coverage,
    is_file_name,
    on_one_line,
    short_file_name,
    termination,
)
from srft.request._total_efficiency import Mismatch, radiation_table, warn_of_one_total
from srft.request.options._rules import Rules

MOST_PORTS = 8
_HIGHEST_PORT_NUMBER = 999  # a number up to this is read as a port, even if no antenna has that many
_PORT_PREFIX = re.compile(r"\s*(?P<port>\d{1,3})\s*:(?P<value>.*)", re.S)
_PLUS_BETWEEN_BANDS = re.compile(r"(?<![=\d][eE=])(?<!=)\+")  # not the sign in 1e+9 or in offset=+1dB
_NOTICEABLY_ACTIVE = 1.001  # the largest singular value of S

ValuesByPort = list[tuple[int | None, Any]]
"""Values as they were given, each with the port that it is for, or with None if it names no port."""


class _FeedEfficiency(NamedTuple):
    """An efficiency as it was given for one feed, and the states in which it holds."""

    port: int
    states: Sequence[int]
    given: Efficiency


def by_port(given: object) -> ValuesByPort:
    """Pair each value with its port, from a dictionary, from text like "2:2.4-2.5GHz", or from a list of those."""
    if given is None:
        return []
    if isinstance(given, Mapping):
        return [(_port_of_key(key), value) for key, value in given.items()]
    if isinstance(given, str):
        match = _PORT_PREFIX.fullmatch(given)
        if match:
            return [(int(match["port"]), match["value"].strip())]
    # A list of other things, such as the two edges of a band, is a single value.
    if isinstance(given, list | tuple) and all(isinstance(entry, str | Mapping | Band | StopBand) for entry in given):
        return [pair for entry in given for pair in by_port(entry)]
    return [(None, given)]


def bands_of_a_state(given: object) -> ValuesByPort:
    """Pair the bands of one state with their ports. In text, the bands are joined by +."""
    return by_port(_PLUS_BETWEEN_BANDS.split(given) if isinstance(given, str) else given)


def options_by_port(ends: Sequence[PortEnd], options: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Give each port its options.

    A topology without a port is for every feed. What is asked for DC or of notches holds at the feeds alone.
    """
    topologies = _topologies_by_port(options.get("topology"), ends)
    port_options = []
    for port, end in enumerate(ends, 1):
        if end == "feed":
            changes = {"topology": topologies.get(port, topologies.get(None))}
        else:
            changes = {"topology": topologies.get(port), "dc": None, "notch": None, "response": None}
        port_options.append({**options, **changes})
    return port_options


def read_antenna(
    antenna: object,
    states: Sequence[ValuesByPort],
    tune: object,
    terminate: object,
    source: OnePort,
    stop_band: object,
    min_isolation_db: float | None,
    rules: Rules,
) -> AntennaSetting:
    """Read and check the arguments of `multiport` or `tunable`. `states` holds the bands of each state."""
    state_bands = _read_state_bands(states)
    all_bands = [band for bands in state_bands for _, band in bands]
    antennas = read_antennas(antenna, all_bands, len(states))

    fed_ports = {port for bands in state_bands for port, _ in bands}
    tuned_ports = _read_tuned_ports(tune)
    terminations = by_port(terminate)
    ends = read_port_ends(antennas[0], fed_ports, tuned_ports, terminations, all_bands)
    feeds = [port for port, end in enumerate(ends) if end == "feed"]

    passband_demands = _passband_demands(state_bands, feeds, rules.vswr_ceiling)
    demands = (*passband_demands, *_stop_band_demands(passband_demands, by_port(stop_band), feeds))
    check_notches(rules.notches, all_bands)
    if min_isolation_db is not None and len(feeds) < 2:
        raise InputError("There is one feed, and so no isolation to ask for. Drop min_isolation_db.")

    library_files = rules.parts.files if rules.parts else ()
    setting = AntennaSetting(
        antennas,
        ends,
        demands,
        source=termination(source, "source", [demand.band for demand in demands]),
        min_isolation_db=min_isolation_db,
        drive=Drive.asked_by(rules),
        files=input_files(source, *as_list(antenna), *(given for _, given in terminations), *library_files),
    )
    check_antennas(setting)
    return with_efficiencies(setting, rules.efficiency)


def read_antennas(given: object, bands: Sequence[Band], states: int) -> tuple[NPort, ...]:
    """Read the antenna's data: one set for all the `states`, or one for each."""
    antennas = tuple(antenna for entry in as_list(given) for antenna in _read_n_ports(entry, bands))
    if len(antennas) not in (1, states):
        advice = f"Give one, or one for each of the {states} states." if states > 1 else "Give one."
        raise InputError(f"There are {len(antennas)} sets of data for the antenna. {advice}")
    port_counts = {antenna.ports for antenna in antennas}
    if len(port_counts) > 1 or antennas[0].ports > MOST_PORTS:
        counts = " and ".join(sorted(map(str, port_counts)))
        raise InputError(f"The antenna has {counts} ports. It may have up to {MOST_PORTS}, and as many in every state.")
    return antennas


def check_antennas(setting: AntennaSetting) -> None:
    """Refuse data that do not cover a band or are active in it, and warn of data that are doubtful there."""
    for port, state, band in setting.demands:
        antenna = setting.antenna(state)
        check_coverage(antenna.frequency, f"the antenna {antenna.name}", band.low, band.high)
        _check_passive(antenna, band)
        reflection = antenna.s[:, port, port]
        has_jump = warn_of_jump(antenna.frequency, reflection, f"S{port + 1}{port + 1} of {antenna.name}", band)
        if isinstance(band, Band) and not has_jump:
            feed = Termination(f"{antenna.name}, port {port + 1},", antenna.frequency, reflection)
            warn_of_sparse_data(feed, "antenna", band)


def with_efficiencies(setting: AntennaSetting, given: object) -> AntennaSetting:
    """Give each feed its radiation efficiency, from one efficiency for all, one for each state or one for each feed."""
    if given is None:
        return setting
    empty_holder = Termination.constant(1.0)  # the setting keeps each table in a termination, which can interpolate it
    holders = [[empty_holder] * len(setting.ends) for _ in range(setting.state_count)]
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
            holders[state][port] = with_table(empty_holder, table, bands)
        files += efficiency.files
    return replace(setting, efficiencies=tuple(map(tuple, holders)), files=files)


def _port_of_key(key: Any) -> int:
    """Read a dictionary's key, which is text if the dictionary has been through JSON."""
    number = int(key) if str(key).isdigit() else key
    return whole_number(number, "A port", 1, _HIGHEST_PORT_NUMBER)


def _read_tuned_ports(tune: object) -> list[int]:
    if tune is None:
        return []
    return [whole_number(port, "A port under tune", 1, _HIGHEST_PORT_NUMBER) for port in as_list(tune)]


def _topologies_by_port(given: object, ends: Sequence[PortEnd]) -> dict[int | None, Any]:
    """Split the option `topology` by port. The key None holds the topology that names no port."""
    named: ValuesByPort
    if isinstance(given, str):
        named = by_port(given.split("|"))
    elif isinstance(given, Mapping):
        named = by_port(given)
    else:
        named = [(None, given)]
    for port, _ in named:
        if port is not None and (port > len(ends) or isinstance(ends[port - 1], Termination)):
            raise InputError(f"A topology is given for port {port}, which is neither a feed nor tuned.")
    topologies = dict(named)
    if len(topologies) < len(named):
        raise InputError("Give each port one topology, like '1: shunt, series | 2: shunt'.")
    return topologies


def _read_state_bands(states: Sequence[ValuesByPort]) -> list[list[tuple[int | None, Band]]]:
    """Read the passbands of each state, each with the port that it is for. Every state must have one."""
    state_bands = []
    for state in states:
        state_bands.append([(port, band) for port, given in state for band in _read_port_bands(port, given)])
    for number, bands in enumerate(state_bands, 1):
        if not bands:
            subject = f"State {number} has" if len(states) > 1 else "There is"
            raise InputError(f"{subject} no band; give one, like 1:2.4-2.5GHz.")
    return state_bands


def _read_port_bands(port: int | None, given: Bands | None) -> tuple[Band, ...]:
    if given is None or (isinstance(given, str | list | tuple) and not given):
        if port:
            raise InputError(f"The feed at port {port} has no band. Give it one, or tune or terminate that port.")
        raise InputError("A band is empty; write it like 2.4-2.5GHz.")
    return parse_bands(given)


def _passband_demands(
    state_bands: Sequence[Sequence[tuple[int | None, Band]]], feeds: Sequence[int], vswr_ceiling: float | None
) -> list[Demand]:
    """Make a demand of each passband. One that names no port is for the only feed."""
    demands = []
    for state, bands in enumerate(state_bands):
        for port, band in bands:
            feed = feeds[0] if port is None else port - 1
            demands.append(Demand(feed, state, replace(band, max_vswr=band.max_vswr or vswr_ceiling)))
    return demands


def _stop_band_demands(
    passband_demands: Sequence[Demand], stop_bands: ValuesByPort, feeds: Sequence[int]
) -> Iterator[Demand]:
    """Ask for each stop band in every state in which its feed is in use. One that names no port is for every feed."""
    passbands: dict[tuple[int, int], list[Band]] = {}
    for feed, state, band in passband_demands:
        assert isinstance(band, Band)
        passbands.setdefault((feed, state), []).append(band)

    for port, given in stop_bands:
        if port is not None and port - 1 not in feeds:
            raise InputError(f"A stop band is given for port {port}, which is no feed.")
        for (feed, state), bands in passbands.items():
            if port is None or port - 1 == feed:
                for stop_band in parse_stop_bands(given, bands):
                    yield Demand(feed, state, stop_band)


def _read_n_ports(given: Any, bands: Sequence[Band]) -> list[NPort]:
    """Read a file, a Network, or anything that can be a load. Each block of a file is the antenna in one state."""
    if isinstance(given, NPort):
        return [given]
    if is_file_name(given):
        networks = read_blocks(given, MOST_STATES)
        if len(networks) == 1:
            return [_as_n_port(networks[0], short_file_name(given))]
        return [_as_n_port(network, network.name) for network in networks]
    if isinstance(given, skrf.Network):
        return [_as_n_port(given, on_one_line(given.name or "antenna"))]

    load = termination(given, "antenna", bands)
    frequency = load.frequency
    if load.is_constant:  # an n-port needs a sweep, so it gets one that reaches far beyond the bands
        frequency = np.array([0, 10 * max(band.high for band in bands)])
    return [NPort(load.name, frequency, load.at(frequency)[:, None, None])]


def _as_n_port(network: skrf.Network, name: str) -> NPort:
    frequency, s = scattering_at_50_ohm(network, f"the antenna {name}")
    return NPort(name, frequency, s)


def _check_passive(antenna: NPort, band: Band | StopBand) -> None:
    """Refuse an antenna that gives back more power than it gets in the band, and warn if it is only a little more."""
    first_row = max(int(antenna.frequency.searchsorted(band.low, "right")) - 1, 0)
    last_row = antenna.frequency.searchsorted(band.high)
    rows = slice(first_row, last_row + 1)
    norms = np.linalg.svd(antenna.s[rows], compute_uv=False)[:, 0]
    worst_frequency = engineering(antenna.frequency[rows][norms.argmax()], "Hz")
    worst = f"at {worst_frequency} the largest singular value of S is {norms.max():.4f}"
    if norms.max() > CALIBRATION_NOISE:
        raise InputError(
            f"The antenna {antenna.name} is active in the band {band}: {worst}, and may be 1 at most. Check the "
            "calibration, or choose another band."
        )
    if norms.max() > _NOTICEABLY_ACTIVE and isinstance(band, Band):
        warn(
            f"The antenna {antenna.name} is a little active: {worst}. It is taken as just under 1, so the "
            "gain there is a guess."
        )


def _efficiencies_by_feed(setting: AntennaSetting, given: object) -> list[_FeedEfficiency]:
    """Share out the option `efficiency` among the feeds and the states."""
    named: ValuesByPort = []
    for entry in as_list(given):
        if isinstance(entry, Mapping) and not _has_ports_as_keys(entry):
            named.append((None, entry))
        else:
            named += by_port(entry)
    ports = [port for port, _ in named]
    efficiencies = [efficiency for _, efficiency in named]
    states = range(setting.state_count)
    feed_numbers = [feed + 1 for feed in setting.feeds]

    if ports == [None]:  # one for all
        return [_FeedEfficiency(feed, states, efficiencies[0]) for feed in setting.feeds]
    if ports == [None] * len(states):  # one for each state
        return [_FeedEfficiency(feed, [state], efficiencies[state]) for feed in setting.feeds for state in states]
    if Counter(ports) == Counter(feed_numbers):  # one for each feed
        return [_FeedEfficiency(feed, states, dict(named)[feed + 1]) for feed in setting.feeds]
    numbers = ", ".join(map(str, feed_numbers))
    raise InputError(f"Give one efficiency, one for each state, or one for each feed ({numbers}) like 1:60%.")


def _has_ports_as_keys(given: Mapping[Any, object]) -> bool:
    """Tell a dictionary by port, whose keys are small whole numbers, from an efficiency's table by frequency."""
    return all(str(key).isdigit() and int(key) <= _HIGHEST_PORT_NUMBER for key in given)
