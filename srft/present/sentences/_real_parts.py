"""Sentences on real parts: which inductors to buy, which elements are ideal, and which get too much stress."""

from srft.analysis._circuit import Circuit
from srft.analysis._ratings import overload_of
from srft.circuit._units import engineering
from srft.circuit.elements._element import Element
from srft.circuit.elements._line import Line
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._transformer import Transformer
from srft.circuit.parts._packages import Package

IDEAL_TRANSFORMER = "ideal: no loss, no leakage, and this ratio at every frequency"


def construction_of(element: Element, package: Package | None) -> str | None:
    """Name the construction of a package's typical inductor. A vendor's model or a printed inductor has none."""
    if package and type(element) is Lumped and element.kind == "L":
        return package.construction
    return None


def inductors_to_buy(circuit: Circuit, package: Package | None) -> str | None:
    """Name the construction of a circuit's typical inductors, or return None if it has none."""
    for part in circuit.netlist.parts.values():
        construction = construction_of(part, package)
        if construction:
            return construction
    return None


def buying_sentences(circuit: Circuit) -> list[str]:
    """Say which inductors the figures hold for, since those of another construction act differently."""
    package = circuit.package
    if not package or not inductors_to_buy(circuit, package):
        return []
    return [f"Buy {package.construction} inductors in {package.name}; the figures hold for that kind (--inductors)."]


def ideal_element_notes(circuit: Circuit) -> list[str]:
    """Name the elements that are ideal. Lines are named only with a package, where the rest is real."""
    notes = []
    ideal_lines = []
    for branch in circuit.netlist.without_tracks:
        if isinstance(branch.element, Transformer):
            notes.append(
                f"The transformer {branch.name} is {IDEAL_TRANSFORMER}. It is so in every figure, and has no "
                "tolerance. A real one will give less; design without it, or give its S-parameters as the feed "
                "(--feed)."
            )
        if isinstance(branch.element, Line) and branch.element.substrate is None:
            ideal_lines.append(branch.name)
    if circuit.package and ideal_lines:
        notes.append(
            f"The package does not apply to lines, so these are ideal, with no loss and no tolerance: "
            f"{', '.join(ideal_lines)}. Give a substrate (--substrate) for microstrip."
        )
    return notes


def rating_notes(circuit: Circuit) -> list[str]:
    """Name the parts that get more than a typical one of their size is rated for."""
    package, watts_by_part, peak_volts_by_part = overload_of(circuit)
    opening = "" if circuit.package else f"If it is built of {package.name} parts, "
    notes = []
    if watts_by_part:
        clauses = [f"{name} dissipates {engineering(watts, 'W', 3)}" for name, watts in watts_by_part.items()]
        notes.append(
            f"{opening}{', '.join(clauses)}. A typical {package.name} part is rated for "
            f"{engineering(package.ratings.dissipation, 'W', 3)}. Check the data sheets, or use larger parts."
        )
    if peak_volts_by_part:
        clauses = [f"{name} gets {engineering(volts, 'V', 3)} peak" for name, volts in peak_volts_by_part.items()]
        notes.append(
            f"{opening}{', '.join(clauses)}. A typical {package.name} capacitor is rated for "
            f"{engineering(package.ratings.capacitor_voltage, 'V')}. Check the data sheets, or give the parts' "
            "rating as max_voltage (--max-voltage)."
        )
    return notes


def overstress_clauses(circuit: Circuit) -> list[str]:
    """Name the part that gets the most voltage, and the one that gets the most current, if that breaks a limit."""
    clauses = []
    for name, reached, allowed, unit in circuit.overstressed:
        measure = "peak" if unit == "V" else "rms"
        clauses.append(
            f"{name} gets {engineering(reached, unit)} {measure} against the {engineering(allowed, unit)} allowed"
        )
    return clauses
