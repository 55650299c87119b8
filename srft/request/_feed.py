"""What lies between the network and the load: a feed to design through, or a fixture to take off the data."""

import json
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

import numpy as np

from srft._arrays import Floats
from srft._errors import InputError
from srft.circuit._chain import input_reflection
from srft.circuit._ladder import Ladder, both_halves, known_frequencies
from srft.circuit._termination import Termination
from srft.circuit._two_port import Measured
from srft.circuit.elements._element import Element
from srft.circuit.elements._line import Line
from srft.io._files import PathLike
from srft.io._quantities import parse_impedance, parse_quantity
from srft.io._records import ladder_from, vendor_from
from srft.io._text import FileFault, read_text
from srft.request._bands import Band, StopBand
from srft.request._points import within_data
from srft.request._terminations import CALIBRATION_NOISE, TwoPort, two_port

PassiveTwoPort: TypeAlias = TwoPort | Element | Sequence[Element]
"""A two-port with port 2 at the load: a file, a Network, a design file, elements, or a line like `"50ohm,120ps"`."""

# An impedance, a comma, and a delay with a prefix or a unit, like 50ohm,120ps. Other text is the name of a file.
_LINE = re.compile(
    r"(?P<impedance>[^,/]*),"
    r"(?P<delay>\s*[0-9.][-+0-9.e]*\s*(?:[fpnuµμm][0-9]*|(?:[fpnuµμm][0-9]*|[^\Wt])?s(?:ec)?))\s*",
    re.I,
)
_PASSIVITY_POINTS = 33  # in each band


def passive_two_port(
    given: PassiveTwoPort | Measured, role: str, bands: Sequence[Band | StopBand]
) -> Measured | Ladder:
    """Read a feed or a fixture, as `role` says in messages. Data must cover the bands, and have no gain there."""
    if isinstance(given, str):
        line = _line_in_text(given, role)
        if line is not None:
            return Ladder([line])
    if isinstance(given, str | os.PathLike) and Path(given).suffix.lower() == ".json":
        return _ladder_in_design_file(given)
    if isinstance(given, Element):
        return Ladder([given])
    if isinstance(given, list | tuple):
        return Ladder(given)

    measured = two_port(given, role, bands)
    for band in bands:
        s = measured.at(np.linspace(band.low, band.high, _PASSIVITY_POINTS))
        largest_singular_value = np.linalg.norm(s, 2, axis=(1, 2)).max()
        if largest_singular_value > CALIBRATION_NOISE:
            raise InputError(f"The {role} {measured.name} has gain in the band {band}, but it must be passive.")
    return measured


def data_grids(network: Measured | Ladder) -> list[Floats]:
    """List the frequencies of the data behind a feed or a fixture. A ladder has such data only for vendors' parts."""
    return [network.frequency] if isinstance(network, Measured) else known_frequencies(network)


def without_fixture(load: Termination, fixture: Measured | Ladder) -> Termination:
    """De-embed a measurement: find the load that gives it when seen through the fixture.

    Only the frequencies within the fixture's data are kept.
    """
    if load.is_constant:
        raise InputError("A fixture can only be taken off measured data, and the load is a constant. Drop the fixture.")
    inside = np.ones(len(load.frequency), bool)
    for grid in data_grids(fixture):
        inside &= within_data(grid, load.frequency)
    if not inside.any():
        raise InputError("None of the load's frequencies lies within the fixture's data. Measure both on one sweep.")
    (a, b), (c, d) = fixture.abcd(load.frequency[inside]).transpose(1, 2, 0)
    # This is the inverse of the chain matrix but for its determinant, which does not change a reflection.
    inverse = np.array([[d, -b], [-c, a]]).transpose(2, 0, 1)
    reflection = input_reflection(inverse, load.reflection[inside])
    coupled = load.coupled[inside] if len(load.coupled) else load.coupled
    return replace(load, frequency=load.frequency[inside], reflection=reflection, coupled=coupled)


def _line_in_text(text: str, role: str) -> Line | None:
    """Read text like "50ohm,120ps" as a line. Return None if the text has another form."""
    match = _LINE.fullmatch(text)
    if not match:
        return None
    ohms = parse_impedance(match["impedance"])
    if ohms is None or ohms.imag:
        raise InputError(f"Cannot read the {role} {text!r}; write a line's impedance and delay, like 50ohm,120ps.")
    impedance = parse_quantity(ohms.real, "Ω", f"the {role}'s impedance")
    delay = parse_quantity(match["delay"], "s", f"the {role}'s delay")
    return Line("line", impedance, delay)


def _ladder_in_design_file(path: PathLike) -> Ladder:
    """Read the ladder from the design file of a match. A symmetric network counts with both its halves."""
    try:
        record = json.loads(read_text(path, "a design file"))
        ladder = ladder_from(record["elements"], vendor_from(record["parts"]))
        return both_halves(ladder) if record.get("is_differential") else ladder
    except FileFault as fault:
        raise fault.naming(path) from None
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError):
        raise InputError(f"{path} is not the design file of a match. Give one that --save wrote.") from None
