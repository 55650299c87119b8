"""A result as text and as JSON."""

from dataclasses import asdict
from functools import partial

import numpy as np

from srft.analysis._as_built import as_built
from srft.analysis._circuit import Circuit
from srft.circuit._netlist import Subcircuit
from srft.circuit._units import engineering
from srft.circuit.elements._composite import Composite, member_names, named_members
from srft.circuit.elements._element import Element, Part, Record, branches_of, details_of
from srft.circuit.elements._lattice import Lattice
from srft.circuit.elements._line import Line
from srft.circuit.elements._vacancy import Vacancy
from srft.present._broken_limits import broken_limits
from srft.present._sheet import Sheet
from srft.present._text import Table, TextBlock
from srft.present.sentences._copper import copper_notes
from srft.present.sentences._real_parts import ideal_element_notes, rating_notes
from srft.present.sentences._yield import yield_notes, yield_sentences


def text_blocks(sheet: Sheet, *, with_spread: bool = True) -> list[TextBlock]:
    spread = spread_blocks(sheet.circuit) if with_spread else []
    netlist = sheet.circuit.netlist
    networks = [_parts_table(own) for own in netlist.subcircuits if own.branches or own in netlist.networks]
    return [
        sheet.title,
        *networks,
        *sheet.figures(),
        *_stress_blocks(sheet.circuit),
        *_rounding_blocks(sheet),
        *spread,
        *all_notes(sheet),
    ]


def all_notes(sheet: Sheet) -> list[str]:
    circuit = sheet.circuit
    notes = [
        *_limit_notes(sheet),
        *yield_notes(circuit),
        *copper_notes(circuit),
        *sheet.notes(),
        *ideal_element_notes(circuit),
        *rating_notes(circuit),
    ]
    return list(dict.fromkeys(notes))


def _limit_notes(sheet: Sheet) -> list[str]:
    notes = []
    for clause, subject in broken_limits(sheet):
        is_in_an_old_remark = any(clause in remark for remark in sheet.remarks)  # design files once kept them there
        if not is_in_an_old_remark and not (subject == "figure" and sheet.notes_its_figures):
            notes.append(f"{sheet.occasion} {clause}.")
    return notes


def json_record(sheet: Sheet) -> Record:
    spread, figures = sheet.circuit.spread, ("corner_gain_db", "median_gain_db", "yield_fraction", "sensitivities_db")
    return sheet.record() | {
        "average_gain_db": sheet.circuit.average_gain_db,
        "power": sheet.circuit.ends.drive and sheet.circuit.ends.drive.power,
        "stress": (stress := sheet.circuit.stress) and [{"name": name} | own._asdict() for name, own in stress.items()],
        "package": sheet.circuit.package,
        "as_built": (built := as_built(sheet.circuit)) and built.record(),
        "notes": all_notes(sheet),
        "continuous_gain_db": sheet.continuous_gain_db,
        "spread": spread and {"tolerance": asdict(spread.tolerance)} | {key: getattr(spread, key) for key in figures},
        "layout": sheet.circuit.layout and sheet.circuit.layout.record(),
        "netlist": sheet.circuit.netlist.record(),
    }


def spread_blocks(circuit: Circuit) -> list[TextBlock]:
    spread = circuit.spread
    if spread is None:
        return []
    trials = spread.trial_gains_db
    rows = [("at the worst corner", spread.corner_gain_db)]
    rows += [(f"in {100 - share} % of {len(trials)} trials", np.percentile(trials, share)) for share in (1, 50)]
    rows += [(f"lost by {name} alone", fall) for name, fall in spread.sensitivities_db.items()]
    table = Table(
        (f"tolerance {spread.tolerance.limits}", "worst gain"), tuple((name, f"{db:.3f} dB") for name, db in rows)
    )
    return [table, *yield_sentences(circuit)]


def shown_elements(name: str, element: Element) -> list[tuple[str, Element]]:
    """A balun and a composite are shown as their parts."""
    if isinstance(element, Lattice):
        return [own[:2] for own in branches_of(element, name, ("", ""))]
    return named_members(name, element)


def detail(element: Element) -> str:
    pads = [f"pads {engineering(element.pad, 'F')}"] if isinstance(element, Part | Vacancy) and element.pad else []
    return ", ".join(details_of(element) + pads)


def overstress(circuit: Circuit) -> list[str]:
    """As clauses."""
    return [
        f"{name} gets {engineering(reached, unit)} {'peak' if unit == 'V' else 'rms'} "
        f"against the {engineering(most, unit)} allowed"
        for name, reached, most, unit in circuit.overstressed
    ]


def _stress_blocks(circuit: Circuit) -> list[TextBlock]:
    if not (circuit.stress and circuit.ends.drive):
        return []
    rows = ((name, *map(partial(engineering, digits=3), own, "VAW")) for name, own in circuit.stress.items())
    return [
        Table(
            (f"at {engineering(circuit.ends.drive.power, 'W')}", "peak voltage", "RMS current", "dissipation"),
            tuple(rows),
        )
    ]


def _rounding_blocks(sheet: Sheet) -> list[str]:
    if (ideal := sheet.continuous_gain_db) is None:
        return []
    cost = ideal - sheet.circuit.worst_gain_db
    return [f"The best continuous values give a worst gain of {ideal:.3f} dB, so preferred values cost {cost:.3f} dB."]


def _parts_table(network: Subcircuit) -> TextBlock:
    if not network.elements:
        return (
            f"The {network.name} network has no parts."
            if network.name
            else "No parts: the load goes straight on the source."
        )
    elements = [pair for name, element in network.elements for pair in shown_elements(name, element)]
    roles = {
        name: role
        for joint, whole in network.elements
        if isinstance(whole, Composite)
        for name, role in zip(member_names(joint), whole.roles, strict=True)
    }
    aside = {name for joint, whole in network.elements if whole.connection == "shunt" for name in member_names(joint)}

    def way(name: str, one: Element) -> str:
        if isinstance(one, Line):
            return one.kind
        return "in a side arm" if name in aside and one.connection == "series" else one.connection

    rows = [
        (
            name,
            ", ".join(filter(None, (way(name, one), roles.get(name)))),
            one.label,
            detail(one),
        )
        for name, one in elements
    ]
    place = "from the source, in each half" if min(map(len, network.pins)) == 2 else "from the source"
    title = network.name if network.name.startswith("around") else network.name and f"{network.name} network"
    headings = (title or place, "connection", "value", "detail")
    width = 4 if any(row[3] for row in rows) else 3
    return Table(headings[:width], tuple(row[:width] for row in rows))
