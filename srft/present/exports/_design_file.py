"""The design file: versioned JSON that holds a whole design, its data included.

A file of any released version must open for good. To change the layout, raise VERSION, convert older
records on their way in, and add a fixture of the new version beside the old ones in tests/fixtures.
The keys for the source, the load and the bands are written and read in `_setting_records.py`.

A sheet is what a result hands over to be presented: its circuit, sentences, tables and charts.
"""

import base64
import copy
import json
from collections.abc import Callable
from dataclasses import asdict
from typing import TypeVar

from srft.circuit.elements._element import Record
from srft.io._files import PathLike
from srft.io._library_record import library_record
from srft.io._records import vendor_records
from srft.io._text import NO_MEMORY, FileFault, read_text
from srft.present._call import without_library_path
from srft.present._sheet import Sheet
from srft.present.exports._old_design_files import upgraded

FORMAT = "srft design"
VERSION = 3
_DATA_URL_START = "data:application/json;base64,"
_WANTED = "a design file, as written by save() or --save"
_Result = TypeVar("_Result")


def design_text(sheet: Sheet) -> str:
    """Write a result's design file."""
    record = design_record(sheet) | {"command": without_library_path(sheet.command)}
    # One line for each key: short enough to diff, and the parts stay in view above the data.
    lines = [f" {json.dumps(key)}: {json.dumps(value, allow_nan=False)}" for key, value in record.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def pickled_record(sheet: Sheet) -> Record:
    """Make the record that a result pickles as. It also names the inputs, so that they are still not overwritten."""
    record: Record = json.loads(json.dumps(design_record(sheet)))  # leaves only JSON's own types
    record["input_files"] = [str(path) for path in sheet.request.ends.files]
    return record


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
        "tolerance": asdict(request.tolerance) if request.tolerance else None,
        "notes": list(sheet.remarks),
        "occasion": sheet.occasion,
        "command": sheet.command,
        "continuous_gain_db": sheet.continuous_gain_db,
        "parts": vendor_records(ladders),
        "library": library_record(request.library, ladders) if request.library else None,
    }


def as_data_url(text: str) -> str:
    """Pack a design file into a URL, for a report to carry it as a link."""
    return _DATA_URL_START + base64.b64encode(text.encode()).decode()


def read_design_file(source: PathLike | Record, build: Callable[[Record], _Result]) -> _Result:
    """Read a design file, a report that carries one, or a pickled record, and return what `build` makes of it.

    `build` gets the record in today's layout. Whatever it trips over is reported as damage to the file.
    """
    try:
        return _build_or_report_damage(_read_record(source), build)
    except FileFault as fault:
        raise fault.naming("The design record" if isinstance(source, dict) else source) from None


def _read_record(source: PathLike | Record) -> Record:
    """Return a record of a known version, which the caller is free to change."""
    if isinstance(source, dict):
        return _check_format(copy.deepcopy(source))
    text = read_text(source, _WANTED, or_a_page=True)
    if text.lstrip().startswith("<"):
        text = _design_text_in_report(text)
    record = _check_format(_parse_json(text))
    record.pop("input_files", None)  # only a pickle has them
    return record


def _build_or_report_damage(record: Record, build: Callable[[Record], _Result]) -> _Result:
    try:
        return build(upgraded(record))
    except KeyError as error:
        raise FileFault(f"the key {error} is missing. Restore it, or save the design again.") from None
    except (ArithmeticError, AttributeError, IndexError, TypeError, ValueError) as error:
        raise FileFault(f"it is damaged ({str(error).rstrip('.')}). Mend that, or save the design again.") from None


def _design_text_in_report(page: str) -> str:
    """Unpack the design file from the link that `as_data_url` made."""
    try:
        after_url_start = page.split(f'href="{_DATA_URL_START}')[1]
        encoded, _, _ = after_url_start.partition('"')
        return base64.b64decode(encoded).decode()
    except (IndexError, ValueError):
        raise FileFault(f"it is a web page that carries no design file. Supply {_WANTED}.") from None


def _parse_json(text: str) -> object:
    try:
        return json.loads(text)
    except MemoryError:
        raise FileFault(NO_MEMORY) from None
    except (RecursionError, ValueError) as error:
        raise FileFault(f"it is not JSON. Supply {_WANTED}.", getattr(error, "lineno", None)) from None


def _check_format(record: object) -> Record:
    """Return the record if it is a design in a version that can be read, and raise otherwise."""
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise FileFault(f"it is JSON of another kind. Supply {_WANTED}.")
    version = record.get("version")
    if version not in range(1, VERSION + 1):
        is_newer = isinstance(version, int) and version > VERSION
        way_out = "Upgrade srft" if is_newer else "Save the design again"
        raise FileFault(f"it has format version {version!r}, and this srft reads 1 to {VERSION}. {way_out}.")
    return record
