"""`srft match`."""

import json
from typing import Any

from srft.cli import _options as o
from srft.design import _exports
from srft.design._problem import Problem
from srft.design._rules import Options
from srft.design._terminations import input_files
from srft.io._files import PathLike, check_targets, write_files


def match_command(
    load: o.Load,
    band: o.Bands,
    elements: o.Elements = None,
    source: o.Source = "50",
    stop_band: o.StopBands = None,
    inductor_q: o.InductorQ = None,
    capacitor_q: o.CapacitorQ = None,
    capacitor_esr: o.CapacitorEsr = None,
    inductance: o.Inductance = None,
    capacitance: o.Capacitance = None,
    response: o.Response = None,
    dc: o.Dc = None,
    topology: o.Topology = None,
    transformer: o.Transformer = False,
    workers: o.Workers = None,
    touchstone: o.Touchstone = None,
    matched: o.Matched = None,
    plot: o.Plot = None,
    choices: o.Choices = False,
    as_json: o.Json = False,
) -> None:
    """Design the ladder with the best worst-case gain into LOAD."""
    given: dict[str, Any] = dict(locals())
    options = {name: given[name] for name in Options.__annotations__}
    problem = Problem(load, band, elements, source=source, stop_band=stop_band or (), **options)
    inputs = input_files(load, source)
    check_targets(filter(None, (touchstone, matched, plot)), inputs)
    design = problem.solve(workers=workers)

    files: dict[PathLike, str | bytes] = {}
    for path, is_load in ((touchstone, False), (matched, True)):
        if path:
            files[path] = _exports.touchstone(design, path, is_load)
    if plot:
        from srft.design import _pictures

        files[plot] = _pictures.image(_pictures.design_figure(design, "overview"), plot)
    write_files(files, inputs)
    if as_json:
        print(json.dumps(design.to_dict(), allow_nan=False))
    else:
        print(design, *((design.runners_up, design.by_part_count) if choices else ()), sep="\n\n")
