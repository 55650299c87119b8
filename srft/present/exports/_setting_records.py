"""The keys of a design file that hold its setting: the source, the loads or the antenna, the bands and the drive.

Each kind of setting has a function that writes those keys and one that reads them. In the file, ports and states count
from 1. The readers trust the record's shape, and `read_design_file` reports whatever they trip over as damage.
"""

from collections.abc import Callable
from dataclasses import asdict, replace

import numpy as np

from srft._arrays import positive_number, whole_number
from srft._errors import InputError
from srft.circuit._ladder import Ladder
from srft.circuit._launch import Launch
from srft.circuit._n_port import NPort
from srft.circuit._two_port import Measured
from srft.circuit.elements._element import Record
from srft.io._records import (
    complex_from,
    complex_record,
    ladder_records,
    measured_from,
    measured_record,
    termination_from,
    termination_record,
)
from srft.request._antenna import AntennaSetting, Demand
from srft.request._antenna_reading import check_antennas
from srft.request._bands import Band, StopBand
from srft.request._setting import MOST_STATES, Drive, Setting
from srft.request.options._readers import read_harmonic_region
from srft.scattering._frequency import hertz

LadderReader = Callable[[list[Record]], Ladder]  # it knows the vendors' data that the file carries


def setting_record(setting: Setting) -> Record:
    """Write the setting of a match or an amplifier."""
    return {
        "bands": [asdict(band) for band in setting.bands],
        "stop_bands": [asdict(band) for band in setting.stop_bands],
        "feed": _feed_record(setting.feed),
        "launch": asdict(setting.launch) if setting.launch else None,
        "deembedded": setting.deembedded,
        "drive": _drive_record(setting.drive),
        "is_differential": setting.is_differential,
        "harmonic_region": setting.harmonic_region,
        "source": termination_record(setting.source),
        "loads": [termination_record(load) for load in setting.loads],
    }


def setting_from(record: Record, ladder: LadderReader) -> Setting:
    """Read the setting of a match or an amplifier. `ladder` reads the feed, if that is given as elements."""
    bands = [Band(**band) for band in record["bands"]]
    stop_bands = [StopBand(**band) for band in record["stop_bands"]]
    feed = _feed_from(record["feed"], ladder)
    loads = [termination_from(load) for load in record["loads"]]
    setting = Setting.unchecked(termination_from(record["source"]), loads, bands, stop_bands, feed)
    return replace(
        setting,
        launch=Launch(**record["launch"]) if record.get("launch") else None,
        deembedded=bool(record["deembedded"]),
        drive=_drive_from(record),
        is_differential=bool(record.get("is_differential")),
        harmonic_region=read_harmonic_region(record.get("harmonic_region") or False),
    )


def antenna_record(setting: AntennaSetting) -> Record:
    """Write the setting of an antenna. Each of its `demands` is a band or a stop band of one feed in one state."""
    efficiencies = []
    for tables_of_state in setting.efficiencies:
        efficiencies.append([termination_record(table) for table in tables_of_state])
    return {
        "demands": [{"port": port + 1, "state": state + 1} | asdict(band) for port, state, band in setting.demands],
        "min_isolation_db": setting.min_isolation_db,
        "drive": _drive_record(setting.drive),
        "ports": [end if isinstance(end, str) else termination_record(end) for end in setting.ends],
        "source": termination_record(setting.source),
        "efficiencies": efficiencies,
        "antennas": [_n_port_record(antenna) for antenna in setting.antennas],
    }


def antenna_from(record: Record) -> AntennaSetting:
    """Read the setting of an antenna, and check that its bands, ports and data fit each other."""
    ends = tuple(end if end in ("feed", "tune") else termination_from(end) for end in record["ports"])
    port_count = len(ends)
    antennas = tuple(_n_port_from(antenna, port_count) for antenna in record["antennas"])

    def read_demand(port: int, state: int, **band: float) -> Demand:
        port_index = whole_number(port, "A port", 1, port_count) - 1
        state_index = whole_number(state, "A state", 1, MOST_STATES) - 1
        band_class = StopBand if "rejection_db" in band else Band
        return Demand(port_index, state_index, band_class(**band))

    isolation_db = record["min_isolation_db"]
    demands = tuple(read_demand(**demand) for demand in record["demands"])
    source = termination_from(record["source"])
    efficiencies = []
    for tables_of_state in record["efficiencies"]:
        efficiencies.append(tuple(termination_from(table) for table in tables_of_state))
    if isolation_db is not None:
        isolation_db = positive_number(isolation_db, "The isolation")
    setting = AntennaSetting(antennas, ends, demands, source, tuple(efficiencies), isolation_db, _drive_from(record))

    state_count = setting.state_count
    ports_with_bands = sorted({port for port, _ in setting.groups})
    if (
        ports_with_bands != setting.feeds
        or len(antennas) not in (1, state_count)
        or np.shape(record["efficiencies"]) not in ((0,), (state_count, port_count))
    ):
        raise InputError("The bands, the ports and the data do not fit each other.")
    check_antennas(setting)
    return setting


def _feed_record(feed: Ladder | Measured | None) -> list[Record] | Record | None:
    """Write the two-port between the network and the load, as elements or as measured data."""
    if feed is None:
        return None
    if isinstance(feed, Ladder):
        return ladder_records(feed)
    return measured_record(feed)


def _feed_from(feed: list[Record] | Record | None, read_ladder: LadderReader) -> Ladder | Measured | None:
    if feed is None:
        return None
    if isinstance(feed, list):
        return read_ladder(feed)
    return measured_from(feed)


def _n_port_record(antenna: NPort) -> Record:
    return {"name": antenna.name, "frequency": antenna.frequency.tolist(), "s": complex_record(antenna.s)}


def _n_port_from(record: Record, port_count: int) -> NPort:
    name = str(record["name"])
    frequency = hertz(record["frequency"])
    s = complex_from(record["s"], len(record["frequency"]), port_count, port_count)
    return NPort(name, frequency, s)


def _drive_record(drive: Drive | None) -> Record | None:
    return drive._asdict() if drive else None


def _drive_from(record: Record) -> Drive | None:
    """Read the power, and the limits on the parts' voltage and current. A limit may be null."""
    saved = record.get("drive")
    if not saved:
        return None
    quantities = {}
    for name, value in saved.items():
        quantities[name] = positive_number(value, name) if value else value
    return Drive(**quantities)
