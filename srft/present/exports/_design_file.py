"""The design file: versioned JSON that holds a whole design, its data included.

A file of any released version must open for good. To change the layout, raise VERSION, convert older
records on their way in, and add a fixture of the new version beside the old ones in tests/fixtures.
"""

import base64
import copy
import json
from collections.abc import Callable
from dataclasses import asdict, replace
from typing import TypeVar

import numpy as np

from srft._arrays import positive_number, whole_number
from srft._errors import InputError
from srft.circuit._ladder import Ladder
from srft.circuit._n_port import NPort
from srft.circuit.elements._element import Record
from srft.io._files import PathLike
from srft.io._library_record import library_record
from srft.io._records import (
    complex_from,
    complex_record,
    ladder_records,
    measured_from,
    measured_record,
    termination_from,
    termination_record,
    vendor_records,
)
from srft.io._text import NO_MEMORY, FileFault, read_text
from srft.present._call import without_library_path
from srft.present._sheet import Sheet
from srft.present.exports._old_design_files import upgraded
from srft.request._antenna import AntennaSetting, Demand
from srft.request._antenna_reading import check_antennas
from srft.request._bands import Band, StopBand
from srft.request._setting import MOST_STATES, Drive, Setting
from srft.request.options._readers import read_harmonic_region
from srft.scattering._frequency import hertz

FORMAT, VERSION = "srft design", 3
_Built = TypeVar("_Built")
LadderReader = Callable[[list[Record]], Ladder]
_LINK = "data:application/json;base64,"
_WANTED = "a design file, as written by save() or --save"


def design_text(sheet: Sheet) -> str:
    """Write a result's design file."""
    record = design_record(sheet) | {"command": without_library_path(sheet.command)}
    # One line for each key: short enough to diff, and the parts stay in view above the data.
    entries = (f" {json.dumps(key)}: {json.dumps(value, allow_nan=False)}" for key, value in record.items())
    return "{\n" + ",\n".join(entries) + "\n}\n"


def pickled_record(sheet: Sheet) -> Record:
    """Make the record that a result pickles as. It also names the inputs, so that they are still not overwritten."""
    plain: Record = json.loads(json.dumps(design_record(sheet)))
    return plain | {"input_files": [str(path) for path in sheet.request.ends.files]}


def design_record(sheet: Sheet) -> Record:
    """Gather all that a result holds, as the keys of its design file."""
    request = sheet.request
    ladders = [sheet.ladder, *sheet.saved_ladders()]
    return {
        "format": FORMAT,
        "version": VERSION,
        **sheet.saved_record(),
        "options": dict(request.options),
        "most_elements": request.elements,
        "tolerance": request.tolerance and asdict(request.tolerance),
        "notes": list(sheet.remarks),
        "occasion": sheet.occasion,
        "command": sheet.command,
        "continuous_gain_db": sheet.continuous_gain_db,
        "parts": vendor_records(ladders),
        "library": request.library and library_record(request.library, ladders),
    }


def read_design_file(source: PathLike | Record, build: Callable[[Record], _Built]) -> _Built:
    """Read a design file or its record, and return what `build` makes of that record in today's layout.

    Whatever `build` trips over is damage to the file.
    """
    try:
        if isinstance(source, dict):
            record = _of_a_known_version(copy.deepcopy(source))
        else:
            record = _of_a_known_version(_parsed(_out_of_a_report(read_text(source, _WANTED, or_a_page=True))))
            record.pop("input_files", None)
        try:
            return build(upgraded(record))
        except KeyError as error:
            raise FileFault(f"the key {error} is missing. Restore it, or save the design again.") from None
        except (ArithmeticError, AttributeError, IndexError, TypeError, ValueError) as error:
            raise FileFault(f"it is damaged ({str(error).rstrip('.')}). Mend that, or save the design again.") from None
    except FileFault as fault:
        raise fault.naming("The design record" if isinstance(source, dict) else source) from None


def as_link(text: str) -> str:
    """For a report to carry it."""
    return _LINK + base64.b64encode(text.encode()).decode()


def _out_of_a_report(text: str) -> str:
    if not text.lstrip().startswith("<"):
        return text
    try:
        return base64.b64decode(text.split(f'href="{_LINK}')[1].partition('"')[0]).decode()
    except (IndexError, ValueError):
        raise FileFault(f"it is a web page that carries no design file. Supply {_WANTED}.") from None


def _parsed(text: str) -> object:
    try:
        return json.loads(text)
    except MemoryError:
        raise FileFault(NO_MEMORY) from None
    except (RecursionError, ValueError) as error:
        raise FileFault(f"it is not JSON. Supply {_WANTED}.", getattr(error, "lineno", None)) from None


def _of_a_known_version(record: object) -> Record:
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise FileFault(f"it is JSON of another kind. Supply {_WANTED}.")
    if (version := record.get("version")) not in range(1, VERSION + 1):
        way_out = "Upgrade srft" if isinstance(version, int) and version > VERSION else "Save the design again"
        raise FileFault(f"it has format version {version!r}, and this srft reads 1 to {VERSION}. {way_out}.")
    return record


def setting_record(setting: Setting) -> Record:
    feed = setting.feed
    return {
        "bands": [asdict(band) for band in setting.bands],
        "stop_bands": [asdict(band) for band in setting.stop_bands],
        "feed": ladder_records(feed) if isinstance(feed, Ladder) else feed and measured_record(feed),
        "deembedded": setting.deembedded,
        "drive": setting.drive and setting.drive._asdict(),
        "is_differential": setting.is_differential,
        "harmonic_region": setting.harmonic_region,
        "source": termination_record(setting.source),
        "loads": [termination_record(load) for load in setting.loads],
    }


def antenna_record(setting: AntennaSetting) -> Record:
    return {
        "demands": [{"port": port + 1, "state": state + 1} | asdict(band) for port, state, band in setting.demands],
        "min_isolation_db": setting.min_isolation_db,
        "drive": setting.drive and setting.drive._asdict(),
        "ports": [end if isinstance(end, str) else termination_record(end) for end in setting.ends],
        "source": termination_record(setting.source),
        "efficiencies": [[termination_record(own) for own in state] for state in setting.efficiencies],
        "antennas": [
            {"name": own.name, "frequency": own.frequency.tolist(), "s": complex_record(own.s)}
            for own in setting.antennas
        ],
    }


def antenna_from(record: Record) -> AntennaSetting:
    ends = tuple(termination_from(end) if end not in ("feed", "tune") else end for end in record["ports"])
    antennas = tuple(
        NPort(
            str(own["name"]),
            hertz(own["frequency"]),
            complex_from(own["s"], len(own["frequency"]), len(ends), len(ends)),
        )
        for own in record["antennas"]
    )

    def demand(port: int, state: int, **band: float) -> Demand:
        place = whole_number(port, "A port", 1, len(ends)) - 1, whole_number(state, "A state", 1, MOST_STATES) - 1
        return Demand(*place, (StopBand if "rejection_db" in band else Band)(**band))

    isolation = record["min_isolation_db"]
    setting = AntennaSetting(
        antennas,
        ends,
        tuple(demand(**own) for own in record["demands"]),
        termination_from(record["source"]),
        tuple(tuple(map(termination_from, state)) for state in record["efficiencies"]),
        None if isolation is None else positive_number(isolation, "The isolation"),
        _drive_from(record),
    )
    states, fed = setting.state_count, sorted({port for port, _ in setting.groups})
    if (
        fed != setting.feeds
        or len(antennas) not in (1, states)
        or np.shape(record["efficiencies"]) not in ((0,), (states, len(ends)))
    ):
        raise InputError("The bands, the ports and the data do not fit each other.")
    check_antennas(setting)
    return setting


def _drive_from(record: Record) -> Drive | None:
    given = record.get("drive")
    return Drive(**{key: own and positive_number(own, key) for key, own in given.items()}) if given else None


def setting_from(record: Record, ladder: LadderReader) -> Setting:
    bands, stops = [Band(**band) for band in record["bands"]], [StopBand(**band) for band in record["stop_bands"]]
    feed = record["feed"]
    feed = None if feed is None else ladder(feed) if isinstance(feed, list) else measured_from(feed)
    loads = [termination_from(load) for load in record["loads"]]
    setting = Setting.unchecked(termination_from(record["source"]), loads, bands, stops, feed)
    return replace(
        setting,
        deembedded=bool(record["deembedded"]),
        drive=_drive_from(record),
        is_differential=bool(record.get("is_differential")),
        harmonic_region=read_harmonic_region(record.get("harmonic_region") or False),
    )
