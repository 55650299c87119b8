"""Balanced ports, as the single-ended problems that the search solves: half a circuit, or what lies beside a balun."""

import math
from dataclasses import replace
from itertools import product

import numpy as np

from srft._errors import InputError
from srft.circuit._chain import input_reflection, ohms_of, output_reflection, transducer_gain_db
from srft.circuit.elements._lattice import Lattice, terminal_voltages
from srft.circuit.elements._lumped import SERIES_C, SERIES_L, SHUNT_C, SHUNT_L, Lumped
from srft.request._points import Points
from srft.request._setting import passive
from srft.request.options._mounting import mounted_within_ranges
from srft.request.options._rules import Rules
from srft.request.options._stock import Stock
from srft.scattering._frequency import Z0

_LEVELS = 2.0 ** np.array([0, -0.5, 0.5, -1, 1])  # of its arms, against the mean of the two ends
_STEPS = 2


def lattices(points: Points, rules: Rules, stock: Stock | None) -> list[Lattice]:
    """Each is tuned to the middle of the bands, and is the best balanced of those in stock near its values."""
    passing = points.passing
    edges = passing[passing.thinned(5)]
    ohms = ohms_of(edges.source if rules.balun == "source" else edges.load)
    omega, found = 2 * math.pi * math.sqrt(passing.frequency.min() * passing.frequency.max()), []
    common_mode = float(abs(ohms).mean()) / 4  # as of half the impedance from each terminal to ground

    def imbalance(lattice: Lattice) -> float:
        first, second = terminal_voltages(lattice, edges.frequency, ohms)
        return float(abs((first + second) / (first - second)).max())

    for reactance in (points.scale.resistance * _LEVELS).tolist():
        pads = 2 * rules.losses.pad  # on each terminal
        if (capacitance := 1 / (omega * reactance)) <= pads:
            continue
        values = [reactance / omega, capacitance - pads, capacitance, 1 / (omega**2 * (capacitance + pads))]
        ideal = (
            Lumped(kind.letter, kind.connection, value)
            for kind, value in zip((SERIES_L, SHUNT_C, SERIES_C, SHUNT_L), values, strict=True)
        )
        parts = [mounted_within_ranges(part, rules, points.scale.frequency) for part in ideal]
        choices = product(*(stock.near(part, _STEPS) if stock else [part] for part in parts))
        found.append(min((Lattice(*own, rules.balun, common_mode) for own in choices), key=imbalance))  # type: ignore[arg-type, call-arg]
    if not found:
        raise InputError("The pads are larger than the balun's capacitors would be. Check the pad's unit.")
    return list(dict.fromkeys(found))


def through(lattice: Lattice, points: Points) -> Points:
    abcd = lattice.abcd(points.frequency)
    if lattice.balanced_side == "load":
        seen = passive(input_reflection(abcd, points.load))
        points, loss_db = replace(points, load=seen), -transducer_gain_db(abcd, seen.conj(), points.load)
    else:
        seen = passive(output_reflection(abcd, points.source))
        points, loss_db = replace(points, source=seen), -transducer_gain_db(abcd, points.source, seen.conj())
    return replace(points, feed_loss_db=points.feed_loss_db + loss_db)


def one_half(points: Points) -> Points:
    """Of a symmetric circuit, between half of each impedance."""
    source, load = ((ohms_of(end) - 2 * Z0) / (ohms_of(end) + 2 * Z0) for end in (points.source, points.load))
    return replace(points, source=source, load=load)
