"""Rebuild a result from its design file.

`read_design_file` parses the file and brings its record, the dictionary that the JSON holds, up to today's version.
This module turns that record into a `Design`, an `Amplifier` or an `AntennaDesign`. A missing key or a wrong type
needs no check here, since `read_design_file` reports it as damage to the file.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from srft._arrays import finite_number, real_vector, whole_number
from srft._errors import InputError
from srft.analysis._build_limits import value_limits
from srft.circuit._device import EmbeddedDevice
from srft.circuit._ladder import Ladder
from srft.circuit._netlist import amplifier_chain, port_chain
from srft.circuit.elements._element import Record, in_each_mode
from srft.io._files import PathLike
from srft.io._library_record import library_from
from srft.io._records import ladder_from, measured_from, vendor_from
from srft.jobs._signatures import short_signature
from srft.jobs.results._amplifier import Amplifier
from srft.jobs.results._antenna import AntennaDesign
from srft.jobs.results._design import Design
from srft.jobs.results._result import sheet_of
from srft.present.exports._bench_records import bench_history_from
from srft.present.exports._design_file import read_design_file
from srft.present.exports._setting_records import LadderReader, antenna_from, setting_from
from srft.request._antenna import AntennaSetting
from srft.request._request import OPTIONS_WITH_DATA, AmplifierRequest, AntennaRequest, MatchRequest
from srft.request._specification import Specification, check_noise_data
from srft.request._stages import Stages, read_stages
from srft.request.options._footprint import MOST_ELEMENTS
from srft.request.options._tolerance import Tolerance

AnyResult = Design | Amplifier | AntennaDesign


@short_signature
def read_design(path: PathLike | Record) -> AnyResult:
    """Open a saved design.

    A design file is JSON. Nothing in it is ever run, and no other file is read.

    Parameters
    ----------
    path : path or dict
        A file that `save` wrote, a report, which carries such a file, or the dictionary that such a file holds.

    Returns
    -------
    Design, Amplifier or AntennaDesign
        A result that equals the one that was saved.

    Raises
    ------
    InputError
        If the file is no design file, or is damaged.

    Examples
    --------
    >>> import pathlib, tempfile, srft
    >>> design = srft.match(200, "1GHz", elements=2)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "design.json")
    ...     design.save(path)
    ...     srft.read_design(path) == design
    True
    """
    return read_design_file(path, _result_from)


read_design.__module__ = "srft"  # a result's pickle names this function, and must not name a private module


def _result_from(record: Record) -> AnyResult:
    """Build the result of the record's kind, and add what all kinds have in common."""
    read_ladder = partial(ladder_from, vendor=vendor_from(record["parts"]))
    if record["kind"] not in _READER_BY_KIND:
        raise InputError(f"It holds a design of the unknown kind {record['kind']!r}.")
    result = _READER_BY_KIND[record["kind"]](record, read_ladder)

    sheet = sheet_of(result)
    request = sheet.request.with_input_files(tuple(map(Path, record.get("input_files", ()))))
    value_limits(sheet.ladder, request)  # reads every option, so that damage shows now and not later
    continuous_gain_db = record["continuous_gain_db"]
    if continuous_gain_db is not None:
        continuous_gain_db = finite_number(continuous_gain_db, "continuous_gain_db")
    return replace(
        result,
        _request=request,  # type: ignore[arg-type]
        continuous_gain_db=continuous_gain_db,
        _remarks=tuple(map(str, record["notes"])),
        _command=str(record["command"]),
        _occasion=str(record["occasion"]),
    )


def _match_from(record: Record, read_ladder: LadderReader) -> Design:
    soldered = record.get("soldered")  # what was on the board before a retuning
    if soldered is not None and len(soldered) != len(record["elements"]):
        raise InputError("What was soldered has other places than the design.")

    def read_if_present(elements: list[Record] | None) -> Ladder | None:
        return None if elements is None else read_ladder(elements)

    return Design(
        read_ladder(record["elements"]),
        MatchRequest(
            setting_from(record, read_ladder), **bench_history_from(record, read_ladder), **_request_fields(record)
        ),
        _runners_up=tuple(map(read_ladder, record["runners_up"])),
        _by_part_count=tuple(map(read_if_present, record["by_part_count"])),
        _soldered=read_if_present(soldered),
    )


def _amplifier_from(record: Record, read_ladder: LadderReader) -> Amplifier:
    devices = [measured_from(device) for device in record["devices"]]
    stages = read_stages(devices, setting_from(record, read_ladder))
    goals = _amplifier_goals(record["goals"], stages)
    stages = replace(stages, for_any_ends=goals.min_mu is not None)
    check_noise_data(stages, goals)

    request = AmplifierRequest(stages, goals, **_request_fields(record))
    elements = _amplifier_elements(record, stages, read_ladder)
    runners_up = tuple(_amplifier_elements(other, stages, read_ladder) for other in record.get("runners_up", []))
    return Amplifier(elements, request, runners_up)


def _amplifier_goals(record: Record, stages: Stages) -> Specification:
    """Read an amplifier's goals, and check that they fit its devices."""
    target_db = record["target_db"]
    if target_db is not None:
        target_db = tuple(real_vector(target_db, "The target").tolist())
    if target_db and len(target_db) != len(stages.points.passing):
        raise InputError("The target does not fit the devices.")
    goals = Specification(**record | {"target_db": target_db})
    if goals.bias_currents and len(goals.bias_currents) != len(stages.devices):
        raise InputError("The currents do not fit the devices.")
    return goals


def _amplifier_elements(record: Record, stages: Stages, read_ladder: LadderReader) -> Ladder:
    """Read an amplifier's networks and the parts around its devices, and join them in one row from input to output."""
    device_count = len(stages.devices)
    no_parts: list[list[Record]] = [[] for _ in range(device_count)]
    degenerations = list(map(read_ladder, record.get("degeneration", no_parts)))
    feedbacks = list(map(read_ladder, record.get("feedback", no_parts)))
    vias = record.get("device_vias", [0.0] * device_count)
    if not len(record["ladders"]) - 1 == len(degenerations) == len(feedbacks) == len(vias) == device_count:
        raise InputError("The networks do not fit the devices.")
    devices = list(map(EmbeddedDevice.of, stages.devices, degenerations, feedbacks, vias))
    return amplifier_chain(devices, list(map(read_ladder, record["ladders"])))


def _antenna_from(record: Record, read_ladder: LadderReader) -> AntennaDesign:
    setting = antenna_from(record)
    request = AntennaRequest(setting, **_request_fields(record))
    elements = _antenna_elements(record["ladders"], setting, read_ladder)
    runners_up = tuple(_antenna_elements(ladders, setting, read_ladder) for ladders in record["runners_up"])
    return AntennaDesign(elements, request, runners_up)


def _antenna_elements(ladders: list[list[Record]], setting: AntennaSetting, read_ladder: LadderReader) -> Ladder:
    """Read the ladder at each of an antenna's ports, and join them in one row."""
    elements = port_chain(list(map(read_ladder, ladders)))
    # A fixed element has one value, and a switched one has a value for each state.
    value_counts = {len(in_each_mode(element)) for element in elements}
    if len(ladders) != len(setting.ends) or not value_counts <= {1, setting.state_count}:
        raise InputError("The networks do not fit the ports or the states.")
    return elements


_READER_BY_KIND: dict[str, Callable[[Record, LadderReader], AnyResult]] = {
    "match": _match_from,
    "amplifier": _amplifier_from,
    "antenna": _antenna_from,
}


def _request_fields(record: Record) -> dict[str, Any]:
    """Read what the requests of all kinds have in common. An option that could name a file is never taken."""
    elements = record["most_elements"]
    tolerance = record["tolerance"]
    library = record["library"]
    options = {}
    for name, value in record["options"].items():
        if name not in OPTIONS_WITH_DATA and value is not None:
            options[name] = value
    return {
        "options": options,
        "elements": None if elements is None else whole_number(elements, "most_elements", 1, MOST_ELEMENTS),
        "tolerance": None if tolerance is None else Tolerance(**tolerance),
        "library": None if library is None else library_from(library),
    }
