"""The arguments and options that say what to design, declared once for all the subcommands.

Each dataclass is a group of options, which a subcommand takes as one parameter. The options that the Python calls take
as `**options` are not written here: their groups are made from the declarations in `srft/request/options`.
"""

from collections.abc import Iterable
from dataclasses import dataclass, fields, make_dataclass
from typing import Annotated, Any

from srft._errors import InputError
from srft.cli._groups import Decibels, argument, flag, option
from srft.request.options._options import DECLARATIONS, options_for

Loads = Annotated[
    list[str],
    argument(
        "LOAD",
        "The load is a data file, two files joined as MAGNITUDE+PHASE, or an impedance like 12-30j. Several are "
        "taken as the states of one load.",
    ),
]
Source = Annotated[str | None, option("FILE|OHMS", "Drive the network from this impedance. The default is 50 ohm.")]
SourceOfDesign = Annotated[
    str | None, option("FILE|OHMS", "Drive the network from this impedance. The default is the design's source.")
]
Bands = Annotated[
    list[str] | None,
    option(
        "LOW-HIGH",
        "Use this band, like 791-960MHz. Repeat the option for more bands. A band may end in ,weight=2 or ,offset=1dB.",
        "--band",
    ),
]
StopBands = Annotated[
    list[str] | None,
    option("LOW-HIGH:DB", "Reject this band by so many dB, like 3.6-4.4GHz:30dB. Repeat the option for more."),
]
Elements = Annotated[int | None, option("N", "Allow a network this many parts, up to 12. The default is 4.")]
Workers = Annotated[int | None, option("N", "Search on this many threads. The default is one for each core.")]
Json = Annotated[bool, flag("--json", "Print one JSON object, in SI units, and nothing else.")]
PackageName = Annotated[
    str | None, option(DECLARATIONS["package"].metavar, "Model the design's values as typical parts of this size.")
]
InductorsOption = Annotated[str | None, option(DECLARATIONS["inductors"].metavar, DECLARATIONS["inductors"].help)]


def given(group: Any) -> dict[str, Any]:
    """Return those options of a group that differ from their defaults, as keyword arguments."""
    keywords = {}
    for field in fields(group):
        value = getattr(group, field.name)
        if value != field.default:
            keywords[field.name] = value
    return keywords


def _annotation_for(name: str) -> Any:
    """Make the annotation for a declared option. Its value stays text, which the Python call reads."""
    declaration = DECLARATIONS[name]
    if not declaration.metavar:
        flags = f"--{name}/--no-{name}" if declaration.can_negate else f"--{name}"
        return Annotated[bool | None, flag(flags, declaration.help)]
    usage = option(declaration.metavar, declaration.help, "--" + name.removesuffix("_db").replace("_", "-"))
    if declaration.is_repeatable:
        return Annotated[list[str] | None, usage]
    return Annotated[str | None, usage]


def _group_of(class_name: str, option_names: Iterable[str]) -> Any:
    """Make a group of declared options. The tolerance is left out, since it belongs to `Trials`."""
    members = [(name, _annotation_for(name), None) for name in option_names if name != "tolerance"]
    return make_dataclass(class_name, members, frozen=True)


# These types are made at run time, so a type checker must take them as Any.
MatchOptions: Any = _group_of("MatchOptions", options_for("match"))
AmplifierOptions: Any = _group_of("AmplifierOptions", options_for("amplifier"))
AntennaOptions: Any = _group_of("AntennaOptions", options_for("antenna"))
RetuneOptions: Any = _group_of("RetuneOptions", options_for("retune"))
EfficiencyOption: Any = _annotation_for("efficiency")
PartsOption: Any = _annotation_for("parts")
PowerOption: Any = _annotation_for("power")
_ToleranceOption: Any = _annotation_for("tolerance")


@dataclass(frozen=True)
class DeviceReading:
    """How to read a transistor's data file."""

    columns: Annotated[
        str | None, option("NAMES", "Name the columns of a table of data, like 'frequency (MHz), R, X'.")
    ] = None
    table_z0: Annotated[
        float | None, option("OHMS", "Take the reflections in a table of data as referred to this impedance.")
    ] = None
    block: Annotated[
        int | None,
        option("N", "Use this one of several sweeps in a file. By default, a load's sweeps are taken as its states."),
    ] = None


@dataclass(frozen=True)
class Reading(DeviceReading):
    """How to read a load's data file."""

    port: Annotated[int | None, option("N", "Match this port, if the data have several.")] = None


@dataclass(frozen=True)
class Board:
    """The two-ports that lie in front of the load."""

    feed: Annotated[
        str | None, option("FILE|LINE", "Put this two-port, or a line like 50ohm,120ps, between the network and LOAD.")
    ] = None
    fixture: Annotated[
        str | None, option("FILE|LINE", "De-embed this two-port, or a line like 50ohm,120ps, from the data of LOAD.")
    ] = None


@dataclass(frozen=True)
class Ports:
    """What is asked of an antenna's ports, beside the bands of its feeds."""

    tune: Annotated[
        list[int] | None,
        option("PORT", "End this port in reactive parts that the search chooses. Repeat the option for more ports."),
    ] = None
    terminate: Annotated[
        list[str] | None,
        option("PORT:END", "Terminate a port, like 3:open, 3:short, 3:50 or 3:FILE. Repeat the option for more ports."),
    ] = None
    min_isolation_db: Annotated[
        str | None, option("DB", "Keep at least this much isolation between any two feeds.", "--min-isolation")
    ] = None


@dataclass(frozen=True)
class Switches:
    """What is switched in a tunable network, and by what."""

    switched: Annotated[int | None, option("N", "Switch at most this many parts. The default is 1.")] = None
    switch: Annotated[
        str | None,
        option("OHMS,FARADS", "Give each throw this on-resistance and off-capacitance, like 1.5ohm,0.15pF."),
    ] = None
    tunable_capacitor: Annotated[
        str | None,
        option("RANGE", "Use tunable capacitors with this range, steps and Q, like 0.7-4.6pF,steps=32,q=40."),
    ] = None


@dataclass(frozen=True)
class Trials:
    """The parts' tolerance, and the Monte Carlo trials that give the yield."""

    tolerance: _ToleranceOption = None
    min_gain: Annotated[
        Decibels | None, option("DB", "Count a trial for the yield only if its gain is at least this.")
    ] = None
    max_gain: Annotated[
        Decibels | None, option("DB", "Count a trial for the yield only if its gain is at most this.")
    ] = None
    trials: Annotated[int | None, option("N", "Run this many Monte Carlo trials. The default is 2000.")] = None
    distribution: Annotated[
        str | None, option("uniform|normal", "Draw the parts' values from this distribution. The default is uniform.")
    ] = None
    seed: Annotated[int | None, option("N", "Seed the random trials with this number. The default is 0.")] = None


@dataclass(frozen=True)
class Goals:
    """An amplifier's goals, and what may be added around its devices."""

    gain: Annotated[
        str | None,
        option("DB[:DB]", "Aim for this flat gain, or for a slope like 12:14. The default is the highest gain."),
    ] = None
    ripple: Annotated[Decibels | None, option("DB", "Count --gain as met within this many dB. The default is 0.5.")] = (
        None
    )
    max_nf: Annotated[Decibels | None, option("DB", "Keep the noise figure at or under this value.")] = None
    max_input_vswr: Annotated[float | None, option("VSWR", "Keep the input VSWR at or under this value.")] = None
    max_output_vswr: Annotated[float | None, option("VSWR", "Keep the output VSWR at or under this value.")] = None
    min_mu: Annotated[
        float | None,
        option("MU", "Keep the stability factor mu at least this at all frequencies. 1 is unconditionally stable."),
    ] = None
    stabilize: Annotated[
        bool, flag("--stabilize", "Add the least resistive loading that makes each device unconditionally stable.")
    ] = False
    degeneration: Annotated[
        list[str] | None,
        option(
            "auto|L",
            "Put an inductance like 0.2nH between the common terminal and ground. Give it once, or for each device.",
        ),
    ] = None
    feedback: Annotated[
        list[str] | None,
        option("auto|R[,L,C]", "Add feedback like 470ohm from output to input. Give it once, or for each device."),
    ] = None
    bias_current: Annotated[
        list[str] | None,
        option("AMPS", "Report the DC drop in the bias feed at a current like 20mA. Give it once, or for each device."),
    ] = None

    def keywords(self) -> dict[str, Any]:
        """Return the given goals as keywords of `srft.amplifier`, where the name of a level ends in _db."""
        python_names = {"gain": "gain_db", "ripple": "ripple_db", "max_nf": "max_nf_db"}
        keywords = {python_names.get(name, name): value for name, value in given(self).items()}
        if self.gain is not None:
            keywords["gain_db"] = _read_gain_db(self.gain)
        return keywords


def _read_gain_db(text: str) -> float | tuple[float, ...]:
    """Read a flat gain like "14dB", or the ends of a slope like "12:14"."""
    try:
        gains_db = tuple(float(term.lower().removesuffix("db")) for term in text.split(":"))
    except ValueError:
        raise InputError(f"Cannot read the gain {text!r}; write it in dB, like 14 or 12:14.") from None
    return gains_db if len(gains_db) > 1 else gains_db[0]
