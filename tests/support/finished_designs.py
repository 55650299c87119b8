"""Finished designs to reopen, change, tune and retune, and a library of parts for them."""

import json
from functools import cache

import numpy as np
import skrf

import srft
from tests.support.paths import DATA

GATE = DATA / "power_gate.s1p", "1.8-2.2GHz"
CHIP = DATA / "chip.s1p", "2.4-2.48GHz"


def reopened(design, tmp_path):
    design.save(tmp_path / "design.json")
    return srft.read_design(tmp_path / "design.json")


def notes_with(design, words):
    return [note for note in design.notes if words in note]


@cache
def with_a_ceiling():
    return srft.match(*CHIP, 2, max_vswr=1.6)


def optimized(design):
    tuner = design.tune()
    tuner.optimize()
    return tuner.design


def write_series(folder, prefix, kind, values, ohms):
    frequency = np.linspace(0.5e9, 6e9, 56)
    for value in values:
        omega = 2 * np.pi * frequency
        reactance = omega * value * 1e-9 if kind == "L" else -1 / (omega * value * 1e-12)
        z = (ohms + 1j * reactance) / 50
        s = np.moveaxis(np.array([[z, 2 + 0 * z], [2 + 0 * z, z]]) / (z + 2), -1, 0)
        code = f"{value:.1f}".replace(".", "N" if kind == "L" else "R")
        skrf.Network(f=frequency, f_unit="Hz", s=s).write_touchstone(folder / f"{prefix}{code}.s2p")


def write_three_series(tmp_path):
    """Two series of inductors, of which the lossier has one more value; and capacitors with negative loss."""
    folder = tmp_path / "vendor"
    folder.mkdir()
    values = [1.0, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7]
    write_series(folder, "AAL", "L", [*values, 5.6], 2.0)
    write_series(folder, "HQL", "L", values, 0.3)
    write_series(folder, "CAP", "C", values, -0.05)
    return folder


def of_vendors_parts(library):
    return srft.match(*CHIP, topology="shunt L, series C, shunt L", parts=library)


def as_version_2(design, path, **options):
    design.save(path)
    record = json.loads(path.read_text())
    for key in ("library", "most_elements", "occasion"):
        del record[key]
    path.write_text(json.dumps(record | {"version": 2, "package": None, "options": options}))
    return path
