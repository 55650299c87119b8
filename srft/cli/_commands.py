"""The subcommands."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import srft
from srft._deferred import Deferred
from srft._errors import warn
from srft.cli._groups import argument, flag, option
from srft.cli._options import (
    AmplifierOptions,
    AntennaOptions,
    Bands,
    Board,
    DeviceReading,
    EfficiencyOption,
    Elements,
    Goals,
    Json,
    Loads,
    MatchOptions,
    PackageName,
    PartsOption,
    Ports,
    PowerOption,
    Reading,
    RetuneOptions,
    Source,
    StopBands,
    Switches,
    Trials,
    Workers,
    given,
)
from srft.cli._outputs import Outputs

if TYPE_CHECKING:
    from srft.cli import _delivery as delivery
    from srft.cli import _inputs as inputs
else:  # help needs neither
    delivery, inputs = Deferred("srft.cli._delivery"), Deferred("srft.cli._inputs")

Matched = Annotated[Path | None, option("FILE", "Write the matched load as .s1p or .ts.")]
RunnersUp = Annotated[bool, flag("--choices", "Also list the runners-up.")]
PortNetworks = Annotated[
    Path | None, option("FILE", "Write each port's network too: net.s2p gives net-port1.s2p and so on.")
]


def match(
    loads: Loads,
    *,
    band: Bands,
    elements: Elements = None,
    source: Source = None,
    load_pull: Annotated[
        str | None, option("FILE", "Impedances to present to the source side, in place of --source.")
    ] = None,
    source_pull: Annotated[bool, flag("--source-pull", "LOAD holds impedances to present to the load side.")] = False,
    stop_band: StopBands = None,
    parts: MatchOptions,
    board: Board,
    trials: Trials,
    reading: Reading,
    workers: Workers = None,
    choices: Annotated[bool, flag("--choices", "Also list the runners-up and the best for each part count.")] = False,
    matched: Matched = None,
    outputs: Outputs,
) -> None:
    """Design the ladder with the best worst-case gain into LOAD."""
    inputs.check(band, stop_band, tolerance=trials.tolerance, **given(parts))
    if source and load_pull:
        raise srft.InputError("--load-pull takes the place of --source; give one of them.")
    more = {matched: 1} if matched else {}
    delivery.check(outputs, [*loads, source, load_pull, *given(board).values()], more)
    ends: list[Any] = inputs.loads(reading, loads)
    request: dict[str, Any] = {"source": srft.load_pull(load_pull) if load_pull else source or 50, "workers": workers}
    request |= {
        "stop_band": stop_band or (),
        "tolerance": inputs.tolerance(trials, parts.package),
        **given(parts),
        **given(board),
    }
    design = srft.match([srft.load_pull(end) for end in ends] if source_pull else ends, band or (), elements, **request)
    tables = [design.runners_up, None if parts.package else design.by_part_count]  # a package shows that anyway
    delivery.deliver(outputs, design, more, *filter(None, tables if choices else ()))


def amplifier(
    devices: Annotated[list[str], argument("DEVICE", "Two-port files, from input to output.")],
    *,
    band: Bands,
    elements: Elements = None,
    goals: Goals,
    source: Source = None,
    load: Annotated[str, option("FILE|OHMS", "What the amplifier drives; 50 ohm if not given.")] = "50",
    stop_band: StopBands = None,
    parts: AmplifierOptions,
    trials: Trials,
    reading: DeviceReading,
    workers: Workers = None,
    networks: Annotated[
        Path | None, option("FILE", "Write each network too: net.s2p gives net-1.s2p and so on.")
    ] = None,
    choices: RunnersUp = False,
    outputs: Outputs,
) -> None:
    """Design the networks around one or more transistors. Exits 1 if a goal is missed."""
    inputs.check(band, stop_band, tolerance=trials.tolerance, **given(parts) | {"topology": None})
    count = len(devices) + 1 if networks else 0
    numbered = [networks.parent / f"{networks.stem}-{k + 1}{networks.suffix}" for k in range(count) if networks]
    delivery.check(outputs, [*devices, source, load], dict.fromkeys(numbered, 2))
    request: dict[str, Any] = {"source": source or 50, "load": load, "stop_band": stop_band or (), "workers": workers}
    result = srft.amplifier(
        inputs.devices(reading, devices),
        band or (),
        elements,
        tolerance=inputs.tolerance(trials, parts.package),
        **request,
        **goals.keywords(),
        **given(parts),
    )
    delivery.deliver(
        outputs, result, {path: k for k, path in enumerate(numbered)}, *filter(None, [choices and result.runners_up])
    )
    sys.exit(0 if result.meets_goals else 1)


def multiport(
    antenna: Annotated[str, argument("ANTENNA", "A file with up to 8 ports.")],
    *,
    band: Annotated[
        list[str] | None, option("PORT:LOW-HIGH", "A feed's band, like 1:2400-2500MHz; repeatable.", "--band")
    ],
    elements: Elements = None,
    ports: Ports,
    source: Source = None,
    stop_band: StopBands = None,
    parts: AntennaOptions,
    trials: Trials,
    reading: Reading,
    workers: Workers = None,
    choices: RunnersUp = False,
    networks: PortNetworks = None,
    outputs: Outputs,
) -> None:
    """Design the ladders at all the ports of a coupled antenna together."""
    request = inputs.for_antenna(ports, source, stop_band, parts, trials)
    delivery.check_for_antenna(outputs, [antenna, source], networks)
    design = srft.multiport(inputs.loads(reading, [antenna]), band or (), elements, workers=workers, **request)
    delivery.deliver_antenna(outputs, design, networks, *filter(None, [choices and design.runners_up]))


def tunable(
    loads: Annotated[list[str], argument("LOAD", "A file or ohms for all the states, or one for each.")],
    *,
    state: Annotated[list[str] | None, option("BANDS", "One state's, like 880-960MHz+1710-1880MHz; repeat for each.")],
    elements: Elements = None,
    switches: Switches,
    ports: Ports,
    source: Source = None,
    stop_band: StopBands = None,
    parts: AntennaOptions,
    trials: Trials,
    reading: Reading,
    workers: Workers = None,
    choices: RunnersUp = False,
    networks: PortNetworks = None,
    outputs: Outputs,
) -> None:
    """Design one network for several states, with some of its parts switched."""
    request = inputs.for_antenna(ports, source, stop_band, parts, trials) | given(switches)
    delivery.check_for_antenna(outputs, [*loads, source], networks)
    design = srft.tunable(inputs.loads(reading, loads), state or (), elements, workers=workers, **request)
    delivery.deliver_antenna(outputs, design, networks, *filter(None, [choices and design.runners_up]))


def analyze(
    design: Annotated[str, argument("DESIGN", "A design file, as written by --save; or a report.")],
    loads: Annotated[
        list[str] | None, argument("LOAD", "Other data: a match's load, or an amplifier's devices or load.")
    ] = None,
    *,
    change: Annotated[
        list[str] | None, option("PART=VALUE", "Another value for a part, like L1=3.3nH; repeatable.")
    ] = None,
    band: Bands = None,
    source: Annotated[str | None, option("FILE|OHMS", "What drives the network; the design's if not given.")] = None,
    stop_band: StopBands = None,
    package: PackageName = None,
    efficiency: EfficiencyOption = None,
    power: PowerOption = None,
    parts: PartsOption = None,
    board: Board,
    trials: Trials,
    reading: Reading,
    matched: Matched = None,
    outputs: Outputs,
) -> None:
    """Try a saved design on other data, or with other values. Bands and source are the design's unless given."""
    inputs.check(band, stop_band, tolerance=trials.tolerance, package=package, power=power)
    more = {matched: 1} if matched else {}
    delivery.check(outputs, [design, *(loads or ()), source, *given(board).values()], more, ports=None)
    if given(reading) and not loads:
        warn("--port, --columns, --table-z0 and --block are for a LOAD, and have no effect without one.")
    request: dict[str, Any] = {
        "changed": inputs.changes(change),
        "source": source,
        "stop_band": stop_band,
        "tolerance": inputs.tolerance(trials, package),
        "package": package,
        "efficiency": efficiency,
        "power": power,
        "parts": parts,
        **given(board),
    }
    result = srft.analyze(design, loads and inputs.loads(reading, loads), band, **request)
    if more and not isinstance(result, srft.Design):
        raise srft.InputError("Only a match has a matched load. Write this design whole with --touchstone.")
    if isinstance(result, srft.AntennaDesign):
        delivery.deliver_antenna(outputs, result, None)
    else:
        delivery.deliver(outputs, result, more)
    sys.exit(int(isinstance(result, srft.Amplifier) and not result.meets_goals))


def retune(
    design: Annotated[str, argument("SOLDERED", "A design file, or values like 'shunt C 1pF, series 0'.")],
    measurements: Annotated[list[str], argument("LOAD", "What was measured through the network. Several are states.")],
    *,
    changes: Annotated[int | None, option("N", "The most places that may change; any if not given.")] = None,
    band: Bands = None,
    source: Annotated[str | None, option("FILE|OHMS", "What drives the network; the design's if not given.")] = None,
    stop_band: StopBands = None,
    parts: RetuneOptions,
    board: Board,
    trials: Trials,
    reading: Reading,
    workers: Workers = None,
    matched: Matched = None,
    outputs: Outputs,
) -> None:
    """Give the next values for a board, from a measurement made through its soldered network."""
    inputs.check(band, stop_band, tolerance=trials.tolerance, **given(parts))
    more = {matched: 1} if matched else {}
    delivery.check(outputs, [design, *measurements, source, *given(board).values()], more)
    request: dict[str, Any] = {"changes": changes, "source": source, "stop_band": stop_band, "workers": workers}
    request |= {"tolerance": inputs.tolerance(trials, parts.package), **given(parts), **given(board)}
    delivery.deliver(outputs, srft.retune(design, inputs.loads(reading, measurements), band, **request), more)


def limit(loads: Loads, *, band: Bands, board: Board, reading: Reading, as_json: Json = False) -> None:
    """Give the best worst-case gain of any network. Exits 1 if no model fits LOAD."""
    inputs.check(band)
    found = srft.limit(inputs.loads(reading, loads), band or (), **given(board))
    delivery.print_limit(found, as_json)
