"""SPICE subcircuits, and an AC test bench around one.

Values are written as plain numbers, since SPICE reads the suffix M as milli.
"""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from srft.circuit._elements import Element, Lumped, Transformer
from srft.io._files import PathLike
from srft.io._text import one_line
from srft.scattering._frequency import Z0

LIBRARY_ENDINGS = (".lib", ".sub", ".inc", ".mod")
_BLEED = 1e12  # ohms to ground, so that no node floats at DC
_LOOP_BREAKER = 1e-9  # ohms under a lossless shunt inductor, since a loop of shorts has no operating point
_BENCH_POINTS = 201


Parts = Sequence[tuple[str, Element]]


def spice_text(parts: Parts, path: PathLike, comments: Iterable[str], sweep: tuple[float, float]) -> str:
    """One subcircuit, named after the file; and a test bench, unless the file's ending says it is a library."""
    text = library_text({"": parts}, path, comments)
    if Path(path).suffix.lower() in LIBRARY_ENDINGS:
        return text
    return text + "\n".join(_bench(subcircuit_name(path), *sweep)) + "\n"


def library_text(ladders: Mapping[str, Parts], path: PathLike, comments: Iterable[str]) -> str:
    """A subcircuit for each ladder, named after the file and the key."""
    lines = [f"* {one_line(comment)}" for comment in comments]
    for key, parts in ladders.items():
        name = "_".join([subcircuit_name(path), *key.split()])
        lines += [f".subckt {name} source load", *_ladder_lines(parts), f".ends {name}"]
    return "\n".join(lines) + "\n"


def subcircuit_name(path: PathLike) -> str:
    name = re.sub(r"[^A-Za-z0-9]+", "_", Path(path).stem).strip("_")
    return name if name[:1].isalpha() else f"match_{name}"


def _bench(name: str, low: float, high: float) -> list[str]:
    return [
        "* Test bench between 50 ohm ports: v(out) is S21, and v(in) - 1 is S11.",
        "Vdrive drive 0 DC 0 AC 2",
        f"Rsource drive in {Z0:g}",
        f"Xnetwork in out {name}",
        f"Rload out 0 {Z0:g}",
        f".ac lin {_BENCH_POINTS} {float(low or high / _BENCH_POINTS)!r} {float(high)!r}",
        ".print ac vdb(out) vp(out)",
        ".end",
    ]


def _ladder_lines(parts: Parts) -> Iterator[str]:
    along = sum(element.connection != "shunt" for _, element in parts)
    nodes = iter(["source", *(f"n{k}" for k in range(1, along)), "load"])
    node = next(nodes)
    for name, element in parts:
        yield f"* {name}: {one_line(str(element))}"
        if element.connection == "shunt":
            yield from _element_lines(element, name, node, "0")
            continue
        before, node = node, next(nodes)
        yield from _element_lines(element, name, before, node)
        if element.kind == "C":
            yield f"Rbleed_{name} {node} 0 {_BLEED:g}"
    if not along:
        yield "Vthrough source load DC 0"


def _element_lines(element: Element, name: str, start: str, end: str) -> list[str]:
    match element:
        case Lumped():
            return _lumped_lines(element, name, start, end)
        case Transformer():
            return [
                f"V{name} {start} {name}_a DC 0",
                f"E{name} {name}_a 0 {end} 0 {element.value!r}",
                f"F{name} 0 {end} V{name} {element.value!r}",
            ]
    raise NotImplementedError(element)


def _lumped_lines(part: Lumped, name: str, start: str, end: str) -> list[str]:
    """The part and its losses, one after another."""
    pieces = [(name, repr(part.value))]
    if part.q and part.kind != "R":
        # A constant Q is a resistance that follows frequency: ngspice's `hertz`, which is 0 outside AC analysis.
        per_hertz = 2 * math.pi * part.value
        ohms = (
            f"hertz*{per_hertz / part.q!r}" if part.kind == "L" else f"hertz/(hertz*hertz+1)*{1 / per_hertz / part.q!r}"
        )
        pieces += [(f"V{name}", "DC 0"), (f"B{name}", f"V=i(V{name})*{ohms}")]
    if resistance := part.resistance or (_LOOP_BREAKER if part.kind == "L" and end == "0" else 0):
        pieces.append((f"R{name}", repr(resistance)))
    nodes = [start, *(f"{name}_{k}" for k in range(1, len(pieces))), end]
    return [f"{piece} {nodes[k]} {nodes[k + 1]} {value}" for k, (piece, value) in enumerate(pieces)]
