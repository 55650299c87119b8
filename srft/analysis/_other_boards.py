"""A circuit on boards whose pads, vias, links and tracks differ from the estimates that it was designed with.

A figure of the board is an estimate if it is typical of a package or was computed from a substrate. One that the user
gave, or that a retuning learned, is taken as known. The vias under an amplifier's devices are judged elsewhere.
"""

from functools import partial
from itertools import product
from typing import TypeVar

from srft.analysis._circuit import Circuit
from srft.circuit.parts._board import figures_in, with_board_scaled

_FACTORS = (0.5, 1.5)

_Circuit = TypeVar("_Circuit", bound=Circuit)


def estimated_figures(circuit: Circuit) -> dict[str, float]:
    """Find the estimates that the circuit stands on, by the names of the fields of `Board`."""
    if circuit.request is None or circuit.request.rules.measured_board:
        return {}
    estimates = {}
    for name, estimate in vars(circuit.request.rules.estimated_board).items():
        is_given = name in circuit.request.options
        if not is_given and figures_in(circuit.chain, name) == {estimate}:
            estimates[name] = estimate
    return estimates


def with_estimates_off(circuit: _Circuit) -> list[_Circuit]:
    """Return the circuit with each estimate half as much more or less, in every combination. There may be none."""
    names = list(estimated_figures(circuit))
    if not names:
        return []
    variants = []
    for factors in product(_FACTORS, repeat=len(names)):
        scaled = partial(with_board_scaled, factors=dict(zip(names, factors, strict=True)))
        variants.append(circuit.with_changed_elements(scaled))
    return variants
