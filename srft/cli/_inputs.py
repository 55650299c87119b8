"""Turn the command's arguments into those of the Python calls."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import srft
from srft._errors import InputError
from srft.cli._options import DeviceReading, Ports, Reading, Trials, given
from srft.io._quantities import parse_impedance
from srft.request._bands import parse_bands, parse_stop_bands
from srft.request.options._options import read_options

if TYPE_CHECKING:
    import skrf


def check(band: list[str] | None, stop_band: list[str] | None = None, **options: object) -> None:
    """Raise an InputError for a mistake that needs no file to be read, before the slow modules are loaded."""
    if band:
        parse_stop_bands(stop_band or (), parse_bands(band))
    read_options(options | {"parts": None})


def loads(reading: Reading, texts: list[str]) -> list[str | skrf.Network]:
    """Read the LOAD arguments with the flags for reading, such as --port. Without those, the text is passed on."""
    from srft.io._read import read_blocks  # these need scikit-rf, which `check` must not wait for
    from srft.request._setting import MOST_STATES

    if not given(reading):
        return list(texts)
    if any(parse_impedance(text) is not None for text in texts):
        raise InputError("--port, --columns, --table-z0 and --block are for a LOAD that is a file. Leave them out.")
    states: list[str | skrf.Network] = []
    for file_name in texts:  # each sweep in a file is a state of the load
        states += read_blocks(
            file_name, MOST_STATES, port=reading.port, columns=reading.columns, z0=reading.table_z0, block=reading.block
        )
    return states


def devices(reading: DeviceReading, file_names: list[str]) -> list[str | skrf.Network]:
    """Read the DEVICE arguments with the flags for reading, such as --block. Without those, the names are passed on."""
    if not given(reading):
        return list(file_names)
    return [
        srft.read_network(file_name, columns=reading.columns, z0=reading.table_z0, block=reading.block)
        for file_name in file_names
    ]


def tolerance(
    trials: Trials, package: str | None, inductors: str | None, design: str | None = None
) -> srft.Tolerance | None:
    """Gather --tolerance and the options for its Monte Carlo trials. Return None if none of them is given.

    Options for trials without a --tolerance use the limits of the --package. Those depend on its inductors, which are
    the saved `design`'s unless others are given.
    """
    keywords = given(trials)
    if not keywords:
        return None
    limits = keywords.pop("tolerance", None)
    if limits is None:
        if package is None:
            raise InputError("The options for trials need a --tolerance, like --tolerance 5%, or a --package.")
        inductors = inductors or _saved_inductors(design)
        limits = read_options({"package": package, "inductors": inductors})["package"].tolerance
    for name in ("min_gain", "max_gain"):  # in Python, the name of a level ends in _db
        if name in keywords:
            keywords[f"{name}_db"] = keywords.pop(name)
    return srft.Tolerance(limits, **keywords)


def _saved_inductors(design: str | None) -> str | None:
    """Read the option `inductors` of a design file. Values that are typed in its place have none."""
    from srft.io._origin import input_files
    from srft.jobs.results._result import sheet_of

    if design is None or not input_files(design):
        return None
    inductors: str | None = sheet_of(srft.read_design(design)).request.options.get("inductors")
    return inductors


def changes(texts: list[str] | None) -> dict[str, str] | None:
    """Read each --change, like "L1=3.3nH" or "L1=3.3nH,C1=1pF", into the new values by the parts' names."""
    new_values = {}
    for text in texts or ():
        for change in text.split(","):
            name, _, value = change.partition("=")
            if not name.strip() or not value.strip():
                raise InputError(f"Cannot read the change {name + value!r}; write it like L1=3.3nH.")
            new_values[name] = value
    return new_values or None


def antenna_keywords(
    ports: Ports, source: str | None, stop_band: list[str] | None, options: Any, trials: Trials
) -> dict[str, Any]:
    """Check and gather the keywords that `srft.multiport` and `srft.tunable` share."""
    check(None, tolerance=trials.tolerance, **given(options) | {"topology": None})  # a topology is read port by port
    return {
        **given(ports),
        "source": source or 50,
        "stop_band": stop_band or (),
        "tolerance": tolerance(trials, options.package, options.inductors),
        **given(options),
    }
