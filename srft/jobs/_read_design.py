"""From a design file back to its result."""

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
from srft.jobs.results._amplifier import Amplifier
from srft.jobs.results._antenna import AntennaDesign
from srft.jobs.results._design import Design
from srft.jobs.results._result import request_of, sheet_of
from srft.present.exports._design_file import LadderReader, antenna_from, read_design_file, setting_from
from srft.request._request import OPTIONS_WITH_DATA, AmplifierRequest, AntennaRequest, MatchRequest
from srft.request._specification import Specification, check_noise_data
from srft.request._stages import read_stages
from srft.request.options._footprint import MOST_ELEMENTS
from srft.request.options._tolerance import Tolerance


def read_design(path: PathLike | Record) -> Design | Amplifier | AntennaDesign:
    """Open a file that `save` wrote, the one that a report carries, or the dictionary that such a file holds.

    It is JSON. Nothing in it is ever run, and no other file is read.
    """
    return read_design_file(path, _result_from)


read_design.__module__ = "srft"  # a result's pickle names this function, and must not name a private module


def _match_from(record: Record, ladder: LadderReader) -> Design:
    if record.get("soldered") is not None and len(record["soldered"]) != len(record["elements"]):
        raise InputError("What was soldered has other places than the design.")
    return Design(
        ladder(record["elements"]),
        MatchRequest(setting_from(record, ladder), **_request_fields(record)),
        tuple(map(ladder, record["runners_up"])),
        tuple(None if records is None else ladder(records) for records in record["by_part_count"]),
        None if record.get("soldered") is None else ladder(record["soldered"]),
    )


def _amplifier_from(record: Record, ladder: LadderReader) -> Amplifier:
    stages = read_stages([measured_from(device) for device in record["devices"]], setting_from(record, ladder))
    target = record["goals"]["target_db"]
    target = None if target is None else tuple(real_vector(target, "The target").tolist())
    if target and len(target) != len(stages.points.passing):
        raise InputError("The target does not fit the devices.")
    specification = Specification(**record["goals"] | {"target_db": target})
    if len(specification.bias_currents or stages.devices) != len(stages.devices):
        raise InputError("The currents do not fit the devices.")
    stages = replace(stages, for_any_ends=specification.min_mu is not None)
    check_noise_data(stages, specification)

    def chain(parts: Record) -> Ladder:
        below, across = (
            list(map(ladder, parts.get(key, [[]] * len(stages.devices)))) for key in ("degeneration", "feedback")
        )
        if not len(parts["ladders"]) - 1 == len(below) == len(across) == len(stages.devices):
            raise InputError("The networks do not fit the devices.")
        return amplifier_chain(
            list(map(EmbeddedDevice.of, stages.devices, below, across)), list(map(ladder, parts["ladders"]))
        )

    request = AmplifierRequest(stages, specification, **_request_fields(record))
    return Amplifier(chain(record), request, tuple(map(chain, record.get("runners_up", []))))


def _antenna_from(record: Record, ladder: LadderReader) -> AntennaDesign:
    setting = antenna_from(record)

    def chain(ladders: list[list[Record]]) -> Ladder:
        whole = port_chain(list(map(ladder, ladders)))
        if len(ladders) != len(setting.ends) or {len(in_each_mode(own)) for own in whole} - {1, setting.state_count}:
            raise InputError("The networks do not fit the ports or the states.")
        return whole

    request = AntennaRequest(setting, **_request_fields(record))
    return AntennaDesign(chain(record["ladders"]), request, tuple(map(chain, record["runners_up"])))


_READERS: dict[str, Callable[[Record, LadderReader], Design | Amplifier | AntennaDesign]] = {
    "match": _match_from,
    "amplifier": _amplifier_from,
    "antenna": _antenna_from,
}


def _result_from(record: Record) -> Design | Amplifier | AntennaDesign:
    ladder = partial(ladder_from, vendor=vendor_from(record["parts"]))
    if record["kind"] not in _READERS:
        raise InputError(f"It holds a design of the unknown kind {record['kind']!r}.")
    result: Any = _READERS[record["kind"]](record, ladder)
    request = request_of(result).with_input_files(tuple(map(Path, record.get("input_files", ()))))
    value_limits(sheet_of(result).ladder, request)  # reads every option, so that damage shows now and not later
    ideal = record["continuous_gain_db"]
    return replace(  # type: ignore[no-any-return]
        result,
        _request=request,
        continuous_gain_db=None if ideal is None else finite_number(ideal, "continuous_gain_db"),
        _remarks=tuple(map(str, record["notes"])),
        _command=str(record["command"]),
        _occasion=str(record["occasion"]),
    )


def _request_fields(record: Record) -> dict[str, Any]:
    """Read what the requests of all kinds have in common. An option that could name a file is never taken."""
    elements, tolerance, library = record["most_elements"], record["tolerance"], record["library"]
    options = record["options"].items()
    return {
        "options": {name: value for name, value in options if name not in OPTIONS_WITH_DATA and value is not None},
        "elements": None if elements is None else whole_number(elements, "most_elements", 1, MOST_ELEMENTS),
        "tolerance": None if tolerance is None else Tolerance(**tolerance),
        "library": None if library is None else library_from(library),
    }
