"""Put the networks of an amplifier or an antenna on other data, for `analyze`."""

import os
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import skrf

from srft._errors import InputError
from srft.circuit._netlist import amplifier_chain
from srft.io._origin import input_files
from srft.io._quantities import parse_impedance
from srft.io._read import read_network
from srft.jobs.results._amplifier import Amplifier, amplifier_of
from srft.jobs.results._antenna import AntennaDesign, antenna_of
from srft.jobs.results._result import request_of
from srft.request._antenna_reading import check_antennas, read_antennas, with_efficiencies
from srft.request._carrying import NewEnds, dropped_stop_band_remarks
from srft.request._specification import Specification
from srft.request._stages import Stages, read_stages
from srft.request._terminations import OnePort, termination


def amplifier_with_other_data(amplifier: Amplifier, new: NewEnds) -> tuple[Amplifier, list[str]]:
    """Return an amplifier with other data, and remarks on the goals and stop bands that cannot come along.

    Among the data in `new.load`, two-ports are the new devices, and a one-port is the new load.
    """
    old = amplifier_of(amplifier)
    devices = []
    loads = []
    for data in _as_list(new.load):
        if _is_two_port(data):
            devices.append(data)
        else:
            loads.append(data)
    stage_count = len(old.devices)
    if len(devices) not in (0, 1, stage_count):
        raise InputError(
            f"Give one device for all the stages, or one for each of the {stage_count}, not {len(devices)}."
        )
    if len(devices) == 1:
        devices *= stage_count

    ends = old.ends.carried_to(loads or old.ends.loads, new.band, new.source, new.stop_band, None, None, ())
    stages = read_stages(devices or old.stages.devices, ends, old.stages.for_any_ends)
    remarks = dropped_stop_band_remarks(old.ends, ends, new)
    goals = _with_target_resampled(old.specification, old.stages, stages)
    if goals.max_nf_db is not None and not stages.knows_noise:
        goals = replace(goals, max_nf_db=None)
        remarks.append("These devices have no noise data in the bands, so the goal for the noise figure is left out.")

    # Each device keeps its vias, degeneration and feedback.
    embedded = [replace(device, data=data) for device, data in zip(old.devices, stages.devices, strict=True)]
    request = replace(request_of(amplifier), stages=stages, specification=goals)
    return Amplifier(amplifier_chain(embedded, old.ladders), request), remarks


def antenna_with_other_data(
    design: AntennaDesign, data: object, source: OnePort | None, efficiency: object
) -> AntennaDesign:
    """Return an antenna's networks with other antenna data, source or efficiency. What is None stays as it was."""
    old = antenna_of(design)
    setting = old.setting
    if data is not None:
        antennas = read_antennas(data, setting.bands, setting.state_count)
        if antennas[0].ports != len(setting.ends):
            raise InputError(
                f"The design is for {len(setting.ends)} ports, and {antennas[0].name} has {antennas[0].ports}."
            )
        setting = replace(setting, antennas=antennas)
        check_antennas(setting)
    if source is not None:
        bands = [demand.band for demand in setting.demands]
        setting = replace(setting, source=termination(source, "source", bands))
    setting = with_efficiencies(setting, efficiency)
    request = request_of(design).with_ends(setting).with_input_files(input_files(source, *_as_list(data)))
    return AntennaDesign(old.elements, request)


def _with_target_resampled(goals: Specification, old: Stages, new: Stages) -> Specification:
    """Interpolate the target gain, which has a value for each in-band frequency, onto those of the new data."""
    target_db = goals.target()
    if target_db is None:
        return goals
    old_frequency, first_indices = np.unique(old.points.passing.frequency, return_index=True)
    new_target_db = np.interp(new.points.passing.frequency, old_frequency, target_db[first_indices])
    return replace(goals, target_db=tuple(new_target_db.tolist()))


def _as_list(given: object) -> list[Any]:
    if given is None:
        return []
    return list(given) if isinstance(given, list | tuple) else [given]


def _is_two_port(data: object) -> bool:
    """Tell a device from a load. A file has to be read for that."""
    if isinstance(data, os.PathLike) or (isinstance(data, str) and parse_impedance(data) is None):
        with warnings.catch_warnings(action="ignore"):  # it is read again, and warns then
            data = read_network(Path(data))
    return isinstance(data, skrf.Network) and data.nports > 1
