"""Balanced ports, as the single-ended problems that the search solves: half a circuit, or what lies beside a balun."""

import math
from dataclasses import replace
from itertools import product

import numpy as np

from srft._arrays import Complexes
from srft._errors import InputError
from srft.circuit._chain import input_reflection, ohms_of, output_reflection, transducer_gain_db
from srft.circuit.elements._lattice import Lattice, terminal_voltages
from srft.circuit.elements._lumped import Lumped
from srft.request._points import Points
from srft.request._setting import passive
from srft.request.options._mounting import mounted_within_ranges
from srft.request.options._rules import Rules
from srft.request.options._stock import Stock
from srft.scattering._frequency import Z0

_ARM_REACTANCES = 2.0 ** np.array([0, -0.5, 0.5, -1, 1])  # against the geometric mean of source and load
_STOCK_STEPS = 2  # to either side of each ideal value
_BALANCE_POINTS = 5


def lattices(points: Points, rules: Rules, stock: Stock | None) -> list[Lattice]:
    """Design LC lattice baluns at a few impedance levels.

    Each is tuned to the middle of the bands, and is the best balanced of those in stock near its ideal values.
    """
    passing = points.passing
    samples = passing[passing.thinned(_BALANCE_POINTS)]
    balanced_ohms = ohms_of(samples.source if rules.balun == "source" else samples.load)
    common_mode_ohms = float(abs(balanced_ohms).mean()) / 4  # as of half the impedance from each terminal to ground
    omega = 2 * math.pi * math.sqrt(passing.frequency.min() * passing.frequency.max())

    def imbalance(lattice: Lattice) -> float:
        first, second = terminal_voltages(lattice, samples.frequency, balanced_ohms)
        return float(abs((first + second) / (first - second)).max())

    baluns = []
    for reactance in (points.scale.resistance * _ARM_REACTANCES).tolist():
        ideal_parts = _lattice_parts(reactance, omega, rules.losses.board.pad)
        if ideal_parts is None:
            continue
        choices_by_part = []
        for ideal in ideal_parts:
            part = mounted_within_ranges(ideal, rules, points.scale.frequency)
            choices_by_part.append(stock.near(part, _STOCK_STEPS) if stock else [part])
        candidates = (
            Lattice(*parts, rules.balun, common_mode_ohms)  # type: ignore[arg-type, call-arg]
            for parts in product(*choices_by_part)
        )
        baluns.append(min(candidates, key=imbalance))
    if not baluns:
        raise InputError("The pads are larger than the balun's capacitors would be. Check the pad's unit.")
    return list(dict.fromkeys(baluns))


def _lattice_parts(reactance: float, omega: float, pad: float) -> list[Lumped] | None:
    """Return the four parts of a lattice whose arms have this reactance; None if the pads alone are too much for it.

    The shunt parts make up for the two pads on each balanced terminal.
    """
    pads = 2 * pad
    capacitance = 1 / (omega * reactance)
    if capacitance <= pads:
        return None
    return [
        Lumped("L", "series", reactance / omega),
        Lumped("C", "shunt", capacitance - pads),
        Lumped("C", "series", capacitance),
        Lumped("L", "shunt", 1 / (omega**2 * (capacitance + pads))),
    ]


def seen_through(balun: Lattice, points: Points) -> Points:
    """Replace the balanced end by what it looks like through a balun, whose loss then counts as that of a feed."""
    abcd = balun.abcd(points.frequency)
    if balun.balanced_side == "load":
        load = passive(input_reflection(abcd, points.load))
        loss_db = -transducer_gain_db(abcd, load.conj(), points.load)
        return replace(points, load=load, feed_loss_db=points.feed_loss_db + loss_db)
    source = passive(output_reflection(abcd, points.source))
    loss_db = -transducer_gain_db(abcd, points.source, source.conj())
    return replace(points, source=source, feed_loss_db=points.feed_loss_db + loss_db)


def half_circuit(points: Points) -> Points:
    """Return the points for one half of a symmetric circuit, which lies between half of each impedance."""
    return replace(points, source=_of_half_the_impedance(points.source), load=_of_half_the_impedance(points.load))


def _of_half_the_impedance(reflection: Complexes) -> Complexes:
    ohms = ohms_of(reflection)
    return (ohms - 2 * Z0) / (ohms + 2 * Z0)
