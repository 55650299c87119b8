"""The subcommands. Each checks its arguments, makes the Python call of its name, and delivers the result.

`command_from` makes a command of each function: its docstring is the help, and its annotations declare the arguments.
A parameter such as `trials` or `outputs` is a whole group of options. The output files are checked before the search,
so that no search is lost to a wrong file name.
"""

import sys
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import srft
from srft._deferred import Deferred
from srft._errors import warn
from srft.cli._groups import Usage, argument, flag, option
from srft.cli._options import (
    AmplifierOptions,
    AntennaOptions,
    Bands,
    Board,
    DeviceReading,
    EfficiencyOption,
    Elements,
    Goals,
    InductorsOption,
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
    SourceOfDesign,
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
else:  # the help needs neither, and must not wait for them
    delivery = Deferred("srft.cli._delivery")
    inputs = Deferred("srft.cli._inputs")

Matched = Annotated[Path | None, option("FILE", "Write the matched load, as the source sees it, as .s1p or .ts.")]
RunnersUp = Annotated[bool, flag("--choices", "Also list the next best designs.")]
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
        str | None, option("FILE", "Present this table's impedances to a transistor that takes the place of --source.")
    ] = None,
    source_pull: Annotated[
        bool, flag("--source-pull", "Take LOAD as a table of the impedances to present to a transistor's input.")
    ] = False,
    stop_band: StopBands = None,
    options: MatchOptions,
    board: Board,
    trials: Trials,
    reading: Reading,
    workers: Workers = None,
    choices: Annotated[
        bool, flag("--choices", "Also list the next best designs, and the best for each number of parts.")
    ] = False,
    matched: Matched = None,
    outputs: Outputs,
) -> None:
    """Design the ladder with the best worst-case gain into LOAD."""
    inputs.check(band, stop_band, tolerance=trials.tolerance, **given(options))
    if source and load_pull:
        raise srft.InputError("--load-pull takes the place of --source; give one of them.")
    matched_file = delivery.matched_load_file(matched)
    delivery.check(outputs, [*loads, source, load_pull, *given(board).values()], matched_file)

    load_states = inputs.loads(reading, loads)
    source_data = srft.load_pull(load_pull) if load_pull else (source or 50)
    tolerance = inputs.tolerance(trials, options.package, options.inductors)
    if source_pull:
        load_states = [srft.load_pull(state) for state in load_states]
    design = srft.match(
        load_states,
        band or (),
        elements,
        source=source_data,
        stop_band=stop_band or (),
        workers=workers,
        tolerance=tolerance,
        **given(options),
        **given(board),
    )

    tables: list[object] = []
    if choices:
        tables.append(design.runners_up)
        if not options.package:  # with a package, the design's own text shows the part counts
            tables.append(design.by_part_count)
    delivery.deliver(outputs, design, matched_file, tables)


def amplifier(
    devices: Annotated[list[str], argument("DEVICE", "Give each transistor's two-port file, from input to output.")],
    *,
    band: Bands,
    elements: Elements = None,
    goals: Goals,
    source: Source = None,
    load: Annotated[str, option("FILE|OHMS", "Let the amplifier drive this impedance. The default is 50 ohm.")] = "50",
    stop_band: StopBands = None,
    options: AmplifierOptions,
    trials: Trials,
    reading: DeviceReading,
    workers: Workers = None,
    networks: Annotated[
        Path | None, option("FILE", "Write each network too: net.s2p gives net-1.s2p and so on.")
    ] = None,
    choices: RunnersUp = False,
    outputs: Outputs,
) -> None:
    """Design the networks around one or more transistors. The command exits with 1 if a goal is missed."""
    # The topology is left to the Python call, which splits it among the networks.
    inputs.check(band, stop_band, tolerance=trials.tolerance, **given(options) | {"topology": None})
    network_files = delivery.amplifier_network_files(networks, len(devices) + 1)
    delivery.check(outputs, [*devices, source, load], network_files)

    design = srft.amplifier(
        inputs.devices(reading, devices),
        band or (),
        elements,
        tolerance=inputs.tolerance(trials, options.package, options.inductors),
        source=source or 50,
        load=load,
        stop_band=stop_band or (),
        workers=workers,
        **goals.keywords(),
        **given(options),
    )
    delivery.deliver(outputs, design, network_files, [design.runners_up] if choices else [])
    sys.exit(0 if design.meets_goals else 1)


def multiport(
    antenna: Annotated[str, argument("ANTENNA", "Give the file of the antenna's S-parameters, with up to 8 ports.")],
    *,
    band: Annotated[
        list[str] | None,
        option("PORT:LOW-HIGH", "Feed a port in this band, like 1:2400-2500MHz. Repeat the option for more.", "--band"),
    ],
    elements: Elements = None,
    ports: Ports,
    source: Source = None,
    stop_band: StopBands = None,
    options: AntennaOptions,
    trials: Trials,
    reading: Reading,
    workers: Workers = None,
    choices: RunnersUp = False,
    networks: PortNetworks = None,
    outputs: Outputs,
) -> None:
    """Design the ladders at all the ports of a coupled antenna together."""
    keywords = inputs.antenna_keywords(ports, source, stop_band, options, trials)
    delivery.check_for_antenna(outputs, [antenna, source], networks)
    design = srft.multiport(inputs.loads(reading, [antenna]), band or (), elements, workers=workers, **keywords)
    delivery.deliver_antenna(outputs, design, networks, [design.runners_up] if choices else [])


def tunable(
    loads: Annotated[
        list[str], argument("LOAD", "Give one file or impedance for all the states, or one for each state.")
    ],
    *,
    state: Annotated[
        list[str] | None,
        option("BANDS", "Add a state with these bands, like 880-960MHz+1710-1880MHz. Repeat it for each state."),
    ],
    elements: Elements = None,
    switches: Switches,
    ports: Ports,
    source: Source = None,
    stop_band: StopBands = None,
    options: AntennaOptions,
    trials: Trials,
    reading: Reading,
    workers: Workers = None,
    choices: RunnersUp = False,
    networks: PortNetworks = None,
    outputs: Outputs,
) -> None:
    """Design one network for several states, with some of its parts switched."""
    keywords = inputs.antenna_keywords(ports, source, stop_band, options, trials) | given(switches)
    delivery.check_for_antenna(outputs, [*loads, source], networks)
    design = srft.tunable(inputs.loads(reading, loads), state or (), elements, workers=workers, **keywords)
    delivery.deliver_antenna(outputs, design, networks, [design.runners_up] if choices else [])


def analyze(
    design: Annotated[str, argument("DESIGN", "Give a design file that --save wrote, or a report.")],
    loads: Annotated[
        list[str] | None,
        argument("LOAD", "These data take the place of a match's load, or of an amplifier's devices or load."),
    ] = None,
    *,
    change: Annotated[
        list[str] | None,
        option("PART=VALUE", "Give a part another value, like L1=3.3nH. Repeat the option for more parts."),
    ] = None,
    band: Bands = None,
    source: SourceOfDesign = None,
    stop_band: StopBands = None,
    package: PackageName = None,
    inductors: InductorsOption = None,
    efficiency: EfficiencyOption = None,
    power: PowerOption = None,
    parts: PartsOption = None,
    board: Board,
    trials: Trials,
    reading: Reading,
    matched: Matched = None,
    outputs: Outputs,
) -> None:
    """Try a saved design on other data, or with other values. It keeps its bands and source unless you give others."""
    inputs.check(band, stop_band, tolerance=trials.tolerance, package=package, inductors=inductors, power=power)
    matched_file = delivery.matched_load_file(matched)
    delivery.check(outputs, [design, *(loads or ()), source, *given(board).values()], matched_file, port_count=None)
    if given(reading) and not loads:
        warn("--port, --columns, --table-z0 and --block are for a LOAD, and have no effect without one.")

    changed = inputs.changes(change)
    tolerance = inputs.tolerance(trials, package, inductors, design)
    result = srft.analyze(
        design,
        inputs.loads(reading, loads) if loads else None,
        band,
        changed=changed,
        source=source,
        stop_band=stop_band,
        tolerance=tolerance,
        package=package,
        inductors=inductors,
        efficiency=efficiency,
        power=power,
        parts=parts,
        **given(board),
    )

    if matched and not isinstance(result, srft.Design):
        raise srft.InputError("Only a match has a matched load. Write this design whole with --touchstone.")
    if isinstance(result, srft.AntennaDesign):
        delivery.deliver_antenna(outputs, result, networks=None)
    else:
        delivery.deliver(outputs, result, matched_file)
    misses_a_goal = isinstance(result, srft.Amplifier) and not result.meets_goals
    sys.exit(1 if misses_a_goal else 0)


def retune(
    design: Annotated[
        str, argument("SOLDERED", "Give the board's design file, or its values like 'shunt C 1pF, series 0'.")
    ],
    measurements: Annotated[
        list[str],
        argument("LOAD", "Give what was measured through the network. Several are taken as the states of one load."),
    ],
    *,
    changes: Annotated[int | None, option("N", "Change at most this many parts. By default all may change.")] = None,
    earlier: Annotated[
        list[tuple[str, str]] | None,
        Usage(
            "SOLDERED FILE",
            "Add an earlier measurement, with what was soldered then. Repeat it for more.",
            value_count=2,
        ),
    ] = None,
    pigtail: Annotated[
        bool | None, flag("--pigtail/--no-pigtail", "Leave the launch out of the circuit: it was only for measuring.")
    ] = None,
    band: Bands = None,
    source: SourceOfDesign = None,
    stop_band: StopBands = None,
    options: RetuneOptions,
    board: Board,
    trials: Trials,
    reading: Reading,
    workers: Workers = None,
    matched: Matched = None,
    outputs: Outputs,
) -> None:
    """Give the next values for a board, from a measurement made through its soldered network."""
    inputs.check(band, stop_band, tolerance=trials.tolerance, **given(options))
    matched_file = delivery.matched_load_file(matched)
    delivery.check(
        outputs,
        [design, *measurements, *chain.from_iterable(earlier or ()), source, *given(board).values()],
        matched_file,
    )

    tolerance = inputs.tolerance(trials, options.package, options.inductors, design)
    retuned = srft.retune(
        design,
        inputs.loads(reading, measurements),
        band,
        changes=changes,
        earlier=[(soldered, inputs.loads(reading, [name])) for soldered, name in earlier or ()],
        pigtail=pigtail,
        source=source,
        stop_band=stop_band,
        workers=workers,
        tolerance=tolerance,
        **given(options),
        **given(board),
    )
    delivery.deliver(outputs, retuned, matched_file)


def limit(loads: Loads, *, band: Bands, board: Board, reading: Reading, as_json: Json = False) -> None:
    """Give the best worst-case gain that any network could reach. The command exits with 1 if no model fits LOAD."""
    inputs.check(band)
    gain_limit = srft.limit(inputs.loads(reading, loads), band or (), **given(board))
    delivery.print_limit(gain_limit, as_json)
