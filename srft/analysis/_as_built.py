"""What a design on paper would give if its values were soldered as typical parts.

A part is on paper if it is a plain inductor or capacitor with no self-resonance. A typical part has the loss and the
parasitics that are usual for a package, such as 0402, and stands on the board that is usual for it.
"""

from collections.abc import Collection
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from srft._arrays import Floats
from srft.analysis._circuit import Circuit
from srft.analysis._corners import likely_worst_corners
from srft.analysis._spread import USUAL_BOARD, in_chunks
from srft.circuit._device import EmbeddedDevice
from srft.circuit._ladder import Ladder, with_each_part
from srft.circuit._netlist import amplifier_chain, devices_and_networks, port_chain, port_ladders
from srft.circuit.elements._element import Part, Record
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._printed import Printed
from srft.circuit.parts._board import Board, completed_by
from srft.circuit.parts._packages import Package, usual_package
from srft.request._embedding import Embedding
from srft.request._request import AmplifierRequest, AntennaRequest, Request
from srft.request.options._tolerance import Tolerance, board_tolerances, shares_with_board

_MOST_CORNERS = 256
_NEGLIGIBLE_DB = 2e-3
# A value so near to the range that is sold will be rounded into it.
_UNDER_SMALLEST_SOLD = 0.9
_OVER_LARGEST_SOLD = 1.05


class AsBuilt(NamedTuple):
    """A design on paper, built of the typical parts of a package."""

    package: Package
    circuit: Circuit  # with its tolerance
    corner_gain_db: float  # the worst gain with every part at one limit of that tolerance or the other
    not_sold: list[str]  # the names of parts that cannot be bought in that package
    near_resonance: list[str]  # the names of inductors that are too near their self-resonance

    def record(self) -> Record:
        """Return the figures for JSON."""
        return {
            "package": self.package.name,
            "inductors": self.package.construction,
            "worst_gain_db": self.circuit.worst_gain_db,
            "corner_gain_db": self.corner_gain_db,
            "not_sold": self.not_sold,
            "near_resonance": self.near_resonance,
        }


def is_on_paper(circuit: Circuit) -> bool:
    """Tell whether a circuit was designed without a package, and has a part on paper."""
    return not circuit.package and any(map(_is_on_paper, circuit.netlist.parts.values()))


def as_built(circuit: Circuit) -> AsBuilt | None:
    """Build a result's circuit in the usual package for its frequencies.

    Return None if it was designed with a package, or has no part on paper.
    """
    if not is_on_paper(circuit):
        return None
    parts = circuit.netlist.parts
    on_paper = {name: part for name, part in parts.items() if _is_on_paper(part)}
    top_frequency = circuit.points.passing.frequency.max()
    package = usual_package(top_frequency)

    not_sold = []
    near_resonance = []
    left_ideal = set()  # kinds and values that are not sold, but for which any other value would do
    for name, part in on_paper.items():
        if is_sold(part, package):
            if part.kind == "L" and part.value > package.largest_inductor(top_frequency):
                near_resonance.append(name)
        elif _has_no_effect(circuit, name):
            left_ideal.add((part.kind, part.value))
        else:
            not_sold.append(name)

    assert circuit.request
    request = circuit.request.with_options({"package": package.name})
    built = circuit.with_changed_elements(lambda elements: as_typical_parts(elements, request, left_ideal))
    tolerance = circuit.tolerance or Tolerance(package.tolerance)
    built = replace(built, tolerance=tolerance)
    corner_gain_db = _corner_gain_db(built, shares_with_board(tolerance, parts.values()))
    return AsBuilt(package, built, corner_gain_db, not_sold, near_resonance)


def on_other_boards_db(circuit: Circuit) -> float:
    """Find the worst gain with the etching and the permittivity at the limits that are usual for a board."""
    points = circuit.points.passing
    signs = np.array(list(product((-1, 1), repeat=2)))
    board_factors = 1 + signs * board_tolerances(USUAL_BOARD)
    part_factors = np.ones((len(signs), len(circuit.netlist.parts)))
    response = circuit.response(points, np.hstack([part_factors, board_factors]))
    return -float((response.loss_db + points.feed_loss_db).max())


def as_typical_parts(elements: Ladder, request: Request, left_ideal: Collection[tuple[str, float]] = ()) -> Ladder:
    """Build a circuit's elements of the typical parts of its request's package, on the request's board.

    What they have of a board already stays. So do the models of the parts whose kind and value are in `left_ideal`.
    """
    package = request.rules.package
    assert package
    package = package._replace(losses=replace(package.losses, board=request.rules.board))

    def soldered(part: Part) -> Part:
        return part if (part.kind, part.value) in left_ideal else typical(part, package)

    elements = with_each_part(elements, soldered)
    boards = [rules.board for rules in request.network_rules]
    if isinstance(request, AmplifierRequest):
        devices, networks = devices_and_networks(elements)
        on_vias = [_on_vias(*pair, request.rules.board) for pair in zip(devices, request.embeddings, strict=True)]
        return amplifier_chain(on_vias, list(map(completed_by, networks, boards)))
    if isinstance(request, AntennaRequest):
        return port_chain(list(map(completed_by, port_ladders(elements), boards)))
    return completed_by(elements, boards[0])


def _on_vias(device: EmbeddedDevice, embedding: Embedding, board: Board) -> EmbeddedDevice:
    """Stand a device on a board's vias, unless it has vias or a degeneration. The parts around it get their pads."""
    if not device.via and not device.degeneration:
        device = replace(device, via=embedding.via_on(board))
    (completed,) = completed_by([device], board)
    assert isinstance(completed, EmbeddedDevice)
    return completed


def typical(part: Part, package: Package) -> Part:
    """Give a part on paper the parasitics of a package; and its loss, pads and via, unless the part has its own."""
    if not _is_on_paper(part):
        return part
    packaged = package.losses.on_part(part)
    packaged = replace(packaged, pad=part.pad or packaged.pad, via=part.via or packaged.via)
    assert isinstance(part, Lumped) and isinstance(packaged, Lumped)
    if part.q or part.resistance:
        return replace(packaged, q=part.q, resistance=part.resistance, skin_frequency=part.skin_frequency)
    return packaged


def is_sold(part: Part, package: Package) -> bool:
    """Tell whether a part's value, or one that it would be rounded to, can be bought in a package."""
    if part.kind == "R" or isinstance(part, Printed):
        return True
    _, smallest, largest = package.shelf(part.kind)
    return _UNDER_SMALLEST_SOLD * smallest <= part.value <= _OVER_LARGEST_SOLD * largest


def _is_on_paper(part: Part) -> bool:
    return type(part) is Lumped and part.kind != "R" and not (part.series_inductance or part.parallel_capacitance)


def _has_no_effect(circuit: Circuit, name: str) -> bool:
    """Tell whether half and twice a part's value give the same gain, as for a DC block or a part to be left out."""
    names = list(circuit.netlist.parts)
    factors = np.ones((2, len(names)))
    factors[:, names.index(name)] = 0.5, 2
    loss_db = circuit.response(circuit.points, factors).loss_db
    return bool(np.ptp(loss_db, axis=0).max() < _NEGLIGIBLE_DB)


def _corner_gain_db(circuit: Circuit, shares: Floats) -> float:
    """Find the worst gain in the bands with each value too high or too low by its share."""
    points = circuit.points.passing

    def losses_db(signs: Floats) -> Floats:
        chunks = in_chunks(1 + shares * signs, len(points))
        return np.concatenate([circuit.response(points, factors).loss_db for factors in chunks]) + points.feed_loss_db

    corners = likely_worst_corners(losses_db, len(shares), _MOST_CORNERS)
    return -float(losses_db(corners).max())
