"""The text, the notes and the JSON of a result, made from its sheet (what a result hands over to be presented)."""

from dataclasses import asdict

import numpy as np

from srft.analysis._as_built import as_built
from srft.analysis._circuit import Circuit
from srft.circuit._units import engineering
from srft.circuit.elements._element import Record
from srft.present._broken_limits import broken_limits
from srft.present._parts_table import parts_tables
from srft.present._sheet import Sheet
from srft.present._text import Table, TextBlock
from srft.present.sentences._copper import copper_notes
from srft.present.sentences._real_parts import buying_sentences, ideal_element_notes, inductors_to_buy, rating_notes
from srft.present.sentences._yield import yield_notes, yield_sentences


def text_blocks(sheet: Sheet, *, with_spread: bool = True) -> list[TextBlock]:
    """Gather the paragraphs and tables of a printed result. The first is its title.

    The spread is what the parts' tolerances do to the gain.
    """
    circuit = sheet.circuit
    spread = spread_blocks(circuit) if with_spread else []
    return [
        sheet.title,
        *parts_tables(circuit.netlist),
        *buying_sentences(circuit),
        *sheet.figures(),
        *_stress_tables(circuit),
        *_rounding_sentences(sheet),
        *spread,
        *all_notes(sheet),
    ]


def all_notes(sheet: Sheet) -> list[str]:
    """List all that should be known before building a design, each note once."""
    circuit = sheet.circuit
    notes = [
        *_broken_limit_notes(sheet),
        *yield_notes(circuit),
        *copper_notes(circuit),
        *sheet.notes(),
        *ideal_element_notes(circuit),
        *rating_notes(circuit),
    ]
    return list(dict.fromkeys(notes))


def json_record(sheet: Sheet) -> Record:
    """Make the JSON output: the keys of this kind of result, and then those that every kind has."""
    circuit = sheet.circuit
    drive = circuit.ends.drive
    built = as_built(circuit)
    return sheet.record() | {
        "average_gain_db": circuit.average_gain_db,
        "power": drive.power if drive else None,
        "stress": _stress_records(circuit),
        "package": circuit.package.name if circuit.package else None,
        "inductors": inductors_to_buy(circuit, circuit.package),
        "as_built": built.record() if built else None,
        "notes": all_notes(sheet),
        "continuous_gain_db": sheet.continuous_gain_db,
        "spread": _spread_record(circuit),
        "layout": circuit.layout.record() if circuit.layout else None,
        "netlist": circuit.whole_netlist.record(),
    }


def spread_blocks(circuit: Circuit) -> list[TextBlock]:
    """Tabulate what the parts' tolerances do to the worst gain, and state the yield. Empty without a tolerance."""
    spread = circuit.spread
    if spread is None:
        return []
    trial_gains_db = spread.trial_gains_db
    rows = [("at the worst corner", f"{spread.corner_gain_db:.3f} dB")]
    for percentile in (1, 50):
        gain_db = np.percentile(trial_gains_db, percentile)
        rows.append((f"in {100 - percentile} % of {len(trial_gains_db)} trials", f"{gain_db:.3f} dB"))
    for name, loss_db in spread.sensitivities_db.items():
        rows.append((f"lost by {name} alone", f"{loss_db:.3f} dB"))
    table = Table((f"tolerance {spread.tolerance.limits}", "worst gain"), tuple(rows))
    return [table, *yield_sentences(circuit)]


def _broken_limit_notes(sheet: Sheet) -> list[str]:
    """Write a note on each broken limit that the sheet does not tell of already."""
    notes = []
    for clause, subject in broken_limits(sheet):
        is_in_an_old_remark = any(clause in remark for remark in sheet.remarks)  # design files once kept them there
        is_in_the_sheets_notes = subject == "figure" and sheet.notes_its_figures
        if not is_in_an_old_remark and not is_in_the_sheets_notes:
            notes.append(f"{sheet.occasion} {clause}.")
    return notes


def _stress_tables(circuit: Circuit) -> list[Table]:
    """Tabulate the voltage, current and heat that each part gets. Empty unless a power was given."""
    drive = circuit.ends.drive
    if not circuit.stress or not drive:
        return []
    rows = []
    for name, (volts, amperes, watts) in circuit.stress.items():
        rows.append((name, engineering(volts, "V", 3), engineering(amperes, "A", 3), engineering(watts, "W", 3)))
    headings = (f"at {engineering(drive.power, 'W')}", "peak voltage", "RMS current", "dissipation")
    return [Table(headings, tuple(rows))]


def _rounding_sentences(sheet: Sheet) -> list[str]:
    """Say what preferred values cost against continuous ones, if the design has them."""
    continuous_db = sheet.continuous_gain_db
    if continuous_db is None:
        return []
    cost_db = continuous_db - sheet.circuit.worst_gain_db
    return [
        f"The best continuous values give a worst gain of {continuous_db:.3f} dB, "
        f"so preferred values cost {cost_db:.3f} dB."
    ]


def _stress_records(circuit: Circuit) -> list[Record] | Record | None:
    """List each part's stress for JSON. That is None without a power, and {} for a circuit without parts."""
    if not circuit.stress:
        return circuit.stress
    return [{"name": name} | stress._asdict() for name, stress in circuit.stress.items()]


def _spread_record(circuit: Circuit) -> Record | None:
    spread = circuit.spread
    if spread is None:
        return None
    return {
        "tolerance": asdict(spread.tolerance),
        "corner_gain_db": spread.corner_gain_db,
        "median_gain_db": spread.median_gain_db,
        "yield_fraction": spread.yield_fraction,
        "sensitivities_db": spread.sensitivities_db,
    }
