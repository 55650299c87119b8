"""The built-in parts against a vendor's files, and the search with them.

python benchmarks/packages.py [SECTION ...]
"""

from dataclasses import replace
from functools import partial

import numpy as np
from random_loads import random_problem
from timing import DATA, SHARED, run_sections, timed

import srft
from srft.circuit.elements._arm_fit import fit_arm
from srft.circuit.parts._multilayer import packages_by_construction

MURATA = SHARED / "parts-multilayer" / "murata-lqg15hh"
VENDOR_FILES = (
    (SHARED / "parts" / "coilcraft-0402cs", "0402", "wire-wound"),
    (SHARED / "parts" / "coilcraft-0603hp", "0603", "wire-wound"),
    (MURATA, "0402", "multilayer"),
)


def inductors():
    """Compare the models with each file, up to half its self-resonance. Under 50 MHz a fixed resistance takes over."""
    for folder, name, construction in VENDOR_FILES:
        losses = packages_by_construction(name)[construction].losses
        parts = list(_parts_by_value(folder).values())
        if construction == "wire-wound":
            yield from _errors(folder.name, parts, losses)
        else:  # the files are of two groups of values, far apart
            yield from _errors(f"{folder.name} under 10 nH", [part for part in parts if part.value < 9e-9], losses)
            yield from _errors(f"{folder.name} from 10 nH", [part for part in parts if part.value > 9e-9], losses)


def _parts_by_value(folder):
    """Read one part of each value, since a vendor repeats a model for each tolerance."""
    return {part.label: part for part in srft.read_parts(folder).parts}


def _errors(title, parts, losses):
    """Describe the errors of the typical inductors' reactance, Q and self-resonance against a vendor's parts."""
    grids, reactance_errors, q_errors, resonance_errors = [], [], [], []
    for part in parts:
        typical = losses.on_part(srft.Lumped("L", "series", part.value))
        known = part.data.frequency
        capacitive = known[part.impedance(known).imag < 0]
        if len(capacitive):
            resonance = capacitive[0]
            typical_resonance = 1 / (2 * np.pi * np.sqrt(part.value * typical.parallel_capacitance))
            resonance_errors.append(100 * abs(typical_resonance / resonance - 1))
        else:
            resonance = fit_arm("L", known, part.impedance(known)).resonance
        frequency = np.geomspace(5e7, min(resonance / 2, known[-1]), 50)
        theirs = part.impedance(frequency)
        ours = typical.impedance(frequency)
        grids.append(frequency)
        reactance_errors.append(ours.imag / theirs.imag - 1)
        q_errors.append((ours.imag / ours.real) / (theirs.imag / theirs.real) - 1)

    yield f"{title}, {len(parts)} values"
    grids = np.array(grids)
    for quantity, errors in (("reactance", reactance_errors), ("Q", q_errors)):
        percent = 100 * np.abs(errors)
        worst_part = parts[percent.max(axis=1).argmax()]
        yield (
            f"  {quantity}: median {np.median(percent):.2f} %, 95th percentile {np.percentile(percent, 95):.1f} %"
            f", worst {percent.max():.0f} % at {worst_part.label} and {grids.flat[percent.argmax()] / 1e9:.2g} GHz; "
            f"up to 6 GHz {percent[grids <= 6e9].max():.0f} %"
        )
    yield f"  self-resonance: median error {np.median(resonance_errors):.0f} %, worst {max(resonance_errors):.0f} %"


def rebuilt(count=10):
    """Rebuild designs with Murata's multilayer inductors, and count those that fall under their worst corner.

    The designs keep to the values that the files have. A seed counts if both of its designs have an inductor.
    """
    murata = _parts_by_value(MURATA)
    options = {"package": "0402", "values": "E12", "inductance": "10-18nH"}
    shortfalls_db = {"wire-wound": [], "multilayer": []}
    seed = 0
    while len(shortfalls_db["multilayer"]) < count:
        problem = random_problem(seed)
        seed += 1
        designs = {}
        for construction in shortfalls_db:
            designs[construction] = srft.match(problem["load"], problem["band"], 3, inductors=construction, **options)
        if not all(design.to_dict()["inductors"] for design in designs.values()):
            continue
        for construction, design in designs.items():
            ladder = [_as_vendors(part, murata) for part in design.ladder]
            gain_db = srft.analyze(ladder, problem["load"], problem["band"]).worst_gain_db
            shortfalls_db[construction].append(design.spread.corner_gain_db - gain_db)

    for construction, shortfalls in shortfalls_db.items():
        under = sum(shortfall > 0 for shortfall in shortfalls)
        yield f"{construction}: {under} of {count} under the worst corner; least margin {-max(shortfalls):.2f} dB"


def _as_vendors(part, inductors_by_label):
    """Put the vendor's inductor of the same value in an inductor's place on the board."""
    if part.kind != "L":
        return part
    return replace(inductors_by_label[part.label], connection=part.connection, pad=part.pad, via=part.via)


def speed():
    load = srft.read_network(DATA / "multiband.s1p")
    ideal, real = (timed(partial(srft.match, load, "1.4-2.7GHz", 6, package=name), 5)[0] for name in (None, "0402"))
    yield f"six parts: {real:.2f} s with a package, {real / ideal:.0f} times the {ideal:.2f} s without"


def random_loads(count=40, parts=3):
    """Against every ladder of a small stock, each at every corner, in plain NumPy."""
    options = {"package": "0402", "values": "E6", "inductance": "1-47nH", "capacitance": "0.22-22pF", "pad": 0}
    options["tolerance"], shortfalls = "5%", []
    for seed in range(count):
        problem = random_problem(seed)
        design = srft.match(problem["load"], problem["band"], parts, **options)
        points, chosen = design._setting.points, design.spread.corner_gain_db - 0.05 * len(design.ladder)
        shortfalls.append(_enumerated_db(points[points.thinned(24)], parts) - chosen)
    yield f"{sum(short < 0.02 for short in shortfalls)} of {count} within 0.02 dB; at worst {max(shortfalls):.3f} dB"


def _enumerated_db(points, parts):
    """The best gain at the worst corner, less 0.05 dB for each part."""
    p, steps = 2j * np.pi * points.frequency, np.outer([0.1, 1, 10], [1, 1.5, 2.2, 3.3, 4.7, 6.8]).ravel()
    sides, top = np.array([0.95, 1.05])[:, None], abs(p).max()
    coils = [n * 1e-9 for n in steps if 1 <= n <= 47.1 and n * 1e-9 * 0.04e-12 * (1.5 * top) ** 2 <= 1]
    stock = [1 / (1 / (p * sides * n * (1 - 1j / 52 / np.sqrt(points.frequency / 1e9))) + p * 0.04e-12) for n in coils]
    stock += [1 / (p * sides * n * 1e-12) + 0.2 + p * 0.25e-9 for n in steps if 0.21 <= n <= 22.1]
    z = 50 * (1 + points.load) / (1 - points.load)
    voltage, current, best = z[None, None], np.ones((1, 1, len(z))), -np.inf  # [ladder, corner, point]
    for count in range(parts + 1):
        gain = 200 * z.real / abs(voltage + 50 * current) ** 2
        best = max(best, 10 * np.log10(gain.min(axis=(1, 2)).max()) - 0.05 * count)
        if count < parts:
            v, i, own = np.tile(voltage, (1, 2, 1)), np.tile(current, (1, 2, 1)), np.repeat(stock, 2**count, axis=1)
            grown = [(v + one * i, i) for one in own] + [(v, i + v / one) for one in own]
            voltage, current = (np.concatenate(side) for side in zip(*grown, strict=True))
    return best


if __name__ == "__main__":
    run_sections(inductors, rebuilt, speed, random_loads)
