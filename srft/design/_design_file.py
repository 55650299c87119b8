"""The design file: versioned JSON that holds a whole design, its data included.

A file of any released version must open for good. To change the layout, raise VERSION, convert older
records on their way in, and add a fixture of the new version beside the old ones in tests/fixtures.
"""

import json
from dataclasses import asdict
from typing import Any

from srft.design._bands import Band, StopBand
from srft.design._design import Design
from srft.design._setting import Setting
from srft.io._files import PathLike
from srft.io._records import Record, ladder_from, ladder_records, termination_from, termination_record
from srft.io._text import FileFault, read_text

FORMAT, VERSION = "srft design", 1
_WANTED = "a design file, as written by save() or --save"


def design_text(design: Design) -> str:
    record = {"format": FORMAT, "version": VERSION, "kind": "match"} | _match_record(design)
    # One line for each key: short enough to diff, and the parts stay in view above the data.
    entries = (f" {json.dumps(key)}: {json.dumps(value, allow_nan=False)}" for key, value in record.items())
    return "{\n" + ",\n".join(entries) + "\n}\n"


def read_design(path: PathLike) -> Design:
    """Open a file that `save` wrote. It is JSON, and nothing in it is ever run."""
    try:
        record = _checked_record(read_text(path, _WANTED))
        try:
            return _match_from(record)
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
