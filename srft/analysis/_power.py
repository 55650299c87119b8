"""Where the power goes in a circuit, and what it does to the parts. Both come from nodal analysis."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from srft._arrays import Floats
from srft.analysis._nodal import NodalAnalysis
from srft.circuit._chain import ohms_of
from srft.circuit._netlist import Netlist
from srft.circuit._termination import Termination
from srft.circuit.elements._element import Branch, via_under
from srft.request._points import Points
from srft.scattering._frequency import angular

_MOST_POINTS = 600
_WATT_DECIMALS = 12  # so that a lossless part dissipates exactly nothing


class Stress(NamedTuple):
    """The most that a part gets in the bands: volts, amperes and watts."""

    peak_voltage: float
    rms_current: float
    dissipation: float


def thinned_band_points(points: Points) -> Points:
    """Return the points in the passbands, thinned if there are too many for the nodal solver, which is slow."""
    in_band = points.passing
    if len(in_band) > _MOST_POINTS:
        return in_band[in_band.thinned(_MOST_POINTS)]
    return in_band


def stresses(states: Iterable[tuple[Netlist, Points]], power: float) -> dict[str, Stress]:
    """Find the highest stress on each part, by name, over all the states of a circuit, with `power` watts available."""
    amplitude = math.sqrt(power)
    highest: dict[str, Floats] = {}
    for netlist, all_points in states:
        points = thinned_band_points(all_points)
        analysis = _nodal_analysis(netlist, points)
        from_driven_port = np.arange(len(points)), 0, points.driven  # indexes [frequency, element's port, driven port]
        for branch in netlist.branches:
            if not _is_part_or_link(branch):
                continue
            voltage = amplitude * analysis.voltages(branch.name)[from_driven_port]
            current = amplitude * analysis.currents(branch.name)[from_driven_port]
            voltage = voltage - 1j * angular(points.frequency) * via_under(branch.element) * current  # the part's alone
            dissipation = (voltage * current.conj()).real.round(_WATT_DECIMALS)
            in_this_state = np.max([math.sqrt(2) * abs(voltage), abs(current), dissipation], axis=1)
            highest[branch.name] = np.maximum(highest.get(branch.name, 0.0), in_this_state)
    return {name: Stress(*figures.tolist()) for name, figures in highest.items()}


def power_budget(netlist: Netlist, points: Points, load: Termination) -> dict[str, Floats]:
    """Split the available power at each point of a match by where it goes. The shares add up to 1."""
    analysis = _nodal_analysis(netlist, points)

    def share_of(name: str) -> Floats:
        return analysis.power_into(name)[:, 0]

    dissipated = {branch.name: share_of(branch.name) for branch in netlist.without_tracks if branch.element.part_count}
    given_names = [branch.name for branch in netlist.given] + [block.name for block in netlist.blocks]
    for name in given_names:
        group = name.partition("_")[0]  # the elements of a feed, like feed_L1, count as one
        if group != "load":
            dissipated[group] = dissipated.get(group, 0.0) + share_of(name)

    delivered = share_of("load")
    budget = {"reflected": 1 - delivered - sum(dissipated.values())} | dissipated
    if load.efficiency.size:
        efficiency = load.efficiency_at(points.frequency)
        budget["lost in the antenna"] = delivered * (1 - efficiency)
        budget["radiated"] = delivered * efficiency
    else:
        budget["load"] = delivered
    return budget


def _nodal_analysis(netlist: Netlist, points: Points) -> NodalAnalysis:
    reflections = points.at_ports(len(netlist.ports))
    return NodalAnalysis(netlist, points.frequency, ohms_of(reflections))


def _is_part_or_link(branch: Branch) -> bool:
    """Tell whether a branch is an inductor, a capacitor, a resistor, or the link that bridges an empty series place."""
    element = branch.element
    return element.kind in ("L", "C", "R") and (element.part_count > 0 or element.connection == "series")
