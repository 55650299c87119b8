"""The options of each public call, as type checkers and editors see them through `**options: Unpack[...]`.

Do not edit the classes: `python -m tests.test_surface` writes them from the declarations in
`srft/request/options/_options.py`. Nothing here is used at run time.
"""

from collections.abc import Mapping, Sequence
from typing import TypedDict

from srft.circuit._microstrip import Substrate
from srft.io._files import PathLike
from srft.io._library import Library
from srft.request._efficiency import Efficiency
from srft.request.options._tolerance import Tolerance

_Places = str | Sequence[str]
Topology = _Places | Sequence[_Places | None] | Mapping[int, _Places]
"""The places of one network; or a list of those for an amplifier's networks; or those of an antenna, by port."""


class _CommonOptions(TypedDict, total=False):
    package: str | int | None
    inductors: str | None
    inductor_q: str | float | None
    capacitor_q: str | float | None
    capacitor_esr: str | float | None
    inductance: str | tuple[str | float, str | float] | None
    capacitance: str | tuple[str | float, str | float] | None
    power: str | float | None
    max_voltage: str | float | None
    max_current: str | float | None
    response: str | None
    dc: str | None
    values: str | None
    parts: PathLike | Library | None
    pad: str | float | None
    via: str | float | None
    tolerance: str | Tolerance | None
    robust: bool | None
    substrate: str | Substrate | None
    port_width: str | float | Sequence[str | float] | None
    min_width: str | float | None
    min_gap: str | float | None


class MatchOptions(_CommonOptions, total=False):
    max_vswr: str | float | None
    min_return_loss_db: str | float | None
    average_weight: str | float | None
    efficiency: Efficiency | Sequence[Efficiency] | None
    bias: bool | None
    bias_side: str | None
    harmonics: bool | str | float | Sequence[str | float] | None
    topology: Topology | None
    differential: bool | None
    balun: str | None
    transformer: bool | None
    notch: str | float | Sequence[str | float] | None
    technology: str | None
    line_impedance: str | tuple[str | float, str | float] | None
    commensurate: bool | None
    max_size: str | float | Sequence[str | float] | None


class AmplifierOptions(_CommonOptions, total=False):
    bias: bool | None
    topology: Topology | None
    notch: str | float | Sequence[str | float] | None
    technology: str | None
    line_impedance: str | tuple[str | float, str | float] | None
    commensurate: bool | None
    max_size: str | float | Sequence[str | float] | None


class AntennaOptions(_CommonOptions, total=False):
    max_vswr: str | float | None
    min_return_loss_db: str | float | None
    average_weight: str | float | None
    efficiency: Efficiency | Sequence[Efficiency] | None
    topology: Topology | None
    notch: str | float | Sequence[str | float] | None
    technology: str | None
    line_impedance: str | tuple[str | float, str | float] | None
    commensurate: bool | None
    max_size: str | float | Sequence[str | float] | None


class RetuneOptions(_CommonOptions, total=False):
    max_vswr: str | float | None
    min_return_loss_db: str | float | None
    average_weight: str | float | None
    efficiency: Efficiency | Sequence[Efficiency] | None
    harmonics: bool | str | float | Sequence[str | float] | None
    differential: bool | None
