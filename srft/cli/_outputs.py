"""The options that say what to print and to write."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from srft._arrays import Floats
from srft.cli._groups import flag, option
from srft.cli._options import Json
from srft.design import _exports
from srft.design._design import Design
from srft.design._design_file import design_text
from srft.io._files import PathLike, check_targets, image_format, write_files
from srft.io._quantities import parse_sweep
from srft.io._touchstone_writer import TouchstoneStyle


@dataclass(frozen=True)
class Outputs:
    touchstone: Annotated[Path | None, option("FILE", "Write the network as .s2p or .ts.")] = None
    matched: Annotated[Path | None, option("FILE", "Write the matched load as .s1p or .ts.")] = None
    form: Annotated[str, option("RI|MA|DB", "How Touchstone files give their numbers; RI if not given.")] = "RI"
    touchstone_version: Annotated[int | None, option("1|2", "1 if not given, or 2 for .ts.")] = None
    z0: Annotated[float, option("OHMS", "The reference of Touchstone files; 50 if not given.")] = 50.0
    frequency: Annotated[str | None, option("LOW-HIGH:N", "Their frequencies, like 0.1-6GHz:591.")] = None
    spice: Annotated[Path | None, option("FILE", "Write a subcircuit with a test bench, or alone as .lib.")] = None
    parts_list: Annotated[Path | None, option("FILE", "Write the parts as CSV.")] = None
    plot: Annotated[Path | None, option("FILE", "Draw the schematic and the response as .png, .svg or .pdf.")] = None
    schematic: Annotated[Path | None, option("FILE", "Draw the schematic alone.")] = None
    save: Annotated[Path | None, option("FILE", "Write the design file, for srft analyze and read_design.")] = None
    choices: Annotated[bool, flag("--choices", "Also list the runners-up and the best for each part count.")] = False
    as_json: Json = False

    def check(self, inputs: tuple[Path, ...]) -> None:
        """Find what is wrong with the outputs before the search, rather than after it."""
        paths = (self.touchstone, self.matched, self.spice, self.parts_list, self.plot, self.schematic, self.save)
        check_targets(filter(None, paths), inputs)
        style = self._style()
        for path, ports in ((self.touchstone, 2), (self.matched, 1)):
            if path:
                style.version_for(path, ports)
        for path in filter(None, (self.plot, self.schematic)):
            image_format(path)
        self._grid()

    def deliver(self, design: Design, inputs: tuple[Path, ...]) -> None:
        write_files(self._contents(design), inputs)
        if self.as_json:
            print(json.dumps(design.to_dict(), allow_nan=False))
        else:
            tables = (design.runners_up, design.by_part_count) if self.choices else ()
            print(design, *filter(None, tables), sep="\n\n")

    def _contents(self, design: Design) -> dict[PathLike, str | bytes]:
        files: dict[PathLike, str | bytes] = {}
        for path, is_load in ((self.touchstone, False), (self.matched, True)):
            if path:
                files[path] = _exports.touchstone(design, path, is_load, self._grid(), self._style())
        if self.spice:
            files[self.spice] = _exports.spice(design, self.spice)
        if self.parts_list:
            files[self.parts_list] = _exports.parts_list(design)
        if self.save:
            files[self.save] = design_text(design)
        for path, view in ((self.plot, "overview"), (self.schematic, "schematic")):
            if path:
                from srft.design import _pictures

                files[path] = _pictures.image(_pictures.design_figure(design, view), path)
        return files

    def _style(self) -> TouchstoneStyle:
        return TouchstoneStyle(self.form, self.touchstone_version, self.z0)

    def _grid(self) -> Floats | None:
        return None if self.frequency is None else parse_sweep(self.frequency)
