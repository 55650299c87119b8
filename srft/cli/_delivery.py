"""Prints a result, and writes the files that were asked for."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from srft._arrays import Floats
from srft._errors import InputError
from srft.analysis._limit import Limit
from srft.cli._outputs import COMMAND, Outputs
from srft.io._files import PathLike, check_targets, image_format, write_files
from srft.io._origin import input_files
from srft.io._quantities import parse_sweep
from srft.io._touchstone_writer import TouchstoneStyle
from srft.jobs.results._antenna import AntennaDesign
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


def check(
    outputs: Outputs, inputs: Iterable[object], more_touchstone: Mapping[Path, int], ports: int | None = 2
) -> None:
    """Find what is wrong with the outputs before the search. The mapping gives further files their ports.

    `ports` are those of the main Touchstone file; None where the result will tell.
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
        *more_touchstone,
    )
    check_targets(filter(None, paths), input_files(*inputs))
    style = _style(outputs)
    for path, count in ((outputs.touchstone, ports), *more_touchstone.items()):
        if path and count:
            style.version_for(path, count)
    for path in filter(None, (outputs.plot, outputs.schematic)):
        image_format(path)
    if outputs.view != "overview" and not outputs.plot:
        raise InputError("--view says what --plot draws. Add --plot FILE.")
    if outputs.layout:
        layout_format(outputs.layout)
    _grid(outputs)


def deliver(outputs: Outputs, result: Result[Any], more_touchstone: Mapping[Path, Any], *more_text: object) -> None:
    """The mapping gives each further Touchstone file the index of its part of the result."""
    sheet = replace(sheet_of(result), command=COMMAND.get())
    files = _contents(outputs, sheet)
    for path, part in ((outputs.touchstone, None), *more_touchstone.items()):
        if path:
            files[path] = touchstone_text(sheet, path, part, _grid(outputs), _style(outputs))
    write_files(files, sheet.circuit.ends.files)
    if outputs.as_json:
        print(json.dumps(result.to_dict(), allow_nan=False))
    else:
        print(result, *more_text, sep="\n\n")


def check_for_antenna(outputs: Outputs, inputs: Iterable[object], networks: Path | None) -> None:
    check(outputs, inputs, {networks: 2} if networks else {}, ports=None)


def deliver_antenna(outputs: Outputs, design: AntennaDesign, networks: Path | None, *more_text: object) -> None:
    """With several states, there are Touchstone files for each."""
    files = {}
    for port, path in ((None, outputs.touchstone), *((port, networks) for port in design.ladders)):
        for state in range(len(design.states)) if path else ():
            assert path
            suffix = f"-port{port}" * bool(port) + f"-state{state + 1}" * (len(design.states) > 1)
            files[path.with_stem(path.stem + suffix)] = port, state
    deliver(replace(outputs, touchstone=None), design, files, *more_text)


def _contents(outputs: Outputs, sheet: Sheet) -> dict[PathLike, str | bytes]:
    files: dict[PathLike, str | bytes] = {}
    if outputs.spice:
        files[outputs.spice] = spice_text(sheet, outputs.spice)
    if outputs.parts_list:
        files[outputs.parts_list] = parts_csv(sheet.circuit)
    if outputs.layout:
        files[outputs.layout] = layout_text(sheet.circuit.layout, outputs.layout)
    if outputs.report:
        files[outputs.report] = report_html(sheet)
    if outputs.save:
        files[outputs.save] = design_text(sheet)
    for path, view in ((outputs.plot, outputs.view), (outputs.schematic, "schematic")):
        if path:
            files[path] = image_bytes(figure_of(sheet, view), path)
    return files


def _style(outputs: Outputs) -> TouchstoneStyle:
    return TouchstoneStyle(outputs.form, outputs.touchstone_version, outputs.z0)


def _grid(outputs: Outputs) -> Floats | None:
    return None if outputs.frequency is None else parse_sweep(outputs.frequency)


def print_limit(found: Limit, as_json: bool) -> None:
    print(json.dumps(found.to_dict(), allow_nan=False) if as_json else as_text([str(found)]))
