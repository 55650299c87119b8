"""The parts that get more heat or voltage than is typical for their size."""

from typing import NamedTuple

from srft.analysis._as_built import as_built
from srft.analysis._circuit import Circuit
from srft.circuit.elements._printed import Printed
from srft.circuit.parts._packages import Package, usual_package


class Overload(NamedTuple):
    """The parts that exceed the typical ratings of a package."""

    package: Package
    watts: dict[str, float]  # by the names of the parts that are too hot
    peak_volts: dict[str, float]  # by the names of the capacitors that get too much


def overload_of(circuit: Circuit) -> Overload:
    """Hold each part against the typical ratings of the design's package.

    A design on paper is judged as built of the usual package, since its own parts may have no loss. A `max_voltage`
    states the parts' real rating, and takes the place of the typical one.
    """
    drive = circuit.ends.drive
    top_frequency = circuit.points.passing.frequency.max()
    package = circuit.package or usual_package(top_frequency)
    built = as_built(circuit) if drive else None
    judged_circuit = built.circuit if built else circuit
    stress = judged_circuit.stress or {}
    has_voltage_limit = bool(drive and drive.max_voltage)

    overload = Overload(package, {}, {})
    dc_watts = circuit.dc_dissipations
    for branch in circuit.netlist.branches:
        name, element = branch.name, branch.element
        if isinstance(element, Printed):
            continue
        volts, _amperes, watts = stress.get(name, (0.0, 0.0, 0.0))
        watts += dc_watts.get(name, 0.0)
        if watts > package.ratings.dissipation:
            overload.watts[name] = watts
        if element.kind == "C" and not has_voltage_limit and volts > package.ratings.capacitor_voltage:
            overload.peak_volts[name] = volts
    return overload
