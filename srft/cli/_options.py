"""The options that the subcommands share, declared once."""

from pathlib import Path
from typing import Annotated, Any

import typer


def _option(metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, show_default=False)


Load = Annotated[str, typer.Argument(metavar="LOAD", help="A file, or an impedance such as 200 or 12-30j.")]
Source = Annotated[str, _option("FILE|OHMS", "What drives the network; 50 ohm if not given.")]
Bands = Annotated[
    list[str],
    _option("LOW-HIGH", "Like 791-960MHz; repeat for more bands. May end in ,weight=2 or ,offset=1dB.", "--band"),
]
StopBands = Annotated[list[str] | None, _option("LOW-HIGH:DB", "A band to reject, like 3.6-4.4GHz:30dB; repeatable.")]
Elements = Annotated[int | None, _option("N", "The most parts that a network may have, up to 12; 4 if not given.")]

InductorQ = Annotated[str | None, _option("Q[@F]", "A constant Q, or a fixed resistance as in 30@1GHz.")]
CapacitorQ = Annotated[str | None, _option("Q[@F]", "The same for capacitors.")]
CapacitorEsr = Annotated[float | None, _option("OHMS", "The series resistance of every capacitor.")]
Inductance = Annotated[str | None, _option("LOW-HIGH", "The inductances allowed, like 1-47nH.")]
Capacitance = Annotated[str | None, _option("LOW-HIGH", "The capacitances allowed, like 0.2-100pF.")]
Response = Annotated[str | None, _option("lowpass|highpass", "Use only the parts of such a ladder.")]
Dc = Annotated[str | None, _option("block|path|ground", "Block DC, pass it to the load, or ground the load for DC.")]
Topology = Annotated[str | None, _option("PARTS", "Choose values only, for parts like 'shunt C, series L'.")]
Transformer = Annotated[bool, typer.Option("--transformer", help="Allow an ideal transformer at the load.")]
Workers = Annotated[int | None, _option("N", "Threads to use; one for each core if not given.")]

Touchstone = Annotated[Path | None, _option("FILE", "Write the network as .s2p.")]
Matched = Annotated[Path | None, _option("FILE", "Write the matched load as .s1p.")]
Plot = Annotated[Path | None, _option("FILE", "Draw the schematic and the response as .png, .svg or .pdf.")]
Choices = Annotated[bool, typer.Option("--choices", help="Also list the runners-up and the best for each part count.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object, in SI units, and nothing else.")]
