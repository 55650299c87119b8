"""The options that say what to design, declared once for all the subcommands."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, make_dataclass
from typing import Annotated, Any

from srft._errors import InputError
from srft.cli._groups import Decibels, argument, flag, option
from srft.request.options._options import DECLARATIONS, options_for

Loads = Annotated[
    list[str], argument("LOAD", "A file, MAGNITUDE+PHASE for two, or ohms like 12-30j. Several are states of one load.")
]
Source = Annotated[str | None, option("FILE|OHMS", "What drives the network; 50 ohm if not given.")]
Bands = Annotated[
    list[str] | None,
    option("LOW-HIGH", "Like 791-960MHz; repeat for more bands. May end in ,weight=2 or ,offset=1dB.", "--band"),
]
StopBands = Annotated[list[str] | None, option("LOW-HIGH:DB", "A band to reject, like 3.6-4.4GHz:30dB; repeatable.")]
Elements = Annotated[int | None, option("N", "The most parts that a network may have, up to 12; 4 if not given.")]
Workers = Annotated[int | None, option("N", "Threads to use; one for each core if not given.")]
Json = Annotated[bool, flag("--json", "Print one JSON object, in SI units, and nothing else.")]


def given(group: Any) -> dict[str, Any]:
    """The options of a group that were given, as keyword arguments."""
    values = {field.name: getattr(group, field.name) for field in fields(group)}
    return {field.name: values[field.name] for field in fields(group) if values[field.name] != field.default}


@dataclass(frozen=True)
class DeviceReading:
    columns: Annotated[str | None, option("NAMES", "Headings for a table of data, like 'frequency (MHz), R, X'.")] = (
        None
    )
    table_z0: Annotated[float | None, option("OHMS", "What the reflections in that table refer to.")] = None
    block: Annotated[int | None, option("N", "One of several sweeps in the data; else they are a load's states.")] = (
        None
    )


@dataclass(frozen=True)
class Reading(DeviceReading):
    port: Annotated[int | None, option("N", "The port to match, if the data have several.")] = None


def _declared(name: str) -> Any:
    declared = DECLARATIONS[name]
    if not declared.metavar:
        return Annotated[bool | None, flag(f"--{name}" + f"/--no-{name}" * declared.can_negate, declared.help)]
    named = option(declared.metavar, declared.help, "--" + name.removesuffix("_db").replace("_", "-"))
    return Annotated[list[str] | None if declared.is_repeatable else str | None, named]


def _group(title: str, names: Iterable[str]) -> Any:
    """Of declared options, as text. The tolerance stands with the options for its trials."""
    members = [(name, _declared(name), None) for name in names]
    return make_dataclass(title, [member for member in members if member[0] != "tolerance"], frozen=True)


MatchOptions: Any = _group("MatchOptions", DECLARATIONS)
AmplifierOptions: Any = _group("AmplifierOptions", options_for("amplifier"))
AntennaOptions: Any = _group("AntennaOptions", options_for("antenna"))
RetuneOptions: Any = _group("RetuneOptions", options_for("retune"))
EfficiencyOption: Any = _declared("efficiency")
PartsOption: Any = _declared("parts")
PowerOption: Any = _declared("power")
_Limits: Any = _declared("tolerance")
PackageName = Annotated[
    str | None, option(DECLARATIONS["package"].metavar, "Take the values for typical parts of this size.")
]


@dataclass(frozen=True)
class Board:
    feed: Annotated[
        str | None, option("FILE|LINE", "A two-port between network and LOAD, or a line like 50ohm,120ps.")
    ] = None
    fixture: Annotated[str | None, option("FILE|LINE", "A two-port to take off the data of LOAD.")] = None


@dataclass(frozen=True)
class Ports:
    tune: Annotated[list[int] | None, option("PORT", "End this port in reactive parts; repeatable.")] = None
    terminate: Annotated[list[str] | None, option("PORT:END", "Like 3:open, 3:short, 3:50 or 3:FILE; repeatable.")] = (
        None
    )
    min_isolation_db: Annotated[str | None, option("DB", "The least isolation between feeds.", "--min-isolation")] = (
        None
    )


@dataclass(frozen=True)
class Switches:
    switched: Annotated[int | None, option("N", "The most parts that are switched; 1 if not given.")] = None
    switch: Annotated[str | None, option("OHMS,FARADS", "Each throw, on and off, like 1.5ohm,0.15pF.")] = None
    tunable_capacitor: Annotated[str | None, option("RANGE", "Like 0.7-4.6pF,steps=32,q=40.")] = None


@dataclass(frozen=True)
class Trials:
    tolerance: _Limits = None
    min_gain: Annotated[Decibels | None, option("DB", "The least gain with which a trial counts for the yield.")] = None
    max_gain: Annotated[Decibels | None, option("DB", "The highest gain with which it counts.")] = None
    trials: Annotated[int | None, option("N", "Monte Carlo trials; 2000 if not given.")] = None
    distribution: Annotated[str | None, option("uniform|normal", "Of the parts' values; uniform if not given.")] = None
    seed: Annotated[int | None, option("N", "Of the trials; 0 if not given.")] = None


@dataclass(frozen=True)
class Goals:
    gain: Annotated[str | None, option("DB[:DB]", "A flat gain, or a slope like 12:14; else the highest.")] = None
    ripple: Annotated[
        Decibels | None, option("DB", "How far from that gain still counts as met; 0.5 if not given.")
    ] = None
    max_nf: Annotated[Decibels | None, option("DB", "A ceiling on the noise figure.")] = None
    max_input_vswr: Annotated[float | None, option("VSWR", "A ceiling on the input's VSWR.")] = None
    max_output_vswr: Annotated[float | None, option("VSWR", "A ceiling on the output's VSWR.")] = None
    min_mu: Annotated[float | None, option("MU", "The least mu at all frequencies; 1 is unconditionally stable.")] = (
        None
    )
    stabilize: Annotated[bool, flag("--stabilize", "Add the least resistors for unconditional stability.")] = False
    degeneration: Annotated[list[str] | None, option("auto|L", "From the common terminal to ground, like 0.2nH.")] = (
        None
    )
    feedback: Annotated[list[str] | None, option("auto|R[,L,C]", "From output to input, like 470ohm.")] = None
    bias_current: Annotated[
        list[str] | None,
        option("AMPS", "Like 20mA, for the DC drop. Each of these three is given once, or for each device."),
    ] = None

    def keywords(self) -> dict[str, Any]:
        """In Python, the names of decibels end in _db."""
        named = {
            f"{name}_db" if name in ("gain", "ripple", "max_nf") else name: value for name, value in given(self).items()
        }
        if self.gain is not None:
            try:
                ends = tuple(float(end.lower().removesuffix("db")) for end in self.gain.split(":"))
            except ValueError:
                raise InputError(f"Cannot read the gain {self.gain!r}; write it in dB, like 14 or 12:14.") from None
            named["gain_db"] = ends if len(ends) > 1 else ends[0]
        return named
