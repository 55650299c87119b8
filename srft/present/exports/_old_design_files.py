"""Converting the records of design files in earlier format versions to today's, as they are read."""

import ast
import math
import re
from collections.abc import Iterator
from contextlib import suppress

from srft._errors import InputError
from srft.circuit.elements._codes import NOTCH_CODES
from srft.circuit.elements._element import Record
from srft.request.options._options import read_options
from srft.request.options._rules import side_name

_OPTIONS_ONLY_IN_THE_COMMAND = ("technology", "line_impedance", "commensurate", "max_size")
_PYTHON_LITERAL = r"'[^']*'|\([^)]*\)|\[[^]]*\]|[\w.+-]+"  # a string, a tuple, a list, or a number or a word


def upgraded(record: Record) -> Record:
    """Convert a record of any released version, in place, and return it."""
    if record["version"] < 2:
        _upgrade_to_version_2(record)
    if record["version"] < 3:
        _upgrade_to_version_3(record)
    return record


def _upgrade_to_version_2(record: Record) -> None:
    """Add the package, and for the source and each load its coupling to other ports and whether it is a transistor."""
    record["package"] = None
    for end in (record["source"], *record["loads"]):
        end |= {"coupled": [], "is_device": end["name"].startswith("the conjugate of ")}


def _upgrade_to_version_3(record: Record) -> None:
    """Add the request's options.

    Version 2 kept only those that say what the parts are. Most others can be inferred from the circuit and its ends.
    """
    options = dict(record.get("options") or _infer_losses_and_pads(record))
    options |= record.get("drive") or {}
    options["package"] = record["package"]
    options |= _infer_max_vswr(record)
    options |= _infer_bias(record)
    options |= _infer_notches(record)
    options |= _options_in_command(str(record["command"]))
    record |= {"options": options, "most_elements": None, "library": None, "occasion": "As it stands,"}


def _infer_max_vswr(record: Record) -> Record:
    """Take a VSWR ceiling that all the passbands share for the option `max_vswr`."""
    bands = record["demands"] if record["kind"] == "antenna" else record["bands"]
    ceilings = {band.get("max_vswr") for band in bands if "rejection_db" not in band}
    if len(ceilings) != 1:
        return {}
    return {"max_vswr": ceilings.pop()}


def _infer_bias(record: Record) -> Record:
    """Infer `bias` from the circuit's bias feeds, and for a match also the side that they supply."""
    is_match = record["kind"] == "match"
    networks = [record["elements"]] if is_match else record["ladders"]
    if not any(element["kind"] == "feed" for network in networks for element in network):
        return {}
    if not is_match:
        return {"bias": True}
    elements = record["elements"]
    feeds_source = _starts_with_feed(elements)
    feeds_load = _starts_with_feed(elements[::-1])
    return {"bias": True, "bias_side": side_name((feeds_source, feeds_load))}


def _starts_with_feed(elements: list[Record]) -> bool:
    """Tell whether a feed comes before the first capacitor in series, and so supplies the end that it starts at."""
    for element in elements:
        if element["kind"] == "feed":
            return True
        if (element["kind"], element["connection"]) == ("C", "series"):
            break
    return False


def _infer_notches(record: Record) -> Record:
    """Take the resonators of a match without stop bands for notches, since nothing else can have asked for them."""
    if record["kind"] != "match" or record["stop_bands"]:
        return {}
    frequencies = [element["value"] for element in record["elements"] if element["kind"] == "LC"]
    most_notches = len(NOTCH_CODES)
    return {"notch": frequencies[:most_notches] or None}


def _options_in_command(command: str) -> Record:
    """Find the limits that only the call or the command line of a design tells of. Nothing in it is run."""
    options = {}
    for name in _OPTIONS_ONLY_IN_THE_COMMAND:
        flag = "--" + name.replace("_", "-")
        as_keyword = re.search(rf"\b{name}=({_PYTHON_LITERAL})", command)
        as_flag = re.search(rf"{flag}\b(?:[ =]'?([\w.][^\s']*))?", command)  # with the word after it, if any
        with suppress(InputError, SyntaxError, ValueError):  # then that limit is lost, but the design opens
            if as_keyword:
                value = ast.literal_eval(as_keyword[1])
            elif as_flag:
                value = True if name == "commensurate" else as_flag[1]
            else:
                continue
            read_options({name: value})  # raises unless the option takes that value
            options[name] = value
    return options


def _infer_losses_and_pads(record: Record) -> Record:
    """Infer the options for losses and pads from the parts of a match whose file has no options."""
    if record["kind"] != "match":
        return {}
    top_frequency = max(band["high"] for band in record["bands"])
    options: Record = {}
    for part in _parts_not_from_a_vendor(record["elements"]):
        q = part.get("q")
        resistance = part.get("resistance", 0.0)
        if part["kind"] == "L" and q:
            options["inductor_q"] = q
        elif part["kind"] == "L" and resistance:
            q_at_top = math.tau * top_frequency * part["value"] / resistance
            options["inductor_q"] = f"{q_at_top!r}@{top_frequency!r}Hz"
        elif part["kind"] == "C" and (q or resistance):
            options["capacitor_q"] = q
            options["capacitor_esr"] = resistance
        if part.get("pad"):
            options["pad"] = part["pad"]
    return options


def _parts_not_from_a_vendor(elements: list[Record]) -> Iterator[Record]:
    """Yield the elements, and a resonator as its two parts. A vendor's part is known by its key "part"."""
    for element in elements:
        parts = [element["inductor"], element["capacitor"]] if element["kind"] == "LC" else [element]
        for part in parts:
            if "part" not in part:
                yield part
