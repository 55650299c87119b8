"""Designs from vendors' parts, and Monte Carlo.

python benchmarks/parts.py [SECTION ...]
"""

import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import DATA, SHARED, run_sections, timed

import srft

sys.path.append(str(Path(__file__).parents[1]))
from tests.support.reference import write_library

ANTENNA = DATA / "multiband.s1p"


def vendors():
    with tempfile.TemporaryDirectory() as folder:
        for series in ("coilcraft-0402cs", "johanson-r05l"):
            shutil.copytree(SHARED / "parts" / series, Path(folder) / series, copy_function=shutil.copyfile)
        seconds, design = timed(lambda: srft.match(ANTENNA, "1.7-2.5GHz", 3, parts=folder), 3)
    yield f"{design.worst_gain_db:.3f} dB in {seconds:.1f} s: {design.ladder}"
    yield from design.notes


def large_library():
    with tempfile.TemporaryDirectory() as folder:
        values = [np.geomspace(low, 150 * low, 150).round(3) for low in (0.6, 0.2)]
        write_library(folder, *values, np.linspace(1e7, 8e9, 401))
        reading, library = timed(lambda: srft.read_parts(folder))
    seconds, design = timed(lambda: srft.match(ANTENNA, "1.4-2.7GHz", 6, parts=library), 3)
    yield f"{len(library.parts)} computed parts, read in {reading:.1f} s; six of them chosen in {seconds:.1f} s"
    yield f"{design.worst_gain_db:.3f} dB: {design.ladder}"


def monte_carlo():
    for name, load, band in (
        ("one band", ANTENNA, "1.4-2.7GHz"),
        ("two", DATA / "lte_a.s1p", ["791-960MHz", "1710-1990MHz"]),
    ):
        design, tolerance = srft.match(load, band, 6), srft.Tolerance("5%", trials=10_000)
        seconds = timed(lambda: design.with_tolerance(tolerance).spread.trial_gains_db, 3)[0]  # noqa: B023
        size = f"{len(design.ladder)} parts at {len(design._setting.points)} points"
        yield f"{name}: 10,000 trials of {size} in {seconds:.2f} s"


if __name__ == "__main__":
    run_sections(vendors, large_library, monte_carlo)
