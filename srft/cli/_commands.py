"""The subcommands."""

from typing import Annotated

import typer

import srft
from srft.cli._options import Bands, Elements, Load, Parts, Reading, Source, StopBands, Workers, given
from srft.cli._outputs import Outputs
from srft.io._files import input_files


def match(
    load: Load,
    *,
    band: Bands,
    elements: Elements = None,
    source: Source = "50",
    stop_band: StopBands = None,
    parts: Parts,
    reading: Reading,
    workers: Workers = None,
    outputs: Outputs,
) -> None:
    """Design the ladder with the best worst-case gain into LOAD."""
    inputs = input_files(load, source)
    outputs.check(inputs)
    request = {"source": source, "stop_band": stop_band or (), "workers": workers} | given(parts)
    outputs.deliver(srft.match(reading.load(load), band or (), elements, **request), inputs)


def analyze(
    design: Annotated[str, typer.Argument(metavar="DESIGN", help="A design file, as written by --save.")],
    load: Load,
    *,
    band: Bands = None,
    source: Source = None,
    stop_band: StopBands = None,
    reading: Reading,
    outputs: Outputs,
) -> None:
    """Try a saved design on LOAD, such as a new measurement. Bands and source are the design's unless given."""
    inputs = input_files(design, load, source)
    outputs.check(inputs)
    outputs.deliver(srft.analyze(design, reading.load(load), band, source=source, stop_band=stop_band), inputs)
