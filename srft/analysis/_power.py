"""Where the power goes, and what it does to the parts."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from srft._arrays import Floats
from srft.analysis._nodal import NodalAnalysis
from srft.circuit._chain import ohms_of
from srft.circuit._netlist import Netlist
from srft.circuit._termination import Termination
from srft.circuit.elements._element import Branch
from srft.request._points import Points

_MOST_POINTS = 600


class Stress(NamedTuple):
    """The most that a part gets in the bands: volts, amperes and watts."""

    peak_voltage: float
    rms_current: float
    dissipation: float


def solved(netlist: Netlist, points: Points) -> NodalAnalysis:
    ends = points.at_ports(len(netlist.ports))
    return NodalAnalysis(netlist, points.frequency, ohms_of(ends))


def few_points(points: Points) -> Points:
    """In the bands. The nodal solver is too slow for a long sweep."""
    passing = points.passing
    return passing[passing.thinned(_MOST_POINTS)] if len(passing) > _MOST_POINTS else passing


def stresses(states: Iterable[tuple[Netlist, Points]], power: float) -> dict[str, Stress]:
    highest: dict[str, Floats] = {}
    for netlist, points in states:
        analysis = solved(netlist, few := few_points(points))
        driven = np.arange(len(few)), 0, few.driven
        for name in (own.name for own in netlist.branches if own.element.kind in ("L", "C", "R") and _is_fitted(own)):
            voltage, current = (math.sqrt(power) * own(name)[driven] for own in (analysis.voltages, analysis.currents))
            figures = [math.sqrt(2) * abs(voltage), abs(current), (voltage * current.conj()).real.round(12)]
            highest[name] = np.maximum(highest.get(name, 0.0), np.max(figures, axis=1))
    return {name: Stress(*figures.tolist()) for name, figures in highest.items()}


def _is_fitted(branch: Branch) -> bool:
    """A part, or a link."""
    return branch.element.part_count > 0 or branch.element.connection == "series"


def power_budget(netlist: Netlist, points: Points, load: Termination) -> dict[str, Floats]:
    """The shares of the available power at each point of a match, by where they go. They add up to 1."""
    analysis = solved(netlist, points)
    burnt = {name: analysis.power_into(name)[:, 0] for name, element, *_ in netlist.branches if element.part_count}
    for name in [own.name for own in netlist.given] + [own.name for own in netlist.blocks]:
        if (where := name.partition("_")[0]) != "load":  # the elements of a feed count as one
            burnt[where] = burnt.get(where, 0.0) + analysis.power_into(name)[:, 0]
    taken, efficiency = analysis.power_into("load")[:, 0], load.efficiency_at(points.frequency)
    ends = {"lost in the antenna": taken * (1 - efficiency), "radiated": taken * efficiency}
    return {"reflected": 1 - taken - sum(burnt.values())} | burnt | (ends if load.efficiency.size else {"load": taken})
