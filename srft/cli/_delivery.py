"""Print a result, and write the files that were asked for."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from srft._arrays import Floats
from srft._errors import InputError
from srft.analysis._limit import Limit
from srft.cli._outputs import COMMAND, Outputs
from srft.io._files import PathLike, check_targets, image_format, write_files
from srft.io._origin import input_files
from srft.io._quantities import parse_sweep
from srft.io._touchstone_writer import TouchstoneStyle
from srft.jobs.results._antenna import AntennaDesign
from srft.jobs.results._design import MATCHED_LOAD
from srft.jobs.results._result import Result, sheet_of
from srft.present._pictures import figure_of, image_bytes
from srft.present._sheet import Sheet
from srft.present._text import as_text
from srft.present.exports._design_file import design_text
from srft.present.exports._layout_files import layout_format, layout_text
from srft.present.exports._parts_list import parts_csv
from srft.present.exports._report import report_html
from srft.present.exports._spice import spice_text
from srft.present.exports._touchstone import touchstone_text


class TouchstoneFile(NamedTuple):
    """A Touchstone file to write."""

    path: Path
    which: object  # what selects one of the result's networks in `Sheet.network`; None for the whole
    port_count: int | None  # None if only the result will tell


def matched_load_file(path: Path | None) -> list[TouchstoneFile]:
    """List the file for --matched, if it was asked for."""
    return [TouchstoneFile(path, MATCHED_LOAD, port_count=1)] if path else []


def amplifier_network_files(path: Path | None, network_count: int) -> list[TouchstoneFile]:
    """List the files for an amplifier's --networks, if they were asked for: net.s2p gives net-1.s2p and so on."""
    if path is None:
        return []
    return [
        TouchstoneFile(path.parent / f"{path.stem}-{index + 1}{path.suffix}", index, port_count=2)
        for index in range(network_count)
    ]


def check(
    outputs: Outputs, inputs: Iterable[object], more_files: Sequence[TouchstoneFile], port_count: int | None = 2
) -> None:
    """Find what is wrong with the outputs, before the search.

    `inputs` are the arguments that may name files, which no output may overwrite. `port_count` is that of the
    --touchstone file, or None if only the result will tell.
    """
    paths = (
        outputs.touchstone,
        outputs.spice,
        outputs.parts_list,
        outputs.layout,
        outputs.plot,
        outputs.schematic,
        outputs.save,
        outputs.report,
        *(file.path for file in more_files),
    )
    check_targets([path for path in paths if path], input_files(*inputs))

    # Each of these calls is made only for the error that it may raise.
    style = _touchstone_style(outputs)
    for file in (*_main_touchstone_file(outputs, port_count), *more_files):
        if file.port_count:
            style.version_for(file.path, file.port_count)
    for path in (outputs.plot, outputs.schematic):
        if path:
            image_format(path)
    if outputs.view != "overview" and not outputs.plot:
        raise InputError("--view says what --plot draws. Add --plot FILE.")
    if outputs.layout:
        layout_format(outputs.layout)
    _touchstone_frequencies(outputs)


def check_for_antenna(outputs: Outputs, inputs: Iterable[object], networks: Path | None) -> None:
    """Check an antenna's outputs as `check` does. `networks` is the name that the files of its ports are made from."""
    network_files = [TouchstoneFile(networks, None, port_count=2)] if networks else []
    check(outputs, inputs, network_files, port_count=None)


def deliver(
    outputs: Outputs, result: Result[Any], more_files: Sequence[TouchstoneFile], tables: Sequence[object] = ()
) -> None:
    """Write all the files, and then print the result as JSON, or as text with those `tables` that are not empty."""
    sheet = replace(sheet_of(result), command=COMMAND.get())
    contents = _contents_but_touchstone(outputs, sheet)
    for file in (*_main_touchstone_file(outputs, None), *more_files):
        frequency = _touchstone_frequencies(outputs)
        contents[file.path] = touchstone_text(sheet, file.path, file.which, frequency, _touchstone_style(outputs))
    write_files(contents, sheet.circuit.ends.files)

    if outputs.as_json:
        print(json.dumps(result.to_dict(), allow_nan=False))
    else:
        print(result, *(table for table in tables if table), sep="\n\n")


def deliver_antenna(
    outputs: Outputs, design: AntennaDesign, networks: Path | None, tables: Sequence[object] = ()
) -> None:
    """Deliver an antenna's design, with a Touchstone file for each state, and with `networks` for each port too."""
    state_count = len(design.states)
    files = []
    if outputs.touchstone:
        files += _file_for_each_state(outputs.touchstone, None, state_count)
    if networks:
        for port in design.ladders:
            files += _file_for_each_state(networks, port, state_count)
    deliver(replace(outputs, touchstone=None), design, files, tables)


def print_limit(limit: Limit, as_json: bool) -> None:
    if as_json:
        print(json.dumps(limit.to_dict(), allow_nan=False))
    else:
        print(as_text([str(limit)]))


def _main_touchstone_file(outputs: Outputs, port_count: int | None) -> list[TouchstoneFile]:
    """List the file for --touchstone, if it was asked for."""
    return [TouchstoneFile(outputs.touchstone, None, port_count)] if outputs.touchstone else []


def _file_for_each_state(path: Path, port: int | None, state_count: int) -> list[TouchstoneFile]:
    """List the files of one port's network, or of the whole antenna, with names like net-port1-state2.s2p."""
    files = []
    for state in range(state_count):
        stem = path.stem
        if port is not None:
            stem += f"-port{port}"
        if state_count > 1:
            stem += f"-state{state + 1}"
        files.append(TouchstoneFile(path.with_stem(stem), (port, state), port_count=None))
    return files


def _contents_but_touchstone(outputs: Outputs, sheet: Sheet) -> dict[PathLike, str | bytes]:
    """Make the content of each file that was asked for, by its path. The sheet holds all that is shown of a result."""
    contents: dict[PathLike, str | bytes] = {}
    if outputs.spice:
        contents[outputs.spice] = spice_text(sheet, outputs.spice)
    if outputs.parts_list:
        contents[outputs.parts_list] = parts_csv(sheet.circuit)
    if outputs.layout:
        contents[outputs.layout] = layout_text(sheet.circuit.layout, outputs.layout)
    if outputs.report:
        contents[outputs.report] = report_html(sheet)
    if outputs.save:
        contents[outputs.save] = design_text(sheet)
    if outputs.plot:
        contents[outputs.plot] = image_bytes(figure_of(sheet, outputs.view), outputs.plot)
    if outputs.schematic:
        contents[outputs.schematic] = image_bytes(figure_of(sheet, "schematic"), outputs.schematic)
    return contents


def _touchstone_style(outputs: Outputs) -> TouchstoneStyle:
    return TouchstoneStyle(outputs.form, outputs.touchstone_version, outputs.z0)


def _touchstone_frequencies(outputs: Outputs) -> Floats | None:
    """Read --frequency as Hz. None leaves the frequencies to the result."""
    return None if outputs.frequency is None else parse_sweep(outputs.frequency)
