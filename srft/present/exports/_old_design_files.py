"""Design files of earlier format versions, converted to today's as they are read."""

import ast
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from srft._errors import InputError
from srft.circuit.elements._codes import NOTCH_CODES
from srft.circuit.elements._element import Record
from srft.request.options._options import read_options
from srft.request.options._rules import side_name

_ONLY_IN_THE_COMMAND = ("technology", "line_impedance", "commensurate", "max_size")


def upgraded(record: Record) -> Record:
    """Convert a record of any released version, in place, and return it."""
    if record["version"] < 2:
        _add_what_version_2_added(record)
    if record["version"] < 3:
        _add_the_request(record)
    return record


def _add_what_version_2_added(record: Record) -> None:
    record["package"] = None
    for end in (record["source"], *record["loads"]):
        end |= {"coupled": [], "is_device": end["name"].startswith("the conjugate of ")}


def _add_the_request(record: Record) -> None:
    """Version 2 kept only the options that say what the parts are. The circuit and its ends tell of most others."""
    options = dict(record.get("options") or _options_for_parts(record))
    options |= record.get("drive") or {}
    options["package"] = record["package"]

    bands = record["demands"] if record["kind"] == "antenna" else record["bands"]
    ceilings = {band.get("max_vswr") for band in bands if "rejection_db" not in band}
    if len(ceilings) == 1:
        options["max_vswr"] = ceilings.pop()

    networks = [record["elements"]] if record["kind"] == "match" else record["ladders"]
    if any(element["kind"] == "feed" for network in networks for element in network):
        options["bias"] = True
        if record["kind"] == "match":
            options["bias_side"] = side_name((_starts_with_feed(networks[0]), _starts_with_feed(networks[0][::-1])))
    if record["kind"] == "match" and not record["stop_bands"]:  # then only a notch can have asked for a resonator
        options["notch"] = [element["value"] for element in networks[0] if element["kind"] == "LC"][
            : len(NOTCH_CODES)
        ] or None

    options |= _options_in_command(str(record["command"]))
    record |= {"options": options, "most_elements": None, "library": None, "occasion": "As it stands,"}


def _options_in_command(command: str) -> dict[str, Any]:
    """Find the limits that only the call or the command line of a design tells of. Nothing in it is run."""
    options = {}
    for name in _ONLY_IN_THE_COMMAND:
        flag = "--" + name.replace("_", "-")
        in_a_call = re.search(rf"\b{name}=('[^']*'|\([^)]*\)|\[[^]]*\]|[\w.+-]+)", command)
        on_a_line = re.search(rf"{flag}\b(?:[ =]'?([\w.][^\s']*))?", command)
        with suppress(InputError, SyntaxError, ValueError):  # then that limit is lost, but the design opens
            if in_a_call:
                value = ast.literal_eval(in_a_call[1])
            elif on_a_line:
                value = True if name == "commensurate" else on_a_line[1]
            else:
                continue
            read_options({name: value})
            options[name] = value
    return options


def _starts_with_feed(network: list[Record]) -> bool:
    """Tell whether a feed comes before the first capacitor in series, and so supplies the end that it starts at."""
    for element in network:
        if element["kind"] == "feed":
            return True
        if (element["kind"], element["connection"]) == ("C", "series"):
            break
    return False


def _options_for_parts(record: Record) -> dict[str, Any]:
    """Tell the losses and the pads from the parts of a match whose file has no options."""
    if record["kind"] != "match":
        return {}
    frequency = max(band["high"] for band in record["bands"])
    options: dict[str, Any] = {}
    for part in _plain_parts(record["elements"]):
        q, resistance = part.get("q"), part.get("resistance", 0.0)
        if part["kind"] == "L" and (q or resistance):
            options["inductor_q"] = q or f"{math.tau * frequency * part['value'] / resistance!r}@{frequency!r}Hz"
        elif part["kind"] == "C" and (q or resistance):
            options |= {"capacitor_q": q, "capacitor_esr": resistance}
        if part.get("pad"):
            options["pad"] = part["pad"]
    return options


def _plain_parts(elements: list[Record]) -> Iterator[Record]:
    for element in elements:
        parts = [element["inductor"], element["capacitor"]] if element["kind"] == "LC" else [element]
        yield from (part for part in parts if "part" not in part)
