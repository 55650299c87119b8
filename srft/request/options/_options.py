"""The options that say what a network may be made of.

Each is declared here and nowhere else. Its keyword in the signatures, its entry in the docstrings and the command's
flag follow from the declaration at run time. `python -m tests.test_surface` writes the rest from it: the table in
docs/reference.md, and the keywords that type checkers see, in `srft/jobs/_keywords.py`.
"""

from __future__ import annotations

import difflib
import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

from srft._deferred import Deferred
from srft._errors import InputError
from srft.request.options._declaration import (
    BOOLEAN,
    LENGTHS,
    QUANTITY,
    RANGE,
    TEXT,
    Accepted,
    Declaration,
    Job,
    Reader,
    option,
)
from srft.request.options._notches import Notches

if TYPE_CHECKING:
    from srft.circuit._microstrip import Substrate
    from srft.circuit.parts._packages import Package
    from srft.io import _quantities as quantities
    from srft.io._library import Library
    from srft.request.options import _readers as readers
    from srft.request.options._footprint import Place
    from srft.request.options._tolerance import Tolerance
else:  # The command's help needs only the declarations, and must not wait for NumPy. Hence also the lambdas below.
    quantities = Deferred("srft.io._quantities")
    readers = Deferred("srft.request.options._readers")

ANY_VALUE = (0.0, math.inf)
"""The range of an inductance or a capacitance that is not restricted."""

OF_THE_COPPER = ("port_width", "min_width", "min_gap", "max_size")
"""The options that mean something only on a substrate."""


def _one_of(*choices: object) -> Reader:
    def read(given: object, name: str) -> object:
        readers.one_of(given, name, choices)
        return given

    return read


def _range_in(unit: str) -> Reader:
    return lambda given, name: quantities.parse_span(given, unit, f"the {name} range")


def _quantity_in(unit: str, description: str, *, most: float) -> Reader:
    return lambda given, _: quantities.parse_quantity(given, unit, description, most=most)


def _level_in(unit: str) -> Reader:
    return lambda given, name: quantities.parse_level(given, unit, name)


def _flag(help: str, page: str, *, not_for: tuple[Job, ...] = (), can_negate: bool = False) -> Any:
    """Declare an option that is either on or off, and off unless it is given."""
    return option(_one_of(True, False), BOOLEAN, "", help, page, default=False, not_for=not_for, can_negate=can_negate)


def _choice(words: str, help: str, page: str, *, default: str | None = None, not_for: tuple[Job, ...] = ()) -> Any:
    """Declare an option that is one of a few words, which are written like "source|load"."""
    choices = words.split("|")
    accepts = Accepted("str", "{" + ", ".join(f'"{choice}"' for choice in choices) + "}")
    return option(_one_of(*choices), accepts, words, help, page, default=default, not_for=not_for)


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options after they were read and checked, in SI units. One that is not given, or is None, has its default.

    An option is not for "retune" if it shapes the network, since a retuning keeps the network that is soldered.
    """

    package: Package | None = option(
        lambda given, _: readers.read_package(given),
        Accepted("str | int", '{"0201", "0402", "0603", "0805", "HF"}'),
        "0201|0402|0603|0805|HF",
        "Design with typical parts of this size, including their losses, parasitics, pads, vias and tolerance.",
        "parts.md#packages",
    )
    inductors: str | None = _choice(
        "wire-wound|multilayer|film",
        "Take the package's inductors to be of this construction. The default is wire-wound, and film in 0201.",
        "parts.md#packages",
    )
    inductor_q: tuple[float | None, float | None] = option(  # the Q, and the frequency at which it holds
        lambda given, _: quantities.parse_q(given, "the inductor Q"),
        QUANTITY,
        "Q[@F]",
        "Give every inductor this Q. A plain 40 holds at all frequencies, and 40@1GHz sets a fixed resistance.",
        "matching.md#losses",
        default=(None, None),
    )
    capacitor_q: tuple[float | None, float | None] = option(
        lambda given, _: quantities.parse_q(given, "the capacitor Q"),
        QUANTITY,
        "Q[@F]",
        "Give every capacitor this Q. A plain 200 holds at all frequencies, and 200@1GHz sets a fixed resistance.",
        "matching.md#losses",
        default=(None, None),
    )
    capacitor_esr: float | None = option(
        _quantity_in("Ω", "the capacitor ESR", most=1e3),
        QUANTITY,
        "OHMS",
        "Give every capacitor this series resistance, like 0.2 or 150mohm.",
        "matching.md#losses",
    )
    inductance: tuple[float, float] = option(
        _range_in("H"),
        RANGE,
        "LOW-HIGH",
        "Keep every inductor within this range, like 1-47nH.",
        "matching.md#constraints",
        default=ANY_VALUE,
    )
    capacitance: tuple[float, float] = option(
        _range_in("F"),
        RANGE,
        "LOW-HIGH",
        "Keep every capacitor within this range, like 0.2-100pF.",
        "matching.md#constraints",
        default=ANY_VALUE,
    )
    max_vswr: float | None = option(
        lambda given, _: readers.read_vswr(given),
        QUANTITY,
        "VSWR",
        "Keep the VSWR at or under this value in every band that has no limit of its own.",
        "matching.md#goals",
        not_for=("amplifier",),
    )
    min_return_loss_db: float | None = option(  # held as a VSWR
        lambda given, _: readers.vswr_for_return_loss(given),
        QUANTITY,
        "DB",
        "Keep the return loss at or above this many dB in every band that has no limit of its own.",
        "matching.md#goals",
        not_for=("amplifier",),
    )
    average_weight: float = option(
        lambda given, name: quantities.parse_number(given, name, 0, 1),
        QUANTITY,
        "0..1",
        "Weigh each band's average gain against its worst: 0, the default, counts only the worst, and 1 the average.",
        "matching.md#goals",
        default=0.0,
        not_for=("amplifier",),
    )
    efficiency: Any = option(  # held as it was given, since it can be read only together with the load
        lambda given, _: given,
        Accepted("Efficiency | Sequence[Efficiency]", "float, str, path, dict or callable, or a list of them"),
        "RATIO|FILE",
        "Take this as the antenna's radiation efficiency, like 60% or a file, so that every gain is a total "
        "efficiency. For a file that holds total efficiency, write FILE,total.",
        "bench.md#radiation-efficiency",
        not_for=("amplifier",),
        is_repeatable=True,
    )
    power: float | None = option(
        _level_in("W"),
        QUANTITY,
        "WATTS",
        "Report each part's voltage, current and heat for this available power, like 100W or 30dBm.",
        "bench.md#stress",
    )
    max_voltage: float | None = option(
        _level_in("V"),
        QUANTITY,
        "VOLTS",
        "Limit the peak voltage across every part, like 500V. The power must be given too.",
        "bench.md#stress",
    )
    max_current: float | None = option(
        _level_in("A"),
        QUANTITY,
        "AMPS",
        "Limit the RMS current in every part, like 2A. The power must be given too.",
        "bench.md#stress",
    )
    response: str | None = _choice(
        "lowpass|highpass",
        "Use only series L and shunt C (lowpass), or only series C and shunt L (highpass).",
        "matching.md#constraints",
    )
    dc: str | None = _choice(
        "block|path|ground",
        "Make the network block DC (block), pass it to the load (path), or ground the load for DC (ground).",
        "matching.md#constraints",
    )
    bias: bool = _flag(
        "Add a bias feed and a DC block at each terminal of a transistor.",
        "amplifiers.md#bias",
        not_for=("antenna", "retune"),
    )
    bias_side: str | None = _choice(
        "source|load|both",
        "Name the end of the network at which a transistor needs bias. Without this, the data decide.",
        "amplifiers.md#power-amplifiers",
        not_for=("amplifier", "antenna", "retune"),
    )
    harmonics: tuple[float, float] | None = option(  # degrees, and the magnitude of the reflection
        lambda given, _: readers.read_harmonic_region(given),
        Accepted("bool | str | float | Sequence[str | float]", "bool, str or (degrees, reflection)"),
        "DEG[,GAMMA]",
        "Also present the harmonic impedances of a load-pull or source-pull table. 30deg,0.9 asks for a phase within "
        "30 degrees of the table's and a reflection of at least 0.9.",
        "amplifiers.md#power-amplifiers",
        not_for=("amplifier", "antenna"),
    )
    topology: tuple[Place, ...] | None = option(
        lambda given, _: readers.read_footprint(given),
        Accepted("Topology", "str or list of str"),
        "PLACES",
        "Put parts only in these places, listed from the source, like 'shunt, series L, shunt C 0.5-3pF'. Separate "
        "the networks of an amplifier or the ports of an antenna with |.",
        "bench.md#a-footprint",
        not_for=("retune",),
    )
    differential: bool = _flag(
        "Design a symmetric network between a balanced source and a balanced load.",
        "bench.md#balanced-ports",
        not_for=("amplifier", "antenna"),
    )
    balun: str | None = _choice(
        "source|load",
        "Take this end of the network as balanced, and put an LC lattice balun there.",
        "bench.md#balanced-ports",
        not_for=("amplifier", "antenna", "retune"),
    )
    transformer: bool = _flag(
        "Allow an ideal transformer at the load.",
        "matching.md#constraints",
        not_for=("amplifier", "antenna", "retune"),
    )
    values: str | None = option(
        lambda given, name: readers.read_series(given, name),
        TEXT,
        "SERIES",
        "Use only the preferred values of a series from E6 to E192, or of RF, which has steps of 0.1 pF and 0.1 nH.",
        "parts.md#preferred-values",
    )
    parts: Library | None = option(
        lambda given, _: readers.read_library(given),
        Accepted("PathLike | Library", "path, or what `read_parts` returns"),
        "FOLDER",
        "Choose the parts from the vendors' .s2p and MDIF models in this folder and its subfolders, or in this file.",
        "parts.md#vendors-models",
    )
    pad: float | None = option(
        _quantity_in("F", "the pad capacitance", most=1e-9),
        QUANTITY,
        "FARADS",
        "Give each solder pad this capacitance to ground, like 0.05pF.",
        "parts.md",
    )
    via: float | None = option(
        _quantity_in("H", "the via's inductance", most=1e-6),
        QUANTITY,
        "HENRY",
        "Ground each part, and each transistor's common terminal, through a via of this inductance, like 0.5nH.",
        "parts.md#the-board",
    )
    tolerance: Tolerance | None = option(
        lambda given, _: readers.as_tolerance(given),
        Accepted("str | Tolerance", "str or Tolerance"),
        "LIMITS",
        "Show how the gain spreads with these tolerances, like 5% or L=5%,C=0.1pF for the parts, or etch=25um,er=2% "
        "for the board.",
        "parts.md#tolerance",
    )
    robust: bool = _flag(
        "Optimize the worst case with every part at a limit of its tolerance. This is the default with a package.",
        "parts.md#tolerance",
        can_negate=True,
    )
    notch: Notches = option(
        lambda given, _: readers.read_notches(given),
        Accepted("str | float | Sequence[str | float]", "str or float, or a list of them"),
        "F|auto",
        "Add an LC resonator that rejects this frequency. With auto, the search places notches for the stop bands.",
        "lines.md#notches",
        default=Notches(),
        not_for=("retune",),
        is_repeatable=True,
    )
    technology: str = _choice(
        "lumped|lines|mixed",
        "Build the network of lumped parts, which is the default, of transmission lines, or of both.",
        "lines.md#lines",
        default="lumped",
        not_for=("retune",),
    )
    line_impedance: tuple[float, float] | None = option(
        _range_in("Ω"),
        RANGE,
        "LOW-HIGH",
        "Keep the impedance of every line within this range of ohms. The default is 10-200.",
        "lines.md#lines",
        not_for=("retune",),
    )
    commensurate: bool = _flag(
        "Give all the lines the same electrical length.",
        "lines.md#lines",
        not_for=("retune",),
    )
    substrate: Substrate | None = option(
        lambda given, _: readers.read_substrate(given),
        Accepted("str | Substrate", "str or Substrate"),
        "BOARD",
        "Build on this substrate, like er=3.66,h=0.508mm,tand=0.004. It makes lines microstrip, and gives the pads "
        "and vias.",
        "lines.md#microstrip",
    )
    port_width: tuple[float, ...] | None = option(
        lambda given, _: readers.read_lengths(given, "the port's width", ","),
        LENGTHS,
        "WIDTH[,WIDTH]",
        "Set the width of the strip at a transistor's tab, or else at the load, like 4mm. Two widths are those at the "
        "source and at the load. The default is the width of a 50 ohm line.",
        "lines.md#microstrip",
    )
    min_width: float | None = option(
        _quantity_in("m", "the least width", most=0.1),
        QUANTITY,
        "LENGTH",
        "Make no strip narrower than this. The default is 0.2mm.",
        "lines.md#microstrip",
    )
    min_gap: float | None = option(
        _quantity_in("m", "the least gap", most=0.1),
        QUANTITY,
        "LENGTH",
        "Leave at least this gap between strips. The gap is never less than two substrate heights.",
        "lines.md#microstrip",
    )
    max_size: tuple[float, ...] | None = option(
        lambda given, _: readers.read_lengths(given, "the greatest size", "x×"),
        LENGTHS,
        "LENGTH[xWIDTH]",
        "Limit the size of the copper along the line and across it, like 30x12mm.",
        "lines.md#microstrip",
        not_for=("retune",),
    )


DECLARATIONS: dict[str, Declaration] = {field.name: field.metadata["declaration"] for field in fields(Options)}


def options_for(job: Job) -> list[str]:
    """List the names of the options that a job takes, in the order of their declaration."""
    return [name for name, declaration in DECLARATIONS.items() if job not in declaration.not_for]


def refused_options(job: Job, given: Mapping[str, Any]) -> list[str]:
    """List the given options that a job does not take. One that is None or False asks for nothing, and may stay."""
    return [name for name, declaration in DECLARATIONS.items() if job in declaration.not_for and given.get(name)]


def read_options(given: Mapping[str, Any]) -> dict[str, Any]:
    """Read and check each option that has a value. An unknown name is refused, with the nearest known one."""
    for name in given:
        if name not in DECLARATIONS:
            nearest = difflib.get_close_matches(name, DECLARATIONS, n=1)
            suggestion = f" Did you mean {nearest[0]!r}?" if nearest else ""
            raise InputError(f"There is no option {name!r}.{suggestion}")
    options = {name: DECLARATIONS[name].read(value, name) for name, value in given.items() if is_given(value)}
    if "package" in options and "inductors" in options:
        options["package"] = readers.read_package(given["package"], options["inductors"])
    return options


def is_given(value: object) -> bool:
    """Tell whether an option has a value. None and the empty text stand for none."""
    is_empty_text = isinstance(value, str) and not value
    return value is not None and not is_empty_text
