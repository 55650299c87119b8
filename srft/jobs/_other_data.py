"""An amplifier or an antenna's networks that exist, with other data."""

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
from srft.request._stages import read_stages
from srft.request._terminations import OnePort, termination


def with_other_data(amplifier: Amplifier, new: NewEnds) -> tuple[Amplifier, list[str]]:
    """Return an amplifier with other data, and remarks on them. Two-ports are devices, and a one-port is the load."""
    old, data = amplifier_of(amplifier), new.load
    given = [] if data is None else list(data) if isinstance(data, list | tuple) else [data]
    devices, loads = ([own for own in given if _is_two_port(own) == wanted] for wanted in (True, False))
    if len(devices) not in (0, 1, count := len(old.devices)):
        raise InputError(f"Give one device for all the stages, or one for each of the {count}, not {len(devices)}.")
    ends = old.ends.carried_to(loads or old.ends.loads, new.band, new.source, new.stop_band, None, None, ())
    stages = read_stages(
        devices * (count // len(devices)) if devices else old.stages.devices, ends, old.stages.for_any_ends
    )
    asked, remarks = old.specification, dropped_stop_band_remarks(old.ends, ends, new)
    if (target := asked.target()) is not None:
        known, first = np.unique(old.stages.points.passing.frequency, return_index=True)
        asked = replace(
            asked, target_db=tuple(np.interp(stages.points.passing.frequency, known, target[first]).tolist())
        )
    if asked.max_nf_db is not None and not stages.knows_noise:
        asked = replace(asked, max_nf_db=None)
        remarks.append("These devices have no noise data in the bands, so the goal for the noise figure is left out.")
    embedded = [replace(own, data=new) for own, new in zip(old.devices, stages.devices, strict=True)]
    request = replace(request_of(amplifier), stages=stages, specification=asked)
    return Amplifier(amplifier_chain(embedded, old.ladders), request), remarks


def with_other_antenna(design: AntennaDesign, data: Any, source: OnePort | None, efficiency: Any) -> AntennaDesign:
    """Return an antenna's networks on other data of the antenna, its source or its efficiency."""
    old = antenna_of(design)
    setting, given = old.setting, list(data) if isinstance(data, list | tuple) else [data]
    if data is not None:
        antennas = read_antennas(data, setting.bands, setting.state_count)
        if antennas[0].ports != len(setting.ends):
            raise InputError(
                f"The design is for {len(setting.ends)} ports, and {antennas[0].name} has {antennas[0].ports}."
            )
        check_antennas(setting := replace(setting, antennas=antennas))
    if source is not None:
        setting = replace(setting, source=termination(source, "source", [own.band for own in setting.demands]))
    setting = with_efficiencies(setting, efficiency)
    request = request_of(design).with_ends(setting).with_input_files(input_files(source, *given))
    return AntennaDesign(old.elements, request)


def _is_two_port(given: object) -> bool:
    if isinstance(given, os.PathLike) or (isinstance(given, str) and parse_impedance(given) is None):
        with warnings.catch_warnings(action="ignore"):  # it is read again
            given = read_network(Path(given))
    return isinstance(given, skrf.Network) and given.nports > 1
