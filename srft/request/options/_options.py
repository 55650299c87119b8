"""The options that say what a network may be made of.

Each is declared here and nowhere else: the keyword, the command's flag, the docstrings and the table in the reference
all follow from it.
"""

from __future__ import annotations

import difflib
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, NamedTuple

from srft._deferred import Deferred
from srft._errors import InputError
from srft.request.options._notches import Notches

if TYPE_CHECKING:
    from srft.circuit._microstrip import Substrate
    from srft.circuit.parts._packages import Package
    from srft.io import _quantities as quantities
    from srft.io._library import Library
    from srft.request.options import _readers as readers
    from srft.request.options._footprint import Place
    from srft.request.options._tolerance import Tolerance
else:  # the command's help needs only the declarations
    quantities, readers = Deferred("srft.io._quantities"), Deferred("srft.request.options._readers")

ANY_VALUE = (0.0, math.inf)


class Declaration(NamedTuple):
    read: Callable[[Any, str], Any]  # checks what was given under that name
    metavar: str  # empty for a flag
    help: str
    page: str  # of the manual
    is_repeatable: bool = False
    for_amplifiers: bool = True
    can_negate: bool = False  # whether the flag has a --no form


def _option(default: Any, *arguments: Any, **more: Any) -> Any:
    return field(default=default, metadata={"declaration": Declaration(*arguments, **more)})


def _flag(text: str, page: str, **more: bool) -> Any:
    return _option(False, _choice(True, False), "", text, page, **more)


def _choice(*choices: object) -> Callable[[Any, str], Any]:
    def read(given: Any, name: str) -> Any:
        readers.one_of(given, name, choices)
        return given

    return read


def _span(unit: str) -> Callable[[Any, str], tuple[float, float]]:
    return lambda given, name: quantities.parse_span(given, unit, f"the {name} range")


def _quantity(unit: str, what: str, most: float) -> Callable[[Any, str], float]:
    return lambda given, _: quantities.parse_quantity(given, unit, what, most=most)


def _level(unit: str) -> Callable[[Any, str], float]:
    return lambda given, name: quantities.parse_level(given, unit, name)


_LOSSES, _CONSTRAINTS, _PARTS, _LINES = "matching.md#losses", "matching.md#constraints", "parts.md", "lines.md"
_COPPER = "lines.md#microstrip"
_BIAS, _PULL = "amplifiers.md#bias", "amplifiers.md#power-amplifiers"
_GOALS, _STRESS, _BALANCED = "matching.md#goals", "bench.md#stress", "bench.md#balanced-ports"


@dataclass(frozen=True, kw_only=True)
class Options:
    """As read and checked. An option that is not given, or is None, has the value that stands first."""

    package: Package | None = _option(
        None,
        lambda given, _: readers.read_package(given),
        "0201|0402|0603|0805|HF",
        "Design with typical parts of this size, as sold and soldered, for the worst corner.",
        f"{_PARTS}#packages",
    )
    inductor_q: tuple[float | None, float | None] = _option(
        (None, None),
        lambda given, _: quantities.parse_q(given, "the inductor Q"),
        "Q[@F]",
        "A constant Q, or a fixed resistance as in 30@1GHz.",
        _LOSSES,
    )
    capacitor_q: tuple[float | None, float | None] = _option(
        (None, None),
        lambda given, _: quantities.parse_q(given, "the capacitor Q"),
        "Q[@F]",
        "The same for capacitors.",
        _LOSSES,
    )
    capacitor_esr: float | None = _option(
        None,
        _quantity("Ω", "the capacitor ESR", 1e3),
        "OHMS",
        "The ESR of every capacitor, like 0.2 or 150mohm.",
        _LOSSES,
    )
    inductance: tuple[float, float] = _option(
        ANY_VALUE, _span("H"), "LOW-HIGH", "The inductances allowed, like 1-47nH.", _CONSTRAINTS
    )
    capacitance: tuple[float, float] = _option(
        ANY_VALUE, _span("F"), "LOW-HIGH", "The capacitances allowed, like 0.2-100pF.", _CONSTRAINTS
    )
    max_vswr: float | None = _option(
        None,
        lambda given, _: readers.read_vswr(given),
        "VSWR",
        "A ceiling in all the bands that have none of their own.",
        _GOALS,
        for_amplifiers=False,
    )
    min_return_loss_db: float | None = _option(  # held as a VSWR
        None,
        lambda given, _: readers.vswr_for_return_loss(given),
        "DB",
        "The same as a least return loss.",
        _GOALS,
        for_amplifiers=False,
    )
    average_weight: float = _option(
        0.0,
        lambda given, name: quantities.parse_number(given, name, 0, 1),
        "0..1",
        "How much a band's average gain counts against its worst.",
        _GOALS,
        for_amplifiers=False,
    )
    efficiency: Any = _option(
        None,
        lambda given, _: given,
        "RATIO|FILE",
        "The antenna's, like 60% or FILE,total,MHz; gain is then total efficiency.",
        "bench.md#radiation-efficiency",
        is_repeatable=True,
        for_amplifiers=False,
    )
    power: float | None = _option(
        None, _level("W"), "WATTS", "The source's, like 100W or 30dBm; gives each part's stress.", _STRESS
    )
    max_voltage: float | None = _option(
        None, _level("V"), "VOLTS", "The most peak voltage on any part, like 500V.", _STRESS
    )
    max_current: float | None = _option(
        None, _level("A"), "AMPS", "The most RMS current in any part, like 2A.", _STRESS
    )
    response: str | None = _option(
        None, _choice("lowpass", "highpass"), "lowpass|highpass", "Use only the parts of such a ladder.", _CONSTRAINTS
    )
    dc: str | None = _option(
        None,
        _choice("block", "path", "ground"),
        "block|path|ground",
        "Block DC, pass it, or ground the load for DC.",
        _CONSTRAINTS,
    )
    bias: bool = _flag("Give each transistor's terminal a feed from a supply, and block its DC.", _BIAS)
    bias_side: str | None = _option(
        None,
        _choice("source", "load", "both"),
        "source|load|both",
        "Which end is the transistor, where that is not plain.",
        _PULL,
        for_amplifiers=False,
    )
    harmonics: tuple[float, float] | None = _option(
        None,
        lambda given, _: readers.read_harmonic_region(given),
        "DEG[,GAMMA]",
        "Meet a pull table's harmonic rows, like 30deg,0.9: within that phase, with that reflection.",
        _PULL,
        for_amplifiers=False,
    )
    topology: tuple[Place, ...] | None = _option(
        None,
        lambda given, _: readers.read_footprint(given),
        "PLACES",
        "The board's places, like 'shunt, series L, shunt C 0.5-3pF'. A | parts an amplifier's networks.",
        "bench.md#a-footprint",
    )
    differential: bool = _flag("Both ends are balanced: make the network symmetric.", _BALANCED, for_amplifiers=False)
    balun: str | None = _option(
        None,
        _choice("source", "load"),
        "source|load",
        "That end is balanced: put an LC lattice balun there.",
        _BALANCED,
        for_amplifiers=False,
    )
    transformer: bool = _flag("Allow an ideal transformer at the load.", _CONSTRAINTS, for_amplifiers=False)
    values: str | None = _option(
        None,
        lambda given, name: readers.read_series(given, name),
        "SERIES",
        "Use preferred values: E6 to E192, or RF for 0.1 pF and 0.1 nH steps.",
        _PARTS,
    )
    parts: Library | None = _option(
        None,
        lambda given, _: readers.read_library(given),
        "FOLDER",
        "Use the vendors' .s2p and MDIF models in this folder and below, or in this file.",
        _PARTS,
    )
    pad: float | None = _option(
        None,
        _quantity("F", "the pad capacitance", 1e-9),
        "FARADS",
        "The capacitance to ground of each pad, like 0.05pF.",
        _PARTS,
    )
    tolerance: Tolerance | None = _option(
        None,
        lambda given, _: readers.as_tolerance(given),
        "LIMITS",
        "Show the spread for parts within 5% or L=5%,C=0.1pF, and a board within etch=25um,er=2%.",
        _PARTS,
    )
    robust: bool = _flag(
        "Optimize the worst corner of the tolerance; the default with a package.", _PARTS, can_negate=True
    )
    notch: Notches = _option(
        Notches(),
        lambda given, _: readers.read_notches(given),
        "F|auto",
        "A resonant arm at this frequency; auto serves the stop bands.",
        _LINES,
        is_repeatable=True,
    )
    technology: str = _option(
        "lumped",
        _choice("lumped", "lines", "mixed"),
        "lumped|lines|mixed",
        "What the network is made of; lumped if not given.",
        _LINES,
    )
    line_impedance: tuple[float, float] | None = _option(
        None, _span("Ω"), "LOW-HIGH", "The ohms allowed for lines; 10-200 if not given.", _LINES
    )
    commensurate: bool = _flag("Keep all the lines equally long.", _LINES)
    substrate: Substrate | None = _option(
        None,
        lambda given, _: readers.read_substrate(given),
        "BOARD",
        "Make microstrip on er=3.66,h=0.508mm,tand=0.004.",
        _LINES,
    )
    port_width: tuple[float, ...] | None = _option(
        None,
        lambda given, _: readers.read_lengths(given, "the port's width", ","),
        "WIDTH[,WIDTH]",
        "Of a transistor's tab, like 4mm, or of the strips at source and load; else 50 ohm.",
        _COPPER,
    )
    min_width: float | None = _option(
        None, _quantity("m", "the least width", 0.1), "LENGTH", "Of a strip; 0.2mm if not given.", _COPPER
    )
    min_gap: float | None = _option(
        None,
        _quantity("m", "the least gap", 0.1),
        "LENGTH",
        "Between strips; two substrate heights if that is more.",
        _COPPER,
    )
    max_size: tuple[float, ...] | None = _option(
        None,
        lambda given, _: readers.read_lengths(given, "the greatest size", "x×"),
        "LENGTH[xWIDTH]",
        "Of the copper along the line and across it, like 30x12mm.",
        _COPPER,
    )


OF_THE_PLACES = {
    "topology",
    "notch",
    "technology",
    "transformer",
    "balun",
    "line_impedance",
    "commensurate",
    "max_size",
    "bias",
    "bias_side",
}
OF_THE_COPPER = ("port_width", "min_width", "min_gap", "max_size")
FOR_ONE_PORT = {"differential", "balun", "transformer", "bias", "bias_side", "harmonics"}
DECLARATIONS: dict[str, Declaration] = {option.name: option.metadata["declaration"] for option in fields(Options)}


def read_options(given: Mapping[str, Any]) -> dict[str, Any]:
    for name in given.keys() - DECLARATIONS.keys():
        near = difflib.get_close_matches(name, DECLARATIONS, 1)
        raise InputError(f"There is no option {name!r}." + (f" Did you mean {near[0]!r}?" if near else ""))
    return {name: DECLARATIONS[name].read(value, name) for name, value in given.items() if is_given(value)}


def is_given(value: object) -> bool:
    """Tell whether an option has a value. None and the empty text stand for none."""
    return value is not None and not (isinstance(value, str) and not value)


def options_help() -> str:
    """For a docstring."""
    return "".join(f"{name}\n    {declared.help}\n" for name, declared in DECLARATIONS.items())
