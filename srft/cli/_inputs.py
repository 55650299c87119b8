"""From the command's arguments to those of the Python calls."""

from typing import Any

import srft
from srft._errors import InputError
from srft.cli._options import DeviceReading, Ports, Reading, Trials, given
from srft.io._quantities import parse_impedance
from srft.request._bands import parse_bands, parse_stop_bands
from srft.request.options._options import read_options


def check(band: list[str] | None, stop_band: list[str] | None = None, **options: Any) -> None:
    """Find the mistakes that need no file to be read, before the slow modules are loaded."""
    if band:
        parse_stop_bands(stop_band or (), parse_bands(band))
    read_options(options | {"parts": None})


def loads(reading: Reading, texts: list[str]) -> list[Any]:
    from srft.io._read import read_blocks  # these need scikit-rf, which `check` must not wait for
    from srft.request._setting import MOST_STATES

    if not given(reading):
        return list(texts)
    if any(parse_impedance(text) is not None for text in texts):
        raise InputError("--port, --columns, --table-z0 and --block are for a LOAD that is a file. Leave them out.")
    return [
        state
        for text in texts
        for state in read_blocks(
            text, MOST_STATES, port=reading.port, columns=reading.columns, z0=reading.table_z0, block=reading.block
        )
    ]


def devices(reading: DeviceReading, names: list[str]) -> list[Any]:
    if not given(reading):
        return list(names)
    return [
        srft.read_network(name, columns=reading.columns, z0=reading.table_z0, block=reading.block) for name in names
    ]


def tolerance(trials: Trials, package: str | None) -> "srft.Tolerance | None":
    options = {f"{name}_db" if name.endswith("gain") else name: value for name, value in given(trials).items()}
    if options and trials.tolerance is None:
        if package is None:
            raise InputError("The options for trials need a --tolerance, like --tolerance 5%, or a --package.")
        options["tolerance"] = read_options({"package": package})["package"].tolerance
    return srft.Tolerance(options.pop("tolerance"), **options) if options else None


def changes(texts: list[str] | None) -> dict[str, str] | None:
    pairs = [term.partition("=") for text in texts or () for term in text.split(",")]
    for name, _, value in pairs:
        if not (name.strip() and value.strip()):
            raise InputError(f"Cannot read the change {name + value!r}; write it like L1=3.3nH.")
    return {name: value for name, _, value in pairs} or None


def for_antenna(
    ports: Ports, source: str | None, stop_band: list[str] | None, parts: Any, trials: Trials
) -> dict[str, Any]:
    check(None, tolerance=trials.tolerance, **given(parts) | {"topology": None})
    ends = {"source": source or 50, "stop_band": stop_band or ()}
    return {**given(ports), **ends, "tolerance": tolerance(trials, parts.package), **given(parts)}
