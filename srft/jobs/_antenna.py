"""What `multiport` and `tunable` have in common: from their arguments to the design of an antenna's networks."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from srft._arrays import whole_number
from srft._errors import ConstraintError, InputError
from srft.io._quantities import parse_number
from srft.jobs.results._antenna import AntennaDesign
from srft.jobs.results._result import sheet_of
from srft.present._broken_limits import unmet_goals
from srft.present.sentences._idle_options import idle_option_remarks
from srft.request._antenna import AntennaSetting
from srft.request._antenna_reading import ValuesByPort, options_by_port, read_antenna
from srft.request._bands import Bands, StopBands
from srft.request._request import AntennaRequest
from srft.request._switches import Switching
from srft.request._terminations import OnePort
from srft.request.options._options import refused_options
from srft.request.options._reading import read_rules
from srft.request.options._rules import Rules
from srft.search._workers import worker_pool
from srft.search.antenna._search import AntennaTask, search_antenna

BandsByPort = Mapping[int, Bands] | Bands
StopBandsByPort = Mapping[int, StopBands] | StopBands
TerminationsByPort = Mapping[int, OnePort] | Sequence[str]


class PortArguments(NamedTuple):
    """The keywords that `multiport` and `tunable` share, as the user gave them: what lies at the antenna's ports."""

    tune: int | Sequence[int]
    terminate: TerminationsByPort
    min_isolation_db: float | None
    source: OnePort
    stop_band: StopBandsByPort


class SwitchArguments(NamedTuple):
    """The keywords of `tunable` that say what is switched, as the user gave them. The defaults switch nothing."""

    switched: int | None = 0
    switch: str | None = None
    tunable_capacitor: str | None = None


def design_antenna(
    antenna: OnePort | Sequence[OnePort],
    states: Sequence[ValuesByPort],
    elements: int | None,
    ports: PortArguments,
    switches: SwitchArguments,
    options: Mapping[str, Any],
    *,
    command: str,
    workers: int | None,
    progress: bool,
) -> AntennaDesign:
    """Design the ladders at an antenna's ports, or raise `ConstraintError` if they miss a goal.

    `states` has an entry for each setting of the switches, and so only one for `multiport`. An entry lists that
    state's bands as (port, bands) pairs. `command` is the user's call as Python source.
    """
    switching = Switching.read(switches.switched, switches.switch, switches.tunable_capacitor)
    rules = _shared_rules(elements, options)
    setting = _read_setting(antenna, states, ports, rules)

    options = {**options, "parts": rules.parts}  # so that the library is read only once
    has_states = len(states) > 1
    port_rules = []
    for port_options in options_by_port(setting.ends, options):
        most_parts = None if port_options["topology"] else elements  # a topology counts its own parts
        port_rules.append(read_rules(most_parts, port_options, may_switch=has_states))
    switched_count = _switched_count(switching.count, port_rules, setting)
    switching = switching._replace(count=switched_count if has_states else 0)

    with worker_pool(workers, progress) as pool:
        findings = search_antenna(AntennaTask(setting, port_rules, switching), pool)

    request = AntennaRequest(setting, elements=rules.elements).with_options({**options, **switches._asdict()})
    all_elements = findings.best.elements
    stock_remarks = findings.stock.notes_on([all_elements]) if findings.stock else []
    design = AntennaDesign(
        all_elements,
        request,
        findings.runners_up,
        continuous_gain_db=findings.continuous.worst_gain_db if rules.values and not rules.parts else None,
        _remarks=(*stock_remarks, *idle_option_remarks(request, all_elements, request.options)),
        _command=command,
    )
    unmet = unmet_goals(sheet_of(design))
    if unmet:
        raise ConstraintError(
            f"The request cannot be met. At best, {'; '.join(unmet)}. Allow more parts, or ask for less.", design
        )
    return design


def _shared_rules(elements: int | None, options: Mapping[str, Any]) -> Rules:
    """Read the options that hold at all the ports."""
    refused = sorted(refused_options("antenna", options))
    if refused:
        raise InputError(f"The ladders at an antenna's ports take no {refused[0]}. Drop that option, or use match.")
    if options.get("topology"):
        # Each port checks its own topology later. Until then, the options of both parts and lines must pass.
        options = {**options, "topology": None, "technology": "mixed"}
    return read_rules(elements, options)


def _read_setting(
    antenna: OnePort | Sequence[OnePort], states: Sequence[ValuesByPort], ports: PortArguments, rules: Rules
) -> AntennaSetting:
    """Read and check the antenna's data, its bands, and what lies at each of its ports."""
    min_isolation_db = ports.min_isolation_db
    if min_isolation_db is not None:
        min_isolation_db = parse_number(min_isolation_db, "The least isolation in dB", 0.01, 200, "dB")
    setting = read_antenna(
        antenna, states, ports.tune, ports.terminate, ports.source, ports.stop_band, min_isolation_db, rules
    )
    if rules.blocks_dc and any(band.low == 0 for band in setting.bands):
        raise InputError("A band starts at DC, which the network is asked not to pass. Raise its lower edge.")
    return setting


def _switched_count(asked: int | None, port_rules: Sequence[Rules], setting: AntennaSetting) -> int:
    """Return the most parts that may be switched: as asked, or else as many as the topologies mark, or else one."""
    if asked is None:
        marked_count = sum(place.is_switched for rules in port_rules for place in rules.places)
        switched_count = max(marked_count, 1)
    else:
        switched_count = whole_number(asked, "switched", 0, 10**6)

    part_count = 0
    for rules, end in zip(port_rules, setting.ends, strict=True):
        if isinstance(end, str):  # "feed" or "tune"; a terminated port has no ladder
            part_count += rules.elements
    if switched_count > part_count:
        raise InputError(
            f"There are {switched_count} switched parts, but only {part_count} parts in all. Switch fewer, or allow "
            "more elements."
        )
    return switched_count
