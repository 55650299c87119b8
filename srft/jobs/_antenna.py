"""What `multiport` and `tunable` have in common: from a request for an antenna to its design."""

from collections.abc import Mapping, Sequence
from typing import Any

from srft._arrays import whole_number
from srft._errors import ConstraintError, InputError
from srft.io._quantities import parse_number
from srft.jobs.results._antenna import AntennaDesign
from srft.jobs.results._result import sheet_of
from srft.present._broken_limits import unmet_goals
from srft.present.sentences._idle_options import idle_option_remarks
from srft.request._antenna_reading import Named, options_by_port, read_antenna
from srft.request._request import AntennaRequest
from srft.request._switches import Switching
from srft.request.options._options import FOR_ONE_PORT
from srft.request.options._reading import read_rules
from srft.search._workers import worker_pool
from srft.search.antenna._search import AntennaTask, search_antenna


def design_antenna(
    antenna: Any,
    states: Sequence[Named],
    elements: int | None,
    hardware: Mapping[str, Any],
    ends: Mapping[str, Any],
    options: Mapping[str, Any],
    command: str,
    workers: int | None,
    progress: bool,
) -> AntennaDesign:
    """Design an antenna's networks. `hardware` are the arguments on what is switched, and `ends` those on its ports."""
    switching = Switching.read(*(hardware.get(name) for name in ("switched", "switch", "tunable_capacitor")))
    for name in sorted(name for name in FOR_ONE_PORT if options.get(name)):
        raise InputError(f"The ladders at an antenna's ports take no {name}. Drop that option, or use match.")
    any_places = (
        {"topology": None, "technology": "mixed"} if options.get("topology") else {}
    )  # each port checks its own
    rules, least_db = read_rules(elements, {**options, **any_places}), ends["min_isolation_db"]
    least_db = None if least_db is None else parse_number(least_db, "The least isolation in dB", 0.01, 200, "dB")
    setting = read_antenna(
        antenna, states, ends["tune"], ends["terminate"], ends["source"], ends["stop_band"], least_db, rules
    )
    if rules.blocks_dc and any(band.low == 0 for band in setting.bands):
        raise InputError("A band starts at DC, which the network is asked not to pass. Raise its lower edge.")
    options = {**options, "parts": rules.parts}
    each_rules = [
        read_rules(None if keywords["topology"] else elements, keywords, may_switch=len(states) > 1)
        for keywords in options_by_port(setting.ends, options)
    ]
    places = sum(own.elements for own, end in zip(each_rules, setting.ends, strict=True) if isinstance(end, str))
    marked = sum(place.is_switched for own in each_rules for place in own.places)
    count = max(marked, 1) if switching.count is None else whole_number(switching.count, "switched", 0, 10**6)
    if count > places:
        raise InputError(
            f"There are {count} switched parts, but only {places} parts in all. Switch fewer, or allow more elements."
        )
    with worker_pool(workers, progress) as pool:
        found = search_antenna(
            AntennaTask(setting, each_rules, switching._replace(count=count * (len(states) > 1))), pool
        )
    request = AntennaRequest(setting, elements=rules.elements).with_options({**options, **hardware})
    ladder = found.best.elements
    stock_remarks = found.stock.notes_on([ladder]) if found.stock else []
    design = AntennaDesign(
        ladder,
        request,
        found.runners_up,
        continuous_gain_db=found.continuous.worst_gain_db if rules.values and not rules.parts else None,
        _remarks=(*stock_remarks, *idle_option_remarks(request, ladder, request.options)),
        _command=command,
    )
    unmet = unmet_goals(sheet_of(design))
    if unmet:
        raise ConstraintError(
            f"The request cannot be met. At best, {'; '.join(unmet)}. Allow more parts, or ask for less.", design
        )
    return design
