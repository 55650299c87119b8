"""A circuit of components behind ideal transformers, as a SPICE subcircuit.

Each transformer has one winding on a branch, across which the components sit, and one in series with every loop. Loop k
starts at the node pk, and branch k is the node bk. Both count from 1 and return through ground.
"""

from collections.abc import Iterable, Iterator

from srft.io._files import PathLike
from srft.io._text import one_line
from srft.present.exports._spice import subcircuit_name
from srft.theory._multiport import Multiport


def multiport_text(circuit: Multiport, path: PathLike, comments: Iterable[str]) -> str:
    """Return the text of a subcircuit that is named after `path`. Its pins p1, p2, ... are the ports against ground."""
    name = subcircuit_name(path)
    pins = " ".join(f"p{port}" for port in range(1, circuit.ports + 1))
    lines = [f"* {one_line(comment)}" for comment in comments]
    lines.append(f".subckt {name} {pins}")
    lines += _winding_lines(circuit)
    lines += _component_lines(circuit)
    lines.append(f".ends {name}")
    return "\n".join(lines) + "\n"


def _winding_lines(circuit: Multiport) -> Iterator[str]:
    """Yield each winding as two controlled sources: a voltage E in its loop, and a current F into its branch."""
    for loop, turns in enumerate(circuit.turns.tolist(), 1):
        windings = [(branch, ratio) for branch, ratio in enumerate(turns, 1) if ratio]
        nodes = [f"w{loop}_{branch}" for branch, _ in windings] + ["0"]
        yield f"V{loop} p{loop} {nodes[0]} DC 0"  # senses the loop's current
        for k, (branch, ratio) in enumerate(windings):
            yield f"E{loop}_{branch} {nodes[k]} {nodes[k + 1]} b{branch} 0 {ratio!r}"
            yield f"F{loop}_{branch} 0 b{branch} V{loop} {ratio!r}"


def _component_lines(circuit: Multiport) -> Iterator[str]:
    """Yield the components. A gyrator is two transconductances of opposite sign."""
    for number, (kind, places, value) in enumerate(circuit.components, 1):
        first, last = places[0] + 1, places[-1] + 1
        if kind == "gyrator":
            yield f"Ga{number} b{first} 0 b{last} 0 {-1 / value!r}"
            yield f"Gb{number} b{last} 0 b{first} 0 {1 / value!r}"
        elif kind == "R":
            yield f"R{number} p{first} 0 {value!r}"
        else:
            yield f"{kind}{number} b{first} 0 {value!r}"
