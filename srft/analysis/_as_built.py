"""What a design on paper would give if its values were soldered as typical parts."""

from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple, TypeVar

import numpy as np

from srft._arrays import Floats
from srft.analysis._circuit import Circuit
from srft.analysis._corners import likely_worst_corners
from srft.analysis._spread import USUAL_BOARD, in_chunks
from srft.circuit.elements._element import Part, Record
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._printed import Printed
from srft.circuit.parts._packages import PACKAGES, Package, usual_package
from srft.request.options._tolerance import Tolerance, board_shares, shares_with_board

_MOST_CORNERS = 256
_IDLE_DB = 2e-3
_Circuit = TypeVar("_Circuit", bound=Circuit)


class AsBuilt(NamedTuple):
    package: Package
    circuit: Circuit  # with its tolerance
    corner_gain_db: float
    not_sold: list[str]  # the names of parts that cannot be bought in that package
    near_resonance: list[str]

    def record(self) -> Record:
        gains = {"worst_gain_db": self.circuit.worst_gain_db, "corner_gain_db": self.corner_gain_db}
        return {"package": self.package.name, **gains, "not_sold": self.not_sold, "near_resonance": self.near_resonance}


def as_built(circuit: Circuit) -> AsBuilt | None:
    """In the usual package for its frequencies. None if it was designed with a package, or has nothing to model."""
    parts, points = circuit.netlist.parts, circuit.points.passing
    modelled = {name: part for name, part in parts.items() if _is_on_paper(part)}
    if circuit.package or not modelled:
        return None
    package = usual_package(top := points.frequency.max())
    outside = [name for name, part in modelled.items() if not is_sold(part, package)]
    idle = {name for name in outside if _is_idle(circuit, list(parts).index(name))}
    unchanged = {(parts[name].kind, parts[name].value) for name in idle}
    built = circuit.with_each_part(
        lambda part: part if (part.kind, part.value) in unchanged else typical(part, package)
    )
    built = replace(built, tolerance=(tolerance := circuit.tolerance or Tolerance(package.tolerance)))
    shares = shares_with_board(tolerance, parts.values())

    def losses_db(signs: Floats) -> Floats:
        chunks = in_chunks(1 + shares * signs, len(points))
        return np.concatenate([built.response(points, rows).loss_db for rows in chunks]) + points.feed_loss_db

    corner_gain_db = -float(losses_db(likely_worst_corners(losses_db, len(shares), _MOST_CORNERS)).max())
    large = (name for name, part in modelled.items() if part.kind == "L" and part.value > package.largest_inductor(top))
    return AsBuilt(
        package,
        built,
        corner_gain_db,
        [name for name in outside if name not in idle],
        [name for name in large if name not in outside],
    )


def on_other_boards_db(circuit: Circuit) -> float:
    """The worst gain at the four corners of a usual board's tolerance."""
    points, parts = circuit.points.passing, len(circuit.netlist.parts)
    boards = 1 + np.array(list(product((-1, 1), repeat=2))) * board_shares(USUAL_BOARD)
    return -float(
        (circuit.response(points, np.hstack([np.ones((4, parts)), boards])).loss_db + points.feed_loss_db).max()
    )


def with_other_pads(circuit: _Circuit) -> list[_Circuit]:
    """With half as much less and more, if its pads are a package's: those are a guess at the board."""
    pad = PACKAGES[circuit.package].losses.pad if circuit.package else None
    if {branch.pads[0] for branch in circuit.netlist.branches} - {0.0, pad and 2 * pad} != {pad}:
        return []
    return [circuit.with_pads_times(share) for share in (0.5, 1.5)]


def typical(part: Part, package: Package) -> Part:
    """With a package's parasitics; and with its loss and its pads, unless the part has its own."""
    if not _is_on_paper(part):
        return part
    assert isinstance(part, Lumped)
    own: dict[str, Any] = (
        {"q": part.q, "resistance": part.resistance, "skin_frequency": part.skin_frequency}
        if part.q or part.resistance
        else {}
    )
    return replace(package.losses.on_part(part), pad=part.pad or package.losses.pad, **own)


def _is_on_paper(part: Part) -> bool:
    return type(part) is Lumped and part.kind != "R" and not (part.series_inductance or part.parallel_capacitance)


def is_sold(part: Part, package: Package) -> bool:
    """Or nearly: a value that is not preferred will be rounded."""
    _, least, most = package.shelf(part.kind)
    return part.kind == "R" or isinstance(part, Printed) or 0.9 * least <= part.value <= 1.05 * most


def _is_idle(circuit: Circuit, place: int) -> bool:
    """Whether its value does not matter, as that of a DC block or of a part that is to be left out."""
    factors = np.ones((2, len(circuit.netlist.parts)))
    factors[:, place] = 0.5, 2
    return bool(np.ptp(circuit.response(circuit.points, factors).loss_db, axis=0).max() < _IDLE_DB)
