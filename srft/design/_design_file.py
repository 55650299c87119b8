"""The design file: versioned JSON that holds a whole design, its data included.

A file of any released version must open for good. To change the layout, raise VERSION, convert older
records on their way in, and add a fixture of the new version beside the old ones in tests/fixtures.
"""

import json
from dataclasses import asdict
from typing import Any

from srft._arrays import real_vector
from srft._errors import InputError
from srft.design._bands import Band, StopBand
from srft.design._design import Design
from srft.design._result import Result
from srft.design._setting import Setting
from srft.design.amplifiers._amplifier import Amplifier
from srft.design.amplifiers._problem import check_noise_data, read_stages
from srft.design.amplifiers._setting import Wishes
from srft.io._files import PathLike
from srft.io._records import (
    Record,
    ladder_from,
    ladder_records,
    measured_from,
    measured_record,
    termination_from,
    termination_record,
)
from srft.io._text import FileFault, read_text

FORMAT, VERSION = "srft design", 1
_WANTED = "a design file, as written by save() or --save"


def design_text(design: Result) -> str:
    assert isinstance(design, Design | Amplifier)
    own = _match_record(design) if isinstance(design, Design) else _amplifier_record(design)
    record = {"format": FORMAT, "version": VERSION} | own
    # One line for each key: short enough to diff, and the parts stay in view above the data.
    entries = (f" {json.dumps(key)}: {json.dumps(value, allow_nan=False)}" for key, value in record.items())
    return "{\n" + ",\n".join(entries) + "\n}\n"


def read_design(path: PathLike) -> Design | Amplifier:
    """Open a file that `save` wrote. It is JSON, and nothing in it is ever run."""
    try:
        record = _checked_record(read_text(path, _WANTED))
        try:
            return _match_from(record) if record["kind"] == "match" else _amplifier_from(record)
        except KeyError as error:
            raise FileFault(f"the key {error} is missing. Restore it, or save the design again.") from None
        except (AttributeError, IndexError, OverflowError, TypeError, ValueError) as error:
            raise FileFault(f"it is damaged ({str(error).rstrip('.')}). Mend that, or save the design again.") from None
    except FileFault as fault:
        raise fault.naming(path) from None


def _checked_record(text: str) -> Record:
    try:
        record: Any = json.loads(text)
    except (RecursionError, ValueError) as error:
        raise FileFault(f"it is not JSON. Supply {_WANTED}.", getattr(error, "lineno", None)) from None
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise FileFault(f"it is JSON of another kind. Supply {_WANTED}.")
    if record.get("version") != VERSION:
        raise FileFault(
            f"it has format version {record.get('version')!r}, and this srft reads {VERSION}. Upgrade srft."
        )
    return record


def _match_record(design: Design) -> Record:
    return {
        "kind": "match",
        "elements": ladder_records(design.ladder),
        "runners_up": [ladder_records(ladder) for ladder in design._runners_up],
        "by_part_count": [None if ladder is None else ladder_records(ladder) for ladder in design._by_part_count],
        "notes": list(design._remarks),
    } | _setting_record(design._setting)


def _match_from(record: Record) -> Design:
    return Design(
        ladder_from(record["elements"]),
        _setting_from(record),
        tuple(map(ladder_from, record["runners_up"])),
        tuple(None if ladder is None else ladder_from(ladder) for ladder in record["by_part_count"]),
        tuple(map(str, record["notes"])),
    )


def _amplifier_record(amplifier: Amplifier) -> Record:
    return {
        "kind": "amplifier",
        "networks": [ladder_records(ladder) for ladder in amplifier.ladders],
        "notes": list(amplifier._remarks),
        "goals": asdict(amplifier._wishes),
        "devices": [measured_record(device) for device in amplifier._stages.devices],
    } | _setting_record(amplifier._stages.ends)


def _amplifier_from(record: Record) -> Amplifier:
    stages = read_stages([measured_from(device) for device in record["devices"]], _setting_from(record))
    ladders, target = tuple(map(ladder_from, record["networks"])), record["goals"]["target_db"]
    wishes = Wishes(
        **record["goals"] | {"target_db": None if target is None else tuple(real_vector(target, "The target").tolist())}
    )
    if len(ladders) != len(stages.devices) + 1 or (wishes.target_db and len(target) != len(stages.points.passing)):
        raise InputError("The networks or the target do not fit the devices.")
    check_noise_data(stages, wishes)
    return Amplifier(ladders, stages, wishes, tuple(map(str, record["notes"])))


def _setting_record(setting: Setting) -> Record:
    return {
        "bands": [asdict(band) for band in setting.bands],
        "stop_bands": [asdict(band) for band in setting.stop_bands],
        "source": termination_record(setting.source),
        "load": termination_record(setting.load),
    }


def _setting_from(record: Record) -> Setting:
    bands, stops = [Band(**band) for band in record["bands"]], [StopBand(**band) for band in record["stop_bands"]]
    return Setting.read(termination_from(record["source"]), termination_from(record["load"]), bands, stops)
